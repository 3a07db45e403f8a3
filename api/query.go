package api

import (
	"encoding"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
)

// query reads a query string. It keeps the first fault, so that a handler asks for everything and checks once.
type query struct {
	// given is by lower-case name.
	given map[string]string
	// spelt is how the caller wrote each name.
	spelt map[string]string
	known []string
	err   error
}

func (c *call) query() *query {
	q := &query{given: map[string]string{}, spelt: map[string]string{}}
	values, err := url.ParseQuery(c.r.URL.RawQuery)
	if err != nil {
		q.refuse("query", "is not a valid query string: escape %% and ; in values")
	}
	for name, all := range values {
		lower := strings.ToLower(name)
		if _, twice := q.given[lower]; twice || len(all) > 1 {
			q.refuse(shown(name), "is given twice: give it once")
		}
		q.given[lower], q.spelt[lower] = lenient.Trim(all[0]), shown(name)
	}
	return q
}

// shown is a name that the caller made up, fit to go into an error.
func shown(name string) string { return fmt.Sprintf("%.64s", model.Readable([]byte(name))) }

func (q *query) refuse(name, format string, args ...any) {
	if q.err == nil {
		q.err = model.Invalid(name, format, args...)
	}
}

func (q *query) text(name string) string {
	q.known = append(q.known, name)
	value := q.given[strings.ToLower(name)]
	delete(q.given, strings.ToLower(name))
	if err := model.CheckText(name, value, 2048); err != nil && q.err == nil {
		q.err = err
	}
	return value
}

func (q *query) enum(name string, into encoding.TextUnmarshaler) {
	if value := q.text(name); value != "" {
		if err := into.UnmarshalText([]byte(value)); err != nil {
			q.refuse(name, "%s", err)
		}
	}
}

func (q *query) flag(name string) bool {
	value := strings.ToLower(q.text(name))
	if value != "" && value != "true" && value != "false" {
		q.refuse(name, "must be true or false")
	}
	return value == "true"
}

func (q *query) id(name string) uuid.UUID {
	value := q.text(name)
	id, err := uuid.Parse(value)
	if value != "" && (err != nil || id == uuid.Nil) {
		q.refuse(name, "must be an id that Hookhold gave, which is a UUID")
	}
	return id
}

func (q *query) time(name string) time.Time {
	value := q.text(name)
	if value == "" {
		return time.Time{}
	}
	t, err := lenient.ParseTime(value)
	if err != nil {
		q.refuse(name, "%s", err)
	}
	return t
}

func (q *query) page() model.PageRequest {
	page := model.PageRequest{Cursor: q.text("cursor")}
	if value := q.text("limit"); value != "" {
		var err error
		if page.Limit, err = strconv.Atoi(value); err != nil || page.Limit == 0 {
			q.refuse("limit", "must be a whole number from 1 to %d", model.MaxLimit)
		}
	}
	return page
}

// check refuses a parameter that was not asked for: a misspelt filter would otherwise give a list that looks right.
func (q *query) check() error {
	for _, name := range slices.Sorted(maps.Keys(q.given)) {
		q.refuse(q.spelt[name], "is not a parameter here: use %s", strings.Join(q.known, ", "))
	}
	return q.err
}
