// Package loop runs background work: periodically, or with retries until it succeeds.
package loop

import (
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"time"

	"github.com/cenkalti/backoff/v4"
)

// stepTimeout keeps a connection that has gone silent from stopping a loop for good.
const stepTimeout = 10 * time.Second

// Every runs step about once an interval until ctx ends, and again at once while step reports more work. A step that
// fails is retried. The interval has jitter, so that workers started together drift apart.
func Every(ctx context.Context, log *slog.Logger, task string, interval time.Duration, step func(context.Context) (more bool, err error)) {
	EveryOrOn(ctx, log, task, interval, nil, step)
}

// Signal wakes a loop early. Make it with a capacity of 1: any number of sends before the next receive then count as one.
type Signal chan struct{}

// Send wakes the loop, and never blocks.
func (s Signal) Send() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// EveryOrOn is Every, but a signal cuts the interval short.
func EveryOrOn(ctx context.Context, log *slog.Logger, task string, interval time.Duration, signal Signal, step func(context.Context) (more bool, err error)) {
	for {
		var more bool
		_ = Persist(ctx, log, task, 0, func() (err error) {
			ctx, cancel := context.WithTimeout(ctx, stepTimeout)
			defer cancel()
			more, err = step(ctx)
			return err
		})
		wait := interval - rand.N(interval/5)
		if more {
			wait = 0
		}
		select {
		case <-ctx.Done():
			return
		case <-signal:
		case <-time.After(wait):
		}
	}
}

// Persist retries op with exponential backoff until it succeeds, returns a backoff.Permanent, or ctx ends.
// It gives up after maxElapsed, unless that is zero.
func Persist(ctx context.Context, log *slog.Logger, task string, maxElapsed time.Duration, op func() error) error {
	err := op()
	if _, permanent := errors.AsType[*backoff.PermanentError](err); permanent || err == nil || ctx.Err() != nil {
		return err
	}
	log.WarnContext(ctx, "failed, and will try again", "task", task, "error", err)
	policy := backoff.NewExponentialBackOff(
		backoff.WithInitialInterval(50*time.Millisecond),
		backoff.WithMaxInterval(2*time.Second),
		backoff.WithMaxElapsedTime(maxElapsed),
	)
	reported := time.Now()
	return backoff.RetryNotify(op, backoff.WithContext(policy, ctx), func(err error, _ time.Duration) {
		if time.Since(reported) > 30*time.Second {
			reported = time.Now()
			log.ErrorContext(ctx, "still failing", "task", task, "error", err)
		}
	})
}
