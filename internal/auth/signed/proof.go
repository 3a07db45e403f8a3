// Package signed checks API requests that are signed with a key's secret, by HTTP Signature or as a JWT. It
// knows no database: the caller parses a request, finds the key that it names, verifies, and then checks the body.
package signed

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"net/http"
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/model"
)

// maxSkew is how far a request's time may be from ours, either way. It is also how long a copy of it is good for.
const maxSkew = 5 * time.Minute

// Proof is what a request offers to show who sent it. Nothing in it is to be believed until Verify has passed.
type Proof struct {
	// KeyID names the API key.
	KeyID string
	// MerchantID is the signed v-c-merchant-id.
	MerchantID string

	scheme scheme
	// digest is the signed SHA-256 of the body, or nil if none is signed.
	digest  []byte
	hasBody bool
}

// scheme is one way to sign.
type scheme interface {
	verify(secret, certificateDER []byte, now time.Time) error
	// missingDigest tells how to sign a body.
	missingDigest() error
}

// Parse reads a request's proof, and copies what Verify needs of the request. It returns nil, nil if there is
// neither a signature header nor a bearer token shaped like a JWT. With both, the signature header counts.
// Every error of this package is a *model.Error with CodeUnauthorized.
func Parse(r *http.Request) (*Proof, error) {
	if len(r.Header.Values("Signature")) > 0 {
		return parseHTTPSignature(r)
	}
	kind, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if token = strings.TrimSpace(token); strings.EqualFold(kind, "Bearer") && looksLikeJWT(token) {
		return parseJWT(r, token)
	}
	return nil, nil
}

// Verify checks all but the body, given the key's decoded secret and its certificate, if it has one.
func (p *Proof) Verify(secret, certificateDER []byte, now time.Time) error {
	if err := p.scheme.verify(secret, certificateDER, now); err != nil {
		return err
	}
	if p.hasBody && p.digest == nil {
		return p.scheme.missingDigest()
	}
	return nil
}

// CheckBody compares the body with the signed digest. Call it for an empty body too, or one could be stripped.
func (p *Proof) CheckBody(body []byte) error {
	if p.digest == nil {
		if len(body) > 0 {
			return p.scheme.missingDigest()
		}
		return nil
	}
	if sum := sha256.Sum256(body); !bytes.Equal(sum[:], p.digest) {
		return refuse("the digest does not match the body: take the SHA-256 of exactly the bytes that are sent")
	}
	return nil
}

// pathWithQuery is as the client wrote it, which is what it signed. net/url may escape it differently.
func pathWithQuery(r *http.Request) string {
	if strings.HasPrefix(r.RequestURI, "/") {
		return r.RequestURI
	}
	return r.URL.RequestURI()
}

// decodeSum reads a SHA-256 or its HMAC, in base64 with or without padding.
func decodeSum(text string) ([]byte, bool) {
	sum, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
	return sum, err == nil && len(sum) == sha256.Size
}

// checkSecret refuses an empty key, with which anyone could sign.
func checkSecret(secret []byte) error {
	if len(secret) == 0 {
		return refuse("the key has no secret to sign with: ask for a new key")
	}
	return nil
}

func refuse(format string, args ...any) error {
	return model.Refuse(model.CodeUnauthorized, "", format, args...)
}
