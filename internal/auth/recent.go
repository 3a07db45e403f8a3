package auth

import (
	"sync"
	"time"

	"github.com/hookhold/hookhold/internal/store/db"
)

// recentFor bounds how many keys are remembered, and for how long a revoked one can make us read a body.
const recentFor = time.Second

// recentKeys is the keys that have just been looked up, by the hash of their token.
type recentKeys struct {
	mu     sync.RWMutex
	since  time.Time
	byHash map[string]*db.FindAPIKeysRow
}

func (r *recentKeys) get(hash []byte) *db.FindAPIKeysRow {
	r.mu.RLock()
	defer r.mu.RUnlock()
	if time.Since(r.since) > recentFor {
		return nil
	}
	return r.byHash[string(hash)]
}

func (r *recentKeys) put(keys []db.FindAPIKeysRow) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if time.Since(r.since) > recentFor {
		r.since, r.byHash = time.Now(), map[string]*db.FindAPIKeysRow{}
	}
	for i := range keys {
		r.byHash[string(keys[i].APIKey.TokenHash)] = &keys[i]
	}
}
