package retry

import (
	"encoding/json"
	"errors"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Duration is a length of time as a retry policy writes it: a bare number is
// minutes, and anything else carries a unit, as in "30s", "1h30m" or "2d".
type Duration time.Duration

const (
	day = 24 * time.Hour

	// maxDurationText keeps exact arithmetic cheap whatever a caller sends.
	maxDurationText = 64
)

var (
	errDurationSyntax   = errors.New(`must be a number of minutes, or a time with a unit (ms, s, m, h, d) such as "30s" or "1h30m"`)
	errDurationNegative = errors.New("must not be negative; use 0 for no wait")
	errDurationOverflow = errors.New("is too long; use at most 30 days")

	bareNumber = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$`)
	firstTerm  = regexp.MustCompile(`^(\d+\.?\d*|\.\d+) *(\pL+) *`)

	units = map[string]time.Duration{
		"ns": time.Nanosecond, "us": time.Microsecond, "µs": time.Microsecond, "ms": time.Millisecond,
		"s": time.Second, "sec": time.Second, "second": time.Second, "seconds": time.Second,
		"m": time.Minute, "min": time.Minute, "minute": time.Minute, "minutes": time.Minute,
		"h": time.Hour, "hour": time.Hour, "hours": time.Hour,
		"d": day, "day": day, "days": day,
	}
)

// UnmarshalText reads a number of minutes, which may be fractional, or a time
// with units. The result is rounded to the nearest nanosecond.
func (d *Duration) UnmarshalText(text []byte) error {
	s := strings.ToLower(strings.TrimSpace(string(text)))
	if s == "" || len(s) > maxDurationText {
		return errDurationSyntax
	}
	s, negative := strings.CutPrefix(s, "-")
	total, ok := nanoseconds(s)
	if !ok {
		return errDurationSyntax
	}
	if negative && total.Sign() != 0 {
		return errDurationNegative
	}
	n, err := strconv.ParseInt(total.FloatString(0), 10, 64)
	if err != nil {
		return errDurationOverflow
	}
	*d = Duration(n)
	return nil
}

// nanoseconds adds up the terms of s as rationals, because a float64 holds
// neither 0.1 nor every count of nanoseconds.
func nanoseconds(s string) (*big.Rat, bool) {
	if bareNumber.MatchString(s) {
		return times(s, time.Minute)
	}
	total := new(big.Rat)
	for {
		match := firstTerm.FindStringSubmatch(s)
		if match == nil || units[match[2]] == 0 {
			return nil, false
		}
		term, ok := times(match[1], units[match[2]])
		if !ok {
			return nil, false
		}
		total.Add(total, term)
		if s = s[len(match[0]):]; s == "" {
			return total, true
		}
	}
}

func times(number string, unit time.Duration) (*big.Rat, bool) {
	n, ok := new(big.Rat).SetString(number)
	if !ok {
		return nil, false
	}
	return n.Mul(n, big.NewRat(int64(unit), 1)), true
}

// UnmarshalJSON reads a JSON number or string. Null changes nothing.
func (d *Duration) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	var text string
	if json.Unmarshal(data, &text) == nil {
		data = []byte(text)
	}
	return d.UnmarshalText(data)
}

// MarshalJSON writes whole minutes as a number, which is all that clients of
// the provider's API expect, and any other time as its String.
func (d Duration) MarshalJSON() ([]byte, error) {
	if time.Duration(d)%time.Minute == 0 {
		return []byte(d.minutes()), nil
	}
	return json.Marshal(d.String())
}

// minutes returns the shortest decimal number of minutes that reads back as d.
// Eleven places always do: the last is worth 0.6 ns.
func (d Duration) minutes() json.Number {
	exact := big.NewRat(int64(d), int64(time.Minute))
	want := strconv.FormatInt(int64(d), 10)
	for places := range 11 {
		text := exact.FloatString(places)
		if back, ok := times(text, time.Minute); ok && back.FloatString(0) == want {
			return json.Number(text)
		}
	}
	return json.Number(exact.FloatString(11))
}

// String returns a short form, such as "250ms", "1m30s" or "1d12h", that
// UnmarshalText reads back to exactly the same value.
func (d Duration) String() string {
	rest := time.Duration(d)
	if rest <= 0 {
		return rest.String()
	}
	var text string
	for _, unit := range []string{"d", "h", "m"} {
		if n := rest / units[unit]; n > 0 {
			text += strconv.FormatInt(int64(n), 10) + unit
			rest %= units[unit]
		}
	}
	if rest > 0 {
		text += strings.Replace(rest.String(), "µ", "u", 1)
	}
	return text
}
