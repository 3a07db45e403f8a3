package delivery

import (
	"net/http"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

const small, large = 100, 1 << 20

func TestAtMostThreeWindowsAreSentAndNotRecorded(t *testing.T) {
	w := newWorld(t)
	w.publish(w.subscribe(4), 100, small)
	for w.settle(); len(w.open) > 0; w.settle() {
		require.LessOrEqual(t, len(w.open), 4)
		w.respond(w.open[0], http.StatusOK)
	}
	require.Len(t, w.started, 12)
}

func TestAFailureKeepsItsPlaceInTheWindowUntilItIsRecorded(t *testing.T) {
	w := newWorld(t)
	w.publish(w.subscribe(1), 2, small)
	w.settle()
	first := w.open[0]
	w.respond(first, http.StatusBadRequest)
	w.settle()
	require.Empty(t, w.open)
	w.commit(first)
	w.finished(first, w.now)
	require.Len(t, w.open, 1)
}

func TestARetryIsSentWhenItIsDueAndHoldsNoSlotMeanwhile(t *testing.T) {
	w := newWorld(t)
	w.publish(w.subscribe(1), 1, small)
	w.settle()
	w.finish(w.open[0], http.StatusBadGateway)
	w.pass(time.Minute - 1)
	require.Empty(t, w.open)
	require.Zero(t, w.healthy.slotsInUse+w.failing.slotsInUse)
	w.pass(1)
	require.Len(t, w.open, 1)
	require.Equal(t, 1, w.failing.slotsInUse)
}

func TestARateLimitSpacesTheStarts(t *testing.T) {
	for _, rate := range []float64{0.1, 2, 100} {
		w := newWorld(t)
		lane := w.subscribe(8)
		w.targets[lane].RateLimit = rate
		w.publish(lane, 8, small)
		gap := time.Duration(float64(time.Second) / rate)
		w.pass(gap / 2)
		for want := 1; want <= 8; want++ {
			require.Len(t, w.open, want)
			w.pass(gap)
		}
	}
}

func TestLanesTakeTurnsWhenSlotsAreShort(t *testing.T) {
	w := newWorld(t)
	w.healthy.slots = 1
	busy, other := w.subscribe(1), w.subscribe(1)
	w.publish(busy, 100, small)
	w.publish(other, 1, small)
	for w.settle(); w.open[0].lane.id == busy; w.settle() {
		require.Equal(t, w.now.Sub(epoch), w.queueDelay(w.now))
		w.pass(timeSlice / 4)
		w.finish(w.open[0], http.StatusOK)
	}
	require.Equal(t, timeSlice+timeSlice/4, w.now.Sub(epoch))

	for ; len(w.open) > 0; w.settle() {
		w.finish(w.open[0], http.StatusOK)
	}
	require.Len(t, w.started, 101, "what was read ahead when the turn ended is not lost")
}

func TestAWorkerThatCannotReadReportsADelay(t *testing.T) {
	w := newWorld(t)
	require.Zero(t, w.queueDelay(w.now.Add(pollInterval)))
	require.Equal(t, time.Minute, w.queueDelay(w.now.Add(time.Minute)))
}

func TestFailingLanesCannotTakeTheSlotsOrTheMemoryOfHealthyOnes(t *testing.T) {
	w := newWorld(t)
	w.healthy.slots, w.failing.slots = 2, 30
	for range 40 {
		lane := w.subscribe(8)
		w.stored[lane] = flowState{window: 8, failing: true}
		w.publish(lane, 8, large)
	}
	w.settle()
	require.Len(t, w.open, failingBytes/(3*large+sendBytes))

	healthy := w.subscribe(8)
	w.publish(healthy, 8, large)
	w.settle()
	require.Len(t, w.openIn(healthy), maxLaneBytes/(3*large+sendBytes))
}

func TestWhenMemoryIsShortASmallFirstSendIsFreeAndLargeOnesWaitInLine(t *testing.T) {
	w := newWorld(t)
	w.healthy.freeBytes = 3*large + sendBytes
	first, second, third, quick := w.subscribe(8), w.subscribe(8), w.subscribe(8), w.subscribe(8)
	for _, lane := range []uuid.UUID{first, second, third} {
		w.publish(lane, 2, large)
	}
	w.publish(quick, 2, small)
	w.settle()
	require.Len(t, w.openIn(quick), 1)
	for _, lane := range []uuid.UUID{first, second, third, first, second, third} {
		require.Len(t, w.open, 2)
		w.finish(w.openIn(lane)[0], http.StatusOK)
	}
}

func TestAReadThatIsOlderThanAResultDoesNotSendItAgain(t *testing.T) {
	w := newWorld(t)
	lane := w.subscribe(8)
	w.publish(lane, 1, small)
	w.settle()
	first := w.open[0]

	w.publish(lane, 1, small) // It is due at the same time, so the lane goes back over the first.
	end := w.beginRead()
	w.finish(first, http.StatusOK)
	end()
	require.Len(t, w.open, 1)
	require.Equal(t, 1, w.started[first.notification.id])
}

func TestARetryThatIsReadBeforeItsResultIsHeardOfIsNotLost(t *testing.T) {
	w := newWorld(t)
	w.publish(w.subscribe(8), 1, small)
	w.settle()
	first := w.open[0]
	w.respond(first, http.StatusBadGateway)
	w.commit(first)
	w.pass(time.Minute)
	require.Empty(t, w.open)

	w.finished(first, w.now)
	w.settle()
	require.Len(t, w.open, 1)
}

func TestOneSendOfAnOrderingKeyIsInFlightAtATime(t *testing.T) {
	w := newWorld(t)
	lane := w.subscribe(8)
	for _, n := range w.publish(lane, 3, small) {
		n.orderingKey = new("order 1")
	}
	for range 3 {
		w.settle()
		require.Len(t, w.open, 1)
		w.finish(w.open[0], http.StatusOK)
	}
}

func TestAnIdleLaneIsForgottenAndItsHeldNotificationsAreNot(t *testing.T) {
	w := newWorld(t)
	held := w.subscribe(8)
	w.targets[held].Status = model.StatusSuspended
	w.publish(held, 1, small)
	w.pass(time.Second)
	for range maxIdleLanes + 10 {
		lane := w.subscribe(8)
		w.edit(lane, func(*model.Target) {})
	}
	w.settle()
	require.Len(t, w.lanes, maxIdleLanes)
	require.NotContains(t, w.lanes, held)

	w.publish(held, 1, small)
	w.settle()
	w.edit(held, func(target *model.Target) { target.Status = model.StatusActive })
	w.settle()
	require.Len(t, w.open, 2)
}

func TestALaneLeavesOnlyWhenItsSendsAndItsPaceAreRecorded(t *testing.T) {
	w := newWorld(t)
	busy, idle := w.subscribe(1), w.subscribe(1)
	w.targets[busy].RateLimit = 4
	w.publish(busy, 2, small)
	w.edit(idle, func(*model.Target) {})
	w.stored[busy] = flowState{window: 1, acceptedAt: w.now}
	w.settle()

	require.Equal(t, []uuid.UUID{busy}, w.giveUp([]int{shardOf(busy), shardOf(idle)}, w.now))
	w.finish(w.open[0], http.StatusOK)
	require.Empty(t, w.left)
	w.pass(time.Hour)
	require.Equal(t, []uuid.UUID{busy}, w.left)
	require.Equal(t, epoch.Add(250*time.Millisecond-timerSlack), w.stored[busy].notBefore)
	require.Len(t, w.started, 1)
	require.Empty(t, w.lanes)
}
