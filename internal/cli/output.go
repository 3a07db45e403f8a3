package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"strings"
	"text/tabwriter"
	"time"
)

func (a *app) write(text string) {
	_, err := io.WriteString(a.Stdout, text)
	a.errWrite = cmp.Or(a.errWrite, err)
}

// say prints a line of the result.
func (a *app) say(format string, args ...any) { a.write(sprintf(format, args...) + "\n") }

// remark prints a line that a script does not want among the results.
func (a *app) remark(format string, args ...any) { fmt.Fprintln(a.Stderr, sprintf(format, args...)) }

// writeJSON puts the value on one line if indent is empty.
func (a *app) writeJSON(value any, indent string) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	a.errWrite = cmp.Or(a.errWrite, encoder.Encode(value))
	a.write(cleanJSON(text.String()))
}

// show prints the outcome of a call: as JSON, or for people.
func show[T any](a *app, value T, err error, forPeople func(T)) error {
	switch {
	case err != nil:
		return err
	case a.json:
		a.writeJSON(value, "  ")
	default:
		forPeople(value)
	}
	return nil
}

func (a *app) table(rows [][]string) {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(each(row, func(cell string) string { return cmp.Or(clean(cell), "-") }), "\t"))
	}
	_ = columns.Flush() // A Builder takes all that it is given.
	a.write(text.String())
}

// fields prints names and values in turn, but for those whose value is empty.
func (a *app) fields(pairs ...string) {
	var rows [][]string
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			rows = append(rows, pairs[i:i+2])
		}
	}
	a.table(rows)
}

// listing is how one kind of thing is shown in a table.
type listing[T any] struct {
	heading []string
	row     func(T) []string
	// none is said in place of an empty table.
	none string
}

// show reads up to limit items, or all if it is zero.
func (l listing[T]) show(a *app, all iter.Seq2[T, error], limit uint) error {
	items, more, err := collect(all, limit)
	err = show(a, items, err, func(items []T) { l.print(a, items) })
	if more {
		a.remark("These are the newest %s. For all, add --limit 0.", limit)
	}
	return err
}

func (l listing[T]) print(a *app, items []T) {
	if len(items) == 0 {
		a.remark("%s", l.none)
		return
	}
	a.table(append([][]string{l.heading}, each(items, l.row)...))
}

// pageSize is the most that the API gives at once.
const pageSize = 1000

func collect[T any](all iter.Seq2[T, error], limit uint) (items []T, more bool, err error) {
	items = []T{}
	for item, err := range all {
		if err != nil {
			return nil, false, err
		}
		if limit > 0 && uint(len(items)) == limit {
			return items, true, nil
		}
		items = append(items, item)
	}
	return items, false, nil
}

func each[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// when gives a time in the user's zone, in a form that --since takes.
func when(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Local().Format(time.RFC3339)
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func commas(items []string) string { return strings.Join(items, ", ") }

// shorten puts text on one line that fits a table.
func shorten(text string, width int) string {
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > width {
		return string(runes[:width-1]) + "…"
	}
	return string(runes)
}
