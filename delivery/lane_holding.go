package delivery

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// A change of status writes one row. This file is the rest of its work, which the lane does in bounded steps.
const (
	rowsPerStep = 1000
	// Trials are of the oldest held notification. If that is one the merchant always rejects,
	// it would keep a healthy endpoint suspended for good, so every so often the newest is tried instead.
	newestEveryTrials = 10
)

// renewBudgets gives released notifications their retries back, and their place in line.
func (l *lane) renewBudgets(ctx context.Context) error {
	policy := l.target.RetryPolicy
	params := db.RenewBudgetsParams{
		SubscriptionID: l.id, After: l.renewedUpTo, Max: rowsPerStep, Retries: policy.NumberOfRetries * (1 + policy.RepeatSequenceCount),
		// With no retries, one that is always rejected would go first and suspend the rest again before any was tried.
		Rewind: policy.NumberOfRetries > 0 || l.target.Suspensions < 2,
	}
	var renewed []uuid.UUID
	if err := l.fenced(ctx, func(ctx context.Context, tx *store.Tx) (err error) {
		if renewed, err = tx.RenewBudgets(ctx, params); err != nil || len(renewed) == rowsPerStep {
			return err
		}
		return tx.MarkBudgetsRenewed(ctx, l.releases, l.id)
	}); err != nil {
		return fmt.Errorf("renew retry budgets: %w", err)
	}
	if len(renewed) == rowsPerStep {
		l.renewedUpTo = slices.MaxFunc(renewed, model.CompareIDs)
	} else {
		l.renewals, l.lastBusy = l.releases, time.Now()
	}
	return nil
}

// startTrial sends one held notification, as the probe of a subscription that has no health URL.
func (l *lane) startTrial(ctx context.Context) (time.Duration, error) {
	if _, pause := l.pace.allowance(time.Now()); pause > 0 {
		return pause, nil
	}
	var trial *notification
	if err := l.fenced(ctx, func(ctx context.Context, tx *store.Tx) error {
		row, err := tx.FetchTrial(ctx, l.id, (l.target.ProbeFailures+1)%newestEveryTrials == 0)
		if store.IsMissing(err) {
			return tx.SetTrialDue(ctx, false, l.id)
		}
		if err != nil {
			return err
		}
		event, err := tx.GetEvent(ctx, row.EventID)
		trial = &notification{
			id: row.ID, event: model.Event(event), payloadSize: len(event.Payload), orderingKey: row.OrderingKey,
			attemptCount: row.AttemptCount, failures: row.Failures, generation: row.Generation, trial: true,
		}
		return err
	}); err != nil {
		return 0, fmt.Errorf("pick a trial: %w", err)
	}
	if trial != nil && !l.start(ctx, trial) {
		return linger, nil
	}
	l.trialDue = false
	return pollInterval, nil
}

// cancelWaiting makes final what the API has shown as CANCELLED since the subscription was deleted.
func (l *lane) cancelWaiting(ctx context.Context) (time.Duration, error) {
	var cancelled int64
	if err := l.fenced(ctx, func(ctx context.Context, tx *store.Tx) (err error) {
		cancelled, err = tx.CancelNotifications(ctx, l.id, rowsPerStep)
		return err
	}); err != nil {
		return 0, fmt.Errorf("cancel notifications: %w", err)
	}
	if cancelled == 0 {
		return pollInterval, nil
	}
	l.lastBusy = time.Now()
	return 0, nil
}
