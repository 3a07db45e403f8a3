package lenient_test

import (
	"encoding/json"
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/retry"
)

type body struct {
	audit
	*Extra
	Name     string                   `json:"name,omitempty"`
	Secret   *string                  `json:"secret" lenient:"verbatim"`
	Count    int64                    `json:"count"`
	Small    uint8                    `json:"small"`
	Rate     float64                  `json:"rate"`
	Ordered  bool                     `json:"ordered"`
	Wait     retry.Duration           `json:"wait"`
	When     time.Time                `json:"when"`
	Products []product                `json:"products"`
	Headers  map[string]string        `json:"headers"`
	Scope    scope                    `json:"scope"`
	Payload  json.RawMessage          `json:"payload"`
	Note     lenient.Optional[string] `json:"note"`
	Anything any                      `json:"anything"`
	Size     size                     `json:"size"`
	Child    *body                    `json:"child"`
	Hidden   string                   `json:"-"`
}

type audit struct {
	CreatedOn lenient.Ignored `json:"createdOn"`
	Shadowed  string          `json:"name"`
}

type Extra struct{ Label string }

type product struct {
	ID         string          `json:"productId"`
	EventTypes []string        `json:"eventTypes"`
	Status     lenient.Ignored `json:"status"`
}

type scope struct {
	Scope string       `json:"scope"`
	Data  lenient.List `json:"scopeData"`
}

func (s *scope) UnmarshalScalar(text string) error {
	if text != "SELF" {
		return errors.New("must be SELF")
	}
	s.Scope = text
	return nil
}

type size int

func (s *size) UnmarshalJSON(data []byte) error {
	*s = size(len(data))
	return nil
}

func TestDecode(t *testing.T) {
	for text, want := range map[string]body{
		` {} `:                               {},
		`{"NAME":"\u00a0 a b\u200b\n"}`:      {Name: "a b"},
		`{"n\u0061me":"\ud83d\ude00\ufffd"}`: {Name: "😀\uFFFD"},
		`{"name":1.50}`:                      {Name: "1.50"},
		`{"secret":" a "}`:                   {Secret: new(" a ")},
		`{"label":"x"}`:                      {Extra: &Extra{Label: "x"}},
		`{"count":" 010 ","small":2.55e2}`:   {Count: 10, Small: 255},
		`{"count":9007199254740993.0}`:       {Count: 9007199254740993},
		`{"rate":"-.5","ordered":" TRUE "}`:  {Rate: -0.5, Ordered: true},
		`{"ordered":"FALSE"}`:                {},
		`{"wait":0.5}`:                       {Wait: retry.Duration(30 * time.Second)},
		`{"wait":" 2s "}`:                    {Wait: retry.Duration(2 * time.Second)},
		`{"when":" 2026-01-31 09:30:00z"}`:   {When: time.Date(2026, 1, 31, 9, 30, 0, 0, time.UTC)},
		`{"products":[]}`:                    {Products: []product{}},
		`{"headers":{" A ":" 1","a":2}}`:     {Headers: map[string]string{" A ": "1", "a": "2"}}, //nolint:gocritic // keys keep their spaces
		`{"scope":" SELF "}`:                 {Scope: scope{Scope: "SELF"}},
		`{"scope":{"scopeData":"a, b,,"}}`:   {Scope: scope{Data: lenient.List{"a", "b"}}},
		`{"scope":{"scopeData":""}}`:         {Scope: scope{Data: lenient.List{}}},
		`{"createdOn":[{"a":"\u0000"}]}`:     {audit: audit{CreatedOn: lenient.Ignored{Set: true}}},
		`{"size":[1, 2]}`:                    {Size: 6},
		`{"child":{"child":{"count":1}}}`:    {Child: &body{Child: &body{Count: 1}}},

		`{"scope":{"scopeData":[" a,b ","",null,7]}}`:   {Scope: scope{Data: lenient.List{"a,b", "7"}}},
		`{"anything":{"a":[1.0,"b",true,null]}}`:        {Anything: map[string]any{"a": []any{json.Number("1.0"), "b", true, nil}}},
		`{"products":[{"eventtypes":["a"," b"]},null]}`: {Products: []product{{EventTypes: []string{"a", "b"}}, {}}},

		`{"name":null,"secret":null,"wait":null,"when":null,"products":null,"headers":null,"scope":null}`: {},
	} {
		var got body
		require.NoError(t, lenient.Decode([]byte(text), &got), text)
		require.Equal(t, want, got, text)
	}
}

func TestOptional(t *testing.T) {
	for text, want := range map[string]struct {
		set, given bool
		applied    string
	}{
		`{}`:               {false, false, "old"},
		`{"note":null}`:    {true, false, ""},
		`{"note":""}`:      {true, true, ""},
		`{"note":" new "}`: {true, true, "new"},
	} {
		var got body
		require.NoError(t, lenient.Decode([]byte(text), &got))
		note := "old"
		got.Note.Apply(&note)
		require.Equal(t, want.applied, note, text)
		require.Equal(t, want.set, got.Note.Set, text)
		require.Equal(t, want.given, got.Note.Given(), text)
	}
}

func TestBadTargetIsNotTheSendersFault(t *testing.T) {
	for _, into := range []any{nil, body{}, (*body)(nil), new(chan int), new(map[int]string)} {
		err := lenient.Decode([]byte(`{}`), into)
		require.ErrorContains(t, err, "lenient: ")
		require.NotErrorAs(t, err, new(*lenient.Error))
	}
}
