package delivery

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	// maxCommitBytes keeps one commit short, so that those who wait for the next do not wait long.
	maxCommitBytes = 4 << 20
	// maxBatchNotifications does the same for a batch whose events each have many subscriptions.
	maxBatchNotifications = 50_000
	// rowWeight is about what a row costs beside its payload.
	rowWeight = 512
	// A race for an idempotency key is settled by looking again. Only several races in a row need more tries.
	maxCommitTries = 5
)

// publication is one caller's events. They are stored together or not at all.
type publication struct {
	events []*routedEvent
	// blame names the event that an error is about.
	blame    func(index int, err error) error
	receipts []model.Receipt
}

func (pub *publication) weight() int {
	weight := 0
	for _, event := range pub.events {
		weight += len(event.Payload) + rowWeight*(1+len(event.listeners))
	}
	return weight
}

func (pub *publication) notifications() int {
	count := 0
	for _, event := range pub.events {
		count += len(event.listeners)
	}
	return count
}

// commit stores a group of publications, and gives each its own refusal or nil.
func (p *Publisher) commit(ctx context.Context, pubs []*publication) (refusals []error, err error) {
	for range maxCommitTries {
		var stored int
		err = p.store.InTx(ctx, func(tx *store.Tx) (err error) {
			refusals, stored, err = write(ctx, tx, pubs)
			return err
		})
		if err == nil {
			p.telemetry.Published(ctx, stored)
		}
		if !store.IsDuplicate(err) {
			break
		}
	}
	if len(pubs) == 1 || !store.IsRefusal(err) {
		return refusals, err
	}
	// Postgres refused something in the group. Find out whose it was, so that it fails alone.
	refusals = make([]error, len(pubs))
	for i := range pubs {
		alone, err := p.commit(ctx, pubs[i:i+1])
		if refusals[i] = err; err == nil {
			refusals[i] = alone[0]
		}
	}
	return refusals, nil
}

func write(ctx context.Context, tx *store.Tx, pubs []*publication) (refusals []error, stored int, err error) {
	seen, err := findRepeats(ctx, tx, pubs)
	if err != nil {
		return nil, 0, err
	}
	refusals = make([]error, len(pubs))
	rows := db.InsertEventsParams{CreatedAt: time.Now()}
	for i, pub := range pubs {
		var fresh []*routedEvent
		fresh, refusals[i] = seen.settle(pub)
		for _, event := range fresh {
			addEvent(&rows, event)
		}
	}
	if len(rows.Ids) == 0 {
		return refusals, 0, nil
	}
	if err := tx.InsertEvents(ctx, rows); err != nil {
		return nil, 0, err
	}
	return refusals, len(rows.Ids), tx.Wake(ctx, distinct(rows.SubscriptionIds)...)
}

func addEvent(rows *db.InsertEventsParams, e *routedEvent) {
	rows.Ids = append(rows.Ids, e.ID)
	rows.OrganizationIds = append(rows.OrganizationIds, e.OrganizationID)
	rows.ProductIds = append(rows.ProductIds, e.ProductID)
	rows.EventTypes = append(rows.EventTypes, e.EventType)
	rows.Payloads = append(rows.Payloads, e.Payload)
	rows.Encrypts = append(rows.Encrypts, e.Encrypt)
	rows.EventDates = append(rows.EventDates, e.EventDate)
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
		rows.NotificationIds = append(rows.NotificationIds, model.NewID())
		rows.NotificationEventIds = append(rows.NotificationEventIds, e.ID)
		rows.SubscriptionIds = append(rows.SubscriptionIds, listener.ID)
		rows.Ordered = append(rows.Ordered, listener.Ordered)
		rows.NotificationOrderingKeys = append(rows.NotificationOrderingKeys, e.OrderingKey)
	}
}

func distinct(ids []uuid.UUID) []uuid.UUID {
	return slices.Compact(slices.SortedFunc(slices.Values(ids), compareIDs))
}

func compareIDs(a, b uuid.UUID) int { return slices.Compare(a[:], b[:]) }
