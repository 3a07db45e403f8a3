package keyring

import (
	"context"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	signingKeyBits = 2048
	// SigningKeyLag is how soon every process takes up a new signing key.
	SigningKeyLag = time.Second
)

// AddSigningKey makes a key that is published from now on and signs after delay.
func (k *Keyring) AddSigningKey(ctx context.Context, q *db.Queries, delay time.Duration) (uuid.UUID, error) {
	id := model.NewID()
	key, err := rsa.GenerateKey(rand.Reader, signingKeyBits)
	if err != nil {
		return id, fmt.Errorf("make a signing key: %w", err)
	}
	public, err := x509.MarshalPKIXPublicKey(&key.PublicKey)
	if err != nil {
		return id, fmt.Errorf("encode a signing key: %w", err)
	}
	return id, q.InsertSigningKey(ctx, db.InsertSigningKeyParams{
		ID: id, PublicKey: public, Sealed: k.box.Seal(x509.MarshalPKCS1PrivateKey(key), owner(signingKey, id)), Delay: delay,
	})
}

// EnsureSigningKey makes the first key. Of several processes that start together, one sets the marker and the rest wait for it.
func (k *Keyring) EnsureSigningKey(ctx context.Context, s *store.Store) error {
	return s.InTx(ctx, func(tx *store.Tx) error {
		first, err := tx.SetMarker(ctx, "first signing key")
		if err == nil && first > 0 {
			_, err = k.AddSigningKey(ctx, tx.Queries, 0)
		}
		return err
	})
}

// Signer keeps the key that signs now in memory, so that an attempt needs no query for it.
type Signer struct {
	keyring *Keyring
	store   *store.Store
	current atomic.Pointer[model.SigningKey]
}

// NewSigner loads the key that signs now.
func (k *Keyring) NewSigner(ctx context.Context, s *store.Store) (*Signer, error) {
	signer := &Signer{keyring: k, store: s}
	_, err := signer.refresh(ctx)
	return signer, err
}

// Key is the key that signs now.
func (s *Signer) Key() model.SigningKey { return *s.current.Load() }

// Run follows rotations until ctx ends.
func (s *Signer) Run(ctx context.Context, log *slog.Logger) {
	loop.Every(ctx, log, "look for a new signing key", SigningKeyLag, s.refresh)
}

func (s *Signer) refresh(ctx context.Context) (more bool, err error) {
	rows, err := s.store.ListSigningKeys(ctx)
	if err != nil {
		return false, err
	}
	for _, row := range rows {
		if !row.Begun {
			continue
		}
		id := row.SigningKey.ID
		if held := s.current.Load(); held != nil && held.ID == id {
			return false, nil
		}
		key := model.SigningKey{ID: id}
		der, err := s.keyring.box.Open(row.SigningKey.Sealed, owner(signingKey, id))
		if err == nil {
			key.Private, err = x509.ParsePKCS1PrivateKey(der)
		}
		if err != nil {
			return false, fmt.Errorf("open signing key %s: %w", id, err)
		}
		s.current.Store(&key)
		return false, nil
	}
	return false, errors.New("the database has no signing key in force")
}
