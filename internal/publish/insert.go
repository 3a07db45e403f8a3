package publish

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// insert stores events with all that their routing found, and wakes the lanes that have work from it.
func insert(ctx context.Context, tx *store.Tx, events []*routedEvent) error {
	rows := db.InsertEventsParams{CreatedAt: tx.Clock.Now()}
	var missedBy, missed []uuid.UUID
	for _, event := range events {
		addEvent(&rows, event, tx.Clock)
		for _, id := range event.missedBy {
			missedBy, missed = append(missedBy, id), append(missed, event.ID)
		}
	}
	if err := tx.InsertEvents(ctx, rows); err != nil {
		return fmt.Errorf("insert events: %w", err)
	}
	if len(missed) > 0 {
		if err := tx.InsertMisses(ctx, missedBy, missed); err != nil {
			return fmt.Errorf("note missed events: %w", err)
		}
	}
	if err := countFilterErrors(ctx, tx, events); err != nil {
		return fmt.Errorf("count filter errors: %w", err)
	}
	if len(rows.NotificationIds) > 0 {
		tx.Wake()
	}
	return nil
}

func countFilterErrors(ctx context.Context, tx *store.Tx, events []*routedEvent) error {
	var p db.CountFilterErrorsParams
	place := map[uuid.UUID]int{}
	for _, event := range slices.Backward(events) {
		for _, failed := range event.filterErrors {
			if _, seen := place[failed.subscriptionID]; !seen {
				place[failed.subscriptionID] = len(p.Ids)
				p.Ids, p.Counts = append(p.Ids, failed.subscriptionID), append(p.Counts, 0)
				p.Reasons, p.EventIds = append(p.Reasons, failed.reason), append(p.EventIds, event.ID)
			}
			p.Counts[place[failed.subscriptionID]]++
		}
	}
	if len(p.Ids) == 0 {
		return nil
	}
	return tx.CountFilterErrors(ctx, p)
}

func addEvent(rows *db.InsertEventsParams, e *routedEvent, clock *store.Clock) {
	rows.Ids = append(rows.Ids, e.ID)
	rows.OrganizationIds = append(rows.OrganizationIds, e.OrganizationID)
	rows.ProductIds = append(rows.ProductIds, e.ProductID)
	rows.EventTypes = append(rows.EventTypes, e.EventType)
	rows.Payloads = append(rows.Payloads, e.Payload)
	rows.Encrypts = append(rows.Encrypts, e.Encrypt)
	rows.EventDates = append(rows.EventDates, e.EventDate)
	rows.CreatedAts = append(rows.CreatedAts, e.CreatedAt)
	rows.Rejections = append(rows.Rejections, e.Rejection)
	rows.Lineages = append(rows.Lineages, strings.Join(e.Lineage, ","))
	rows.IdempotencyKeys = append(rows.IdempotencyKeys, e.IdempotencyKey)
	rows.ContentHashes = append(rows.ContentHashes, e.ContentHash)
	rows.OrderingKeys = append(rows.OrderingKeys, e.OrderingKey)
	rows.RecordIds = append(rows.RecordIds, e.RecordID)
	rows.ObjectTypes = append(rows.ObjectTypes, e.ObjectType)
	rows.SubTypes = append(rows.SubTypes, e.SubType)
	rows.Sources = append(rows.Sources, e.Source)
	rows.Traceparents = append(rows.Traceparents, e.Traceparent)
	rows.NotificationCounts = append(rows.NotificationCounts, len(e.listeners))
	for _, listener := range e.listeners {
		rows.NotificationIds = append(rows.NotificationIds, clock.NewID())
		rows.NotificationEventIds = append(rows.NotificationEventIds, e.ID)
		rows.SubscriptionIds = append(rows.SubscriptionIds, listener.ID)
		rows.Ordered = append(rows.Ordered, listener.Ordered)
		rows.NotificationOrderingKeys = append(rows.NotificationOrderingKeys, e.OrderingKey)
	}
}
