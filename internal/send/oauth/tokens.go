// Package oauth gets and caches the bearer tokens that merchants' endpoints ask for. The merchant chooses the
// token server, so it is called through the egress guard and nothing it answers is trusted.
package oauth

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/hashicorp/golang-lru/v2/simplelru"
	"golang.org/x/oauth2"
	"golang.org/x/sync/singleflight"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/egress"
)

const (
	// maxEntries bounds memory. An eviction costs only one more token request.
	maxEntries = 8192

	// A token is renewed a fifth of its life early, and at most this early, so that it does not expire on its
	// way to the endpoint and a short-lived one is still shared.
	maxMargin = 30 * time.Second
)

// Tokens is a cache of access tokens. It is safe for concurrent use.
type Tokens struct {
	client  *http.Client
	timeout time.Duration
	now     func() time.Time
	flights singleflight.Group

	// mu makes Reject's comparison and removal one step.
	mu      sync.Mutex
	entries *simplelru.LRU[string, entry]
}

// entry outlives its token, to remember how the server wants credentials sent.
type entry struct {
	token string
	// renewAt is zero for a token that lasts until it is rejected.
	renewAt time.Time
	// signer is the key that signed the assertion. It is not part of the cache key, because Reject does not know it.
	signer uuid.UUID
	style  oauth2.AuthStyle
}

// New makes an empty cache. The timeout bounds each token request; with zero, only the client's own timeout applies.
func New(client *egress.Client, timeout time.Duration) *Tokens {
	bounded := client.HTTPClient()
	bounded.Transport = boundedTransport{bounded.Transport}
	if timeout <= 0 {
		timeout = bounded.Timeout
	}
	entries, _ := simplelru.NewLRU[string, entry](maxEntries, nil) // Only a size below 1 fails.
	return &Tokens{client: bounded, timeout: timeout, now: time.Now, entries: entries}
}

// Get returns a token for the target's endpoint. The key is used only by oAuth_JWT. Every error is an *Error.
func (t *Tokens) Get(ctx context.Context, target *model.Target, key model.SigningKey) (string, error) {
	if target.SecurityPolicy.Type != model.SecurityOAuthJWT {
		key = model.SigningKey{}
	}
	id := cacheKey(target)
	if cached, fresh := t.lookUp(id, key.ID); fresh {
		return cached.token, nil
	}
	flight := t.flights.DoChan(id+key.ID.String(), func() (any, error) {
		// Others wait on this request, so it must outlive the caller that happened to start it.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), t.timeout)
		defer cancel()
		return t.renew(ctx, id, target, key)
	})
	select {
	case result := <-flight:
		return result.Val.(string), result.Err
	case <-ctx.Done():
		return "", unreachable(ctx.Err())
	}
}

// Reject forgets a token to which the endpoint answered 401. If a newer one is cached by now, it stays.
func (t *Tokens) Reject(target *model.Target, token string) {
	id := cacheKey(target)
	t.mu.Lock()
	defer t.mu.Unlock()
	if cached, ok := t.entries.Peek(id); ok && cached.token == token {
		t.entries.Add(id, entry{style: cached.style})
	}
}

func (t *Tokens) lookUp(id string, signer uuid.UUID) (cached entry, fresh bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	cached, _ = t.entries.Get(id)
	return cached, cached.token != "" && cached.signer == signer && (cached.renewAt.IsZero() || t.now().Before(cached.renewAt))
}

func (t *Tokens) renew(ctx context.Context, id string, target *model.Target, key model.SigningKey) (string, error) {
	// Another request may have renewed the token since the caller missed the cache.
	cached, fresh := t.lookUp(id, key.ID)
	if fresh {
		return cached.token, nil
	}
	asked := t.now()
	token, style, err := t.request(ctx, target, key, cached.style)
	if err != nil {
		return "", err
	}
	renewed := entry{token: token.AccessToken, signer: key.ID, style: style}
	if !token.Expiry.IsZero() {
		// Count the lifetime from the request, since the token was issued at some time between that and the response.
		life := time.Until(token.Expiry)
		renewed.renewAt = asked.Add(life - min(life/5, maxMargin))
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.entries.Add(id, renewed)
	return renewed.token, nil
}

// cacheKey covers all that a token depends on. It is a hash so that the cache holds no client secret.
func cacheKey(target *model.Target) string {
	claims, stored := target.SecurityPolicy.Config.Additional, target.Keys[model.KeyOAuth]
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", []string{
		target.OrganizationID, string(target.SecurityPolicy.Type), target.Secrets.OAuthURL,
		claims.Audience, claims.ClientID, claims.KeyID, claims.Scope, stored.ClientID, string(stored.Material),
	}))
	return string(sum[:])
}
