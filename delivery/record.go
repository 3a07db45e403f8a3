package delivery

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// result is an attempt on its way into the log.
type result struct {
	send.Outcome
	lease        *lease
	target       *model.Target
	notification *notification
	// releases is the lane's count of them when the send began.
	releases int
	// sent is false if there is nothing to record.
	sent bool

	// What becomes of the notification, and of the lane's pace.
	state     model.NotificationStatus
	retryAt   time.Time
	window    int
	notBefore time.Time

	// version is the subscription's once this is recorded, or zero if the lease was lost.
	version int64
}

// decide applies the retry policy.
func (r *result) decide() {
	wait, more := r.target.RetryPolicy.Wait(r.notification.failures + 1)
	switch {
	case r.Succeeded():
		r.state = model.Delivered
	case r.Permanent:
		r.state = model.Failed
	case r.notification.trial || r.StatusCode == http.StatusGone:
		r.state, r.retryAt = model.Retrying, r.Ended
	case more:
		r.state, r.retryAt = model.Retrying, r.Ended.Add(max(wait, r.RetryAfter))
	default:
		r.state = model.Failed
	}
}

// record writes a result, however long that takes: to give up would be to send it again. Then it calls done.
// Thousands may be waiting for their group, so they do it without a goroutine each.
func (w *Worker) record(ctx context.Context, r *result, done func()) {
	if r.bearsOnStatus() {
		w.insist(ctx, r, true, done)
		return
	}
	w.records.Submit(r, func(version int64, err error) {
		if err != nil {
			go w.insist(ctx, r, store.IsRefusal(err), done)
			return
		}
		r.version = version
		w.recorded(ctx, r)
		done()
	})
}

func (w *Worker) insist(ctx context.Context, r *result, alone bool, done func()) {
	_ = loop.Persist(ctx, w.Log, "record an attempt", 0, func() (err error) {
		if alone {
			r.version, err = w.recordAlone(ctx, *r)
			return err
		}
		r.version, err = w.records.Do(ctx, r)
		// If Postgres refused the group, whichever result it objected to must not hold up the others.
		alone = store.IsRefusal(err)
		return err
	})
	w.recorded(ctx, r)
	done()
}

func (w *Worker) recorded(ctx context.Context, r *result) {
	if r.version == 0 {
		r.lease.lose()
		return
	}
	w.activity.count(r)
	if r.Succeeded() {
		w.Sender.Telemetry.Delivered(ctx, r.RetryNumber, r.Ended.Sub(r.notification.event.CreatedAt))
	}
}

// recordGroup writes results from any number of lanes in one commit.
func (w *Worker) recordGroup(ctx context.Context, results []*result) (versions []int64, err error) {
	if !slices.ContainsFunc(results, (*result).hasSequel) {
		return logAttempts(ctx, w.Store.Queries, results)
	}
	err = w.Store.InTx(ctx, func(tx *store.Tx) (err error) {
		versions, err = recordIn(ctx, tx, results)
		return err
	})
	return versions, err
}

// hasSequel reports whether more than the one statement must be committed with this result.
func (r *result) hasSequel() bool {
	return r.state == model.Failed || r.state == model.Delivered && r.notification.orderingKey != nil
}

func recordIn(ctx context.Context, tx *store.Tx, results []*result) ([]int64, error) {
	versions, err := logAttempts(ctx, tx.Queries, results)
	if err != nil {
		return nil, err
	}
	var ordered, failed []uuid.UUID
	for i, r := range results {
		if versions[i] != 0 && r.hasSequel() && r.notification.orderingKey != nil {
			ordered = append(ordered, r.NotificationID)
		}
		if versions[i] != 0 && r.state == model.Failed {
			failed = append(failed, r.NotificationID)
		}
	}
	if len(ordered) > 0 {
		err = tx.UnparkSuccessors(ctx, ordered)
	}
	if len(failed) > 0 && err == nil {
		err = tx.EmitFailedEvents(ctx, failed)
	}
	return versions, err
}

func logAttempts(ctx context.Context, q *db.Queries, results []*result) ([]int64, error) {
	var p db.RecordAttemptsParams
	now := time.Now()
	for _, r := range results {
		p.Ids = append(p.Ids, r.ID)
		p.NotificationIds = append(p.NotificationIds, r.NotificationID)
		p.SubscriptionIds = append(p.SubscriptionIds, r.SubscriptionID)
		p.Tokens = append(p.Tokens, r.lease.token)
		p.RetryNumbers = append(p.RetryNumbers, r.RetryNumber)
		p.Causes = append(p.Causes, string(r.Cause))
		p.Details = append(p.Details, r.Detail)
		about := store.Subject{OrganizationID: r.target.OrganizationID, ProductID: r.notification.event.ProductID, EventType: r.notification.event.EventType}
		p.PackedRequests = append(p.PackedRequests, store.PackRequest(r.Attempt, about))
		p.StatusCodes = append(p.StatusCodes, r.StatusCode)
		p.ResponseBodies = append(p.ResponseBodies, r.ResponseBody)
		p.Durations = append(p.Durations, r.DurationMs)
		p.AttemptedAts = append(p.AttemptedAts, r.AttemptedAt)
		p.Generations = append(p.Generations, r.notification.generation)
		p.States = append(p.States, string(r.state))
		// Times travel as what is left of them, so that a worker's clock need not agree with the database's.
		p.Waits = append(p.Waits, max(r.retryAt.Sub(now), 0))
		p.Pauses = append(p.Pauses, max(r.notBefore.Sub(now), 0))
		p.Ages = append(p.Ages, now.Sub(r.Ended))
		p.Windows = append(p.Windows, r.window)
		p.Versions = append(p.Versions, r.target.Version)
		p.Releases = append(p.Releases, r.releases)
	}
	rows, err := q.RecordAttempts(ctx, p)
	if err != nil {
		return nil, fmt.Errorf("record attempts: %w", err)
	}
	held := make(map[uuid.UUID]db.RecordAttemptsRow, len(rows))
	for _, row := range rows {
		held[row.SubscriptionID] = row
	}
	versions := make([]int64, len(results))
	for i, r := range results {
		if row := held[r.SubscriptionID]; row.Token == r.lease.token {
			versions[i] = row.Version
		}
	}
	return versions, nil
}
