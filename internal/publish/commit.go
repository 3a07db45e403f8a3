package publish

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	// maxCommitBytes keeps each group commit short, because later callers wait for it to finish.
	maxCommitBytes = 1 << 20
	// maxBatchNotifications does the same for a batch whose events each have many subscriptions.
	maxBatchNotifications = 50_000
	// rowWeight is about how many bytes a row takes, apart from its payload.
	rowWeight = 512
	// A commit that loses a race for an idempotency key is retried, and then finds the winner's event.
	maxCommitTries = 5
)

// publication is one caller's events. They are stored together or not at all.
type publication struct {
	events []*routedEvent
	// wrapError adds to an error which of the events caused it.
	wrapError func(index int, err error) error
	receipts  []model.Receipt
	// requiredVersion is set if the caller's key came from a cache. The commit must then find this routing version
	// still current, and marks the publication stale otherwise.
	requiredVersion *uuid.UUID
	stale           bool
}

func (pub *publication) weight() int {
	weight := 0
	for _, event := range pub.events {
		weight += len(event.Payload) + rowWeight*(1+len(event.listeners)+len(event.missedBy))
	}
	return weight
}

func (pub *publication) notifications() int {
	count := 0
	for _, event := range pub.events {
		count += len(event.listeners) + len(event.missedBy)
	}
	return count
}

var errStale = &model.Error{Code: model.CodeUnavailable, Reason: "a key or a route has just changed: try again"}

// commitIfCurrent is commit, but first rejects the publications whose cached key or routes have changed.
// One read of the routing version checks the whole group.
func (p *Publisher) commitIfCurrent(ctx context.Context, pubs []*publication) ([]error, error) {
	if !slices.ContainsFunc(pubs, func(pub *publication) bool { return pub.requiredVersion != nil }) {
		return p.commit(ctx, pubs)
	}
	version, err := p.store.GetRoutingVersion(ctx)
	if err != nil {
		return nil, fmt.Errorf("read the routing version: %w", err)
	}
	for _, pub := range pubs {
		pub.stale = pub.requiredVersion != nil && *pub.requiredVersion != version
	}
	return p.commit(ctx, pubs)
}

// commit stores a group of publications in one transaction. It returns, for each, why it was refused, or nil.
func (p *Publisher) commit(ctx context.Context, pubs []*publication) (refusals []error, err error) {
	for range maxCommitTries {
		var stored int
		err = p.store.InPipelinedTx(ctx, func(tx *store.Tx) (err error) {
			refusals, stored, err = write(ctx, p.store.Queries, tx, pubs)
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
	// Postgres rejected some statement of the group. Commit each publication separately, so that only its owner fails.
	refusals = make([]error, len(pubs))
	for i := range pubs {
		alone, err := p.commit(ctx, pubs[i:i+1])
		if refusals[i] = err; err == nil {
			refusals[i] = alone[0]
		}
	}
	return refusals, nil
}

// write stores the events that are not duplicates. It reads only through reader, because a pipelined tx returns no rows.
func write(ctx context.Context, reader *db.Queries, tx *store.Tx, pubs []*publication) (refusals []error, stored int, err error) {
	seen, err := findRepeats(ctx, reader, pubs)
	if err != nil {
		return nil, 0, err
	}
	refusals = make([]error, len(pubs))
	var events []*routedEvent
	for i, pub := range pubs {
		if pub.stale {
			refusals[i] = errStale
			continue
		}
		var fresh []*routedEvent
		fresh, refusals[i] = seen.deduplicate(pub)
		events = append(events, fresh...)
	}
	if len(events) == 0 {
		return refusals, 0, nil
	}
	return refusals, len(events), insert(ctx, tx, events)
}
