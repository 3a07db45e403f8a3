package delivery

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

type flowSave struct {
	lane uuid.UUID
	*flowState
}

// saveFlow is for a change that no later result has come to carry.
func (s *session) saveFlow(l *lane, state *flowState) {
	go func() {
		_ = loop.Persist(s.lease.ctx, s.Log, "save a lane", 0, func() error {
			_, err := s.saves.Do(s.lease.ctx, flowSave{l.id, state})
			return err
		})
		s.do(func(now time.Time) { s.scheduler.taskDone(l, now) })
	}()
}

func (s *session) saveBatch(ctx context.Context, saves []flowSave) ([]struct{}, error) {
	lanes := make([]uuid.UUID, len(saves))
	for i, save := range saves {
		lanes[i] = save.lane
	}
	return make([]struct{}, len(saves)), s.fenced(ctx, func(tx *store.Tx) error {
		_, err := lockAndSave(ctx, tx, lanes, saves)
		return err
	})
}

// lockAndSave locks some lanes, among them those to be saved, and returns each one's count of releases.
func lockAndSave(ctx context.Context, tx *store.Tx, lanes []uuid.UUID, saves []flowSave) (releases map[uuid.UUID]int, err error) {
	if len(lanes) == 0 {
		return nil, nil
	}
	rows, err := tx.LockLanes(ctx, lanes)
	if err != nil {
		return nil, fmt.Errorf("lock lanes: %w", err)
	}
	releases = make(map[uuid.UUID]int, len(rows))
	for _, row := range rows {
		releases[row.SubscriptionID] = row.Releases
	}
	if len(saves) == 0 {
		return releases, nil
	}
	var p db.SaveLaneStatesParams
	now, seen := time.Now(), map[uuid.UUID]bool{}
	for _, save := range slices.Backward(saves) {
		if seen[save.lane] {
			continue
		}
		seen[save.lane] = true
		var acceptedAt time.Time
		if !save.acceptedAt.IsZero() {
			acceptedAt = tx.Clock.At(save.acceptedAt)
		}
		p.Ids, p.Versions, p.Windows = append(p.Ids, save.lane), append(p.Versions, save.version), append(p.Windows, save.window)
		p.Failings, p.AcceptedAts = append(p.Failings, save.failing), append(p.AcceptedAts, acceptedAt)
		p.Pauses = append(p.Pauses, max(save.notBefore.Sub(now), 0))
	}
	if err := tx.SaveLaneStates(ctx, p); err != nil {
		return nil, fmt.Errorf("save lanes: %w", err)
	}
	return releases, nil
}
