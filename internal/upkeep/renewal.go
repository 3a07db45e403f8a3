package upkeep

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// renewalJob gives released notifications their retries back, and their place in line. Their lane waits until it is done.
type renewalJob struct {
	SubscriptionID uuid.UUID `json:"webhookId"`
}

func (renewalJob) Kind() string { return "renewal" }

func (u *Upkeep) renew(ctx context.Context, job *river.Job[renewalJob]) error {
	return u.takeTurn(ctx, "renew retry budgets", func(ctx context.Context) (progress, error) {
		return u.inStep(ctx, func(ctx context.Context, tx *store.Tx) (progress, error) {
			return renewSome(ctx, tx, job.Args.SubscriptionID)
		})
	})
}

func renewSome(ctx context.Context, tx *store.Tx, id uuid.UUID) (progress, error) {
	lanes, err := tx.LockLanes(ctx, []uuid.UUID{id})
	if err != nil || len(lanes) == 0 || lanes[0].Renewals == lanes[0].Releases {
		return finished, err
	}
	sub, err := tx.GetSubscription(ctx, id)
	if err != nil {
		return finished, fmt.Errorf("read a subscription: %w", err)
	}
	policy := sub.RetryPolicy
	params := db.RenewBudgetsParams{
		SubscriptionID: id, Max: rowsPerStep, Retries: policy.NumberOfRetries * (1 + policy.RepeatSequenceCount),
		// With no retries, one that is always rejected would go first and suspend the rest again before any was tried.
		Rewind: policy.NumberOfRetries > 0 || sub.Suspensions < 2,
	}
	if place := lanes[0].RenewedUpTo; place != nil {
		params.After = *place
	}
	renewed, err := tx.RenewBudgets(ctx, params)
	if err != nil {
		return finished, err
	}
	if len(renewed) == rowsPerStep {
		return advanced, tx.AdvanceRenewal(ctx, new(slices.MaxFunc(renewed, model.CompareIDs)), id)
	}
	tx.Wake()
	return finished, tx.FinishRenewal(ctx, id)
}
