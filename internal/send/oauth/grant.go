package oauth

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"golang.org/x/net/http/httpguts"
	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"github.com/hookhold/hookhold/internal/model"
)

// maxTokenBytes bounds a token. It is more than web servers accept in one header.
const maxTokenBytes = 16 << 10

// request asks for a token. It tries the given style of sending credentials first, and returns the one that worked.
func (t *Tokens) request(ctx context.Context, target *model.Target, key model.SigningKey, style oauth2.AuthStyle) (*oauth2.Token, oauth2.AuthStyle, error) {
	config, err := t.configure(target, key)
	if err != nil {
		return nil, style, err
	}
	ctx = context.WithValue(ctx, oauth2.HTTPClient, t.client)
	config.AuthStyle = cmp.Or(config.AuthStyle, style, oauth2.AuthStyleInHeader)
	token, err := config.Token(ctx)

	// x/oauth2 can detect the style itself, but tries the other after any failure, which doubles the load on a server that is down.
	if config.ClientSecret != "" && refusesClient(err) {
		config.AuthStyle = otherStyle(config.AuthStyle)
		var again error
		if token, again = config.Token(ctx); !refusesClient(again) {
			err = again
		}
	}
	switch {
	case err != nil:
		return nil, style, explain(err, config.ClientSecret)
	case !sendable(token.AccessToken):
		return nil, style, failed("the token server gave an access_token that cannot be sent in a header")
	}
	return token, config.AuthStyle, nil
}

func (t *Tokens) configure(target *model.Target, key model.SigningKey) (*clientcredentials.Config, error) {
	tokenURL, err := url.Parse(target.Secrets.OAuthURL)
	if err != nil || tokenURL.Host == "" {
		return nil, failed("the subscription has no valid token URL: set securityPolicy.config.oAuthURL")
	}
	claims, stored := target.SecurityPolicy.Config.Additional, target.Keys[model.KeyOAuth]
	config := &clientcredentials.Config{TokenURL: target.Secrets.OAuthURL, Scopes: strings.Fields(claims.Scope)}

	if target.SecurityPolicy.Type == model.SecurityOAuthJWT {
		claims.ClientID = cmp.Or(claims.ClientID, stored.ClientID)
		assertion, err := signAssertion(target.OrganizationID, claims, *tokenURL, key, t.now())
		if err != nil {
			return nil, err
		}
		// With no client id or secret, this style adds nothing: the assertion is the only credential.
		config.AuthStyle = oauth2.AuthStyleInParams
		config.EndpointParams = url.Values{"grant_type": {jwtBearerGrant}, "assertion": {assertion}}
		return config, nil
	}

	config.ClientID, config.ClientSecret = stored.ClientID, string(stored.Material)
	if config.ClientID == "" || config.ClientSecret == "" {
		return nil, failed("the organization has no OAuth credentials: store them with POST /kms/egress/v2/keys-sym, action STORE")
	}
	return config, nil
}

// refusesClient reports whether the server may expect the credentials in the other style: in the header or in the body.
func refusesClient(err error) bool {
	refusal, ok := errors.AsType[*oauth2.RetrieveError](err)
	if !ok || refusal.ErrorCode == "invalid_scope" || refusal.ErrorCode == "unsupported_grant_type" {
		return false
	}
	switch refusal.Response.StatusCode {
	case http.StatusOK, http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden, http.StatusUnprocessableEntity:
		return true
	}
	return false
}

func otherStyle(style oauth2.AuthStyle) oauth2.AuthStyle {
	if style == oauth2.AuthStyleInHeader {
		return oauth2.AuthStyleInParams
	}
	return oauth2.AuthStyleInHeader
}

func sendable(token string) bool {
	return len(token) <= maxTokenBytes && strings.TrimSpace(token) != "" && httpguts.ValidHeaderFieldValue(token)
}
