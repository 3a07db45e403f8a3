package oauth

import (
	"context"
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestRenewsShortlyBeforeExpiry(t *testing.T) {
	for expiresIn, times := range map[string][2]time.Duration{
		`3600`:   {3560 * time.Second, 3571 * time.Second},
		`"3600"`: {3560 * time.Second, 3571 * time.Second},
		`5`:      {3 * time.Second, 4100 * time.Millisecond},
	} {
		f := start(t, func(w http.ResponseWriter, _ *http.Request, n int64) {
			fmt.Fprintf(w, `{"access_token":"token-%d","expires_in":%s}`, n, expiresIn)
		})
		began := time.Now()
		at := func(elapsed time.Duration) string {
			f.now = func() time.Time { return began.Add(elapsed) }
			return f.get()
		}
		require.Equal(t, []string{"token-1", "token-1", "token-2"}, []string{at(0), at(times[0]), at(times[1])}, expiresIn)
	}
}

func TestKeepsATokenUntilItIsRejected(t *testing.T) {
	f := start(t, issue)
	require.Equal(t, "token-1", f.get())
	f.now = func() time.Time { return time.Now().AddDate(1, 0, 0) }
	require.Equal(t, "token-1", f.get())

	f.Reject(f.target, "token-1")
	require.Equal(t, "token-2", f.get())
	f.Reject(f.target, "token-1")
	require.Equal(t, "token-2", f.get(), "a late 401 for the old token")
}

func TestAnyChangeGetsANewToken(t *testing.T) {
	f := start(t, issue)
	seen := map[string]bool{f.get(): true}
	store := func(target *model.Target, id, secret string) {
		target.Keys[model.KeyOAuth] = model.OrganizationKey{ClientID: id, Material: []byte(secret)}
	}
	for name, change := range map[string]func(*model.Target){
		"organization": func(x *model.Target) { x.OrganizationID = "other" },
		"type":         func(x *model.Target) { x.SecurityPolicy.Type = model.SecurityOAuthJWT },
		"URL":          func(x *model.Target) { x.Secrets.OAuthURL += "?v=2" },
		"scope":        func(x *model.Target) { x.SecurityPolicy.Config.Additional.Scope = "x" },
		"aud":          func(x *model.Target) { x.SecurityPolicy.Config.Additional.Audience = "x" },
		"client_id":    func(x *model.Target) { x.SecurityPolicy.Config.Additional.ClientID = "x" },
		"keyId":        func(x *model.Target) { x.SecurityPolicy.Config.Additional.KeyID = "x" },
		"stored id":    func(x *model.Target) { store(x, "other", "opensesame") },
		"secret":       func(x *model.Target) { store(x, "client", "other") },
		"boundary":     func(x *model.Target) { store(x, "clientopen", "sesame") },
	} {
		f.target = f.newTarget()
		change(f.target)
		token := f.get()
		require.False(t, seen[token], name)
		seen[token] = true
	}
	f.target = f.newTarget()
	f.target.ID = model.NewID()
	require.Equal(t, "token-1", f.get(), "subscriptions that differ in nothing else share a token")
}

func TestOneRequestServesAllAndOutlivesItsStarter(t *testing.T) {
	arrived, release := make(chan struct{}, 64), make(chan struct{})
	f := start(t, func(w http.ResponseWriter, r *http.Request, n int64) {
		arrived <- struct{}{}
		<-release
		issue(w, r, n)
	})
	results := make(chan string)
	get := func(ctx context.Context) {
		token, err := f.Get(ctx, f.target, model.SigningKey{})
		results <- fmt.Sprint(token, " ", err)
	}
	first, cancel := context.WithCancel(t.Context())
	go get(first)
	<-arrived
	for range 32 {
		go get(t.Context())
	}
	cancel()
	cancelled := <-results
	close(release)

	require.Equal(t, " the token request failed: the call was cancelled", cancelled)
	for range 32 {
		require.Equal(t, "token-1 <nil>", <-results)
	}
	require.EqualValues(t, 1, f.calls.Load())
}

func TestAFailureIsNotCached(t *testing.T) {
	f := start(t, func(w http.ResponseWriter, r *http.Request, n int64) {
		if n == 1 {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		issue(w, r, n)
	})
	require.Equal(t, "the token server answered 503", f.fail().Detail)
	require.Equal(t, "token-2", f.get())
}
