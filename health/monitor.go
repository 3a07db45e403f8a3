package health

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// Monitor carries out what the status machine decides. Every change of status goes through it.
type Monitor struct {
	// ProbeInterval is the time between one subscription's probes.
	ProbeInterval time.Duration
}

// Report is a signal, with who gave it and what they saw, for the subscription's history.
type Report struct {
	Signal Signal
	Actor  string
	Detail string
	// Quiet keeps the change from raising an event. The failure of one of our own alerts must not raise another.
	Quiet bool
}

// Apply gives a signal to a subscription that tx has locked, and returns the subscription as it then is.
func (m Monitor) Apply(ctx context.Context, tx *store.Tx, sub model.Subscription, report Report) (model.Subscription, error) {
	before := stateOf(sub)
	after := before
	if report.Signal == Exhausted {
		lane, err := tx.GetLane(ctx, sub.ID)
		if err != nil {
			return sub, fmt.Errorf("read the lane: %w", err)
		}
		if lane.AcceptedAt != nil && !lane.AcceptedAt.Before(sub.StatusChangedAt) {
			after = after.next(accepted)
		}
	}
	after = after.next(report.Signal)

	if after != before {
		row, err := tx.SetSubscriptionHealth(ctx, db.SetSubscriptionHealthParams{
			ID: sub.ID, Status: after.status, StatusReason: after.reason, ProbeFailures: after.probeFailures, Suspensions: after.suspensions,
		})
		if err != nil {
			return sub, fmt.Errorf("store the status: %w", err)
		}
		sub = model.Subscription(row)
	}
	if after.status != before.status || after.reason != before.reason {
		if err := statusChanged(ctx, tx, sub, before.status, report); err != nil {
			return sub, err
		}
	}
	if eventType := after.eventSince(before); eventType != "" && !report.Quiet {
		if err := tx.EmitStatusEvent(ctx, eventType, report.Detail, sub.ID); err != nil {
			return sub, fmt.Errorf("raise %s: %w", eventType, err)
		}
	}
	return sub, m.scheduleProbe(ctx, tx, sub, report.Signal)
}

func statusChanged(ctx context.Context, tx *store.Tx, sub model.Subscription, previous model.Status, report Report) error {
	action := model.ActionStatusChanged
	if sub.Status == model.StatusDeleted {
		action = model.ActionDeleted
	}
	if err := tx.InsertHistoryEntry(ctx, db.InsertHistoryEntryParams{
		SubscriptionID: sub.ID, Actor: report.Actor, Action: action,
		PreviousStatus: previous, Status: sub.Status, Reason: sub.StatusReason, Detail: report.Detail,
	}); err != nil {
		return fmt.Errorf("write history: %w", err)
	}
	if sub.Status == model.StatusActive {
		if err := tx.ReleaseHeld(ctx, sub.ID); err != nil {
			return fmt.Errorf("release held notifications: %w", err)
		}
	}
	if report.Signal == Activated {
		// A person who says "send" outranks an earlier Retry-After.
		if err := tx.ClearLanePause(ctx, sub.ID); err != nil {
			return err
		}
	}
	tx.Wake()
	return nil
}

func (m Monitor) scheduleProbe(ctx context.Context, tx *store.Tx, sub model.Subscription, signal Signal) error {
	switch {
	case !stateOf(sub).probed():
		return tx.CancelProbe(ctx, sub.ID)
	case signal == Edited && sub.Status == model.StatusSuspended:
		// Someone has just given or mended a URL, and is waiting to see whether it works.
		return tx.ScheduleProbe(ctx, sub.ID, 0)
	default:
		return tx.ScheduleProbe(ctx, sub.ID, m.probeDelay(sub))
	}
}

// probeDelay varies by a tenth either way, so that subscriptions made together drift apart.
func (m Monitor) probeDelay(sub model.Subscription) time.Duration {
	delay := stateOf(sub).probeDelay(m.ProbeInterval)
	return delay - delay/10 + rand.N(delay/5)
}
