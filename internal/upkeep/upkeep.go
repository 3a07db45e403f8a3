// Package upkeep is the work that goes on beside delivery: bulk replays, renewing retry budgets, retention, the hold limit and key alerts.
// Each goes in short transactions of bounded size, so that none holds up live traffic.
package upkeep

import (
	"context"
	"log/slog"
	"time"

	"github.com/hookhold/hookhold/delivery"
	"github.com/hookhold/hookhold/internal/store"
)

const (
	rowsPerStep = 1000
	stepTimeout = 10 * time.Second
)

// Upkeep needs only the database and the limits.
type Upkeep struct {
	Store                               *store.Store
	Retention, HoldLimit, ProbeInterval time.Duration
	Log                                 *slog.Logger

	tenants tenants
}

// Chores are what River's leader schedules. A short limit is enforced more often than a long one.
func (u *Upkeep) Chores() []delivery.Chore {
	every := func(limit, atMost time.Duration) time.Duration { return min(max(limit/10, time.Second), atMost) }
	return []delivery.Chore{
		{Name: "purge", Every: every(u.Retention, time.Hour), Run: u.purge},
		{Name: "expire holds", Every: every(u.HoldLimit, 5*time.Minute), Run: u.expireHolds},
		{Name: "alert on keys", Every: max(2*u.ProbeInterval, time.Second), Run: u.alertOnKeys},
		{Name: "drop invalid indexes", Every: time.Hour, Run: u.dropInvalidIndexes},
	}
}

// inSteps runs step, each time in a transaction of its own, for as long as it says there is more.
func (u *Upkeep) inSteps(ctx context.Context, step func(context.Context, *store.Tx) (more bool, err error)) (err error) {
	for more := true; more && err == nil; {
		ctx, cancel := context.WithTimeout(ctx, stepTimeout)
		err = u.Store.InTx(ctx, func(tx *store.Tx) (err error) {
			more, err = step(ctx, tx)
			return err
		})
		cancel()
	}
	return err
}

func (u *Upkeep) alertOnKeys(ctx context.Context) error {
	return u.inSteps(ctx, func(ctx context.Context, tx *store.Tx) (bool, error) {
		alerts, err := tx.EmitKeyAlerts(ctx, rowsPerStep)
		return alerts >= rowsPerStep, err
	})
}
