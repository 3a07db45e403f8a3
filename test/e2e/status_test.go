package e2e

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// statuses is a subscription's history of them, oldest first.
func statuses(h *apptest.Hookhold, id string) (changes []string) {
	for _, entry := range slices.Backward(h.History(id)) {
		if entry.Action != "EDITED" {
			changes = append(changes, entry.Status+" "+entry.Reason)
		}
	}
	return changes
}

func TestAHealthURLActivatesANewSubscriptionAndReleasesOldestFirst(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	probed := apptest.NewEndpoint(t).Answer(http.StatusServiceUnavailable)
	id := h.Subscribe("shop", endpoint.URL, J{"status": nil, "maxConcurrency": 1})
	require.Equal(t, 0, h.Publish("shop", 99).Notifications)

	h.Patch(id, J{"healthCheckUrl": probed.URL})
	h.PublishRange("shop", 0, 30)
	probed.Take(2)
	require.Len(t, h.Notifications("status=HELD"), 30)
	require.Empty(t, endpoint.All())

	// Some endpoints allow only POST.
	probed.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if a.Method != http.MethodPost {
			w.WriteHeader(http.StatusMethodNotAllowed)
		}
	})
	require.Equal(t, apptest.Range(0, 30), apptest.Numbers(endpoint.Take(30)))
	require.Equal(t, []string{"INACTIVE NOT_ACTIVATED", "SUSPENDED AWAITING_PROBE", "ACTIVE PROBE_SUCCEEDED"}, statuses(h, id))
}

func TestThreeFailedProbesInARowSuspend(t *testing.T) {
	h, endpoint := shop(t)
	probed := apptest.NewEndpoint(t)
	answers, seventh := []int{500, 500, 200, 500, 500, 500}, make(chan struct{})
	probed.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if count := len(probed.All()); count <= len(answers) {
			w.WriteHeader(answers[count-1])
		} else {
			probed.Block(a, seventh)
		}
	})
	id := h.Subscribe("shop", endpoint.URL, J{"healthCheckUrl": probed.URL, "deactivateflag": true})

	probed.Take(7)
	require.Equal(t, []string{"ACTIVE REQUESTED", "SUSPENDED PROBES_FAILED"}, statuses(h, id))
	require.Equal(t, "the health URL answered 500", h.History(id)[0].Detail)
	close(seventh)
	h.AwaitStatus(id, "ACTIVE")
}

func TestAProbeNeverUndoesAPersonsInactive(t *testing.T) {
	h, endpoint := shop(t)
	probed, gate := apptest.NewEndpoint(t), make(chan struct{})
	probed.Handle(func(_ http.ResponseWriter, a apptest.Arrival) { probed.Block(a, gate) })
	id := h.Subscribe("shop", endpoint.URL, J{"status": nil, "healthCheckUrl": probed.URL})
	h.Publish("shop", 1)

	probed.Next()
	h.SetStatus(id, "INACTIVE")
	close(gate)
	h.Patch(id, J{"healthCheckUrl": probed.URL + "/new"})
	// Stopping waits for the probe in flight.
	h.Stop()
	h = h.AddServer()
	require.Equal(t, []string{"SUSPENDED AWAITING_PROBE", "INACTIVE REQUESTED"}, statuses(h, id))
	require.Len(t, h.Notifications("status=HELD"), 1)

	h.SetStatus(id, "ACTIVE")
	require.Equal(t, 1, endpoint.Next().N)
}

func TestProbesAreSharedAmongWorkers(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.AddWorker()
	h.Subscribe("shop", endpoint.URL, J{"healthCheckUrl": endpoint.URL, "deactivateflag": true})
	probes := endpoint.Take(8)
	for i := 1; i < len(probes); i++ {
		require.GreaterOrEqual(t, probes[i].At.Sub(probes[i-1].At), 180*time.Millisecond)
	}
}

