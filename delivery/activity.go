package delivery

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	activityInterval = time.Second
	// With many organizations to write, the counts are left to gather for longer: a second more for each so many.
	activityRowsPerSecond = 250
	longestActivityDelay  = time.Minute
	// activityRowsPerWrite keeps each statement well within its timeout.
	activityRowsPerWrite = 5000
)

// activity counts recorded attempts for the console's charts. It is written now and then, not with each attempt,
// so a crash can leave a chart up to a minute short. The attempt log is exact.
type activity struct {
	mu      sync.Mutex
	counts  map[activityKey]activityCount
	written time.Time
}

type activityKey struct {
	organizationID string
	minute         int64
}

type activityCount struct{ delivered, failed int }

func (a *activity) count(r *result) {
	key := activityKey{r.target.OrganizationID, r.AttemptedAt.Unix() / 60}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.counts == nil {
		a.counts = map[activityKey]activityCount{}
	}
	count := a.counts[key]
	if r.Succeeded() {
		count.delivered++
	} else {
		count.failed++
	}
	a.counts[key] = count
}

// take gives the counts if it is time to write them.
func (a *activity) take(final bool) map[activityKey]activityCount {
	a.mu.Lock()
	defer a.mu.Unlock()
	if delay := time.Duration(len(a.counts)/activityRowsPerSecond) * time.Second; !final && time.Since(a.written) < min(delay, longestActivityDelay) {
		return nil
	}
	counts := a.counts
	a.counts, a.written = nil, time.Now()
	return counts
}

func (w *Worker) writeActivity(ctx context.Context, final bool) error {
	counts := w.activity.take(final)
	// What has been taken is written even if a shutdown begins meanwhile.
	ctx = context.WithoutCancel(ctx)
	// In the order of the index, so that each statement touches few of its pages.
	keys := slices.SortedFunc(maps.Keys(counts), func(a, b activityKey) int { return strings.Compare(a.organizationID, b.organizationID) })
	for chunk := range slices.Chunk(keys, activityRowsPerWrite) {
		var p db.AddActivityParams
		for _, key := range chunk {
			p.OrganizationIds, p.Minutes = append(p.OrganizationIds, key.organizationID), append(p.Minutes, time.Unix(key.minute*60, 0))
			p.Delivered, p.Failed = append(p.Delivered, counts[key].delivered), append(p.Failed, counts[key].failed)
		}
		ctx, cancel := context.WithTimeout(ctx, store.Timeout)
		err := w.Store.AddActivity(ctx, p)
		cancel()
		if err != nil {
			return err
		}
	}
	return nil
}
