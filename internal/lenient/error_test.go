package lenient_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/lenient"
)

func refused(t *testing.T, text string) *lenient.Error {
	t.Helper()
	var e *lenient.Error
	require.ErrorAs(t, lenient.Decode([]byte(text), new(body)), &e, "%.200s", text)
	return e
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ text, field, reason string }{
		{" \n", "", "the body is empty"},
		{"\uFEFF", "", "the body is empty"},
		{`null`, "", "must be a JSON object"},
		{`["hunter2"]`, "", "must be a JSON object"},
		{`{} hunter2`, "", "more follows the JSON value at line 1, column 4"},
		{`name=hunter2`, "", "invalid JSON at line 1, column 2"},
		{"{\n \"name\":\"é\" \"hunter2\"}", "", "invalid JSON at line 2, column 13; look for a missing comma"},
		{`{"name":"hunter2",}`, "", "remove the comma"},
		{`{"payload":[1,]}`, "payload", "remove the comma"},
		{`{'name':'hunter2'}`, "", "straight double quotes"},
		{`{ // hunter2`, "", "remove the comment"},
		{`{"name":"\hunter2"}`, "name", "write a backslash as"},
		{"{\"name\":\"hunter2\n\"}", "name", "escape line breaks"},
		{`{"name":"hunter2`, "name", "ends early, at line 1, column 17"},
		{`{"name":"hunter2"`, "", "ends early"},
		{"{\"payload\":\"hunter2\xe9\"}", "", "invalid UTF-8 at line 1, column 20"},

		{`{"producs":"hunter2"}`, "producs", `did you mean "products"?`},
		{`{"products":[{"event_types":[]}]}`, "products[0].event_types", `did you mean "eventTypes"?`},
		{`{"products":[{"x":1}]}`, "products[0].x", "the fields here are productId, eventTypes"},
		{`{"hidden":1}`, "hidden", "unknown field"},
		{`{"":1}`, `""`, "unknown field"},
		{`{"` + strings.Repeat("€", 5000) + `":1}`, strings.Repeat("€", 21) + "…", "unknown field"},
		{`{"name":null,"NAME":"hunter2"}`, "name", "is given twice"},
		{`{"headers":{"a":"1","a":"hunter2"}}`, "headers.a", "is given twice"},

		{`{"name":true}`, "name", "must be a string"},
		{`{"name":"hunter2\u0000"}`, "name", "contains a NUL"},
		{`{"secret":"hunter2\ud800"}`, "secret", "half of a surrogate pair"},
		{`{"name":"\udc00hunter2"}`, "name", "half of a surrogate pair"},
		{`{"name":"\ud800\u0041"}`, "name", "half of a surrogate pair"},
		{`{"headers":{"\u0000":""}}`, "headers", "has a name that contains a NUL"},
		{`{"products":[{"eventTypes":["a",{}]}]}`, "products[0].eventTypes[1]", "must be a string"},
		{`{"products":"hunter2"}`, "products", "must be a JSON array"},
		{`{"count":3.5}`, "count", "must be a whole number"},
		{`{"count":3.0000000000000001}`, "count", "must be a whole number"},
		{`{"count":"hunter2"}`, "count", "must be a whole number"},
		{`{"count":"0x10"}`, "count", "must be a whole number"},
		{`{"count":1e999999999}`, "count", "must be a whole number"},
		{`{"count":9223372036854775808}`, "count", "to 9223372036854775807"},
		{`{"small":256}`, "small", "from 0 to 255"},
		{`{"small":-1}`, "small", "from 0 to 255"},
		{`{"rate":"NaN"}`, "rate", "must be a number"},
		{`{"rate":1e999}`, "rate", "is too large"},
		{`{"ordered":1}`, "ordered", "must be true or false"},
		{`{"wait":-1}`, "wait", "must not be negative"},
		{`{"wait":[1]}`, "wait", "must be a single value"},
		{`{"when":"hunter2"}`, "when", "RFC 3339"},
		{`{"when":"2026-01-31T09:30:00 01:00"}`, "when", "must end in Z"},
		{`{"scope":"hunter2"}`, "scope", "must be SELF"},
		{`{"scope":[]}`, "scope", "must be a string or a JSON object"},
		{`{"scope":{"scopeData":{}}}`, "scope.scopeData", "must be an array of strings, or one string"},
	} {
		e := refused(t, c.text)
		require.Equal(t, c.field, e.Field, c.text)
		require.Contains(t, e.Reason, c.reason, c.text)
		require.NotContains(t, e.Error(), "hunter2")
		require.False(t, e.TooLarge, c.text)
	}
}

func TestErrorText(t *testing.T) {
	require.EqualError(t, refused(t, `{"child":{"name":[]}}`), "child.name: must be a string")
	require.EqualError(t, refused(t, ``), "the body is empty; send a JSON object")
}
