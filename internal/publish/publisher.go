// Package publish is the first stage of an event. It finds the subscriptions that get the event, and commits it
// with a notification for each. Events come from the API, or from the outbox that SQL callers write to.
package publish

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hookhold/hookhold/internal/batch"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/telemetry"
)

// Publisher commits events with their notifications. Callers that arrive together share one commit.
type Publisher struct {
	store     *store.Store
	telemetry *telemetry.Telemetry
	cache     routeCache
	lookups   batch.Group[[]model.NewEvent, routeTable]
	commits   batch.Group[*publication, error]
}

// New makes a Publisher.
func New(s *store.Store, t *telemetry.Telemetry) *Publisher {
	p := &Publisher{store: s, telemetry: t}
	p.lookups = batch.Group[[]model.NewEvent, routeTable]{
		Run: p.lookUp, Timeout: store.Timeout, MaxWeight: model.MaxBatchEvents,
		Weigh: func(events []model.NewEvent) int { return len(events) },
	}
	p.commits = batch.Group[*publication, error]{
		Run: p.commitIfCurrent, Timeout: store.Timeout, MaxWeight: maxCommitBytes, Weigh: (*publication).weight,
	}
	return p
}

// Publish returns once the event is committed.
func (p *Publisher) Publish(ctx context.Context, who model.Principal, event model.NewEvent) (model.Receipt, error) {
	receipts, err := p.publish(ctx, who, []model.NewEvent{event}, unwrapped)
	if err != nil {
		return model.Receipt{}, err
	}
	return receipts[0], nil
}

func unwrapped(_ int, err error) error { return err }

// PublishBatch commits all the events, or none.
func (p *Publisher) PublishBatch(ctx context.Context, who model.Principal, events []model.NewEvent) ([]model.Receipt, error) {
	return p.publish(ctx, who, events, func(i int, err error) error { return model.Within(fmt.Sprintf("events[%d]", i), err) })
}

func (p *Publisher) publish(ctx context.Context, who model.Principal, events []model.NewEvent, wrapError func(int, error) error) ([]model.Receipt, error) {
	if err := who.Need(model.MayPublish); err != nil {
		return nil, err
	}
	switch {
	case len(events) == 0:
		return nil, model.Invalid("events", "is required: list at least one event")
	case len(events) > model.MaxBatchEvents:
		return nil, model.Refuse(model.CodeTooLarge, "events", "has more than %d events: split the batch", model.MaxBatchEvents)
	}
	for i := range events {
		if err := events[i].Check(); err != nil {
			return nil, wrapError(i, err)
		}
	}

	// The routing version is always read after the request arrived: with the API key, in the lookup, or at the commit.
	// So a cached route is never used once a change to it has been acknowledged.
	routes, cached := p.cache.get(who.RoutingVersion, events)
	var err error
	if !cached {
		if routes, err = p.lookups.Do(ctx, events); err != nil {
			return nil, fmt.Errorf("look up subscriptions: %w", err)
		}
	}
	pub := &publication{events: make([]*routedEvent, len(events)), wrapError: wrapError}
	if who.Unconfirmed {
		pub.requiredVersion = &who.RoutingVersion
	}
	traceparent := telemetry.Traceparent(ctx)
	for i, event := range events {
		pub.events[i] = routes.newEvent(event, p.store.Clock.NewID(), p.store.Clock.Now(), traceparent)
		switch lineage := pub.events[i].Lineage; {
		case lineage == nil || !who.Reaches(lineage):
			err = who.UnknownOrganization("organizationId")
		case event.ProductID == model.BuiltInProduct:
			err = errBuiltIn("productId")
		default:
			if err = routes.route(pub.events[i], event); err != nil && event.IdempotencyKey != "" {
				err = p.allowIfRepeat(ctx, pub.events[i], event, err)
			}
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, wrapError(i, err)
		}
	}

	if len(events) > 1 && pub.notifications() > maxBatchNotifications {
		return nil, model.Refuse(model.CodeTooLarge, "events", "would make more than %d notifications: split the batch", maxBatchNotifications)
	}

	refusal, err := p.commits.Do(ctx, pub)
	if err != nil {
		return nil, fmt.Errorf("commit events: %w", err)
	}
	if refusal != nil {
		return nil, refusal
	}
	return pub.receipts, nil
}
