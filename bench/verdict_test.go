package main

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheSummaryMarksAndCountsWhatMissedItsBound(t *testing.T) {
	b := &bench{verdicts: []verdict{
		{"fast enough", 0.7, "", atLeast(0.7)},
		{"too slow", 0.69, "", atLeast(0.7)},
		{"small enough", 200, "MiB", atMost(200)},
		{"too large", 2.21, "KiB", atMost(2.2)},
		{"not measured", math.NaN(), "", atMost(2)},
		{"only shown", 0.1, "", bound{}},
	}}
	var out strings.Builder
	require.Equal(t, 3, b.summarize(&out))
	require.Contains(t, out.String(), `
| fast enough | 0.70 | ≥ 0.7 |
| too slow | 0.69, **missed** | ≥ 0.7 |
| small enough | 200 MiB | ≤ 200 MiB |
| too large | 2.21 KiB, **missed** | ≤ 2.2 KiB |
| not measured | NaN, **missed** | ≤ 2 |
| only shown | 0.10 |  |
`)
}