func TestRunningOutOfRetriesSuspendsAndATrialResumes(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	id := h.Subscribe("shop", endpoint.Answer(http.StatusBadGateway).URL, retries(2, "20ms", true), J{"maxConcurrency": 1})
	h.Publish("shop", 0)
	require.Equal(t, "RETRIES_EXHAUSTED", h.AwaitStatus(id, "SUSPENDED").StatusReason)
	h.PublishRange("shop", 1, 10)
	require.Len(t, h.Notifications("status=HELD"), 10)
	require.Equal(t, []int{0, 0, 0, 0, 0}, apptest.Numbers(endpoint.Take(5)), "three attempts, then trials of the oldest")

	endpoint.Answer(http.StatusOK)
	h.AwaitNotifications("status=DELIVERED", 10)
	require.Equal(t, []string{"ACTIVE REQUESTED", "SUSPENDED RETRIES_EXHAUSTED", "ACTIVE PROBE_SUCCEEDED"}, statuses(h, id))
}

func TestReleaseRenewsRetryBudgetsAndSkipsTheWait(t *testing.T) {
	h, endpoint := shop(t)
	id := h.Subscribe("shop", endpoint.Answer(http.StatusInternalServerError).URL, retries(1, "1h", false))
	h.PublishRange("shop", 0, 3)
	h.AwaitNotifications("status=RETRYING", 3)
	h.SetStatus(id, "INACTIVE")
	require.Nil(t, h.AwaitNotifications("status=HELD", 3)[0].NextAttemptAt)

	h.SetStatus(id, "ACTIVE")
	apptest.Await(t, "each has failed again", func() bool { return len(h.Failures("")) == 6 })
	require.Len(t, h.Notifications("status=RETRYING"), 3, "on the old budget that was the last attempt")
}

func TestReleaseRampsUp(t *testing.T) {
	h, endpoint := shop(t)
	probed, gate := apptest.NewEndpoint(t).Answer(http.StatusServiceUnavailable), make(chan struct{})
	endpoint.Handle(func(_ http.ResponseWriter, a apptest.Arrival) { endpoint.Block(a, gate) })
	h.Subscribe("shop", endpoint.URL, J{"status": nil, "healthCheckUrl": probed.URL, "deactivateflag": true})
	h.PublishRange("shop", 0, 20)
	probed.Answer(http.StatusOK)

	require.Equal(t, 0, endpoint.Next().N)
	probed.Take(len(probed.All()) + 2)
	require.Len(t, endpoint.All(), 1, "two probes later, the first is still alone")
	gate <- struct{}{}
	require.ElementsMatch(t, []int{1, 2}, apptest.Numbers(endpoint.Take(2)))
}

func TestAHealthyHealthURLWithFailingDeliveriesWaitsLongerEachTime(t *testing.T) {
	h, endpoint := shop(t)
	probed := apptest.NewEndpoint(t)
	id := h.Subscribe("shop", endpoint.Answer(http.StatusInternalServerError).URL, retries(0, "0s", true), J{"healthCheckUrl": probed.URL})
	h.Publish("shop", 1)

	rounds := endpoint.Take(5)
	for i, least := range []time.Duration{180, 360, 720, 1440} {
		require.GreaterOrEqual(t, rounds[i+1].At.Sub(rounds[i].At), least*time.Millisecond)
	}
	h.AwaitStatus(id, "SUSPENDED")
	require.Empty(t, h.Notifications("status=FAILED"))
}

func TestOneThatIsAlwaysRejectedBlocksNothing(t *testing.T) {
	for name, c := range map[string]struct {
		retries   int
		healthURL bool
	}{"with a health URL": {1, true}, "with no retries": {0, true}, "with trials": {1, false}} {
		t.Run(name, func(t *testing.T) {
			h, endpoint := shop(t)
			endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
				if a.N == 13 {
					w.WriteHeader(http.StatusInternalServerError)
				}
			})
			probed, settings := apptest.NewEndpoint(t).Answer(http.StatusServiceUnavailable), J{"maxConcurrency": 1}
			id := h.Subscribe("shop", endpoint.URL, retries(c.retries, "100ms", true), settings)
			h.Publish("shop", 13)
			h.AwaitStatus(id, "SUSPENDED")
			h.PublishRange("shop", 0, 5)
			if c.healthURL {
				h.Patch(id, J{"healthCheckUrl": probed.Answer(http.StatusOK).URL})
			}

			h.AwaitNotifications("status=DELIVERED", 5)
			h.AwaitNotifications("status=FAILED", 1)
			require.Equal(t, "ACTIVE", h.Subscription(id).Status)
		})
	}
}

