package retry

import (
	"time"

	"github.com/cenkalti/backoff/v4"
)

// Wait returns how long to wait, jitter included, after the given number of
// failed attempts: 1 means that the first attempt has just failed. When the
// budget is spent, ok is false. Before any failure there is nothing to wait for.
//
// The policy must be valid.
func (p Policy) Wait(failures int) (wait time.Duration, ok bool) {
	if failures < 1 {
		return 0, true
	}
	if p.NumberOfRetries < 1 {
		return 0, false
	}
	repeat, step := (failures-1)/p.NumberOfRetries, (failures-1)%p.NumberOfRetries
	if repeat > p.RepeatSequenceCount {
		return 0, false
	}
	wait = p.sequence(step+1, p.Jitter)[step]
	if repeat > 0 && step == 0 {
		wait += time.Duration(p.RepeatSequenceWaitTime)
	}
	return wait, true
}

// Schedule returns every wait in order, without jitter, for previews. There is
// one more attempt than there are waits.
//
// The policy must be valid.
func (p Policy) Schedule() []time.Duration {
	if p.NumberOfRetries < 1 {
		return []time.Duration{}
	}
	waits := p.sequence(p.NumberOfRetries, 0)
	for range p.RepeatSequenceCount {
		waits = append(waits, waits[0]+time.Duration(p.RepeatSequenceWaitTime))
		waits = append(waits, waits[1:p.NumberOfRetries]...)
	}
	return waits
}

// sequence returns the first n waits of one run of the algorithm.
func (p Policy) sequence(n int, jitter float64) []time.Duration {
	switch p.Algorithm {
	case Exponential:
		return take(n, growing(p.FirstRetry, p.MaxInterval, p.Multiplier, jitter))
	case Geometric:
		return take(n, growing(p.FirstRetry, maxWait, float64(p.Interval)/float64(time.Minute), 0))
	default:
		waits := take(n, backoff.NewConstantBackOff(time.Duration(p.Interval)))
		waits[0] = time.Duration(p.FirstRetry)
		return waits
	}
}

// growing cannot overflow: backoff compares with the limit before it multiplies.
func growing(first, limit Duration, multiplier, jitter float64) backoff.BackOff {
	return backoff.NewExponentialBackOff(
		// backoff applies its limit only from the second wait on.
		backoff.WithInitialInterval(time.Duration(min(first, limit))),
		backoff.WithMaxInterval(time.Duration(limit)),
		backoff.WithMultiplier(multiplier),
		backoff.WithRandomizationFactor(jitter),
		// The budget is a count of attempts, so elapsed time must not end it.
		backoff.WithMaxElapsedTime(0),
	)
}

func take(n int, from backoff.BackOff) []time.Duration {
	waits := make([]time.Duration, n)
	for i := range waits {
		waits[i] = from.NextBackOff()
	}
	return waits
}
