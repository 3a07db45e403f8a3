package main

import (
	"context"
	"fmt"

	"github.com/google/uuid"
	"golang.org/x/sync/errgroup"

	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// copySubscription gives the merchants from prefix1 on what the API made for prefix0, each with its own URL and signature key.
// Through the API, 50,000 would take minutes.
func (s *site) copySubscription(ctx context.Context, id, prefix string, count int) error {
	const connections, perCommit = 2, 1000
	keys, err := keyring.New([][]byte{s.fleet.MasterKey})
	if err != nil {
		return err
	}
	database, err := store.Open(ctx, s.databaseURL, connections, store.Engine)
	if err != nil {
		return err
	}
	defer database.Close()
	original, err := database.GetSubscription(ctx, uuid.MustParse(id))
	if err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(connections)
	for from := 1; from < count; from += perCommit {
		group.Go(func() error {
			return database.InTx(ctx, func(tx *store.Tx) error {
				for i := from; i < min(from+perCommit, count); i++ {
					if err := insertCopy(ctx, tx, keys, original, fmt.Sprint(prefix, i), s.sink.url(i, fmt.Sprint(i))); err != nil {
						return fmt.Errorf("copy a subscription: %w", err)
					}
				}
				return nil
			})
		})
	}
	return group.Wait()
}

func insertCopy(ctx context.Context, tx *store.Tx, keys *keyring.Keyring, of db.Subscription, organizationID, url string) error {
	id := model.NewID()
	sealed, err := keys.SealSubscription(id, model.SubscriptionSecrets{WebhookURL: url})
	if err != nil {
		return err
	}
	if _, err := keys.SignatureKey(ctx, tx, organizationID, keyring.DefaultLifetime); err != nil {
		return err
	}
	if _, err := tx.SaveSubscription(ctx, db.SaveSubscriptionParams{
		ID: id, OrganizationID: organizationID, WebhookURL: url, Sealed: sealed,
		Products: of.Products, Scope: of.Scope, ScopeData: of.ScopeData, RetryPolicy: of.RetryPolicy, SecurityPolicy: of.SecurityPolicy,
		Profile: of.Profile, PayloadMode: of.PayloadMode, HeaderNames: of.HeaderNames, MaxConcurrency: of.MaxConcurrency,
		Status: of.Status, StatusReason: of.StatusReason,
	}); err != nil {
		return err
	}
	if err := tx.InsertScopes(ctx, db.InsertScopesParams{
		SubscriptionID: id, OrganizationIds: []string{organizationID}, Descends: true, Granted: []bool{false}, GrantedWithin: []string{""},
	}); err != nil {
		return err
	}
	return tx.InsertLane(ctx, id)
}
