package signed

import (
	"bytes"
	"encoding/base64"
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"
)

// bearerJWT is a token made for one request, beside what that request really was.
type bearerJWT struct {
	token              *jose.JSONWebSignature
	claims             claims
	host, method, path string
}

// looksLikeJWT asks for more than two dots, which an operator's own token may well have.
func looksLikeJWT(token string) bool {
	if strings.Count(token, ".") != 2 {
		return false
	}
	head, _, _ := strings.Cut(token, ".")
	header, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(head, "="))
	header = bytes.TrimSpace(header)
	return err == nil && bytes.HasPrefix(header, []byte("{")) && bytes.HasSuffix(header, []byte("}"))
}

func parseJWT(r *http.Request, text string) (*Proof, error) {
	token, err := jose.ParseSignedCompact(text, []jose.SignatureAlgorithm{jose.HS256, jose.RS256})
	if _, ok := errors.AsType[*jose.ErrUnexpectedSignatureAlgorithm](err); ok {
		return nil, refuse("the JWT's alg is not supported: use HS256 with the key's secret, or RS256 with its certificate")
	} else if err != nil {
		return nil, refuse("the JWT is malformed: send header, claims and signature in unpadded base64url, joined by dots")
	}
	keyID := token.Signatures[0].Header.KeyID
	if keyID == "" {
		return nil, refuse("the JWT's header has no kid: set it to the key's keyId")
	}
	claimed, err := parseClaims(token.UnsafePayloadWithoutVerification())
	if err != nil {
		return nil, err
	}

	proof := &Proof{
		KeyID: keyID, MerchantID: claimed.MerchantID, hasBody: r.ContentLength != 0,
		scheme: &bearerJWT{token: token, claims: claimed, host: r.Host, method: r.Method, path: pathWithQuery(r)},
	}
	if claimed.Digest != "" {
		var ok bool
		if proof.digest, ok = decodeSum(claimed.Digest); !ok {
			return nil, refuse("the JWT's digest is malformed: give the body's SHA-256 in base64, with no prefix")
		}
	}
	return proof, nil
}

func (j *bearerJWT) verify(secret, certificateDER []byte, now time.Time) error {
	key, err := j.key(secret, certificateDER, now)
	if err != nil {
		return err
	}
	if _, err := j.token.Verify(key); err != nil {
		return refuse("the JWT's signature does not match: sign HS256 with the base64-decoded secret, or RS256 with the certificate's private key")
	}
	if err := j.claims.checkTimes(now); err != nil {
		return err
	}
	switch {
	case !strings.EqualFold(j.claims.Host, j.host):
		return refuse("the JWT's request-host is not this request's: give the Host header, with its port if it has one")
	case !strings.EqualFold(j.claims.Method, j.method):
		return refuse("the JWT's request-method is not this request's: make a JWT for each request")
	case j.claims.Path != j.path:
		return refuse("the JWT's request-resource-path is not this request's: give the path and query exactly as they are sent")
	}
	return nil
}

// key ties each algorithm to its own material. The certificate is public, so it must never key an HMAC.
func (j *bearerJWT) key(secret, certificateDER []byte, now time.Time) (any, error) {
	if j.token.Signatures[0].Header.Algorithm == string(jose.HS256) {
		return secret, checkSecret(secret)
	}
	return currentKey(certificateDER, now)
}

func (*bearerJWT) missingDigest() error {
	return refuse("the body is not signed: add the claim digest, the body's SHA-256 in base64")
}
