package publish

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

// maxRemembered bounds the organizations and listeners that a publisher keeps, at some hundred bytes each.
const maxRemembered = 50_000

// directory is a part of the tree, the catalog and the subscriptions. What it points to is never changed.
type directory struct {
	places map[string]place
	types  map[string][]db.EventType
}

// place is an organization, with the subscriptions that have it in scope.
type place struct {
	lineage   []string
	listeners []*db.GetListenersRow
}

func newDirectory() directory {
	return directory{places: map[string]place{}, types: map[string][]db.EventType{}}
}

// loadDirectory reads what these events need and known lacks.
func loadDirectory(ctx context.Context, q *db.Queries, events []model.NewEvent, known directory) (directory, error) {
	organizationIDs, names := map[string]bool{}, map[string]bool{}
	for _, event := range events {
		if known.places[event.OrganizationID].lineage == nil {
			organizationIDs[event.OrganizationID] = true
		}
		if known.types[event.EventType] == nil {
			names[event.EventType] = true
		}
	}
	d := newDirectory()
	if len(names) > 0 {
		types, err := q.FindEventTypes(ctx, slices.Collect(maps.Keys(names)))
		if err != nil {
			return d, err
		}
		for _, eventType := range types {
			d.types[eventType.Name] = append(d.types[eventType.Name], eventType)
		}
	}
	if len(organizationIDs) == 0 {
		return d, nil
	}
	return d, d.loadPlaces(ctx, q, slices.Collect(maps.Keys(organizationIDs)))
}

// loadPlaces reads each subscription once, however many of the organizations it listens to.
func (d directory) loadPlaces(ctx context.Context, q *db.Queries, ids []string) error {
	places, err := q.FindPlaces(ctx, ids)
	if err != nil {
		return err
	}
	listeners := map[uuid.UUID]*db.GetListenersRow{}
	for _, row := range places {
		for _, id := range row.ListenerIds {
			listeners[id] = nil
		}
	}
	rows, err := q.GetListeners(ctx, slices.Collect(maps.Keys(listeners)))
	if err != nil {
		return err
	}
	for i := range rows {
		listeners[rows[i].ID] = &rows[i]
	}
	for _, row := range places {
		at := place{lineage: row.Lineage}
		for _, id := range row.ListenerIds {
			at.listeners = append(at.listeners, listeners[id])
		}
		d.places[row.ID] = at
	}
	return nil
}

// memory is the directory as far as it has been needed under one version of the routing.
// The database gives the routing a new version in each commit that changes it, so an entry is never out of date
// for a request that has seen the same version.
type memory struct {
	mu      sync.RWMutex
	version uuid.UUID
	directory
	size int
}

// recall gives the part that these events need, and whether it is all there.
func (m *memory) recall(version uuid.UUID, events []model.NewEvent) (directory, bool) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	d, complete := newDirectory(), version == m.version
	for _, event := range events {
		at, types := m.places[event.OrganizationID], m.types[event.EventType]
		d.places[event.OrganizationID], d.types[event.EventType] = at, types
		complete = complete && at.lineage != nil && types != nil
	}
	return d, complete
}

// lookUp serves the requests that memory could not. Only one runs at a time, and nothing else writes to memory.
func (p *Publisher) lookUp(ctx context.Context, requests [][]model.NewEvent) ([]directory, error) {
	version, err := p.store.GetRoutingVersion(ctx)
	if err != nil {
		return nil, err
	}
	m, events := &p.memory, slices.Concat(requests...)
	if version != m.version || m.size > maxRemembered {
		m.mu.Lock()
		m.version, m.directory, m.size = version, newDirectory(), 0
		m.mu.Unlock()
	}
	loaded, err := loadDirectory(ctx, p.store.Queries, events, m.directory)
	if err != nil {
		return nil, err
	}
	m.mu.Lock()
	maps.Copy(m.types, loaded.types)
	for id, at := range loaded.places {
		m.places[id], m.size = at, m.size+1+len(at.listeners)
	}
	m.mu.Unlock()
	d, _ := m.recall(version, events)
	return slices.Repeat([]directory{d}, len(requests)), nil
}
