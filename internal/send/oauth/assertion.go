package oauth

import (
	"cmp"
	"net/url"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"
	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	jwtBearerGrant = "urn:ietf:params:oauth:grant-type:jwt-bearer"

	// assertionLife leaves room for a server whose clock is ahead, and is under the five minutes at which strict
	// servers refuse an assertion.
	assertionLife = 3 * time.Minute
)

// signAssertion makes the JWT of RFC 7523, section 2.1.
func signAssertion(organizationID string, claims model.OAuthClaims, tokenURL url.URL, key model.SigningKey, now time.Time) (string, error) {
	if claims.ClientID == "" {
		return "", failed("oAuth_JWT needs a client id: set securityPolicy.config.additionalConfig.client_id")
	}
	if key.Private == nil {
		return "", failed("the platform has no signing key for the assertion: tell the operator")
	}
	tokenURL.User = nil
	body := map[string]any{
		"iss": claims.ClientID,
		"sub": claims.ClientID,
		"aud": cmp.Or(claims.Audience, tokenURL.String()),
		"jti": uuid.NewString(),
		"iat": now.Unix(),
		"exp": now.Add(assertionLife).Unix(),
		// The subscriber chooses the other claims. This is the one by which a token server can tell who is asking.
		"organizationId": organizationID,
	}
	if claims.Scope != "" {
		body["scope"] = claims.Scope
	}

	options := new(jose.SignerOptions).WithType("JWT").WithHeader("kid", cmp.Or(claims.KeyID, key.ID.String()))
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.RS256, Key: key.Private}, options)
	if err != nil {
		return "", failed("the assertion could not be signed: %v", err)
	}
	assertion, err := jwt.Signed(signer).Claims(body).Serialize()
	if err != nil {
		return "", failed("the assertion could not be signed: %v", err)
	}
	return assertion, nil
}
