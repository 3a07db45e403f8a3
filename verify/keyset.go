package verify

import (
	"cmp"
	"context"
	"crypto/rsa"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"
)

const (
	// fetchGap is all that invented key ids can cost the platform, and the longest that a new key stays unknown.
	fetchGap = time.Second
	// maxKeyAge is how long a key that the platform has withdrawn is still trusted.
	maxKeyAge = 5 * time.Minute
	// stalePatience is how long a request waits for fresh keys when it could do with the cached ones.
	stalePatience = time.Second
)

// KeySet is a cache of the platform's public keys. Make one and share it: it is safe for concurrent use.
//
// It fetches when it meets a key that it does not know, and when its keys are 5 minutes old, but at most once a
// second. If a fetch fails, the keys that it has stay in use.
type KeySet struct {
	url    string
	client *http.Client

	mu    sync.Mutex
	cache keyCache
	// fetching is nil between fetches, and is closed when one ends.
	fetching chan struct{}
}

type keyCache struct {
	keys               []publicKey
	fetchedAt, triedAt time.Time
	// err is how the last try went.
	err error
}

// NewKeySet takes the URL of the platform's /.well-known/jwks.json, and fetches nothing yet. Use https: whoever can
// change the answer can sign. A nil client is http.DefaultClient.
func NewKeySet(url string, client *http.Client) *KeySet {
	return &KeySet{url: url, client: cmp.Or(client, http.DefaultClient)}
}

// find returns the first listed key that match accepts.
func (s *KeySet) find(ctx context.Context, match func(publicKey) bool) (*rsa.PublicKey, error) {
	cache := s.cached()
	if len(cache.keys) > 0 && time.Since(cache.fetchedAt) > maxKeyAge {
		done := s.refresh()
		// Once the platform is known to be down, requests do not queue behind it.
		if cache.err == nil {
			select {
			case <-done:
			case <-ctx.Done():
			case <-time.After(stalePatience):
			}
			cache = s.cached()
		}
	}
	if i := slices.IndexFunc(cache.keys, match); i >= 0 {
		return cache.keys[i].rsa, nil
	}

	select {
	case <-s.refresh():
	case <-ctx.Done():
		return nil, fmt.Errorf("%w: %w", ErrKeysUnavailable, ctx.Err())
	}
	cache = s.cached()
	if i := slices.IndexFunc(cache.keys, match); i >= 0 {
		return cache.keys[i].rsa, nil
	}
	if cache.err != nil {
		return nil, fmt.Errorf("%w: %w", ErrKeysUnavailable, cache.err)
	}
	return nil, ErrUnknownKey
}

func (s *KeySet) cached() keyCache {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.cache
}

// refresh joins the fetch under way, or starts one if it may. The channel is closed when there is no more to wait for.
func (s *KeySet) refresh() <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.fetching != nil {
		return s.fetching
	}
	done := make(chan struct{})
	if time.Since(s.cache.triedAt) < fetchGap {
		close(done)
		return done
	}
	s.fetching = done
	// The fetch belongs to no caller, so one that gives up does not fail the others.
	go func() {
		defer close(done)
		keys, err := fetchKeys(s.client, s.url)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.fetching, s.cache.triedAt, s.cache.err = nil, time.Now(), err
		if err == nil {
			s.cache.keys, s.cache.fetchedAt = keys, s.cache.triedAt
		}
	}()
	return done
}
