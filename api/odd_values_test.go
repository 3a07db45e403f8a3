package api_test

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// Values that some layer below the API cannot hold: Postgres text, an index entry, an integer column, a JSON time.
var (
	oddJSON = []string{`"a\u0000"`, `"\udc00"`, sized(9000), `2147483648`, `-1e999`, `"9999-12-31T23:59:59.9999999Z"`, `[null]`, `{"":{}}`}
	oddText = []string{"a\x00", "\xff\xfe", strings.Repeat("x", 9000), "99999999999999999999", "0001-01-01T00:00:00+00:01", "9999-12-31T23:59:59.9999999Z", `'"\%_`}
)

// withValue lists a copy of a body for each field that its schema has, with that field set to value.
func withValue(schema *openapi3.Schema, body any, value json.RawMessage) (bodies []any) {
	if schema.Items != nil {
		var first any
		if items, _ := body.([]any); len(items) > 0 {
			first = items[0]
		}
		for _, item := range append(withValue(schema.Items.Value, first, value), value) {
			bodies = append(bodies, []any{item})
		}
	}
	object, _ := body.(map[string]any)
	for _, name := range slices.Sorted(maps.Keys(schema.Properties)) {
		for _, field := range append(withValue(schema.Properties[name].Value, object[name], value), value) {
			changed := map[string]any{}
			maps.Copy(changed, object)
			changed[name] = field
			bodies = append(bodies, changed)
		}
	}
	return bodies
}

// requireNoFault lets a value be taken or refused, but a refusal must name a field.
func requireNoFault(t *testing.T, reply *apptest.Reply, request string) {
	t.Helper()
	if reply.Status/100 != 2 {
		require.Equal(t, 4, reply.Status/100, "%.300q answered %s", request, reply.Body)
		require.Len(t, apptest.Read[J](reply, reply.Status)["details"], 1, "%.300q answered %s", request, reply.Body)
		require.Less(t, len(reply.Body), 2000, "%.300q is echoed", request)
	}
}

func TestNoValueInAnyFieldIsOurFault(t *testing.T) {
	if testing.Short() {
		t.Skip("tries every odd value in every field of every route")
	}
	p := start(t, "-max-subscriptions-per-product=1000")
	f := newFixtures(p)
	for _, o := range operations() {
		if o.public() {
			continue
		}
		t.Run(o.OperationID, func(t *testing.T) {
			s := sampleOf(t, o)
			send := func(path, body string) { requireNoFault(t, f.call(t, p.Token, o.method, path, body), path+" "+body) }
			for _, value := range oddText {
				for _, name := range placeholder.FindAllString(o.path, -1) {
					send(strings.Replace(o.path, name, url.PathEscape(value), 1), s.body)
				}
				for _, parameter := range o.Parameters {
					if parameter.Value.In == "query" {
						send(o.path+"?"+parameter.Value.Name+"="+url.QueryEscape(value), s.body)
					}
				}
				if o.Parameters.GetByInAndName("query", "limit") != nil {
					send(o.path+"?"+url.QueryEscape(value)+"=1", s.body)
				}
			}
			if s.body == "" {
				return
			}
			var body any
			require.NoError(t, json.Unmarshal([]byte(s.body), &body))
			for _, value := range oddJSON {
				for _, changed := range withValue(o.RequestBody.Value.Content["application/json"].Schema.Value, body, json.RawMessage(value)) {
					send(o.path, text(t, changed))
				}
			}
		})
	}

	p.run("headers", func(t *testing.T, c *apptest.Client) {
		// HTTP itself has no room for the NUL.
		for _, value := range oddText[1:] {
			c.Do("GET", events, nil, "Authorization", "Bearer "+value).Expect(http.StatusUnauthorized)
			for _, header := range []string{"Idempotency-Key", "Traceparent", "Tracestate", "Content-Type", "Content-Encoding"} {
				requireNoFault(t, c.Do("POST", events, sampleEvent, header, value), header+": "+value)
			}
		}
	})

	p.run("whatever was taken can be read", func(_ *testing.T, c *apptest.Client) {
		for _, o := range operations() {
			if o.Parameters.GetByInAndName("query", "limit") != nil && !placeholder.MatchString(o.path) {
				c.Do("GET", o.path+"?limit=1000", nil).Expect(http.StatusOK)
			}
		}
	})
}
