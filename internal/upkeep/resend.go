package upkeep

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/expr"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// candidate is a notification to replay, or a missed event, whose id is then the event's.
type candidate = db.NextToReplayRow

func nextCandidates(ctx context.Context, tx *store.Tx, r db.Replay, count int) ([]candidate, error) {
	lastID := model.IDsUntil(r.Until)
	if !r.OnMisses {
		return tx.NextToReplay(ctx, db.NextToReplayParams{
			SubscriptionID: r.SubscriptionID, Statuses: r.Statuses, Place: r.Place, LastID: lastID, Since: r.Since, Until: r.Until, Max: count,
		})
	}
	ids, err := tx.NextMissed(ctx, db.NextMissedParams{
		SubscriptionID: r.SubscriptionID, Place: r.Place, LastID: lastID, Since: r.Since, Until: r.Until, Max: count,
	})
	missed := make([]candidate, len(ids))
	for i, id := range ids {
		missed[i] = candidate{ID: id, EventID: id}
	}
	return missed, err
}

// resend puts in line those candidates that the subscription would get if their events were published now.
// Each was in scope when it was published; the tree or the subscription may have changed since.
func resend(ctx context.Context, tx *store.Tx, sub model.Subscription, candidates []candidate, missed bool) (int, error) {
	eventIDs := make([]uuid.UUID, len(candidates))
	for i, c := range candidates {
		eventIDs[i] = c.EventID
	}
	events, err := tx.ShareEventsInScope(ctx, sub.Filter != "", eventIDs, sub.ID)
	if err != nil {
		return 0, err
	}
	var ids []uuid.UUID
	for _, c := range candidates {
		i := slices.IndexFunc(events, func(e db.ShareEventsInScopeRow) bool { return e.ID == c.EventID })
		if i >= 0 && wants(sub, events[i]) {
			ids = append(ids, c.ID)
		}
	}
	if !missed {
		replayed, err := tx.ReplayNotifications(ctx, ids)
		return int(replayed), err
	}
	fill := db.FillMissesParams{SubscriptionID: sub.ID, Ordered: sub.Ordered, EventIds: ids, CreatedAt: tx.Clock.Now()}
	for range ids {
		fill.Ids = append(fill.Ids, tx.Clock.NewID())
	}
	filled, err := tx.FillMisses(ctx, fill)
	return int(filled), err
}

func wants(sub model.Subscription, event db.ShareEventsInScopeRow) bool {
	if !model.ProductEnabled(event.EnabledProducts, event.ProductID) || !sub.Products.Match(event.ProductID, event.EventType) {
		return false
	}
	if sub.Filter == "" {
		return true
	}
	matched, _ := expr.NewEvent(event.OrganizationID, event.EventType, event.Payload).Match(sub.Filter) // One that fails does not match.
	return matched
}
