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

// maxCached bounds the organizations and listeners in the cache, which take a few hundred bytes each.
// It has room for 75,000 merchants with a subscription each.
const maxCached = 150_000

// routeTable holds what routing needs to know about some organizations and event types.
// Its values are shared between requests, so they are never modified.
type routeTable struct {
	organizations map[string]organization
	types         map[string][]db.EventType
}

// organization holds the ids of an organization and its ancestors, and its listeners: the subscriptions whose scope
// covers it, whatever their event types.
type organization struct {
	lineage   []string
	listeners []*db.GetListenersRow
}

func newRouteTable() routeTable {
	return routeTable{organizations: map[string]organization{}, types: map[string][]db.EventType{}}
}

// loadRoutes reads the organizations and event types of these events, except for those already in known.
func loadRoutes(ctx context.Context, q *db.Queries, events []model.NewEvent, known routeTable) (routeTable, error) {
	organizationIDs, names := map[string]bool{}, map[string]bool{}
	for _, event := range events {
		if known.organizations[event.OrganizationID].lineage == nil {
			organizationIDs[event.OrganizationID] = true
		}
		if known.types[event.EventType] == nil {
			names[event.EventType] = true
		}
	}
	t := newRouteTable()
	if len(names) > 0 {
		types, err := q.FindEventTypes(ctx, slices.Collect(maps.Keys(names)))
		if err != nil {
			return t, err
		}
		for _, eventType := range types {
			t.types[eventType.Name] = append(t.types[eventType.Name], eventType)
		}
	}
	if len(organizationIDs) == 0 {
		return t, nil
	}
	return t, t.loadOrganizations(ctx, q, slices.Collect(maps.Keys(organizationIDs)))
}

// loadOrganizations reads each subscription once, however many of the organizations it listens to.
func (t routeTable) loadOrganizations(ctx context.Context, q *db.Queries, ids []string) error {
	organizations, err := q.FindPlaces(ctx, ids)
	if err != nil {
		return err
	}
	listeners := map[uuid.UUID]*db.GetListenersRow{}
	for _, row := range organizations {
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
	for _, row := range organizations {
		org := organization{lineage: row.Lineage}
		for _, id := range row.ListenerIds {
			org.listeners = append(org.listeners, listeners[id])
		}
		t.organizations[row.ID] = org
	}
	return nil
}

// routeCache holds the routes that have been loaded under one routing version. Every commit that changes the tree,
// the catalog or a subscription also changes that version, so the cache is valid for a request that read the same one.
type routeCache struct {
	mu      sync.RWMutex
	version uuid.UUID
	routeTable
	size int
}

// get returns the routes of these events, and whether all of them were cached under this version.
func (c *routeCache) get(version uuid.UUID, events []model.NewEvent) (routeTable, bool) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	t, complete := newRouteTable(), version == c.version
	for _, event := range events {
		org, types := c.organizations[event.OrganizationID], c.types[event.EventType]
		t.organizations[event.OrganizationID], t.types[event.EventType] = org, types
		complete = complete && org.lineage != nil && types != nil
	}
	return t, complete
}

// lookUp serves cache misses. Only one runs at a time and nothing else writes to the cache, so it reads without the lock.
func (p *Publisher) lookUp(ctx context.Context, requests [][]model.NewEvent) ([]routeTable, error) {
	version, err := p.store.GetRoutingVersion(ctx)
	if err != nil {
		return nil, err
	}
	c, events := &p.cache, slices.Concat(requests...)
	if version != c.version || c.size > maxCached {
		c.mu.Lock()
		c.version, c.routeTable, c.size = version, newRouteTable(), 0
		c.mu.Unlock()
	}
	loaded, err := loadRoutes(ctx, p.store.Queries, events, c.routeTable)
	if err != nil {
		return nil, err
	}
	c.mu.Lock()
	maps.Copy(c.types, loaded.types)
	for id, org := range loaded.organizations {
		c.organizations[id], c.size = org, c.size+1+len(org.listeners)
	}
	c.mu.Unlock()
	t, _ := c.get(version, events)
	return slices.Repeat([]routeTable{t}, len(requests)), nil
}
