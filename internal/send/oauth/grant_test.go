package oauth

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/lestrrat-go/jwx/v3/jws"
	"github.com/lestrrat-go/jwx/v3/jwt"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func startRecording(t *testing.T) (*fixture, chan *http.Request) {
	requests := make(chan *http.Request, 8)
	return start(t, func(w http.ResponseWriter, r *http.Request, n int64) {
		requests <- r
		issue(w, r, n)
	}), requests
}

func TestClientCredentials(t *testing.T) {
	f, requests := startRecording(t)
	f.target.SecurityPolicy.Config.Additional.Scope = "hooks:write orders"
	require.Equal(t, "token-1", f.get())

	request := <-requests
	id, secret, _ := request.BasicAuth()
	require.Equal(t, "client:opensesame", id+":"+secret)
	require.Equal(t, url.Values{"grant_type": {"client_credentials"}, "scope": {"hooks:write orders"}}, request.PostForm)
}

func TestFallsBackToFormParametersAndRemembers(t *testing.T) {
	f := start(t, func(w http.ResponseWriter, r *http.Request, n int64) {
		if r.PostForm.Get("client_id") != "client" || r.PostForm.Get("client_secret") != "opensesame" {
			answer(http.StatusUnauthorized, `{"error":"invalid_client"}`)(w, r, n)
			return
		}
		issue(w, r, n)
	})
	require.Equal(t, "token-2", f.get())
	f.Reject(f.target, "token-2")
	require.Equal(t, "token-3", f.get())
}

func TestAssertion(t *testing.T) {
	f, requests := startRecording(t)
	f.target.Keys, f.target.SecurityPolicy.Type = nil, model.SecurityOAuthJWT
	f.target.Secrets.OAuthURL = strings.Replace(f.url, "//", "//user:pass@", 1) + "/token"
	ids := map[string]bool{}

	for _, c := range []struct {
		claims   model.OAuthClaims
		aud, kid string
	}{
		{model.OAuthClaims{ClientID: "app"}, f.url + "/token", signingKey().ID.String()},
		{model.OAuthClaims{ClientID: "app", Audience: "idp", KeyID: "k1", Scope: "a b"}, "idp", "k1"},
	} {
		f.target.SecurityPolicy.Config.Additional = c.claims
		f.get()
		form := (<-requests).PostForm
		require.Equal(t, "urn:ietf:params:oauth:grant-type:jwt-bearer", form.Get("grant_type"))
		require.Equal(t, c.claims.Scope, form.Get("scope"))
		require.NotContains(t, form, "client_secret")

		assertion := []byte(form.Get("assertion"))
		token, err := jwt.Parse(assertion, jwt.WithKey(jwa.RS256(), &signingKey().Private.PublicKey),
			jwt.WithIssuer("app"), jwt.WithSubject("app"), jwt.WithAudience(c.aud), jwt.WithRequiredClaim("jti"))
		require.NoError(t, err)
		issued, _ := token.IssuedAt()
		expires, _ := token.Expiration()
		require.Equal(t, 3*time.Minute, expires.Sub(issued))
		var scope string
		_ = token.Get("scope", &scope)
		require.Equal(t, c.claims.Scope, scope)
		id, _ := token.JwtID()
		ids[id] = true

		message, err := jws.Parse(assertion)
		require.NoError(t, err)
		kid, _ := message.Signatures()[0].ProtectedHeaders().KeyID()
		require.Equal(t, c.kid, kid)
	}
	require.Len(t, ids, 2)
}

func TestARotatedKeyRenewsOnlyAssertedTokens(t *testing.T) {
	rotated := model.SigningKey{ID: model.NewID(), Private: signingKey().Private}
	for kind, want := range map[model.SecurityType]string{model.SecurityOAuth: "token-1", model.SecurityOAuthJWT: "token-2"} {
		f := start(t, issue)
		f.target.SecurityPolicy.Type = kind
		require.Equal(t, "token-1", f.get())
		token, err := f.Get(t.Context(), f.target, rotated)
		require.NoError(t, err)
		require.Equal(t, want, token)

		f.Reject(f.target, token)
		renewed, err := f.Get(t.Context(), f.target, rotated)
		require.NoError(t, err)
		require.NotEqual(t, token, renewed)
	}
}
