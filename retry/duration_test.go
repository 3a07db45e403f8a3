package retry_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/retry"
)

const day = 24 * time.Hour

func TestDurationReads(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"0": 0, "-0": 0, "10": 10 * time.Minute, " 010 ": 10 * time.Minute, "1e2": 100 * time.Minute,
		"0.1": 6 * time.Second, ".5": 30 * time.Second, "2.": 2 * time.Minute,
		"30s": 30 * time.Second, "250ms": 250 * time.Millisecond, "7µs": 7 * time.Microsecond,
		"1h30m": 90 * time.Minute, "1H 30M": 90 * time.Minute, "45 seconds": 45 * time.Second,
		"2d": 2 * day, "1.5d": 36 * time.Hour, "9223372036854775807ns": math.MaxInt64,
	} {
		var got retry.Duration
		require.NoError(t, got.UnmarshalText([]byte(text)), text)
		require.Equal(t, want, time.Duration(got), text)
	}
}

func TestDurationRefuses(t *testing.T) {
	for reason, texts := range map[string][]string{
		"must not be negative": {"-1", "-0.5", "-30s"},
		"is too long":          {"1e999", "153722868", "106752d", "9223372036854775807ns1ns"},
		"must be a number of minutes": {
			"", "-", "s", "NaN", "Inf", "0x10", "1/2", "1_0", "1h30", "1h-5m", "2w", "1,5", "1e9999", strings.Repeat("1", 65),
		},
	} {
		for _, text := range texts {
			got := retry.Duration(7)
			require.ErrorContains(t, got.UnmarshalText([]byte(text)), reason, text)
			require.EqualValues(t, 7, got)
		}
	}
}

func TestDurationJSON(t *testing.T) {
	for d, want := range map[time.Duration]string{
		0: `0`, time.Minute: `1`, 12 * time.Hour: `720`,
		30 * time.Second: `"30s"`, 90 * time.Second: `"1m30s"`, 250 * time.Millisecond: `"250ms"`,
		1500 * time.Nanosecond: `"1.5us"`, day + time.Second: `"1d1s"`,
	} {
		data, err := json.Marshal(retry.Duration(d))
		require.NoError(t, err)
		require.Equal(t, want, string(data))
		requireRoundTrip(t, retry.Duration(d))
	}
	got := retry.Duration(7)
	require.NoError(t, json.Unmarshal([]byte(`null`), &got))
	require.EqualValues(t, 7, got)
	require.ErrorContains(t, json.Unmarshal([]byte(`true`), &got), "must be a number of minutes")
}

func FuzzDuration(f *testing.F) {
	for _, text := range []string{"1", "0.25", "1e-3", "30s", "1h30m", "2d", "-1", "NaN", "9223372036854775807ns"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var d, back retry.Duration
		if d.UnmarshalText([]byte(text)) != nil {
			return
		}
		require.GreaterOrEqual(t, d, retry.Duration(0))
		require.NoError(t, back.UnmarshalText([]byte(d.String())))
		require.Equal(t, d, back)
		requireRoundTrip(t, d)
	})
}

func requireRoundTrip[T any](t require.TestingT, value T) {
	data, err := json.Marshal(value)
	require.NoError(t, err)
	var back T
	require.NoError(t, json.Unmarshal(data, &back), string(data))
	require.Equal(t, value, back, string(data))
}
