package verify

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"encoding/json"
	"net/http"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"
)

// Payworks checks the bearer JWT against Keys, its digest against the body, and its iat against Tolerance.
//
// The platform signs for all its merchants with one key, so check that the transaction is yours.
func (v Verifier) Payworks(ctx context.Context, header http.Header, body []byte) error {
	token, err := parsePayworks(header)
	if err != nil {
		return err
	}
	if err := v.checkJWS(ctx, token.jws, token.jws.UnsafePayloadWithoutVerification()); err != nil {
		return err
	}
	if digest := sha256.Sum256(body); subtle.ConstantTimeCompare(digest[:], token.digest) != 1 {
		return ErrSignature
	}
	return v.checkTime(token.issuedAt)
}

// payworksToken is what a request claims. None of it counts until jws is checked.
type payworksToken struct {
	jws      *jose.JSONWebSignature
	digest   []byte
	issuedAt time.Time
}

func parsePayworks(header http.Header) (payworksToken, error) {
	scheme, token, _ := strings.Cut(header.Get("Authorization"), " ")
	jws, err := jose.ParseSignedCompact(strings.TrimSpace(token), onlyRS256)
	if err != nil || !strings.EqualFold(scheme, "Bearer") {
		return payworksToken{}, malformed("Authorization is missing, or is not a bearer RS256 JWT")
	}
	var claims struct {
		IssuedAt        int64  `json:"iat"`
		Digest          string `json:"digest"`
		DigestAlgorithm string `json:"digestAlgorithm"`
	}
	if json.Unmarshal(jws.UnsafePayloadWithoutVerification(), &claims) != nil || claims.IssuedAt == 0 {
		return payworksToken{}, malformed("the JWT's claims cannot be read, or have no iat")
	}
	digest, err := hex.DecodeString(claims.Digest)
	if err != nil || len(digest) != sha256.Size || claims.DigestAlgorithm != "SHA-256" {
		return payworksToken{}, malformed("the JWT has no hex SHA-256 digest")
	}
	return payworksToken{jws: jws, digest: digest, issuedAt: time.Unix(claims.IssuedAt, 0)}, nil
}

// looksLikePayworks reads the claims, because an OAuth token is often an RS256 JWT as well.
func looksLikePayworks(header http.Header) bool {
	_, err := parsePayworks(header)
	return err == nil
}
