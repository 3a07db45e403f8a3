package retry_test

import (
	"flag"
	"math"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hookhold/hookhold/retry"
)

// TestMain fixes the seed so that a run is repeatable. The command line is read
// afterwards, so -rapid.seed=0 still explores at random.
func TestMain(m *testing.M) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		if err := flag.Set("rapid.seed", "1"); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func drawPolicy(t *rapid.T, algorithms ...retry.Algorithm) retry.Policy {
	duration := func(name string, low time.Duration) retry.Duration {
		return retry.Duration(rapid.Int64Range(int64(low), int64(30*day)).Draw(t, name))
	}
	p := retry.Policy{
		Algorithm:              rapid.SampledFrom(algorithms).Draw(t, "algorithm"),
		FirstRetry:             duration("firstRetry", 0),
		Interval:               duration("interval", 0),
		NumberOfRetries:        rapid.IntRange(0, 1000).Draw(t, "numberOfRetries"),
		DeactivateFlag:         rapid.Bool().Draw(t, "deactivateFlag"),
		RepeatSequenceCount:    rapid.IntRange(0, 100).Draw(t, "repeatSequenceCount"),
		RepeatSequenceWaitTime: duration("repeatSequenceWaitTime", 0),
		Multiplier:             rapid.Float64Range(1, 1000).Draw(t, "multiplier"),
		MaxInterval:            duration("maxInterval", 1),
		Jitter:                 rapid.Float64Range(0, 1).Draw(t, "jitter"),
	}
	if p.Algorithm == retry.Geometric {
		p.Interval = duration("ratio", time.Minute)
	}
	require.NoError(t, p.Validate())
	return p
}

func TestEveryPolicySurvivesJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		requireRoundTrip(t, drawPolicy(t, retry.Arithmetic, retry.Exponential, retry.Geometric))
		requireRoundTrip(t, retry.Duration(rapid.Int64Min(0).Draw(t, "duration")))
	})
}

func TestWaitFollowsSchedule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPolicy(t, retry.Arithmetic, retry.Exponential, retry.Geometric)
		schedule := p.Schedule()
		require.Equal(t, p.NumberOfRetries*(1+p.RepeatSequenceCount), len(schedule))
		_, ok := p.Wait(len(schedule) + 1)
		require.False(t, ok)
		if len(schedule) == 0 {
			return
		}
		for _, i := range rapid.SliceOfN(rapid.IntRange(0, len(schedule)-1), 10, 10).Draw(t, "retries") {
			wait, ok := p.Wait(i + 1)
			require.True(t, ok)
			require.GreaterOrEqual(t, wait, time.Duration(0))
			var spread float64
			if p.Algorithm == retry.Exponential {
				spread = p.Jitter*float64(schedule[i%p.NumberOfRetries]) + 2
			}
			require.InDelta(t, float64(schedule[i]), float64(wait), spread)
		}
	})
}

func TestGrowthFollowsTheFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPolicy(t, retry.Exponential, retry.Geometric)
		// Far enough from a nanosecond that rounding cannot compound into much.
		p.FirstRetry = max(p.FirstRetry, retry.Duration(time.Millisecond))
		ratio, limit := p.Multiplier, float64(p.MaxInterval)
		if p.Algorithm == retry.Geometric {
			ratio, limit = time.Duration(p.Interval).Minutes(), float64(30*day)
		}
		for n, wait := range p.Schedule()[:p.NumberOfRetries] {
			require.InEpsilon(t, min(float64(p.FirstRetry)*math.Pow(ratio, float64(n)), limit), float64(wait), 0.002)
			require.LessOrEqual(t, float64(wait), limit)
		}
	})
}
