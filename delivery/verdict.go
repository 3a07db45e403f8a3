package delivery

import (
	"context"
	"fmt"
	"net/http"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/health"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
)

// bearsOnStatus reports whether this result may change its subscription's status.
func (r *result) bearsOnStatus() bool {
	return r.notification.trial || r.StatusCode == http.StatusGone ||
		r.state == model.Failed && !r.Permanent && r.target.RetryPolicy.DeactivateFlag
}

// recordAlone writes a result under its subscription's lock, with whatever it means for the status.
// It takes a copy, because a verdict changes the result and the transaction may have to run again.
func (s *session) recordAlone(ctx context.Context, given result) error {
	ctx, cancel := context.WithTimeout(ctx, store.Timeout)
	defer cancel()
	var before, after model.Subscription
	if err := s.fenced(ctx, func(tx *store.Tx) error {
		r := given
		row, err := tx.LockSubscription(ctx, r.SubscriptionID)
		if err != nil {
			return fmt.Errorf("lock the subscription: %w", err)
		}
		before, after = model.Subscription(row), model.Subscription(row)
		// An earlier try may have committed without our hearing of it.
		if written, err := tx.AttemptExists(ctx, r.ID); err != nil || written {
			return err
		}
		// The verdict goes by the lane's last success, so that is saved first.
		if r.flow != nil {
			if _, err := lockAndSave(ctx, tx, []uuid.UUID{r.SubscriptionID}, []flowSave{{r.SubscriptionID, r.flow}}); err != nil {
				return err
			}
			r.flow = nil
		}
		report, err := r.verdict(ctx, tx, before)
		if err != nil {
			return err
		}
		if err := s.recordIn(ctx, tx, []*result{&r}); err != nil || report == nil {
			return err
		}
		after, err = s.Monitor.Apply(ctx, tx, before, *report)
		return err
	}); err != nil {
		return err
	}
	if after.Version > before.Version {
		s.Log.InfoContext(ctx, "status changed", "webhookId", after.ID, "status", after.Status, "reason", after.StatusReason)
	}
	return nil
}

// verdict says what the status machine should hear of a result, if anything.
// A notification that suspends its subscription is held with the rest, not failed.
func (r *result) verdict(ctx context.Context, tx *store.Tx, sub model.Subscription) (*health.Report, error) {
	if !r.bearsOnStatus() {
		return nil, nil
	}
	if r.notification.trial {
		if err := tx.SetTrialDue(ctx, false, sub.ID); err != nil {
			return nil, err
		}
	}
	report := func(signal health.Signal, detail string) *health.Report {
		return &health.Report{
			Signal: signal, Actor: model.System.Actor, Detail: fmt.Sprintf(detail, r.NotificationID, r.Summary()),
			Quiet: !r.Succeeded() && r.notification.event.ProductID == model.BuiltInProduct,
		}
	}
	switch {
	case r.Permanent:
		return nil, nil
	case sub.Version != r.target.Version:
		// It was sent on terms that have since changed, so it says nothing of the endpoint as it is now.
		if r.state == model.Failed {
			r.state, r.retryAt = model.Retrying, r.Ended
		}
		return nil, nil
	case r.notification.trial && r.Succeeded():
		return report(health.ProbeSucceeded, "a trial of notification %s succeeded (%s)"), nil
	case r.notification.trial:
		return report(health.ProbeFailed, "a trial of notification %s failed (%s)"), nil
	case r.StatusCode == http.StatusGone:
		return report(health.Gone, "the endpoint refused notification %s for good (%s)"), nil
	}
	down, err := tx.ShowsOutage(ctx, r.notification.generation, r.NotificationID)
	if err != nil || !down {
		return nil, err
	}
	r.state, r.retryAt = model.Retrying, r.Ended
	return report(health.Exhausted, "notification %s ran out of retries (%s)"), nil
}