func TestGoneDeactivatesAndHolds(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	id := h.Subscribe("shop", endpoint.Answer(http.StatusGone).URL, retries(0, "0s", false))
	h.Publish("shop", 1)
	require.Equal(t, "ENDPOINT_GONE", h.AwaitStatus(id, "INACTIVE").StatusReason)
	require.Len(t, h.Notifications("status=HELD"), 1)
	require.Equal(t, 0, h.Publish("shop", 2).Notifications)

	endpoint.Answer(http.StatusOK)
	h.SetStatus(id, "ACTIVE")
	require.Equal(t, 2, h.AwaitNotifications("status=DELIVERED", 1)[0].AttemptCount)
}

func TestDeleteCancelsWhatWaitsAndKeepsTheHistory(t *testing.T) {
	h, endpoint := shop(t)
	id := h.Subscribe("shop", endpoint.URL, retries(3, "1h", false))
	h.Publish("shop", 0)
	h.AwaitNotifications("status=DELIVERED", 1)
	endpoint.Answer(http.StatusInternalServerError)
	h.PublishRange("shop", 1, 4)
	waiting := h.AwaitNotifications("status=RETRYING", 3)

	require.JSONEq(t, `{"status": "successfully deleted"}`, string(h.Do("DELETE", apptest.Webhooks+"/"+id, nil).Expect(http.StatusOK).Body))
	require.Len(t, h.Notifications("status=CANCELLED&webhookId="+id), 3)
	require.Len(t, h.Failures("webhookId="+id), 3)
	require.Equal(t, "DELETED", h.History(id)[0].Action)
	h.Do("GET", apptest.Webhooks+"/"+id, nil).Expect(http.StatusNotFound)
	h.Do("POST", "/v1/notifications/"+waiting[0].NotificationID+"/replay", nil).Expect(http.StatusConflict)

	database := h.Database()
	apptest.Await(t, "what was shown as cancelled is final", func() bool {
		var waiting int
		return database.QueryRow(t.Context(), "SELECT count(due_at) FROM hookhold.notifications").Scan(&waiting) == nil && waiting == 0
	})
	require.NotContains(t, h.Logs(), "level=ERROR")
}

func TestAnEndpointThatDiesUnderLoadHasEverythingHeld(t *testing.T) {
	h, endpoint := shop(t)
	// The first failure comes right after the last success, so that the two are recorded close together.
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if a.N >= 20 {
			w.WriteHeader(http.StatusInternalServerError)
		}
	})
	id := h.Subscribe("shop", endpoint.URL, retries(1, "50ms", true), J{"maxConcurrency": 1})
	h.PublishRange("shop", 0, 40)
	h.AwaitStatus(id, "SUSPENDED")
	require.Len(t, h.Notifications("status=HELD"), 20)
}

func TestASendInFlightAtAReleaseGetsTheFreshBudgetToo(t *testing.T) {
	h, endpoint := shop(t)
	gate := make(chan struct{})
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		endpoint.Block(a, gate)
		w.WriteHeader(http.StatusInternalServerError)
	})
	id := h.Subscribe("shop", endpoint.URL, retries(0, "0s", false))
	h.Publish("shop", 1)
	endpoint.Next()
	h.SetStatus(id, "INACTIVE")
	h.SetStatus(id, "ACTIVE")
	close(gate)
	require.Equal(t, 2, h.AwaitNotifications("status=FAILED", 1)[0].AttemptCount)
}
