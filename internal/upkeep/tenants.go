package upkeep

import "sync"

// replaysPerOrganization is how many of a worker's replay jobs one organization may hold.
const replaysPerOrganization = 8

// tenants keeps one organization's replays, however many or slow, from holding up another's.
// Each has a share of the jobs, and its steps take turns on one connection.
type tenants struct {
	mu   sync.Mutex
	byID map[string]*tenant
}

type tenant struct {
	jobs int
	// stepping has room for one.
	stepping chan struct{}
}

// enter returns nil if the organization has its share already. Otherwise, call leave afterwards.
func (ts *tenants) enter(organizationID string) *tenant {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	if ts.byID == nil {
		ts.byID = map[string]*tenant{}
	}
	t := ts.byID[organizationID]
	if t == nil {
		t = &tenant{stepping: make(chan struct{}, 1)}
		ts.byID[organizationID] = t
	}
	if t.jobs == replaysPerOrganization {
		return nil
	}
	t.jobs++
	return t
}

func (ts *tenants) leave(organizationID string) {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	if ts.byID[organizationID].jobs--; ts.byID[organizationID].jobs == 0 {
		delete(ts.byID, organizationID)
	}
}
