// Package auth finds out who is calling.
package auth

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/auth/signed"
	"github.com/hookhold/hookhold/internal/batch"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const lookupTimeout = 5 * time.Second

// Authenticator checks credentials against the database on every request, so that a revocation holds at once
// on every server. Requests that arrive together share one query. Recall alone leaves that check to its caller.
type Authenticator struct {
	store     *store.Store
	keyring   *keyring.Keyring
	adminHash []byte
	lookups   batch.Group[[]byte, *db.FindAPIKeysRow]
	recent    recentKeys
}

// New makes an Authenticator. With no admin token, only API keys are accepted.
func New(s *store.Store, k *keyring.Keyring, adminToken string) *Authenticator {
	a := &Authenticator{store: s, keyring: k}
	if adminToken != "" {
		a.adminHash = Hash(adminToken)
	}
	a.lookups = batch.Group[[]byte, *db.FindAPIKeysRow]{Run: a.lookUp, Timeout: lookupTimeout, MaxWeight: 256}
	return a
}

// NewToken makes a bearer token. The prefix lets secret scanners and people tell what it is.
func NewToken() string { return "hh_" + base64.RawURLEncoding.EncodeToString(keyring.Random()) }

// Hash is all that is stored of a token. A token is 256 random bits, so a slow hash would add nothing.
func Hash(token string) []byte {
	hash := sha256.Sum256([]byte(token))
	return hash[:]
}

// Request authenticates an API request, by its bearer token, its HTTP Signature or its JWT.
// If it gives a proof, the request is signed, and is not to be trusted until the proof has checked its body.
func (a *Authenticator) Request(r *http.Request) (who model.Principal, proof *signed.Proof, err error) {
	token, bearer := bearerToken(r)
	// The admin token is the operator's own choice, and may happen to look like a JWT.
	if !bearer || !a.isAdmin(Hash(token)) {
		proof, err = signed.Parse(r)
	}
	switch {
	case err != nil:
	case proof != nil:
		who, err = a.signer(r.Context(), proof)
	case bearer:
		who, err = a.Token(r.Context(), token)
	default:
		err = refuse("no credentials: send the header Authorization: Bearer <token>")
	}
	return who, proof, err
}

// Recall gives a bearer's key as it was a moment ago, without asking the database.
// The principal is Unconfirmed, and is good for nothing but publishing, which confirms it.
func (a *Authenticator) Recall(r *http.Request) (who model.Principal, known bool) {
	token, bearer := bearerToken(r)
	key := a.recent.get(Hash(token))
	if !bearer || key == nil {
		return who, false
	}
	if proof, err := signed.Parse(r); proof != nil || err != nil {
		return who, false
	}
	who, err := a.bearerOf(key)
	who.Unconfirmed = true
	return who, err == nil
}

func bearerToken(r *http.Request) (token string, given bool) {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return strings.TrimSpace(token), strings.EqualFold(scheme, "Bearer")
}

func (a *Authenticator) isAdmin(hash []byte) bool {
	return subtle.ConstantTimeCompare(hash, a.adminHash) == 1
}

// Token authenticates a bearer token.
func (a *Authenticator) Token(ctx context.Context, token string) (model.Principal, error) {
	hash := Hash(token)
	if a.isAdmin(hash) {
		return model.Principal{Actor: "admin token", Role: model.RoleOperator}, nil
	}
	key, err := a.lookups.Do(ctx, hash)
	if err != nil {
		return model.Principal{}, fmt.Errorf("look up an API key: %w", err)
	}
	if key == nil {
		return model.Principal{}, refuse("the token is not known: use the admin token, or the token of an API key")
	}
	return a.bearerOf(key)
}

func (a *Authenticator) bearerOf(key *db.FindAPIKeysRow) (model.Principal, error) {
	who, err := principalOf(&key.APIKey, a.store.Clock.Now())
	who.RoutingVersion = key.RoutingVersion
	return who, err
}

func principalOf(key *db.APIKey, now time.Time) (model.Principal, error) {
	switch {
	case key.RevokedAt != nil:
		return model.Principal{}, refuse("the key was revoked: ask for a new one")
	case !now.Before(key.ExpiresAt):
		return model.Principal{}, refuse("the key has expired: ask for a new one")
	}
	who := model.Principal{Actor: "key " + key.ID.String(), KeyID: key.ID, Role: key.Role, ExpiresAt: key.ExpiresAt}
	if key.OrganizationID != nil {
		who.OrganizationID, who.Share = *key.OrganizationID, cmp.Or(key.Share, *key.OrganizationID)
	}
	return who, nil
}

func (a *Authenticator) lookUp(ctx context.Context, hashes [][]byte) ([]*db.FindAPIKeysRow, error) {
	rows, err := a.store.FindAPIKeys(ctx, hashes)
	a.recent.put(rows)
	keys := make([]*db.FindAPIKeysRow, len(hashes))
	for i, hash := range hashes {
		for j := range rows {
			if bytes.Equal(rows[j].APIKey.TokenHash, hash) {
				keys[i] = &rows[j]
			}
		}
	}
	return keys, err
}

func refuse(reason string) error { return &model.Error{Code: model.CodeUnauthorized, Reason: reason} }
