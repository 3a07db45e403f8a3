// Package retry says how long to wait after a failed attempt, and when to give
// up. It keeps no state: a [Policy] and a count of failures
// are enough, so any process can schedule the next attempt.
package retry

import (
	"encoding/json"
	"errors"
	"strings"
	"time"
)

// Algorithm is the way waits grow within one sequence of retries.
type Algorithm string

const (
	// Arithmetic waits FirstRetry, then Interval each time.
	Arithmetic Algorithm = "ARITHMETIC"
	// Exponential waits FirstRetry × Multiplier^(n−1) before retry n, at most
	// MaxInterval, and then spreads that by ± Jitter.
	Exponential Algorithm = "EXPONENTIAL"
	// Geometric waits FirstRetry × Interval^(n−1) before retry n, at most 30
	// days and without jitter. Interval counts in minutes: 30 means ×30.
	Geometric Algorithm = "GEOMETRIC"
)

var errAlgorithm = errors.New("must be ARITHMETIC, EXPONENTIAL or GEOMETRIC")

// UnmarshalText reads an algorithm's name in any case. Empty text gives the
// zero Algorithm, so that a zero Policy survives JSON; Validate refuses it.
func (a *Algorithm) UnmarshalText(text []byte) error {
	name := Algorithm(strings.ToUpper(strings.TrimSpace(string(text))))
	if name != "" && !name.known() {
		return errAlgorithm
	}
	*a = name
	return nil
}

func (a Algorithm) known() bool {
	return a == Arithmetic || a == Exponential || a == Geometric
}

// Policy is a retry budget and its timing. Start from [Default], and call
// Validate on anything a user has changed.
type Policy struct {
	Algorithm Algorithm `json:"algorithm"`

	// FirstRetry is the wait before the first retry of each sequence.
	FirstRetry Duration `json:"firstRetry"`

	// Interval is Arithmetic's wait between later retries, and Geometric's
	// multiplier. Exponential ignores it.
	Interval Duration `json:"interval"`

	// NumberOfRetries is the length of one sequence. Zero means one attempt only.
	NumberOfRetries int `json:"numberOfRetries"`

	// DeactivateFlag asks for a failing subscription to be suspended, and its
	// notifications held. It has no effect on the waits.
	DeactivateFlag bool `json:"deactivateFlag"`

	// RepeatSequenceCount is the number of extra sequences. Each starts the
	// algorithm afresh.
	RepeatSequenceCount int `json:"repeatSequenceCount"`

	// RepeatSequenceWaitTime is added to the first wait of each extra sequence.
	RepeatSequenceWaitTime Duration `json:"repeatSequenceWaitTime"`

	// Multiplier is how fast Exponential grows.
	Multiplier float64 `json:"multiplier"`

	// MaxInterval caps every Exponential wait, the first too, before jitter.
	MaxInterval Duration `json:"maxInterval"`

	// Jitter is the fraction by which an Exponential wait varies either way, so
	// that notifications which failed together do not all return together.
	Jitter float64 `json:"jitter"`
}

// Default returns three retries, a minute apart. The fields that only
// Exponential uses are filled in, so changing Algorithm alone is enough.
func Default() Policy {
	return Policy{
		Algorithm:       Arithmetic,
		FirstRetry:      Duration(time.Minute),
		Interval:        Duration(time.Minute),
		NumberOfRetries: 3,
		Multiplier:      2,
		MaxInterval:     Duration(12 * time.Hour),
		Jitter:          0.1,
	}
}

// MarshalJSON writes every field. Geometric's interval is a multiplier, so it
// is always a number: 1.5, never "1m30s".
func (p Policy) MarshalJSON() ([]byte, error) {
	type fields Policy
	if p.Algorithm != Geometric {
		return json.Marshal(fields(p))
	}
	return json.Marshal(struct {
		fields
		Interval json.Number `json:"interval"`
	}{fields(p), p.Interval.minutes()})
}
