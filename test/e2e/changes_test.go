package e2e

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// The worker misses the NOTIFY of the change, so it can learn of it only when it records a result.
func TestWhatWasReadAheadIsNotSentAfterAChange(t *testing.T) {
	const count = 4
	for name, c := range map[string]struct {
		change func(h *apptest.Hookhold, id, url string)
		// What becomes of those that were read ahead.
		status string
		count  int
	}{
		"a new URL":    {func(h *apptest.Hookhold, id, url string) { h.Patch(id, J{"webhookUrl": url}) }, "DELIVERED", count - 1},
		"deactivation": {func(h *apptest.Hookhold, id, _ string) { h.SetStatus(id, "INACTIVE") }, "HELD", count},
		"deletion": {func(h *apptest.Hookhold, id, _ string) {
			h.Do("DELETE", apptest.Webhooks+"/"+id, nil).Expect(http.StatusOK)
		}, "CANCELLED", count},
	} {
		t.Run(name, func(t *testing.T) {
			h, endpoint := shopWithDeafWorker(t)
			held := holdRequests(t, endpoint)
			id := h.Subscribe("shop", endpoint.URL, J{"maxConcurrency": 1}, retries(1, "1h", false))
			h.PublishRange("shop", 0, count)
			first := endpoint.Next()

			c.change(h, id, apptest.NewEndpoint(t).URL)
			// A failure keeps its place in the window until it is recorded. A success would not.
			held.answer(http.StatusBadRequest, first)
			apptest.Await(t, "the failure is recorded", func() bool { return len(h.Failures("")) == 1 })
			settle()
			require.Equal(t, []int{0}, apptest.Numbers(endpoint.All()))
			h.AwaitNotifications("status="+c.status, c.count)
		})
	}
}

// The worker misses the NOTIFY of the change and has no result to record, so it can learn of it only when it reads the event.
func TestAnEventPublishedAfterAChangeIsSentUnderIt(t *testing.T) {
	h, endpoint := shopWithDeafWorker(t)
	holdRequests(t, endpoint)
	id := h.Subscribe("shop", endpoint.URL+"/old")
	h.Publish("shop", 0)
	endpoint.Next()

	h.Patch(id, J{"webhookUrl": endpoint.URL + "/new"})
	h.Publish("shop", 1)
	require.Equal(t, "/new", endpoint.Next().URL.Path)
}

func TestWhatWasReadAheadIsNotSentAfterAResultThatDeactivates(t *testing.T) {
	h, endpoint := shop(t)
	h.Subscribe("shop", endpoint.Answer(http.StatusGone).URL, J{"maxConcurrency": 1})
	h.PublishRange("shop", 0, 4)
	h.AwaitNotifications("status=HELD", 4)
	settle()
	require.Equal(t, []int{0}, apptest.Numbers(endpoint.All()))
}

func TestAnErasedPayloadThatWasReadAheadIsNotSent(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	catchUp := witness(t, h)
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL, J{"maxConcurrency": 1})
	receipts := h.PublishRange("shop", 0, 3)
	first := endpoint.Next()

	h.Do("DELETE", "/v1/events/"+receipts[1].EventID+"/payload", nil).Expect(http.StatusOK)
	catchUp()
	held.answer(http.StatusOK, first)
	require.Equal(t, 2, endpoint.Next().N)
}

// Each edit is the only change since a publish, so the server still remembers the route as it was.
func TestAnEditReroutesTheNextEventOnAnotherServer(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	other := h.AddServer()
	orders := putOrders(h, "integer")
	for name, edit := range map[string]func(id string){
		"status":   func(id string) { other.SetStatus(id, "INACTIVE") },
		"filter":   func(id string) { other.Patch(id, J{"filter": "payload.n < 0"}) },
		"products": func(id string) { other.Patch(id, orders) },
		"deletion": func(id string) { other.Do("DELETE", apptest.Webhooks+"/"+id, nil).Expect(http.StatusOK) },
	} {
		for _, publisher := range []*apptest.Client{h.Client, h.Key("publisher", "shop")} {
			id := other.Subscribe("shop", endpoint.URL)
			require.Equal(t, 1, publisher.Publish("shop", 0).Notifications, name)
			edit(id)
			require.Zero(t, publisher.Publish("shop", 0).Notifications, name)
		}
	}
}

func TestAChangeOfStatusWritesNoNotification(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	worker := h.AddWorker()
	id := h.Subscribe("shop", endpoint.Answer(http.StatusBadRequest).URL, retries(1, "1h", false))
	h.PublishRange("shop", 0, 2)
	h.AwaitNotifications("status=RETRYING", 2)
	worker.Stop()
	h.PublishRange("shop", 2, 4)

	database := h.Database()
	rowVersions := func() (versions []string) {
		require.NoError(t, database.QueryRow(t.Context(), "SELECT array_agg(xmin::text ORDER BY id) FROM hookhold.notifications").Scan(&versions))
		return versions
	}
	before := rowVersions()
	requireShown := func(status string, count int) {
		t.Helper()
		require.Len(t, h.Notifications("status="+status), count)
		require.Equal(t, before, rowVersions())
	}

	h.SetStatus(id, "INACTIVE")
	requireShown("HELD", 4)
	h.SetStatus(id, "ACTIVE")
	requireShown("HELD", 0)
	h.Do("DELETE", apptest.Webhooks+"/"+id, nil).Expect(http.StatusOK)
	requireShown("CANCELLED", 4)
}

func TestAnOpenTransactionThatPublishedBlocksNobody(t *testing.T) {
	h, endpoint := shop(t)
	id := h.Subscribe("shop", endpoint.URL)
	open := begin(t, h)
	publishIn(t, open, apptest.EventType, `{"n": 0}`, "key")

	// Not even one who uses the same idempotency key.
	rival := begin(t, h)
	_, err := rival.Exec(t.Context(), "SET LOCAL lock_timeout = '30s'")
	require.NoError(t, err)
	publishIn(t, rival, apptest.EventType, `{"n": 0}`, "key")
	require.NoError(t, rival.Commit(t.Context()))
	require.Equal(t, 0, endpoint.Next().N)

	h.Organization("group", "")
	h.Do("PATCH", "/v1/organizations/shop", J{"parentId": "group"}).Expect(http.StatusOK)
	h.Patch(id, J{"webhookUrl": endpoint.URL + "/new"})
	h.Publish("shop", 1)
	require.Equal(t, 1, endpoint.Next().N)
	h.Do("DELETE", apptest.Webhooks+"/"+id, nil).Expect(http.StatusOK)
	require.NoError(t, open.Commit(t.Context()))
}
