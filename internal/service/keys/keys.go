// Package keys manages credentials: API keys, portal links, organizations' keys and the platform's signing keys.
package keys

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/hookhold/hookhold/internal/batch"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// Service manages keys.
type Service struct {
	store   *store.Store
	keyring *keyring.Keyring
	// publicReads lists the signing keys, which needs no credentials. However many ask at once, it takes one connection.
	publicReads batch.Group[struct{}, []db.ListSigningKeysRow]
}

// New makes a Service.
func New(st *store.Store, ring *keyring.Keyring) *Service {
	s := &Service{store: st, keyring: ring}
	s.publicReads.Timeout, s.publicReads.MaxWeight = 3*time.Second, math.MaxInt
	s.publicReads.Run = func(ctx context.Context, askers []struct{}) ([][]db.ListSigningKeysRow, error) {
		rows, err := st.ListSigningKeys(ctx)
		return slices.Repeat([][]db.ListSigningKeysRow{rows}, len(askers)), err
	}
	return s
}
