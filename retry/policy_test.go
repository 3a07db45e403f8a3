package retry_test

import (
	"encoding/json"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/retry"
)

// policy returns the default with the given JSON members laid over it.
func policy(t *testing.T, members string) retry.Policy {
	t.Helper()
	p := retry.Default()
	require.NoError(t, json.Unmarshal([]byte("{"+members+"}"), &p))
	return p
}

func TestSchedule(t *testing.T) {
	const tenAndThirty = `"firstRetry":10,"interval":30`
	for members, minutes := range map[string][]float64{
		``:           {1, 1, 1},
		tenAndThirty: {10, 30, 30},
		`"algorithm":"exponential","numberOfRetries":4`:                                {1, 2, 4, 8},
		`"algorithm":"exponential","multiplier":3,"maxInterval":5`:                     {1, 3, 5},
		`"algorithm":"exponential","firstRetry":"1d"`:                                  {720, 720, 720},
		`"algorithm":"exponential","firstRetry":0`:                                     {0, 0, 0},
		`"algorithm":"exponential","repeatSequenceCount":1,"repeatSequenceWaitTime":9`: {1, 2, 4, 10, 2, 4},
		`"algorithm":"Geometric","numberOfRetries":4,` + tenAndThirty:                  {10, 300, 9000, 43200},
		`"algorithm":"GEOMETRIC","interval":1.5`:                                       {1, 1.5, 2.25},
		`"numberOfRetries":1,"repeatSequenceCount":2,"repeatSequenceWaitTime":5`:       {1, 6, 6},
		`"numberOfRetries":0,"repeatSequenceCount":2`:                                  {},
	} {
		p := policy(t, members)
		require.NoError(t, p.Validate(), members)
		got := []float64{}
		for _, wait := range p.Schedule() {
			got = append(got, wait.Minutes())
		}
		require.Equal(t, minutes, got, members)
	}
}

func TestWaitIsSpreadByJitter(t *testing.T) {
	p := policy(t, `"algorithm":"EXPONENTIAL"`)
	low, high := time.Hour, time.Duration(0)
	for range 500 {
		wait, ok := p.Wait(3)
		require.True(t, ok)
		low, high = min(low, wait), max(high, wait)
	}
	require.InDelta(t, 3.7, low.Minutes(), 0.1001)
	require.InDelta(t, 4.3, high.Minutes(), 0.1001)
}

func TestWaitAtTheBounds(t *testing.T) {
	p := policy(t, `"algorithm":"GEOMETRIC","firstRetry":"30d","interval":43200,
		"numberOfRetries":1000,"repeatSequenceCount":100,"repeatSequenceWaitTime":"30d"`)
	require.NoError(t, p.Validate())
	for failures, want := range map[int]time.Duration{0: 0, 1: 30 * day, 1001: 60 * day, 101_000: 30 * day} {
		wait, ok := p.Wait(failures)
		require.True(t, ok)
		require.Equal(t, want, wait)
	}
	for _, failures := range []int{101_001, math.MaxInt} {
		_, ok := p.Wait(failures)
		require.False(t, ok)
	}
}

func TestPolicyJSON(t *testing.T) {
	data, err := json.Marshal(retry.Default())
	require.NoError(t, err)
	require.JSONEq(t, `{"algorithm":"ARITHMETIC","firstRetry":1,"interval":1,"numberOfRetries":3,"deactivateFlag":false,
		"repeatSequenceCount":0,"repeatSequenceWaitTime":0,"multiplier":2,"maxInterval":720,"jitter":0.1}`, string(data))

	for members, want := range map[string]string{
		`"algorithm":"GEOMETRIC","interval":1.5`:  `"interval":1.5}`,
		`"algorithm":"GEOMETRIC","interval":1.15`: `"interval":1.15}`,
		`"algorithm":"ARITHMETIC","interval":1.5`: `"interval":"1m30s",`,
	} {
		data, err = json.Marshal(policy(t, members))
		require.NoError(t, err)
		require.Contains(t, string(data), want)
	}
	requireRoundTrip(t, retry.Policy{})
	require.EqualError(t, json.Unmarshal([]byte(`"linear"`), new(retry.Algorithm)), "must be ARITHMETIC, EXPONENTIAL or GEOMETRIC")
}

func TestValidate(t *testing.T) {
	for members, want := range map[string]string{
		`"algorithm":""`:                            "algorithm: must be ARITHMETIC",
		`"firstRetry":"30d1ns"`:                     "firstRetry: must be from 0 to 43200 minutes (30d)",
		`"interval":43201`:                          "interval: must be from 0 to 43200",
		`"algorithm":"GEOMETRIC","interval":0.99`:   "interval: is the multiplier for GEOMETRIC, and must be a number from 1 to 43200",
		`"numberOfRetries":-1`:                      "numberOfRetries: must be from 0 to 1000",
		`"numberOfRetries":1001`:                    "numberOfRetries: must be from 0 to 1000",
		`"repeatSequenceCount":101`:                 "repeatSequenceCount: must be from 0 to 100",
		`"repeatSequenceWaitTime":"31d"`:            "repeatSequenceWaitTime: must be from 0",
		`"multiplier":0.99`:                         "multiplier: must be from 1 to 1000",
		`"maxInterval":"31d"`:                       "maxInterval: must be from 0",
		`"algorithm":"EXPONENTIAL","maxInterval":0`: `maxInterval: caps every wait, so it must be above 0; the longest is "30d"`,
		`"jitter":1.01`:                             "jitter: must be a fraction from 0 to 1",
	} {
		require.ErrorContains(t, policy(t, members).Validate(), want, members)
	}
	p := retry.Default()
	p.Jitter = math.NaN()
	var fieldErr *retry.FieldError
	require.ErrorAs(t, p.Validate(), &fieldErr)
	require.Equal(t, "jitter", fieldErr.Field)
}
