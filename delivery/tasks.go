package delivery

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// A change of status writes one row. This file is the rest of the work for a suspended or deleted subscription.
const (
	maxTasks    = 2
	rowsPerStep = 1000
	// stepTimeout is long because a step may have to walk all that the lane has delivered under an old snapshot.
	stepTimeout = time.Minute
	// Trials are of the oldest held notification. If that is one the merchant always rejects,
	// it would keep a healthy endpoint suspended for good, so every so often the newest is tried instead.
	newestEveryTrials = 10
)

// step runs one step of a lane's task until it succeeds, or the session is to start nothing more.
func (s *session) step(task string, run func(context.Context) error) error {
	return loop.Persist(s.starting, s.Log, task, 0, func() error {
		s.taskSlots <- struct{}{}
		defer func() { <-s.taskSlots }()
		ctx, cancel := context.WithTimeout(s.starting, stepTimeout)
		defer cancel()
		return run(ctx)
	})
}

// pickTrial finds one held notification to send, as the probe of a subscription that has no health URL.
func (s *session) pickTrial(l *lane, revision int, settings *settings) {
	newest := (settings.target.ProbeFailures+1)%newestEveryTrials == 0
	go func() {
		var trial *notification
		_ = s.step("pick a trial", func(ctx context.Context) error {
			row, err := s.Store.FetchTrial(ctx, l.id, newest)
			if store.IsMissing(err) {
				return s.Store.SetTrialDue(ctx, false, l.id)
			}
			if err != nil {
				return err
			}
			event, err := s.Store.GetEvent(ctx, row.EventID)
			if err != nil {
				return err
			}
			trial = &notification{
				id: row.ID, event: model.Event(event), payloadSize: len(event.Payload), orderingKey: row.OrderingKey,
				attemptCount: row.AttemptCount, failures: row.Failures, generation: row.Generation, trial: true,
			}
			if trial.payloadSize > inlinePayloadBytes {
				trial.event.Payload = nil // It may have to wait for memory.
			}
			return nil
		})
		s.do(func(now time.Time) { s.scheduler.trialPicked(l, revision, trial, now) })
	}()
}

// cancelBacklog makes final what the API has shown as CANCELLED since the subscription was deleted.
func (s *session) cancelBacklog(l *lane) {
	go func() {
		for _, state := range []model.NotificationStatus{model.Pending, model.Retrying} {
			params := db.CancelNotificationsParams{SubscriptionID: l.id, State: string(state), Before: uuid.Max, Max: rowsPerStep}
			for {
				var cancelled []uuid.UUID
				if s.step("cancel notifications", func(ctx context.Context) (err error) {
					cancelled, err = s.Store.CancelNotifications(ctx, params)
					return err
				}) != nil || len(cancelled) < rowsPerStep {
					break
				}
				params.Before = slices.MinFunc(cancelled, model.CompareIDs)
			}
		}
		s.do(func(now time.Time) { s.scheduler.taskDone(l, now) })
	}()
}
