package expr

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMatch(t *testing.T) {
	event := NewEvent("shop", "order.paid", []byte(`{"total": 10.50, "count": 3, "id": 9007199254740993, "tags": ["a", "b"], "note": null,
		"many": [`+strings.Repeat("1,", 300)+`1]}`))
	for expression, want := range map[string]bool{
		`payload.total > 10 && payload.count == 3.0`:              true,
		`payload.count % 2 == 0`:                                  false,
		`payload.id == 9007199254740993`:                          true,
		`payload.id == 9007199254740992`:                          false,
		`"b" in payload.tags && payload.note == null`:             true,
		`has(payload.missing) && payload.missing > 1`:             false,
		`payload.?missing.orValue(5) == 5`:                        true,
		`eventType.endsWith(".paid") && organizationId == "shop"`: true,
	} {
		got, err := event.Match(expression)
		require.NoError(t, err, expression)
		require.Equal(t, want, got, expression)
	}
	for expression, why := range map[string]string{
		`payload.many.map(a, payload) == payload.many.map(a, payload)`: "reads too much",
		`payload.missing > 1`: "no such key: missing",
		`payload.count`:       "gave a int",
		`payload.many.all(a, payload.many.all(b, payload.many.all(c, a == c)))`: "cost limit",
	} {
		got, err := event.Match(expression)
		require.ErrorContains(t, err, why)
		require.False(t, got)
	}
}

func TestCheck(t *testing.T) {
	for expression, why := range map[string]string{
		`payload.total >`:                        "line 1, column 16",
		`eventType.matches("(a|b){900}")`:        "exceeds",
		`total > 1`:                              "undeclared reference to 'total'",
		`eventType`:                              "must give true or false",
		`eventType.matches("(")`:                 "invalid matches argument",
		strings.Repeat("true && ", 300) + "true": "exceeds limit",
		strings.Repeat("(", 500) + "true":        "recursion",
	} {
		require.ErrorContains(t, Check(expression), why)
	}
}
