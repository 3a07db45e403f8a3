package e2e

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"
)

// In these tests the lane is busy when work is written for it, and has found nothing more to do by the time that work commits.

func TestAnEventThatCommitsAfterItsLaneWentIdleIsSent(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL)
	h.Publish("shop", 0)
	first := endpoint.Next()

	commit := publishLate(t, h, 1)
	held.answer(http.StatusOK, first)
	h.AwaitNotifications("status=DELIVERED", 1)
	settle()
	commit.release()
	require.Equal(t, 1, endpoint.Next().N)
}

func TestAnEventThatCommitsLongAfterLaterOnesWereDeliveredIsSent(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL)
	h.Publish("shop", 0)
	first := endpoint.Next()

	const late, later = 99, 4
	commit := publishLate(t, h, late)
	endpoint.Answer(http.StatusOK)
	held.answer(http.StatusOK, first)
	for n := 1; n <= later; n++ {
		h.Publish("shop", n)
		require.Equal(t, n, endpoint.Next().N)
		settle()
	}
	h.AwaitNotifications("status=DELIVERED", 1+later)
	commit.release()
	require.Equal(t, late, endpoint.Next().N)
}

func TestAReplayThatCommitsAfterItsLaneWentIdleIsSent(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	h.Subscribe("shop", endpoint.URL)
	h.Publish("shop", 0)
	first := endpoint.Next()
	h.AwaitNotifications("status=DELIVERED", 1)
	held := holdRequests(t, endpoint)
	h.Publish("shop", 1)
	second := endpoint.Next()

	commit := holdCommits(t, h, "UPDATE ON hookhold.notifications", "OLD.state = 'DELIVERED' AND NEW.state = 'PENDING'")
	inBackground(t, func() { replayArrival(h, first) })
	commit.await()
	held.answer(http.StatusOK, second)
	settle()
	commit.release()
	require.Equal(t, 0, endpoint.Next().N)
}

func TestWorkIsFoundWhenEveryNotifyIsLost(t *testing.T) {
	h, endpoint := shopWithDeafWorker(t)
	holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL)
	// The first finds the lane idle, and the second finds it waiting for an answer.
	for n := range 2 {
		settle()
		h.Publish("shop", n)
		require.Equal(t, n, endpoint.Next().N)
	}
}
