package e2e

import (
	"net/http"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

var (
	ordered    = J{"ordered": true}
	sameKey    = J{"orderingKey": "same"}
	anotherKey = J{"orderingKey": "another"}
)

func TestAReplayWaitsForTheSendInFlightWithItsKey(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL, ordered)
	h.PublishRange("shop", 0, 3, sameKey)
	first := endpoint.Next()
	held.answer(http.StatusOK, first)
	second := endpoint.Next()

	replayArrival(h, first).Expect(http.StatusAccepted)
	// Once this has arrived, the lane has read past the replay.
	h.Publish("shop", 9, anotherKey)
	require.Equal(t, 9, endpoint.Next().N)
	settle()
	require.Equal(t, []int{0, 1, 9}, apptest.Numbers(endpoint.All()))

	endpoint.Answer(http.StatusOK)
	held.answer(http.StatusOK, second)
	require.Equal(t, []int{0, 2}, apptest.Numbers(endpoint.Take(2)))
}

func TestAnEarlierEventThatCommitsLateWaitsForTheSendInFlightWithItsKey(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL, ordered)
	h.Publish("shop", 9, anotherKey)
	endpoint.Next()

	commit := publishLate(t, h, 0, sameKey)
	h.PublishRange("shop", 1, 3, sameKey)
	inFlight := endpoint.Next()
	commit.release()
	h.AwaitNotifications("", 4)
	settle()
	require.Equal(t, []int{9, 1}, apptest.Numbers(endpoint.All()))

	endpoint.Answer(http.StatusOK)
	held.answer(http.StatusOK, inFlight)
	require.Equal(t, []int{0, 2}, apptest.Numbers(endpoint.Take(2)))
}

// The commit that makes the first one final has looked for a successor before there was one.
func TestNothingStaysParkedBehindOneThatWasBeingRecorded(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	h.Subscribe("shop", endpoint.URL, ordered)
	commit := holdCommits(t, h, "INSERT ON hookhold.attempts", "true")
	h.Publish("shop", 0, sameKey)
	commit.await()

	inBackground(t, func() { h.Publish("shop", 1, sameKey) })
	settle()
	require.Len(t, endpoint.All(), 1, "the first is not final until it is recorded")
	commit.release()
	require.Equal(t, []int{0, 1}, apptest.Numbers(endpoint.Take(2)))
}

func TestNothingStaysParkedBehindOneThatWasBeingCancelled(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL, ordered, retries(1, "1h", false))
	first := h.Publish("shop", 0, sameKey)
	held.answer(http.StatusBadRequest, endpoint.Next())
	h.AwaitNotifications("status=RETRYING", 1)
	h.Publish("shop", 9, anotherKey)
	endpoint.Next()

	commit := holdCommits(t, h, "UPDATE ON hookhold.notifications", "NEW.state = 'CANCELLED'")
	inBackground(t, func() { h.Do("DELETE", "/v1/events/"+first.EventID+"/payload", nil) })
	commit.await()
	inBackground(t, func() { h.Publish("shop", 1, sameKey) })
	settle()
	commit.release()
	require.Equal(t, 1, endpoint.Next().N)
}

func TestOneThatIsBeingParkedIsUnparkedByTheResultBeforeIt(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL, ordered)
	h.Publish("shop", 0, sameKey)
	first := endpoint.Next()

	commit := holdCommits(t, h, "UPDATE ON hookhold.notifications", "NEW.due_at = 'infinity'")
	h.Publish("shop", 1, sameKey)
	commit.await()
	held.answer(http.StatusOK, first)
	settle()
	commit.release()
	require.Equal(t, 1, endpoint.Next().N)
}

// The erasure has looked for a successor before there was one, and the result finds the erased one to be next.
func TestNothingStaysParkedWhenTwoBeforeItEndAtOnce(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL, ordered)
	receipts := h.PublishRange("shop", 0, 2, sameKey)
	first := endpoint.Next()
	settle()

	commit := holdCommits(t, h, "UPDATE ON hookhold.notifications", "NEW.state = 'CANCELLED'")
	inBackground(t, func() { h.Do("DELETE", "/v1/events/"+receipts[1].EventID+"/payload", nil) })
	commit.await()
	h.Publish("shop", 2, sameKey)
	settle()
	held.answer(http.StatusOK, first)
	settle()
	commit.release()
	require.Equal(t, 2, endpoint.Next().N)
}

func TestAReplayGoesBeforeALaterOneWithItsKeyThatWasReadAhead(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	catchUp := witness(t, h)
	h.Subscribe("shop", endpoint.URL, ordered, J{"maxConcurrency": 1})
	h.Publish("shop", 0, sameKey)
	first := endpoint.Next()
	held := holdRequests(t, endpoint)
	h.Publish("shop", 9, anotherKey)
	inFlight := endpoint.Next()

	h.Publish("shop", 1, sameKey)
	// These keep the replay out of the read that finds the later one.
	const between = 8
	for n := 10; n < 10+between; n++ {
		h.Publish("shop", n, J{"orderingKey": strconv.Itoa(n)})
	}
	catchUp()
	replayArrival(h, first).Expect(http.StatusAccepted)
	catchUp()

	endpoint.Answer(http.StatusOK)
	held.answer(http.StatusOK, inFlight)
	sent := apptest.Numbers(endpoint.Take(between + 2))
	require.Less(t, slices.Index(sent, 0), slices.Index(sent, 1), "sent %v", sent)
}
