package e2e

import (
	"encoding/json"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

type replay struct {
	ReplayID, State          string
	Total, Replayed, Skipped int
}

func startReplay(h *apptest.Hookhold, request J) replay {
	h.T.Helper()
	if request["since"] == nil {
		request["since"] = "2020-01-01T00:00:00Z"
	}
	return apptest.Read[replay](h.Do("POST", "/v1/replays", request), http.StatusAccepted)
}

func (r replay) read(h *apptest.Hookhold) replay {
	h.T.Helper()
	return apptest.Read[replay](h.Do("GET", "/v1/replays/"+r.ReplayID, nil), http.StatusOK)
}

// await gives the total, the replayed and the skipped of the finished replay.
func (r replay) await(h *apptest.Hookhold) [3]int {
	h.T.Helper()
	apptest.Await(h.T, "the replay is complete", func() bool { r = r.read(h); return r.State == "COMPLETED" })
	return [3]int{r.Total, r.Replayed, r.Skipped}
}

func TestBulkReplayPicksByTimeAndStatus(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if a.N%2 == 1 && a.RetryNumber == 0 {
			w.WriteHeader(http.StatusInternalServerError)
		}
	})
	id := h.Subscribe("shop", endpoint.URL, retries(0, "0s", false))
	h.PublishRange("shop", 0, 4)
	since := time.Now()
	h.PublishRange("shop", 4, 8)
	until := time.Now()
	h.PublishRange("shop", 8, 12)
	endpoint.Take(12)
	h.AwaitNotifications("status=FAILED", 6)
	h.AwaitNotifications("status=DELIVERED", 6)

	require.Equal(t, [3]int{2, 2, 0}, startReplay(h, J{"webhookId": id, "since": since, "until": until}).await(h))
	require.ElementsMatch(t, []int{5, 7}, apptest.Numbers(endpoint.Take(2)))
	require.Equal(t, [3]int{4, 4, 0}, startReplay(h, J{"webhookId": id, "until": since, "status": []string{"FAILED", "DELIVERED"}}).await(h))
	require.ElementsMatch(t, apptest.Range(0, 4), apptest.Numbers(endpoint.Take(4)))
	shown := apptest.All[json.RawMessage](h.Client, "/v1/replays?")[0]
	h.Do("POST", "/v1/replays", string(shown)).Expect(http.StatusAccepted)
	h.Do("POST", "/v1/replays", J{"webhookId": id, "since": since, "status": "HELD"}).Refused(http.StatusBadRequest, "status")
	h.Do("POST", "/v1/replays", J{"webhookId": id, "since": until, "until": since}).Refused(http.StatusBadRequest, "since")
}

func TestMissedEventsAreSentOnceAndOnlyFromWithinScope(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.Organization("stays", "shop")
	h.Organization("leaves", "shop")
	h.Organization("joins", "")
	h.Publish("shop", 0)
	id := h.Subscribe("shop", endpoint.Answer(http.StatusInternalServerError).URL, retries(0, "0s", false), J{"filter": "payload.n != 5"})
	h.Publish("leaves", 1)
	h.AwaitNotifications("status=FAILED", 1)
	endpoint.Answer(http.StatusOK).Next()

	h.SetStatus(id, "INACTIVE")
	h.Publish("stays", 2)
	h.Publish("leaves", 3)
	h.Publish("joins", 4)
	h.Publish("stays", 5)
	h.Publish("stays", 6, J{"eventType": "invoicing.customer.invoice.send"})
	h.Publish("shop", 7)
	h.SetStatus(id, "ACTIVE")
	h.Do("PATCH", "/v1/organizations/leaves", J{"parentId": nil}).Expect(http.StatusOK)
	h.Do("PATCH", "/v1/organizations/joins", J{"parentId": "shop"}).Expect(http.StatusOK)

	require.Equal(t, [3]int{5, 2, 3}, startReplay(h, J{"webhookId": id, "includeMissed": true}).await(h))
	require.Equal(t, [3]int{3, 0, 3}, startReplay(h, J{"webhookId": id, "includeMissed": true}).await(h))
	h.AwaitNotifications("status=DELIVERED", 2)
	require.ElementsMatch(t, []int{1, 2, 7}, apptest.Numbers(endpoint.All()))
}

func TestAReplayYieldsToLiveTrafficAndSurvivesItsWorker(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	first := h.AddWorker()
	id := h.Subscribe("shop", endpoint.URL, J{"status": "INACTIVE", "maxConcurrency": 2})
	const missed, live = 200, 1000
	h.PublishRange("shop", 0, missed)
	h.SetStatus(id, "ACTIVE")
	gate := make(chan struct{})
	endpoint.Handle(func(_ http.ResponseWriter, a apptest.Arrival) { endpoint.Block(a, gate) })

	r := startReplay(h, J{"webhookId": id, "includeMissed": true})
	endpoint.Next()
	h.Publish("shop", live)
	require.Equal(t, replay{r.ReplayID, "RUNNING", missed, 8, 0}, r.read(h))
	close(gate)
	first.Stop()
	h.AddWorker()
	h.AddWorker()

	require.Equal(t, [3]int{missed, missed, 0}, r.await(h))
	h.AwaitNotifications("status=DELIVERED", missed+1)
	arrived := apptest.Numbers(endpoint.All())
	require.ElementsMatch(t, append(apptest.Range(0, missed), live), arrived)
	require.Less(t, slices.Index(arrived, live), missed/2)
}

