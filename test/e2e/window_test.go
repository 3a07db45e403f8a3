package e2e

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestTheWindowGrowsWithEachSuccessAndHalvesWhenTheEndpointStruggles(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	const limit = 6
	held := holdRequests(t, endpoint)
	id := h.Subscribe("shop", endpoint.URL, J{"maxConcurrency": limit}, retries(1, "1h", false))
	// After a release the window is one.
	h.SetStatus(id, "INACTIVE")
	h.SetStatus(id, "ACTIVE")
	h.PublishRange("shop", 0, 40)
	sent := 0
	takeWindow := func(size int) []apptest.Arrival {
		t.Helper()
		open := endpoint.Take(size)
		settle()
		sent += size
		require.Equal(t, sent, len(endpoint.All()), "the window should be %d", size)
		return open
	}

	for _, size := range []int{1, 2, 4} {
		held.answer(http.StatusOK, takeWindow(size)...)
	}
	open := takeWindow(limit)
	held.answer(http.StatusServiceUnavailable, open[0])
	h.AwaitNotifications("status=RETRYING", 1)
	// A refusal of one notification says nothing of the endpoint's load, so it leaves the window as it is.
	held.answer(http.StatusBadRequest, open[1:]...)
	takeWindow(limit / 2)
}

func TestAtMostThreeWindowsAreSentAndNotRecorded(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	const window, count = 2, 30
	h.Subscribe("shop", endpoint.URL, J{"maxConcurrency": window})
	recording := begin(t, h)
	_, err := recording.Exec(t.Context(), "LOCK hookhold.attempts IN SHARE MODE")
	require.NoError(t, err)

	h.PublishRange("shop", 0, count)
	endpoint.Take(3 * window)
	settle()
	require.Equal(t, 3*window, len(endpoint.All()))

	require.NoError(t, recording.Rollback(t.Context()))
	h.AwaitNotifications("status=DELIVERED", count)
	require.ElementsMatch(t, apptest.Range(0, count), apptest.Numbers(endpoint.All()))
}
