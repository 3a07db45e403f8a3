package e2e

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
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

func TestTheLateResultsOfAWorkerThatLostItsLeaseChangeNothing(t *testing.T) {
	h, first, link, endpoint := shopWithLinkedWorker(t)
	held := holdRequests(t, endpoint)
	// One result would end its notification, and the other would deactivate its subscription.
	answers := map[string]int{"/failing": http.StatusInternalServerError, "/gone": http.StatusGone}
	var ids []string
	for path := range answers {
		ids = append(ids, h.Subscribe("shop", endpoint.URL+path, retries(0, "0s", false)))
	}
	h.Publish("shop", 0)
	byFirst := endpoint.Take(len(answers))

	thaw := link.freeze()
	for _, a := range byFirst {
		held.answer(answers[a.URL.Path], a)
	}
	h.AddWorker()
	bySecond := endpoint.Take(len(answers))
	thaw()
	first.Stop() // It tries to write its results before it stops.

	require.Empty(t, h.Failures(""))
	for _, id := range ids {
		require.Equal(t, "ACTIVE", h.Subscription(id).Status)
	}
	held.answer(http.StatusOK, bySecond...)
	for _, n := range h.AwaitNotifications("status=DELIVERED", len(answers)) {
		require.Equal(t, 1, n.AttemptCount)
	}
}
