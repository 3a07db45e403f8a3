package health

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/batch"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/egress"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	// maxProbesInFlight bounds one worker's open connections to health URLs that hang.
	maxProbesInFlight = 1000
	longestPoll       = 250 * time.Millisecond
	// commitMargin is how far the floor stays behind the clock, so that a probe is still above it when its
	// transaction commits. One that commits later still waits for the next full read.
	commitMargin = 2 * store.Timeout
)

// Prober runs the probes that are due. Every worker has one, and each probe goes to only one of them.
type Prober struct {
	Monitor
	Store   *store.Store
	Keyring *keyring.Keyring
	Egress  *egress.Client
	Log     *slog.Logger
	// Timeout is the longest that one call to an endpoint takes.
	Timeout time.Duration

	probes    sync.WaitGroup
	inFlight  atomic.Int64
	unchanged batch.Group[db.ClaimProbesRow, struct{}]
}

// Run probes until ctx ends.
func (p *Prober) Run(ctx context.Context) {
	p.unchanged = batch.Group[db.ClaimProbesRow, struct{}]{Run: p.reschedule, Timeout: store.Timeout, MaxWeight: maxProbesInFlight}
	// No probe is due before the floor, so a claim need not step over the dead rows there.
	floor := loop.NewCursor(func(ctx context.Context, from time.Time) (time.Time, error) {
		return p.Store.AdvanceProbeFloor(ctx, commitMargin, from)
	})
	p.probes.Go(func() { floor.Rescan(ctx, p.Log, "read all probes", loop.RescanInterval) })
	loop.Every(ctx, p.Log, "claim probes", min(p.ProbeInterval/2, longestPoll), func(step context.Context) (bool, error) {
		from, err := floor.Next(step)
		if err != nil {
			return false, err
		}
		rows, err := p.Store.ClaimProbes(step, p.Timeout+store.Timeout, from, maxProbesInFlight-int(p.inFlight.Load()))
		for _, row := range rows {
			p.inFlight.Add(1)
			p.probes.Go(func() {
				defer p.inFlight.Add(-1)
				if err := p.probe(ctx, row); err != nil {
					p.Log.WarnContext(ctx, "could not finish a probe, and will repeat it", "webhookId", row.Subscription.ID, "error", err)
				}
			})
		}
		return false, err
	})
	p.probes.Wait()
}

func (p *Prober) probe(ctx context.Context, claim db.ClaimProbesRow) error {
	sub := model.Subscription(claim.Subscription)
	if sub.HealthCheckURL == "" {
		return p.whileUnchanged(ctx, sub, p.askForTrial)
	}
	opened, err := p.Keyring.OpenSubscription(sub)
	if err != nil {
		return err
	}
	report := p.call(ctx, opened.HealthCheckURL)
	if s := stateOf(sub); ctx.Err() != nil || s.next(report.Signal) == s {
		// Nothing to learn: all is as it was, or our own shutdown cut the call short.
		_, err := p.unchanged.Do(context.WithoutCancel(ctx), claim)
		return err
	}
	return p.whileUnchanged(ctx, sub, func(ctx context.Context, tx *store.Tx, sub model.Subscription) error {
		after, err := p.Apply(ctx, tx, sub, report)
		if err == nil && after.Status != sub.Status {
			p.Log.InfoContext(ctx, "status changed", "webhookId", sub.ID, "status", after.Status, "reason", after.StatusReason)
		}
		return err
	})
}

func (p *Prober) call(ctx context.Context, url string) Report {
	ctx, cancel := context.WithTimeout(ctx, p.Timeout)
	defer cancel()
	result := p.Egress.Do(ctx, egress.Request{Method: http.MethodGet, URL: url})
	if result.StatusCode == http.StatusMethodNotAllowed {
		result = p.Egress.Do(ctx, egress.Request{Method: http.MethodPost, URL: url})
	}
	report := Report{Signal: ProbeFailed, Actor: model.System.Actor, Detail: fmt.Sprintf("the health URL answered %d", result.StatusCode)}
	switch {
	case result.Cause != "":
		report.Detail = fmt.Sprintf("the health URL failed with %s: %s", result.Cause, result.Detail)
	case result.StatusCode/100 == 2:
		report.Signal = ProbeSucceeded
	}
	return report
}

// askForTrial leaves the trial delivery to the lane, the only one who may send for a subscription.
func (p *Prober) askForTrial(ctx context.Context, tx *store.Tx, sub model.Subscription) error {
	if err := tx.SetTrialDue(ctx, true, sub.ID); err != nil {
		return err
	}
	tx.Wake()
	return tx.ScheduleProbe(ctx, sub.ID, p.ProbeInterval)
}

// whileUnchanged runs fn under the subscription's lock, unless it was changed since the probe began:
// news of an old URL, or from before a person's decision, must not count.
func (p *Prober) whileUnchanged(ctx context.Context, sub model.Subscription, fn func(context.Context, *store.Tx, model.Subscription) error) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), store.Timeout)
	defer cancel()
	return p.Store.InTx(ctx, func(tx *store.Tx) error {
		row, err := tx.LockSubscription(ctx, sub.ID)
		if err != nil || row.Version != sub.Version {
			return err
		}
		return fn(ctx, tx, model.Subscription(row))
	})
}

func (p *Prober) reschedule(ctx context.Context, claims []db.ClaimProbesRow) ([]struct{}, error) {
	ids, untils, delays := make([]uuid.UUID, len(claims)), make([]time.Time, len(claims)), make([]time.Duration, len(claims))
	for i, claim := range claims {
		ids[i], untils[i], delays[i] = claim.Subscription.ID, claim.ClaimedUntil, p.probeDelay(model.Subscription(claim.Subscription))
	}
	return make([]struct{}, len(claims)), p.Store.RescheduleProbes(ctx, ids, untils, delays)
}
