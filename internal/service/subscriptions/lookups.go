package subscriptions

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/store"
)

var errNoSubscription = model.NotFound("webhookId", "subscription")

// Find reads a subscription in the caller's subtree, deleted or not.
func Find(ctx context.Context, st *store.Store, who model.Principal, need model.Permission, webhookID string) (model.Subscription, error) {
	id, err := model.ParseID("webhookId", "subscription", webhookID)
	if err = cmp.Or(who.Need(need), err); err != nil {
		return model.Subscription{}, err
	}
	row, err := st.GetSubscription(ctx, id)
	if store.IsMissing(err) {
		return model.Subscription{}, errNoSubscription
	}
	if err == nil && who.OrganizationID != "" {
		_, err = directory.Reach(ctx, st.Queries, who, row.OrganizationID, errNoSubscription)
	}
	return model.Subscription(row), err
}

// FindLive reads a subscription in the caller's subtree that has not been deleted.
func FindLive(ctx context.Context, st *store.Store, who model.Principal, need model.Permission, webhookID string) (model.Subscription, error) {
	sub, err := Find(ctx, st, who, need, webhookID)
	if err == nil && sub.Status == model.StatusDeleted {
		err = errNoSubscription
	}
	return sub, err
}

// Change runs change with the subscription locked, and its organization before it.
func Change(
	ctx context.Context, st *store.Store, who model.Principal, webhookID string, change func(*store.Tx, model.Subscription) (model.Subscription, error),
) (changed model.Subscription, err error) {
	sub, err := Find(ctx, st, who, model.MayManage, webhookID)
	if err != nil {
		return changed, err
	}
	err = st.InTx(ctx, func(tx *store.Tx) error {
		if err := tx.LockOrganization(ctx, sub.OrganizationID); err != nil {
			return err
		}
		row, err := tx.LockSubscription(ctx, sub.ID)
		if err != nil {
			return fmt.Errorf("lock a subscription: %w", err)
		}
		if row.Status == model.StatusDeleted {
			return errNoSubscription
		}
		changed, err = change(tx, model.Subscription(row))
		return err
	})
	return changed, err
}
