package e2e

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

// shopWithLinkedWorker is shop with delivery left to a worker that the test can cut off from the database.
func shopWithLinkedWorker(t *testing.T) (h, worker *apptest.Hookhold, l *link, endpoint *apptest.Endpoint) {
	t.Helper()
	if testing.Short() {
		t.Skip("waits for a lease to end")
	}
	h, endpoint = shop(t, append(patientFlags, "-worker=false")...)
	worker, l = addLinkedWorker(t, h, append(patientFlags, "-worker-lease=9s")...)
	return h, worker, l, endpoint
}

func TestAWorkerThatCannotRenewItsLeaseHangsUpBeforeAnotherSends(t *testing.T) {
	h, _, link, endpoint := shopWithLinkedWorker(t)
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL, J{"maxConcurrency": 1})
	h.PublishRange("shop", 0, 3)
	byFirst := endpoint.Next()

	link.freeze()
	h.AddWorker()
	bySecond := endpoint.Next()
	require.Error(t, byFirst.Context().Err(), "two sends are open at once")
	require.Equal(t, byFirst.NotificationID, bySecond.NotificationID)

	endpoint.Answer(http.StatusOK)
	held.answer(http.StatusOK, bySecond)
	h.AwaitNotifications("status=DELIVERED", 3)
	require.Equal(t, []int{0, 0, 1, 2}, apptest.Numbers(endpoint.All()))
}

func TestTheLateResultOfAWorkerThatLostItsLeaseChangesNothing(t *testing.T) {
	// Each is recorded in its own way: by one statement, by a transaction, and with a change of status.
	for _, status := range []int{http.StatusOK, http.StatusInternalServerError, http.StatusGone} {
		t.Run(http.StatusText(status), func(t *testing.T) {
			h, first, link, endpoint := shopWithLinkedWorker(t)
			id := h.Subscribe("shop", endpoint.URL, retries(0, "0s", false))
			// A lane's first success is saved with its flow, and so would take a transaction too.
			h.Publish("shop", 0)
			endpoint.Next()
			h.AwaitNotifications("status=DELIVERED", 1)
			held := holdRequests(t, endpoint)
			h.Publish("shop", 1)
			byFirst := endpoint.Next()

			thaw := link.freeze()
			held.answer(status, byFirst)
			h.AddWorker()
			bySecond := endpoint.Next()
			thaw()
			first.Stop() // It tries to write its result before it stops.

			require.Empty(t, h.Notification(byFirst.NotificationID).Attempts)
			require.Equal(t, "ACTIVE", h.Subscription(id).Status)
			held.answer(http.StatusOK, bySecond)
			require.Equal(t, 1, h.AwaitNotifications("status=DELIVERED", 2)[0].AttemptCount)
		})
	}
}

// A firewall that forgets its connections leaves them all open and silent, while new ones work.
func TestConnectionsThatGoSilentDoNotCostAWorkerItsLease(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for connections to time out")
	}
	h, endpoint := shop(t, "-worker=false", "-delivery-timeout=5m")
	proxy := pgtest.NewProxy(t, h.DatabaseURL)
	worker := apptest.StartOn(t, proxy.URL, config.Worker, "-delivery-timeout=5m", "-worker-lease=15s")
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL)
	h.Publish("shop", 0)
	open := endpoint.Next()

	proxy.Silence()
	renewed := ask[string](t, h.DatabaseURL, "SELECT (now() + interval '16 s')::text")
	awaitSQL(t, h, "a heartbeat has got through", "EXISTS (SELECT FROM hookhold.heartbeats WHERE lease_until > '"+renewed+"')")
	require.NotContains(t, worker.Logs(), "could not renew its lease")

	held.answer(http.StatusOK, open)
	h.AwaitNotifications("status=DELIVERED", 1)
	require.Len(t, endpoint.All(), 1)
	proxy.Cut() // Or the worker's stop would wait for the rest of them to time out.
}
