package verify

import (
	"context"
	"fmt"

	"github.com/go-jose/go-jose/v4"
)

// onlyRS256 keeps a request from choosing "none", or an HMAC keyed with the public key.
var onlyRS256 = []jose.SignatureAlgorithm{jose.RS256}

// checkJWS checks a compact JWS against the listed key that it names. A key that it carries counts for nothing.
func (v Verifier) checkJWS(ctx context.Context, jws *jose.JSONWebSignature, payload []byte) error {
	if v.Keys == nil {
		return fmt.Errorf("%w: set Keys to a NewKeySet for the platform's /.well-known/jwks.json", ErrNotConfigured)
	}
	kid := jws.Signatures[0].Protected.KeyID
	if kid == "" {
		return malformed("the signature has no kid")
	}
	key, err := v.Keys.find(ctx, func(key publicKey) bool { return key.id == kid })
	if err != nil {
		return err
	}
	if jws.DetachedVerify(payload, key) != nil {
		return ErrSignature
	}
	return nil
}
