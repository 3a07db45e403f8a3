package publish

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	// outboxRows is the most events that one transaction publishes.
	outboxRows = 250
	// outboxPoll is the longest that a committed event waits to be noticed. Callers send no NOTIFY, which would
	// make their commits take turns.
	outboxPoll = 100 * time.Millisecond
	// outboxRoutingTime bounds the time that one transaction spends on filters and schemas.
	outboxRoutingTime = 2 * time.Second
)

// RunOutbox publishes the events that hookhold.publish, or Hookhold itself, commits to the outbox, until ctx ends.
// Every worker runs it. Once in each rescan interval it reads the whole table, in case a poll has missed a row.
func (p *Publisher) RunOutbox(ctx context.Context, log *slog.Logger, rescan time.Duration) {
	cursor := loop.NewCursor(func(ctx context.Context, from store.OutboxCursor) (store.OutboxCursor, error) {
		return p.store.PollOutbox(ctx, from, outboxRows)
	})
	var background sync.WaitGroup
	defer background.Wait()
	background.Go(func() { cursor.Rescan(ctx, log, "read the whole outbox", rescan) })
	loop.Every(ctx, log, "drain the outbox", outboxPoll, func(ctx context.Context) (bool, error) {
		at, err := cursor.Next(ctx)
		if err != nil || len(at.Found) == 0 {
			return false, err
		}
		return p.drainOutbox(ctx, at.Found)
	})
}

// drainOutbox moves the rows with these sequence numbers from the outbox to the events, unless another worker is draining.
// It reports more only for a backlog: otherwise, waiting for the next poll lets a larger batch gather.
func (p *Publisher) drainOutbox(ctx context.Context, seqs []int64) (more bool, err error) {
	var stored int
	err = p.store.InTx(ctx, func(tx *store.Tx) error {
		if locked, err := tx.TryLockOutbox(ctx); err != nil || !locked {
			return err
		}
		rows, err := tx.ReadOutbox(ctx, seqs, maxCommitBytes)
		if err != nil {
			return fmt.Errorf("read the outbox: %w", err)
		}
		pubs, taken, err := routeOutbox(ctx, tx, rows)
		if err != nil {
			return err
		}
		if stored, err = writeOrReject(ctx, tx, pubs); err != nil {
			return err
		}
		more = len(seqs) == outboxRows || len(taken) < len(seqs)
		return tx.DeleteOutboxEvents(ctx, taken)
	})
	if err == nil {
		p.telemetry.Published(ctx, stored)
	}
	return more, err
}

// routeOutbox finds the subscriptions for as many rows as fit in one commit, and returns the ids of those rows.
// Each event is a publication of its own, so that one can be refused without the others.
func routeOutbox(ctx context.Context, tx *store.Tx, rows []db.OutboxEvent) (pubs []*publication, taken []uuid.UUID, err error) {
	events := make([]model.NewEvent, len(rows))
	for i, row := range rows {
		events[i] = model.NewEvent{
			OrganizationID: row.OrganizationID, ProductID: row.ProductID, EventType: row.EventType, Payload: row.Payload,
			IdempotencyKey: row.IdempotencyKey, OrderingKey: row.OrderingKey,
			RecordID: row.RecordID, ObjectType: row.ObjectType, SubType: row.SubType, Source: row.Source,
		}
		if row.EventDate != nil {
			events[i].EventDate = *row.EventDate
		}
	}
	d, err := loadRoutes(ctx, tx.Queries, events, routeTable{})
	if err != nil {
		return nil, nil, fmt.Errorf("look up subscriptions: %w", err)
	}
	began, weight := time.Now(), 0
	for i, row := range rows {
		if weight > maxCommitBytes || time.Since(began) > outboxRoutingTime {
			break
		}
		taken = append(taken, row.ID)
		event := d.newEvent(events[i], row.ID, row.CreatedAt, row.Traceparent)
		if err := d.route(event, events[i]); err != nil {
			event.reject(err)
		}
		// Hookhold's own events are not stored unless some subscription asks for them.
		if row.ProductID == model.BuiltInProduct && len(event.listeners)+len(event.missedBy)+len(event.filterErrors) == 0 {
			continue
		}
		pub := &publication{events: []*routedEvent{event}, wrapError: unwrapped}
		pubs, weight = append(pubs, pub), weight+pub.weight()
	}
	return pubs, taken, nil
}

// writeOrReject stores the events. One that is refused is stored as rejected, with the reason,
// because its caller has already committed and cannot be given an error.
func writeOrReject(ctx context.Context, tx *store.Tx, pubs []*publication) (int, error) {
	refusals, stored, err := write(ctx, tx.Queries, tx, pubs)
	if err != nil {
		return 0, err
	}
	var rejected []*publication
	for i, refusal := range refusals {
		if refusal != nil {
			pubs[i].events[0].reject(refusal)
			rejected = append(rejected, pubs[i])
		}
	}
	refusals, _, err = write(ctx, tx.Queries, tx, rejected)
	return stored, errors.Join(append(refusals, err)...)
}
