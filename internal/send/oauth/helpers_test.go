package oauth

import (
	"crypto/rand"
	"crypto/rsa"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/egress"
)

var signingKey = sync.OnceValue(func() model.SigningKey {
	private, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		panic(err)
	}
	return model.SigningKey{ID: model.NewID(), Private: private}
})

// fixture is a token server, a subscription that names it, and a cache that may call it.
type fixture struct {
	*Tokens
	t      *testing.T
	url    string
	target *model.Target
	calls  atomic.Int64
}

// handler answers the nth token request, counted from 1.
type handler func(w http.ResponseWriter, r *http.Request, n int64)

func start(t *testing.T, handle handler) *fixture {
	f := &fixture{t: t, Tokens: newTokens(t, netip.MustParsePrefix("127.0.0.1/32"))}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_ = r.ParseForm()
		handle(w, r, f.calls.Add(1))
	}))
	t.Cleanup(server.Close)
	f.url = server.URL
	f.target = f.newTarget()
	return f
}

func newTokens(t *testing.T, allow ...netip.Prefix) *Tokens {
	client, err := egress.New(egress.Config{AllowHTTP: true, Allow: allow})
	require.NoError(t, err)
	t.Cleanup(client.Close)
	return New(client, 10*time.Second)
}

func (f *fixture) newTarget() *model.Target {
	return &model.Target{
		Subscription: model.Subscription{OrganizationID: "shop", SecurityPolicy: model.SecurityPolicy{Type: model.SecurityOAuth}},
		Secrets:      model.SubscriptionSecrets{OAuthURL: f.url + "/token"},
		Keys:         map[model.KeyKind]model.OrganizationKey{model.KeyOAuth: {ClientID: "client", Material: []byte("opensesame")}},
	}
}

func (f *fixture) get() string {
	f.t.Helper()
	token, err := f.Get(f.t.Context(), f.target, signingKey())
	require.NoError(f.t, err)
	return token
}

func (f *fixture) fail() Error {
	f.t.Helper()
	_, err := f.Get(f.t.Context(), f.target, signingKey())
	failure, ok := errors.AsType[*Error](err)
	require.True(f.t, ok, "got %v", err)
	return *failure
}

// issue answers with "token-<n>", and no Content-Type of its own.
func issue(w http.ResponseWriter, _ *http.Request, n int64) {
	fmt.Fprintf(w, `{"access_token":"token-%d","token_type":"Bearer"}`, n)
}

func answer(status int, body string) handler {
	return func(w http.ResponseWriter, _ *http.Request, _ int64) {
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}
