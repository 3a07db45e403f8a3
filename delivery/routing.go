package delivery

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

// directory is the part of the tree, the catalog and the subscriptions that a group of events touches.
type directory struct {
	lineages  map[string][]string
	types     map[string][]db.EventType
	listeners map[string][]db.FindListenersRow
}

// routedEvent is an event with the subscriptions that get it.
type routedEvent struct {
	model.Event
	listeners []*db.FindListenersRow
}

func (p *Publisher) lookUp(ctx context.Context, requests [][]model.NewEvent) ([]*directory, error) {
	d, err := loadDirectory(ctx, p.store.Queries, slices.Concat(requests...))
	return slices.Repeat([]*directory{d}, len(requests)), err
}

func loadDirectory(ctx context.Context, q *db.Queries, events []model.NewEvent) (*directory, error) {
	d := &directory{lineages: map[string][]string{}, types: map[string][]db.EventType{}, listeners: map[string][]db.FindListenersRow{}}
	for _, event := range events {
		d.lineages[event.OrganizationID], d.types[event.EventType] = nil, nil
	}
	organizationIDs := slices.Collect(maps.Keys(d.lineages))

	organizations, err := q.GetOrganizations(ctx, organizationIDs)
	if err != nil {
		return nil, err
	}
	for _, organization := range organizations {
		d.lineages[organization.ID] = organization.Lineage
	}
	types, err := q.FindEventTypes(ctx, slices.Collect(maps.Keys(d.types)))
	if err != nil {
		return nil, err
	}
	for _, eventType := range types {
		d.types[eventType.Name] = append(d.types[eventType.Name], eventType)
	}
	listeners, err := q.FindListeners(ctx, organizationIDs)
	if err != nil {
		return nil, err
	}
	for _, listener := range listeners {
		d.listeners[listener.OrganizationID] = append(d.listeners[listener.OrganizationID], listener)
	}
	return d, nil
}

// route judges an event and finds who gets it.
func (d *directory) route(who model.Principal, given model.NewEvent) (*routedEvent, error) {
	lineage := d.lineages[given.OrganizationID]
	if lineage == nil || !who.Reaches(lineage) {
		return nil, who.UnknownOrganization("organizationId")
	}
	eventType, err := d.eventType(given.ProductID, given.EventType)
	if err != nil {
		return nil, err
	}
	event := &routedEvent{Event: model.Event{
		ID: model.NewID(), OrganizationID: given.OrganizationID, Lineage: lineage,
		ProductID: eventType.ProductID, EventType: eventType.Name, Encrypt: eventType.PayloadEncryption,
		Payload: given.Payload, EventDate: given.EventDate, IdempotencyKey: given.IdempotencyKey, OrderingKey: given.OrderingKey,
		RecordID: given.RecordID, ObjectType: given.ObjectType, SubType: given.SubType, Source: given.Source,
	}}
	if event.IdempotencyKey != "" {
		event.ContentHash = contentHash(&event.Event)
	}
	if event.EventDate.IsZero() {
		event.EventDate = time.Now()
	}
	candidates := d.listeners[event.OrganizationID]
	for i := range candidates {
		listener := &candidates[i]
		if model.ProductEnabled(listener.EnabledProducts, event.ProductID) && listener.Products.Match(event.ProductID, event.EventType) {
			event.listeners = append(event.listeners, listener)
		}
	}
	return event, nil
}

func (d *directory) eventType(productID, name string) (db.EventType, error) {
	found := d.types[name]
	var products []string
	for _, eventType := range found {
		if eventType.ProductID == productID || productID == "" && len(found) == 1 {
			return eventType, nil
		}
		products = append(products, eventType.ProductID)
	}
	switch {
	case len(found) == 0:
		return db.EventType{}, model.Invalid("eventType", "is not in the catalog: check it against GET /v1/products, or add it with PUT /v1/products/{productId}")
	case productID == "":
		return db.EventType{}, model.Invalid("productId", "is required, because several products have this event type: name one of %s", strings.Join(products, ", "))
	default:
		return db.EventType{}, model.Invalid("productId", "does not have this event type: use %s", strings.Join(products, " or "))
	}
}
