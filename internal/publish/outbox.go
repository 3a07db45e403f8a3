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
	outboxChannel = "hookhold_outbox"
	outboxRows    = 250
	// outboxPoll finds events whose notice was lost.
	outboxPoll = time.Second
	// outboxRoutingTime bounds the filters and schemas that run inside one transaction.
	outboxRoutingTime = 2 * time.Second
)

// RunOutbox publishes what is committed to the outbox, until ctx ends. Every worker runs it.
func (p *Publisher) RunOutbox(ctx context.Context, direct *store.Store, log *slog.Logger) {
	committed := make(loop.Signal, 1)
	var listening sync.WaitGroup
	defer listening.Wait()
	listening.Go(func() {
		direct.Listen(ctx, log, map[string]func(string){outboxChannel: func(string) { committed.Send() }})
	})
	loop.EveryOrOn(ctx, log, "drain the outbox", outboxPoll, committed, p.drainOutbox)
}

// drainOutbox publishes the oldest events that were committed by hookhold.publish, or by Hookhold itself.
func (p *Publisher) drainOutbox(ctx context.Context) (more bool, err error) {
	if waiting, err := p.store.OutboxHasEvents(ctx); err != nil || !waiting {
		return false, err
	}
	var stored int
	err = p.store.InTx(ctx, func(tx *store.Tx) error {
		// Whoever holds the lock looks again when it is done.
		if more, err = tx.TryLockOutbox(ctx); err != nil || !more {
			return err
		}
		rows, err := tx.ReadOutbox(ctx, outboxRows, maxCommitBytes)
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
		return tx.DeleteOutboxEvents(ctx, taken)
	})
	if err == nil {
		p.telemetry.Published(ctx, stored)
	}
	return more, err
}

// routeOutbox routes as many rows as fit in one commit, each as a publication of its own.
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
	d, err := loadDirectory(ctx, tx.Queries, events, directory{})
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
		// An alert that nobody is listening for would only fill the log.
		if row.ProductID == model.BuiltInProduct && len(event.listeners)+len(event.missedBy)+len(event.filterErrors) == 0 {
			continue
		}
		pub := &publication{events: []*routedEvent{event}, blame: asItIs}
		pubs, weight = append(pubs, pub), weight+pub.weight()
	}
	return pubs, taken, nil
}

// writeOrReject keeps what is refused, with the reason: its publisher has committed and gone, and cannot be told.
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
