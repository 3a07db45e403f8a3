package api_test

import (
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

const (
	events = "/v1/events"
	batch  = "/v1/events/batch"
)

func eventWith(payload string) string {
	return `{"organizationId": "rival", "eventType": "` + apptest.EventType + `", "payload": ` + payload + `}`
}

func batchOf(events ...string) string { return `{"events": [` + strings.Join(events, ",") + `]}` }

func nested(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }

// sized is a JSON value of exactly this many bytes.
func sized(bytes int) string { return `"` + strings.Repeat("x", bytes-2) + `"` }

func TestPublishing(t *testing.T) {
	p := start(t)
	p.Subscribe("reseller", p.endpoint.URL)
	p.Subscribe("shop", p.endpoint.URL)
	stored := p.fingerprint()

	p.run("gives a receipt for an event that can be read back", func(t *testing.T, c *apptest.Client) {
		labels := J{"idempotencyKey": "k1", "orderingKey": "o", "recordId": "inv-7", "objectType": "Invoice", "subType": "Paid", "source": "billing"}
		receipt := c.Publish("till", 7, labels, J{"eventDate": "2025-03-01T01:30:00.25+02:00"})
		require.Equal(t, 2, receipt.Notifications)
		event := get(c, events+"/"+receipt.EventID)
		requireFields(t, event, labels)
		requireFields(t, event, J{
			"organizationId": "till", "productId": apptest.Product, "eventType": apptest.EventType,
			"payload": J{"n": 7}, "eventDate": "2025-02-28T23:30:00.25Z", "notifications": 2,
		})
		require.WithinDuration(t, time.Now(), timeAt(t, get(c, events+"/"+c.Publish("till", 8).EventID), "eventDate"), time.Minute)
	})

	p.run("gives a batch its receipts in order", func(t *testing.T, c *apptest.Client) {
		request := J{"events": []J{apptest.NewEvent("shop", 0), apptest.NewEvent("rival", 1), apptest.NewEvent("reseller", 2)}}
		receipts := apptest.Read[apptest.Page[apptest.Receipt]](c.Do("POST", batch, request), http.StatusAccepted).Items
		require.Len(t, receipts, 3)
		for i, count := range []int{2, 0, 1} {
			require.Equal(t, count, receipts[i].Notifications)
			requireFields(t, get(c, events+"/"+receipts[i].EventID), J{"payload.n": i})
		}
	})

	p.run("answers a repeat as it did the first time", func(t *testing.T, c *apptest.Client) {
		key := J{"idempotencyKey": "k2"}
		first := c.Publish("shop", 1, key)
		before := stored(t)
		repeat := c.Do("POST", events, apptest.NewEvent("shop", 1), "Idempotency-Key", "k2")
		require.Equal(t, first, apptest.Read[apptest.Receipt](repeat, http.StatusAccepted))
		c.Do("POST", events, apptest.NewEvent("shop", 2, key)).Refused(http.StatusConflict, "idempotencyKey")
		require.Equal(t, before, stored(t))
		require.NotEqual(t, first.EventID, c.Publish("till", 1, key).EventID)
	})

	p.run("stores none of a batch with one bad event", func(t *testing.T, c *apptest.Client) {
		bound, before := c.Key("publisher", "shop"), stored(t)
		after := func(bad J) J { return J{"events": []J{apptest.NewEvent("shop", 0), apptest.NewEvent("shop", 1, bad)}} }
		c.Do("POST", batch, after(J{"organizationId": "nobody"})).Refused(http.StatusBadRequest, "events[1].organizationId")
		c.Do("POST", batch, after(J{"eventType": "no.such.type"})).Refused(http.StatusBadRequest, "events[1].eventType")
		c.Do("POST", batch, after(J{"payload": nil})).Refused(http.StatusBadRequest, "events[1].payload")
		c.Do("POST", batch, after(J{"eventDate": "noon"})).Refused(http.StatusBadRequest, "events[1].eventDate")
		hidden := bound.Do("POST", batch, after(J{"organizationId": "rival"})).Expect(http.StatusNotFound)
		unknown := bound.Do("POST", batch, after(J{"organizationId": "nobody"})).Expect(http.StatusNotFound)
		require.Equal(t, string(unknown.Body), string(hidden.Body), "a bound key must not learn who else exists")
		require.Equal(t, before, stored(t))
	})

	p.run("refuses what is just over a limit", func(t *testing.T, c *apptest.Client) {
		before := stored(t)
		c.Do("POST", events, eventWith(sized(1<<20+1))).Refused(http.StatusRequestEntityTooLarge, "payload")
		c.Do("POST", batch, batchOf(eventWith(sized(1<<20+1)))).Refused(http.StatusRequestEntityTooLarge, "events[0].payload")
		c.Do("POST", batch, batchOf(slices.Repeat([]string{eventWith("1")}, 1001)...)).Refused(http.StatusRequestEntityTooLarge, "events")
		for _, depth := range []int{101, 100_000} {
			require.Contains(t, c.Do("POST", events, eventWith(nested(depth))).Refused(http.StatusBadRequest, "payload"), "100 levels")
		}
		require.Equal(t, before, stored(t))
	})

	p.run("takes what is just within it", func(t *testing.T, c *apptest.Client) {
		for _, payload := range []string{sized(1 << 20), nested(100), `{"big":1e999,"nul":"\u0000","nul":"\ud800"}`, "false"} {
			receipt := apptest.Read[apptest.Page[apptest.Receipt]](c.Do("POST", batch, batchOf(eventWith(payload))), http.StatusAccepted).Items[0]
			require.True(t, strings.Contains(string(fetch(t, c, "GET", events+"/"+receipt.EventID, nil).Body), `"payload":`+payload))
			c.Do("POST", events, eventWith(payload)).Expect(http.StatusAccepted)
		}
		require.Len(t, c.PublishRange("rival", 0, 1000), 1000)
	})

	p.run("bounds a body whose length is not declared", func(t *testing.T, c *apptest.Client) {
		for _, route := range []struct {
			path, body    string
			limit, status int
		}{
			{batch, batchOf(eventWith("1")), 16 << 20, http.StatusAccepted},
			{organizations, `{"organizationId": "roomy"}`, 256 << 10, http.StatusCreated},
		} {
			padded := func(size int) io.Reader {
				return io.MultiReader(strings.NewReader(route.body), strings.NewReader(strings.Repeat(" ", size-len(route.body))))
			}
			require.Equal(t, http.StatusRequestEntityTooLarge, fetch(t, c, "POST", route.path, padded(route.limit+1)).Status)
			require.Equal(t, route.status, fetch(t, c, "POST", route.path, padded(route.limit)).Status)
		}
	})
}

// fetch is for what the checking client cannot do: stream a body, or read a number that no float holds.
func fetch(t *testing.T, c *apptest.Client, method, path string, body io.Reader) apptest.Reply {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, c.URL+path, body)
	require.NoError(t, err)
	request.Header.Set("Authorization", "Bearer "+c.Token)
	transport := &http.Transport{}
	defer transport.CloseIdleConnections()
	response, err := transport.RoundTrip(request)
	require.NoError(t, err)
	defer response.Body.Close()
	raw, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	return apptest.Reply{Status: response.StatusCode, Header: response.Header, Body: raw}
}
