package config

import (
	"errors"
	"fmt"
	"log/slog"
	"math"
	"strconv"
	"strings"
	"time"
)

// value parses a setting's text into its field. Its errors say what is wanted, and never quote the text.
type value struct {
	placeholder string // shown in help; empty for a switch, whose flag needs no argument
	set         func(text string) error
}

func into[T any](field *T, placeholder string, parse func(string) (T, error)) value {
	return value{placeholder, func(text string) (err error) {
		*field, err = parse(text)
		return err
	}}
}

func boolean(field *bool) value {
	return into(field, "", func(text string) (bool, error) {
		switch strings.ToLower(text) {
		case "true", "t", "1", "yes", "on":
			return true, nil
		case "false", "f", "0", "no", "off":
			return false, nil
		}
		return false, errors.New("must be true or false")
	})
}

func integer(field *int, least int) value {
	return into(field, "number", func(text string) (int, error) {
		n, err := strconv.ParseInt(text, 10, 32) // The pool and the database both count in 32 bits.
		if err != nil || int(n) < least {
			return 0, fmt.Errorf("must be a whole number from %d to %d", least, math.MaxInt32)
		}
		return int(n), nil
	})
}

func duration(field *time.Duration, least time.Duration) value {
	return into(field, "duration", func(text string) (time.Duration, error) {
		d, ok := parseDuration(text)
		if !ok {
			return 0, errors.New("must be a duration with a unit, such as 500ms, 15s, 12h, 30d or 1d12h")
		}
		if d < least {
			return 0, fmt.Errorf("must be at least %s", least)
		}
		return d, nil
	})
}

// parseDuration reads Go's syntax with an optional leading number of days, of 24 hours each.
func parseDuration(text string) (time.Duration, bool) {
	days, rest, found := strings.Cut(text, "d")
	if !found {
		d, err := time.ParseDuration(text)
		return d, err == nil
	}
	if strings.Trim(days, "0123456789.") != "" || strings.ContainsAny(rest, "+-") {
		return 0, false
	}
	hours, err := time.ParseDuration(days + "h")
	var extra time.Duration
	if err == nil && rest != "" {
		extra, err = time.ParseDuration(rest)
	}
	if err != nil || hours > (math.MaxInt64-extra)/24 {
		return 0, false
	}
	return 24*hours + extra, true
}

func parseLogLevel(text string) (slog.Level, error) {
	var level slog.Level
	if strings.EqualFold(text, "warning") {
		return slog.LevelWarn, nil
	}
	if level.UnmarshalText([]byte(text)) != nil {
		return 0, errors.New("must be debug, info, warn or error")
	}
	return level, nil
}

func parseLogFormat(text string) (isJSON bool, err error) {
	if !strings.EqualFold(text, "json") && !strings.EqualFold(text, "text") {
		return false, errors.New("must be text or json")
	}
	return strings.EqualFold(text, "json"), nil
}

// splitList forgives spaces and a trailing comma.
func splitList(text string) []string {
	var items []string
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}
