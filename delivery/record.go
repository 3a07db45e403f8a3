package delivery

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	maxResultsPerBatch = 512
	// A batch this large already amortizes its round trip, so the next one is not delayed.
	largeBatch = 128
)

// lingerAfterResults is how many times as long as a batch took the next one waits, so that it can grow.
func lingerAfterResults(results []*result) int {
	switch {
	case len(results) >= largeBatch:
		return 0
	case !slices.ContainsFunc(results, func(r *result) bool { return r.lane != results[0].lane }):
		return 0 // A lane that has the worker to itself may be waiting for just this.
	case slices.ContainsFunc(results, func(r *result) bool { return r.target.Ordered }):
		return 1 // An ordering key's next send does wait for it.
	}
	return 5
}

// record writes a result, however long that takes: to give up would be to send it again.
// Thousands may be waiting for their batch, so they do it without a goroutine each.
func (s *session) record(r *result) {
	if r.bearsOnStatus() {
		s.recordWithRetry(r, true)
		return
	}
	s.records.Submit(r, func(_ struct{}, err error) {
		if err != nil {
			go s.recordWithRetry(r, store.IsRefusal(err))
			return
		}
		s.recorded(r, nil)
	})
}

func (s *session) recordWithRetry(r *result, alone bool) {
	s.recorded(r, loop.Persist(s.writing, s.Log, "record an attempt", 0, func() (err error) {
		if alone {
			return s.recordAlone(s.writing, *r)
		}
		_, err = s.records.Do(s.writing, r)
		// If Postgres refused the batch, whichever result it objected to must not hold up the others.
		alone = store.IsRefusal(err)
		return err
	}))
}

func (s *session) recorded(r *result, err error) {
	if err == nil {
		s.activity.count(r)
		s.floors.count(r.SubscriptionID)
		if r.Succeeded() {
			s.Sender.Telemetry.Delivered(s.writing, r.RetryNumber, r.Ended.Sub(r.notification.event.CreatedAt))
		}
	}
	s.do(func(now time.Time) { s.scheduler.finished(r, now) })
}

// recordBatch writes results from any number of lanes in one commit.
func (s *session) recordBatch(ctx context.Context, results []*result) ([]struct{}, error) {
	done := make([]struct{}, len(results))
	if slices.ContainsFunc(results, (*result).needsTransaction) {
		return done, s.fenced(ctx, func(tx *store.Tx) error { return s.recordIn(ctx, tx, results) })
	}
	err := s.logAttempts(ctx, s.Store.Queries, results, nil)
	if errors.Is(err, errFenced) {
		s.lease.lose()
	}
	return done, err
}

// needsTransaction reports whether more than the one statement must be committed with this result.
func (r *result) needsTransaction() bool {
	return !r.Succeeded() || r.flow != nil || r.notification.orderingKey != nil
}

func (s *session) recordIn(ctx context.Context, tx *store.Tx, results []*result) error {
	var toLock, ordered, failed []uuid.UUID
	var saves []flowSave
	for _, r := range results {
		if r.flow != nil {
			saves = append(saves, flowSave{r.SubscriptionID, r.flow})
		}
		if r.flow != nil || !r.Succeeded() {
			toLock = append(toLock, r.SubscriptionID)
		}
		if r.state != model.Retrying && r.notification.orderingKey != nil {
			ordered = append(ordered, r.NotificationID)
		}
		if r.state == model.Failed {
			failed = append(failed, r.NotificationID)
		}
	}
	// The lock puts each failure either before a release, whose renewal then finds it, or after, when it is forgiven.
	releases, err := lockAndSave(ctx, tx, toLock, saves)
	if err == nil {
		err = s.logAttempts(ctx, tx.Queries, results, releases)
	}
	if len(ordered) > 0 && err == nil {
		err = tx.UnparkSuccessors(ctx, ordered)
	}
	if len(failed) > 0 && err == nil {
		err = tx.EmitFailedEvents(ctx, failed)
	}
	return err
}

// logAttempts needs the present count of releases of each lane that has a failure.
func (s *session) logAttempts(ctx context.Context, q *db.Queries, results []*result, releases map[uuid.UUID]int) error {
	p := db.RecordAttemptsParams{WorkerID: s.id}
	now := time.Now()
	for _, r := range results {
		about := store.Subject{OrganizationID: r.target.OrganizationID, ProductID: r.notification.event.ProductID, EventType: r.notification.event.EventType}
		p.Ids = append(p.Ids, r.ID)
		p.NotificationIds = append(p.NotificationIds, r.NotificationID)
		p.SubscriptionIds = append(p.SubscriptionIds, r.SubscriptionID)
		p.RetryNumbers = append(p.RetryNumbers, r.RetryNumber)
		p.Causes = append(p.Causes, string(r.Cause))
		p.Details = append(p.Details, r.Detail)
		p.PackedRequests = append(p.PackedRequests, store.PackRequest(r.Attempt, about))
		p.StatusCodes = append(p.StatusCodes, r.StatusCode)
		p.ResponseBodies = append(p.ResponseBodies, r.ResponseBody)
		p.Durations = append(p.Durations, r.DurationMs)
		p.AttemptedAts = append(p.AttemptedAts, r.AttemptedAt)
		p.Generations = append(p.Generations, r.notification.generation)
		p.Versions = append(p.Versions, r.target.Version)
		p.States = append(p.States, string(r.state))
		// A wait travels as what is left of it, so that no error in our idea of the database's clock can shorten it.
		p.Waits = append(p.Waits, max(r.retryAt.Sub(now), 0))
		p.EndedAts = append(p.EndedAts, s.Store.Clock.At(r.Ended))
		// A failure that was in flight while its subscription was released is not charged to the fresh budget.
		p.Forgiven = append(p.Forgiven, !r.Succeeded() && r.releases != releases[r.SubscriptionID])
	}
	row, err := q.RecordAttempts(ctx, p)
	if err != nil {
		return fmt.Errorf("record attempts: %w", err)
	}
	if !row.Held {
		return errFenced
	}
	// Their wake-ups say the same, but if the notice was lost, not before more has been sent under the old settings.
	if len(row.Changed) > 0 {
		s.do(func(now time.Time) {
			for _, id := range row.Changed {
				s.scheduler.refresh(id, now)
			}
		})
	}
	return nil
}
