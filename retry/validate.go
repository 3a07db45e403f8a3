package retry

import (
	"fmt"
	"time"
)

// These bounds keep every wait far inside an int64, and a Schedule small enough
// to hold in memory.
const (
	maxWait       = Duration(30 * day)
	maxRetries    = 1000
	maxRepeats    = 100
	maxMultiplier = 1000
)

// FieldError names the field of a Policy that is wrong, and the fix.
type FieldError struct {
	Field  string // as in JSON, such as "firstRetry"
	Reason string
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Reason }

// Validate returns a *FieldError for the first field that is out of bounds.
//
// Times run from 0 to 30 days, NumberOfRetries from 0 to 1,000,
// RepeatSequenceCount from 0 to 100, Multiplier from 1 to 1,000 and Jitter from
// 0 to 1. Geometric's Interval is at least 1.
func (p Policy) Validate() error {
	waitBounds := fmt.Sprintf("must be from 0 to %d minutes (%s)", time.Duration(maxWait)/time.Minute, maxWait)
	// Each check states what holds, so that NaN, which compares false, fails it.
	checks := []struct {
		field  string
		holds  bool
		reason string
	}{
		{"algorithm", p.Algorithm.known(), errAlgorithm.Error()},
		{"firstRetry", p.FirstRetry.inBounds(), waitBounds},
		{
			"interval", p.Algorithm != Geometric || (p.Interval >= Duration(time.Minute) && p.Interval.inBounds()),
			fmt.Sprintf("is the multiplier for GEOMETRIC, and must be a number from 1 to %s", maxWait.minutes()),
		},
		{"interval", p.Interval.inBounds(), waitBounds},
		{"numberOfRetries", p.NumberOfRetries >= 0 && p.NumberOfRetries <= maxRetries, fromTo(0, maxRetries)},
		{"repeatSequenceCount", p.RepeatSequenceCount >= 0 && p.RepeatSequenceCount <= maxRepeats, fromTo(0, maxRepeats)},
		{"repeatSequenceWaitTime", p.RepeatSequenceWaitTime.inBounds(), waitBounds},
		{"multiplier", p.Multiplier >= 1 && p.Multiplier <= maxMultiplier, fromTo(1, maxMultiplier)},
		{"maxInterval", p.MaxInterval.inBounds(), waitBounds},
		{
			// People write 0 for "no cap", and would spend every retry at once.
			"maxInterval", p.Algorithm != Exponential || p.MaxInterval > 0 || p.FirstRetry == 0,
			fmt.Sprintf("caps every wait, so it must be above 0; the longest is %q", maxWait),
		},
		{"jitter", p.Jitter >= 0 && p.Jitter <= 1, "must be a fraction from 0 to 1, such as 0.1 for ±10%"},
	}
	for _, check := range checks {
		if !check.holds {
			return &FieldError{Field: check.field, Reason: check.reason}
		}
	}
	return nil
}

func (d Duration) inBounds() bool { return d >= 0 && d <= maxWait }

func fromTo(low, high int) string { return fmt.Sprintf("must be from %d to %d", low, high) }
