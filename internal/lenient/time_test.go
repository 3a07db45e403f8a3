package lenient_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/lenient"
)

func TestParseTime(t *testing.T) {
	for text, want := range map[string]string{
		" 2026-01-31t09:30:00z ":          "2026-01-31T09:30:00Z",
		"2026-01-31 09:30:00+0000":        "2026-01-31T09:30:00Z",
		"2026-01-31 09:30:00.25+01":       "2026-01-31T09:30:00.25+01:00",
		"2026-01-31 09:30:00 -0330":       "2026-01-31T09:30:00-03:30",
		"2026-01-31T09:30:00 05:45":       "2026-01-31T09:30:00+05:45",
		"2026-01-31T09:30:00.5 0100":      "2026-01-31T09:30:00.5+01:00",
		"2026-01-31T09:30:00.1234567891Z": "2026-01-31T09:30:00.123456789Z",
		"2016-12-31T23:59:60Z":            "2017-01-01T00:00:00Z",
		"0001-01-01T00:00:00Z":            "0001-01-01T00:00:00Z",
		"9999-12-31T23:59:59+23:59":       "9999-12-31T23:59:59+23:59",
	} {
		got, err := lenient.ParseTime(text)
		require.NoError(t, err, text)
		require.Equal(t, want, got.Format(time.RFC3339Nano))
	}
}

func TestParseTimeRefuses(t *testing.T) {
	for reason, texts := range map[string][]string{
		"RFC 3339":         {"", "2026-01-31", "1769851800", "2026-02-30T09:30:00Z", "2026-01-31T24:00:00Z", "2026-01-31T09:30:00.Z"},
		"has no time zone": {"2026-01-31T09:30:00", "2026-01-31 09:30:00.123"},
		"must end in Z":    {"2026-01-31T09:30:00+24:00", "2026-01-31T09:30:00+01:60", "2026-01-31T09:30:00 CET", "2026-01-31T09:30:0001"},
		"0001 to 9999":     {"0000-06-01T00:00:00Z", "0001-01-01T00:00:00+01:00", "9999-12-31T23:59:59-01:00", "9999-12-31T23:59:60+01:00"},
	} {
		for _, text := range texts {
			_, err := lenient.ParseTime(text)
			require.ErrorContains(t, err, reason, text)
		}
	}
}
