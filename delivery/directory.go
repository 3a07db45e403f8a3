package delivery

import (
	"context"
	"maps"
	"slices"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

// directory is the part of the tree, the catalog and the subscriptions that a group of events touches.
type directory struct {
	lineages  map[string][]string
	types     map[string][]db.EventType
	listeners map[string][]db.FindListenersRow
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
