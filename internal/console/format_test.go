package console

import (
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/retry"
)

func TestNumbersAndTimes(t *testing.T) {
	now := time.Date(2026, 1, 31, 9, 30, 0, 0, time.FixedZone("", 3600))
	require.Equal(t, "2026-01-31 08:30:00 UTC", stamp(now))
	require.Equal(t, "just now", ageAt(now, now))
	require.Equal(t, "2 h ago", ageAt(now.Add(-150*time.Minute), now))
	require.Equal(t, "in 45 s", ageAt(now.Add(45*time.Second), now))
	require.Equal(t, "1 d 12 h", span(36*time.Hour+time.Minute))
	require.Equal(t, "0 s", span(0))
	require.Equal(t, "1,234,567", number(1234567))
	require.Equal(t, "100,000+", count(model.CountUpTo(100_001, 100_000)))
	require.Equal(t, "{\n  \"n\": 12345678901234567890.10\n}", pretty([]byte(`{"n":12345678901234567890.10}`)))
	require.Equal(t, "99.9%", overviewPage{Deliveries: chart{Total: 99_999}, Failures: chart{Total: 1}}.SuccessRate())
}

func TestChart(t *testing.T) {
	start := time.Date(2026, 1, 31, 9, 0, 0, 0, time.UTC)
	c := newChart("Deliveries", "good", time.Minute, []point{{start: start, value: 1}, {start: start.Add(time.Minute), value: 4500}})
	require.Equal(t, []tick{{"0%", "6k"}, {"50%", "3k"}, {"100%", "0"}}, c.Levels)
	require.Equal(t, 4, ceiling(3), "half of it must be whole")
	require.Equal(t, "1.5k", short(ceiling(2100)/2))
	require.Equal(t, "1.50%", c.Bars[0].Height, "one is visible beside thousands")
	require.Equal(t, bar{X: "57.00%", Y: "25.00%", Width: "36.00%", Height: "75.00%", Title: "4,500 from 2026-01-31 09:01:00 UTC"}, c.Bars[1])
	require.Equal(t, "Deliveries: 4,501 in all. The most was 4,500, in the 1 min from 2026-01-31 09:01:00 UTC.", c.Summary)
}

func TestSchedule(t *testing.T) {
	policy := retry.Default()
	policy.FirstRetry, policy.Interval = retry.Duration(10*time.Minute), retry.Duration(30*time.Minute)
	require.Equal(t, schedule{"Up to 4 attempts over 1 h 10 min.", []plannedRetry{
		{1, 10 * time.Minute, "10 min", false}, {2, 30 * time.Minute, "40 min", false}, {3, 30 * time.Minute, "1 h 10 min", false},
	}}, newSchedule(policy))

	policy.Interval, policy.NumberOfRetries, policy.RepeatSequenceCount = retry.Duration(30*24*time.Hour), 1000, 100
	longest := newSchedule(policy)
	require.Equal(t, "Up to 101,001 attempts over 100 years or more.", longest.Summary)
	require.Len(t, longest.Retries, maxRetriesShown)
	require.True(t, longest.Retries[maxRetriesShown-1].Gap)
}

func TestEveryDefaultPolicySurvivesTheForm(t *testing.T) {
	for _, format := range profile.All {
		f := &form{values: url.Values{"retries": {"custom"}}}
		writeRetries(f.values, format.Retry)
		policy, valid := f.readRetries()
		require.True(t, valid)
		policy.DeactivateFlag = format.Retry.DeactivateFlag
		require.Equal(t, format.Retry, policy, format.Name)
	}
}
