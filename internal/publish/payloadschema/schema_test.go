package payloadschema

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

const order = `{"type": "object", "required": ["items"], "properties": {"items": {"items": {"$ref": "#/$defs/item"}}},
	"$defs": {"item": {"properties": {"price": {"type": "number", "multipleOf": 0.01}, "0": {"type": "string"}}}}}`

func TestValidateNamesThePath(t *testing.T) {
	require.NoError(t, Validate([]byte(order), []byte(`{"items": [{"price": 19.99}]}`)))
	for payload, want := range map[string]string{
		`{}`:                                 "payload: does not match the event type's schema: missing property 'items'",
		`{"items": [{}, {"price": "1"}]}`:    "payload.items[1].price: does not match the event type's schema: got string, want number",
		`{"items": [{"0": 1}]}`:              "payload.items[0].0: ",
		`{"items": [{"price": 1e99999999}]}`: "payload: has a number that is too long",
	} {
		require.ErrorContains(t, Validate([]byte(order), []byte(payload)), want)
	}
}

func TestCheckRefusesABadSchema(t *testing.T) {
	require.NoError(t, Check([]byte(`{"$schema": "http://json-schema.org/draft-07/schema#", "type": "object"}`)))
	require.ErrorContains(t, Check([]byte(`{"properties": {"a": {"type": "integr"}}}`)), "schema.properties.a.type: is not valid JSON Schema")
	require.ErrorContains(t, Check([]byte(`{"$ref": "#/$defs/missing"}`)), "schema: cannot be used")
	require.ErrorContains(t, Check([]byte(`7`)), "schema: ")
}

func TestNothingIsLoaded(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a reference was fetched") }))
	defer server.Close()
	file := filepath.Join(t.TempDir(), "schema.json")
	require.NoError(t, os.WriteFile(file, []byte(`{}`), 0o600))
	for _, text := range []string{`{"$ref": "` + server.URL + `"}`, `{"$schema": "` + server.URL + `"}`, `{"$ref": "file://` + file + `"}`} {
		require.ErrorContains(t, Check([]byte(text)), "are not loaded", text)
	}
}
