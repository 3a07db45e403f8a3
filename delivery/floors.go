package delivery

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/store"
)

const (
	raiseInterval = 30 * time.Second
	// A lane's floor is raised after about this many results, so that a quiet lane's row is hardly ever written.
	resultsPerRaise = 32
	floorsPerStep   = 100
	checkInterval   = time.Hour
)

// floors collects the lanes whose stored floor is worth raising. Only a worker that is new to a lane, and
// the counts of the backlog, read from there: the lane's own worker has its cursor.
type floors struct {
	mu    sync.Mutex
	lanes map[uuid.UUID]struct{}
}

func (f *floors) count(lane uuid.UUID) {
	if rand.N(resultsPerRaise) > 0 {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.lanes == nil {
		f.lanes = map[uuid.UUID]struct{}{}
	}
	f.lanes[lane] = struct{}{}
}

func (f *floors) take() []uuid.UUID {
	f.mu.Lock()
	defer f.mu.Unlock()
	lanes := slices.Collect(maps.Keys(f.lanes))
	f.lanes = nil
	return lanes
}

func (s *session) raiseFloors(ctx context.Context) (bool, error) {
	for lanes := range slices.Chunk(s.floors.take(), floorsPerStep) {
		if err := s.Store.InTx(ctx, func(tx *store.Tx) error {
			locked, err := tx.LockFloors(ctx, lanes)
			if err != nil {
				return err
			}
			return tx.RaiseFloors(ctx, locked)
		}); err != nil {
			return false, err
		}
	}
	return false, nil
}

// checkFloors is the safety net. It finds a notification whose commit took so long that the floor had passed it,
// and whose lane changed worker before it was sent.
func (w *Worker) checkFloors(ctx context.Context) error {
	for after := uuid.Nil; ; {
		step, cancel := context.WithTimeout(ctx, stepTimeout)
		last, err := w.Store.CheckFloors(step, after, floorsPerStep)
		cancel()
		if store.IsMissing(err) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("check floors: %w", err)
		}
		after = last
	}
}
