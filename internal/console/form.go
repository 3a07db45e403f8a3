package console

import (
	"encoding"
	"errors"
	"maps"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
)

// inputTime is how a datetime-local input writes a time. The console takes it to be UTC.
const inputTime = "2006-01-02T15:04:05"

// form is what someone typed, kept as text so that it can be shown again, and the first thing wrong with it.
type form struct {
	values  url.Values
	refusal *model.Error
}

func newForm() *form { return &form{values: url.Values{}} }

// Get is a field's text.
func (f *form) Get(name string) string { return lenient.Trim(f.values.Get(name)) }

// Is reports whether a value is among those of a field.
func (f *form) Is(name, value string) bool { return slices.Contains(f.values[name], value) }

// Has reports whether any of these fields is filled in.
func (f *form) Has(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return f.Get(name) != "" })
}

// keep takes a refusal in, to be shown with the form. It gives back any other error.
func (f *form) keep(err error) error {
	refusal, refused := errors.AsType[*model.Error](err)
	if !refused {
		return err
	}
	if f.refusal == nil {
		f.refusal = new(*refusal)
	}
	return nil
}

func (f *form) refuse(name, reason string) { _ = f.keep(model.Invalid(name, "%s", reason)) }

// refuseAs shows the refusal beside another field than the one that it names.
func (f *form) refuseAs(name string) { f.refusal.Field = name }

func (f *form) status() int {
	if f.refusal == nil {
		return http.StatusOK
	}
	return troubles[f.refusal.Code].Status
}

// parse reads a field that is filled in.
func (f *form) parse(name string, into encoding.TextUnmarshaler) {
	if text := f.Get(name); text != "" {
		if err := into.UnmarshalText([]byte(text)); err != nil {
			f.refuse(name, err.Error())
		}
	}
}

func (f *form) id(name string) uuid.UUID {
	id, err := uuid.Parse(f.Get(name))
	if err != nil && f.Has(name) {
		f.refuse(name, "must be a UUID: copy the whole id")
		return uuid.Nil
	}
	return id
}

func (f *form) whole(name string) int {
	n, err := strconv.Atoi(f.Get(name))
	if err != nil {
		f.refuse(name, "must be a whole number")
	}
	return n
}

// number reads a field in which nothing means zero.
func (f *form) number(name string) float64 {
	n, err := strconv.ParseFloat(f.Get(name), 64)
	if f.Has(name) && (err != nil || math.IsNaN(n) || math.IsInf(n, 0)) {
		f.refuse(name, "must be a number, such as 2 or 0.5")
		return 0
	}
	return n
}

// time also reads RFC 3339, for addresses written by hand, and rewrites it so that the input can show it.
func (f *form) time(name string) time.Time {
	text := f.Get(name)
	for _, layout := range []string{inputTime, "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			f.values.Set(name, t.Format(inputTime+".999999"))
			return t
		}
	}
	t, err := lenient.ParseTime(text)
	if err == nil {
		f.values.Set(name, t.UTC().Format(inputTime+".999999"))
	} else if text != "" {
		f.refuse(name, "must be a date and time, such as 2026-01-31T09:30")
	}
	return t.UTC()
}

// Link is a path with the same filters, from its first page. Changes are names and values in turn.
func (f *form) Link(path string, changes ...string) string {
	values := maps.Clone(f.values)
	delete(values, "cursor")
	delete(values, "done")
	for i := 0; i+1 < len(changes); i += 2 {
		values.Set(changes[i], changes[i+1])
	}
	maps.DeleteFunc(values, func(name string, _ []string) bool { return values.Get(name) == "" })
	return withQuery(path, values)
}

func withQuery(path string, query url.Values) string {
	if len(query) == 0 {
		return path
	}
	return path + "?" + query.Encode()
}
