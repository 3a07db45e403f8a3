package lenient_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/lenient"
)

func nested(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }

func TestRawMessageKeepsItsBytes(t *testing.T) {
	for _, raw := range []string{
		`null`, `1.500E+3`, `" a "`, "{ \"b\" :1,\n\"a\":2,\"a\":3 }", `["\u0000","\ud800","\/é<"]`,
		nested(100), `"\"` + nested(200) + `"`, "[" + strings.Repeat("{},", 200) + "{}]",
	} {
		text := []byte(`{"child":{"payload": ` + raw + ` }}`)
		var got body
		require.NoError(t, lenient.Decode(text, &got), raw)
		clear(text)
		require.Equal(t, raw, string(got.Child.Payload))
		require.NoError(t, lenient.CheckValue([]byte(raw)))
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct{ text, field, reason string }{
		{`{"payload":` + nested(101) + `}`, "payload", "more than 100 levels"},
		{`{"payload":["\\",` + nested(100) + `]}`, "payload", "more than 100 levels"},
		{`{"payload":` + strings.Repeat(`{"a":`, 1<<20), "payload", "more than 100 levels"},
		{`{"createdOn":` + nested(1<<20) + `}`, "createdOn", "more than 100 levels"},
		{`{"anything":` + nested(1<<20) + `}`, "anything" + strings.Repeat("[0]", 99), "more than 100 levels"},
		{strings.Repeat(`{"child":`, 1<<20), strings.Repeat("child.", 99) + "child", "more than 100 levels"},
		{`{"products":[` + strings.Repeat("{},", 2000) + `{}]}`, "products", "more than 2000 items"},
		{`{"scope":{"scopeData":"` + strings.Repeat("a,", 2000) + `a"}}`, "scope.scopeData", "more than 2000 items"},
	} {
		e := refused(t, c.text)
		require.Equal(t, c.field, e.Field)
		require.Contains(t, e.Reason, c.reason)
		require.Equal(t, strings.Contains(e.Reason, "items"), e.TooLarge)
	}
}

func TestCheckValueRefuses(t *testing.T) {
	for raw, reason := range map[string]string{
		"": "is empty", "1 2": "more follows", "{": "ends early", "\uFEFF{}": "invalid JSON",
		"\"\xff\"": "invalid UTF-8", nested(101): "more than 100 levels",
	} {
		require.ErrorContains(t, lenient.CheckValue([]byte(raw)), reason, raw)
	}
}

func FuzzDecode(f *testing.F) {
	for _, text := range []string{
		`{"name":" a ","count":"3.0","rate":1e3,"ordered":"TRUE","wait":"1h","when":"2026-01-31t23:59:60.5+0100"}`,
		`{"products":[{"eventTypes":["a"]}],"headers":{"a":1},"scope":{"scopeData":"a,b"},"note":null,"anything":[{}]}`,
		`{"payload": {"a":"\ud800", "a":[1.0]} ,"child":{}}`, `[1,"\u0000"]`, "\xff\xfe{\x00}\x00", nested(101),
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		original := string(data)
		var got body
		if err := lenient.Decode(data, &got); err != nil {
			require.ErrorAs(t, err, new(*lenient.Error))
		} else {
			text, err := lenient.Text(data)
			require.NoError(t, err)
			require.True(t, json.Valid(text))
			require.True(t, bytes.Contains(text, got.Payload))
			require.NotContains(t, got.Name, "\x00")
		}
		if lenient.CheckValue(data) == nil {
			require.True(t, json.Valid(data))
			require.NoError(t, lenient.Decode([]byte(`{"payload":`+original+`}`), &got))
			require.Equal(t, strings.Trim(original, " \t\r\n"), string(got.Payload))
		}
		require.Equal(t, original, string(data))
	})
}

func BenchmarkDecodeEvent(b *testing.B) {
	item := `{"sku":"A-10023","description":"Espresso beans, dark roast, 1 kg","quantity":2,"amount":"24.50"}`
	text := []byte(`{"organizationId":"merchant-17","eventType":"payments.captured","eventDate":"2026-01-31T09:30:00Z",` +
		`"idempotencyKey":"order-1001","payload":{"items":[` + strings.Repeat(item+",", 8) + item + `]}}`)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		var event struct {
			OrganizationID string          `json:"organizationId"`
			EventType      string          `json:"eventType"`
			EventDate      time.Time       `json:"eventDate"`
			IdempotencyKey string          `json:"idempotencyKey"`
			Payload        json.RawMessage `json:"payload"`
		}
		if err := lenient.Decode(text, &event); err != nil {
			b.Fatal(err)
		}
	}
}