func TestHistoryIsPurgedButNothingUndelivered(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t, "-retention=1s")
	down := apptest.NewEndpoint(t).Answer(http.StatusInternalServerError)
	h.Subscribe("shop", endpoint.URL)
	h.Subscribe("shop", endpoint.URL, J{"status": "INACTIVE"})
	h.Subscribe("shop", down.URL, J{"filter": "payload.n == 1"}, retries(0, "0s", false))
	h.Subscribe("shop", down.URL, J{"filter": "payload.n == 2"}, retries(1, "1h", false))
	h.Subscribe("shop", down.URL, J{"filter": "payload.n == 3", "status": nil, "healthCheckUrl": down.URL})
	// More than one step's worth.
	h.PublishRange("shop", 0, 1000)
	h.PublishRange("shop", 1000, 1100)
	endpoint.Take(1100)

	apptest.Await(t, "only what is undelivered is left", func() bool { return len(events(h, "")) == 3 })
	var left []string
	for _, n := range h.AwaitNotifications("", 3) {
		left = append(left, n.Status)
	}
	require.Equal(t, []string{"HELD", "RETRYING", "FAILED"}, left)
	var attempts, misses int
	require.NoError(t, h.Database().QueryRow(t.Context(), "SELECT (SELECT count(*) FROM hookhold.attempts), (SELECT count(*) FROM hookhold.misses)").Scan(&attempts, &misses))
	require.Equal(t, [2]int{2, 3}, [2]int{attempts, misses})
}

func TestWhatIsHeldTooLongFailsIntoTheLog(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t, "-hold-limit=1s")
	probed := apptest.NewEndpoint(t).Answer(http.StatusServiceUnavailable)
	id := h.Subscribe("shop", endpoint.URL, J{"status": nil, "healthCheckUrl": probed.URL, "ordered": true})
	published := time.Now()
	h.PublishRange("shop", 0, 3)
	h.AwaitNotifications("status=FAILED", 3)
	failure := h.Failures("")[2]
	require.Contains(t, failure.Detail, "hold limit")
	require.GreaterOrEqual(t, failure.AttemptedAt.Sub(published), time.Second)

	h.SetStatus(id, "ACTIVE")
	startReplay(h, J{"webhookId": id})
	require.Equal(t, []int{0, 1, 2}, apptest.Numbers(endpoint.Take(3)))
}

func TestErasingAPayloadLeavesNoCopyAndCancelsWhatWaits(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if a.N == 0 {
			http.Error(w, string(a.Body), http.StatusBadRequest)
		}
	})
	h.Subscribe("shop", endpoint.URL, retries(1, "1h", false), J{"ordered": true})
	id := h.Publish("shop", 0, J{"payload": J{"name": "personal data"}}).EventID
	h.Publish("shop", 1)
	notification := h.AwaitNotifications("status=RETRYING", 1)[0].NotificationID
	shown := func() string {
		return string(h.Do("GET", "/v1/events/"+id, nil).Expect(http.StatusOK).Body) + string(h.Do("GET", "/v1/notifications/"+notification, nil).Body)
	}
	require.Contains(t, shown(), "personal data")

	require.JSONEq(t, `{"eventId": "`+id+`", "cancelled": 1}`, string(h.Do("DELETE", "/v1/events/"+id+"/payload", nil).Expect(http.StatusOK).Body))
	require.NotContains(t, shown(), "personal data")
	require.Equal(t, "CANCELLED", h.Notification(notification).Status)
	h.Do("POST", "/v1/notifications/"+notification+"/replay", nil).Expect(http.StatusConflict)
	require.Equal(t, []int{0, 1}, apptest.Numbers(endpoint.Take(2)), "the one behind it goes out")
}

func TestAnAnswerThatComesAfterTheErasureIsNotKept(t *testing.T) {
	h, endpoint := shop(t)
	gate := make(chan struct{})
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		endpoint.Block(a, gate)
		http.Error(w, string(a.Body), http.StatusBadRequest)
	})
	h.Subscribe("shop", endpoint.URL)
	id := h.Publish("shop", 0).EventID
	endpoint.Next()
	h.Do("DELETE", "/v1/events/"+id+"/payload", nil).Expect(http.StatusOK)
	close(gate)
	apptest.Await(t, "it is recorded", func() bool { return len(h.Failures("status=CANCELLED")) == 1 })
	require.Empty(t, h.Failures("")[0].ResponseBody)
}
