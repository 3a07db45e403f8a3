package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/oapi-codegen/nullable"
	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/lenient"
)

// flagValue is a flag that is read by a function.
type flagValue struct {
	kind string
	set  func(text string) error
}

func (v flagValue) Set(text string) error { return v.set(strings.TrimSpace(text)) }
func (v flagValue) Type() string          { return v.kind }
func (v flagValue) String() string        { return "" }

// parser reads one kind of value. Its choices, if it has any, are for help and completion.
type parser[T any] struct {
	kind    string
	parse   func(string) (T, error)
	choices []string
}

var (
	asText   = parser[string]{kind: "string", parse: func(text string) (string, error) { return text, nil }}
	asName   = parser[string]{kind: "string", parse: parseName}
	asList   = parser[[]string]{kind: "list", parse: parseList}
	asBool   = parser[bool]{kind: "bool", parse: strconv.ParseBool}
	asInt    = parser[int]{kind: "int", parse: strconv.Atoi}
	asNumber = parser[float64]{kind: "number", parse: func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }}
	asWait   = parser[client.Duration]{kind: "duration", parse: parseDuration}
	asPast   = parser[time.Time]{kind: "time", parse: func(text string) (time.Time, error) { return parseTime(text, time.Now(), -1) }}
	asFuture = parser[time.Time]{kind: "time", parse: func(text string) (time.Time, error) { return parseTime(text, time.Now(), +1) }}
)

func oneOf[T ~string](values ...T) parser[T] {
	choices := each(values, func(value T) string { return string(value) })
	return parser[T]{kind: "string", choices: choices, parse: func(text string) (T, error) {
		for _, value := range values {
			if strings.EqualFold(string(value), strings.ReplaceAll(text, "-", "_")) {
				return value, nil
			}
		}
		return "", fmt.Errorf("use one of %s", commas(choices))
	}}
}

func (p parser[T]) define(cmd *cobra.Command, name, usage string, set func(string) error) {
	if p.choices != nil {
		usage += ": " + commas(p.choices)
	}
	flag := cmd.Flags().VarPF(flagValue{p.kind, set}, name, "", usage)
	if p.kind == asBool.kind {
		flag.NoOptDefVal = "true"
	}
	if p.choices != nil {
		// This fails only for a flag that does not exist.
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(p.choices, cobra.ShellCompDirectiveNoFileComp))
	}
}

func (p parser[T]) flag(cmd *cobra.Command, to *T, name, usage string) {
	p.define(cmd, name, usage, func(text string) (err error) {
		*to, err = p.parse(text)
		return err
	})
}

// optional leaves the field alone unless the flag is given. An empty value puts it back to its default.
func (p parser[T]) optional(cmd *cobra.Command, to *nullable.Nullable[T], name, usage string) {
	p.define(cmd, name, usage, func(text string) error {
		if text == "" {
			to.SetNull()
			return nil
		}
		value, err := p.parse(text)
		to.Set(value)
		return err
	})
}

func limitFlag(cmd *cobra.Command, to *uint, usual uint) {
	cmd.Flags().UintVar(to, "limit", usual, "show at most this many; 0 is all")
}

func fileFlag(cmd *cobra.Command, to *string, usage string) {
	cmd.Flags().StringVarP(to, "file", "f", "", usage+"; - is standard input")
	_ = cmd.RegisterFlagCompletionFunc("file", cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault))
}

// parseName is for a flag whose absence loosens a safeguard, as an unset shell variable otherwise would in silence.
func parseName(text string) (string, error) {
	if text == "" {
		return "", errors.New("give a value, or leave the flag out")
	}
	return text, nil
}

func parseList(text string) ([]string, error) {
	items := []string{}
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items, nil
}

func parseDuration(text string) (d client.Duration, err error) {
	err = d.UnmarshalText([]byte(text))
	return d, err
}

// parseTime also takes a duration, which it counts from now in the given direction.
func parseTime(text string, now time.Time, direction time.Duration) (time.Time, error) {
	// A bare number could as well be a year, or seconds since 1970.
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		if d, err := parseDuration(text); err == nil {
			return now.Add(direction * time.Duration(d)), nil
		}
	}
	if day, err := time.ParseInLocation(time.DateOnly, text, now.Location()); err == nil {
		return day, nil
	}
	if at, err := lenient.ParseTime(text); err == nil {
		return at, nil
	}
	return time.Time{}, errors.New("use a duration such as 2h or 7d, a date such as 2026-12-01, or a time with its zone such as 2026-12-01T09:30:00Z")
}
