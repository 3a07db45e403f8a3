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
	// maxCommitBytes keeps one commit short, so that those who wait for the next do not wait long.
	maxCommitBytes = 1 << 20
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
	// assumes is the routing version that must still be the current one, if that has not been seen to already.
	assumes  *uuid.UUID
	outdated bool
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

var errOutdated = &model.Error{Code: model.CodeUnavailable, Reason: "a key or a route has just changed: try again"}

// commitConfirmed is commit, but refuses the publications that were made on what no longer holds.
func (p *Publisher) commitConfirmed(ctx context.Context, pubs []*publication) ([]error, error) {
	if !slices.ContainsFunc(pubs, func(pub *publication) bool { return pub.assumes != nil }) {
		return p.commit(ctx, pubs)
	}
	version, err := p.store.GetRoutingVersion(ctx)
	if err != nil {
		return nil, fmt.Errorf("read the routing version: %w", err)
	}
	for _, pub := range pubs {
		pub.outdated = pub.assumes != nil && *pub.assumes != version
	}
	return p.commit(ctx, pubs)
}

// commit stores a group of publications, and gives each its own refusal or nil.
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

// write stores through tx what is not a repeat. It reads only through reader, so tx may be one that cannot.
func write(ctx context.Context, reader *db.Queries, tx *store.Tx, pubs []*publication) (refusals []error, stored int, err error) {
	seen, err := findRepeats(ctx, reader, pubs)
	if err != nil {
		return nil, 0, err
	}
	refusals = make([]error, len(pubs))
	var events []*routedEvent
	for i, pub := range pubs {
		if pub.outdated {
			refusals[i] = errOutdated
			continue
		}
		var fresh []*routedEvent
		fresh, refusals[i] = seen.settle(pub)
		events = append(events, fresh...)
	}
	if len(events) == 0 {
		return refusals, 0, nil
	}
	return refusals, len(events), insert(ctx, tx, events)
}
