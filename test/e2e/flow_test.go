package e2e

import (
	"fmt"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestMaxConcurrencyHoldsWhileTheLaneChangesWorker(t *testing.T) {
	h, endpoint := shop(t, append(patientFlags, "-worker=false")...)
	const limit, count = 4, 20
	held := holdRequests(t, endpoint)
	h.Subscribe("shop", endpoint.URL, J{"maxConcurrency": limit})
	h.PublishRange("shop", 0, count)
	first := h.AddServer("-worker=true")
	byFirst := endpoint.Take(limit)

	h.AddWorker()
	stopped := beginToStop(t, first)
	settle()
	require.Equal(t, limit, len(endpoint.All()), "the first worker's sends still fill the window")
	held.answer(http.StatusOK, byFirst...)
	stopped()

	// Successes would widen the window, were it not at its limit.
	held.answer(http.StatusOK, endpoint.Take(limit)...)
	bySecond := endpoint.Take(limit)
	settle()
	require.Equal(t, 3*limit, len(endpoint.All()))
	endpoint.Answer(http.StatusOK)
	held.answer(http.StatusOK, bySecond...)
	h.AwaitNotifications("status=DELIVERED", count)
	require.ElementsMatch(t, apptest.Range(0, count), apptest.Numbers(endpoint.All()))
}

// startTimes is when each attempt began, which unlike its arrival does not depend on the machine's load.
func startTimes(h *apptest.Hookhold) (times []time.Time) {
	for _, n := range h.Notifications("") {
		for _, attempt := range h.Notification(n.NotificationID).Attempts {
			times = append(times, attempt.AttemptedAt)
		}
	}
	slices.SortFunc(times, time.Time.Compare)
	return times
}

func TestRateLimitHoldsWhileTheLaneIsIdleAndChangesWorker(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	const gap = 2 * time.Second
	id := h.Subscribe("shop", endpoint.URL, J{"rateLimit": 1 / gap.Seconds()})
	first := h.AddWorker()
	settle()
	began := time.Now()
	h.Publish("shop", 0)
	endpoint.Next()
	settle()
	h.Publish("shop", 1)
	endpoint.Next()

	h.AddWorker()
	first.Stop()
	h.PublishRange("shop", 2, 4)
	h.AwaitNotifications("status=DELIVERED", 4)
	for i, start := range startTimes(h) {
		require.GreaterOrEqual(t, start.Sub(began), time.Duration(i)*gap-10*time.Millisecond, "send %d", i)
	}

	h.Patch(id, J{"rateLimit": 0.001})
	h.PublishRange("shop", 4, 6)
	settle()
	require.Less(t, len(endpoint.All()), 6)
	h.Patch(id, J{"rateLimit": nil})
	h.AwaitNotifications("status=DELIVERED", 6)
}

func TestRetryAfterPausesTheWholeSubscription(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	pauseFor := func(seconds string) {
		endpoint.Handle(func(w http.ResponseWriter, _ apptest.Arrival) {
			w.Header().Set("Retry-After", seconds)
			w.WriteHeader(http.StatusTooManyRequests)
		})
	}
	pauseFor("2")
	id := h.Subscribe("shop", endpoint.URL, retries(3, "10ms", false))
	h.Publish("shop", 0)
	refused := endpoint.Next()
	endpoint.Answer(http.StatusOK)
	apptest.Await(t, "it is recorded", func() bool { return len(h.Failures("")) == 1 })
	h.Publish("shop", 1)
	for _, a := range endpoint.Take(2) {
		require.GreaterOrEqual(t, a.At.Sub(refused.At), 2*time.Second)
	}

	h.AwaitNotifications("status=DELIVERED", 2)
	pauseFor("86400")
	h.Patch(id, retries(3, "2h", false))
	h.Publish("shop", 2)
	retrying := h.AwaitNotifications("status=RETRYING", 1)[0]
	h.Publish("shop", 3)
	require.WithinDuration(t, time.Now().Add(2*time.Hour), *retrying.NextAttemptAt, 5*time.Minute, "it never shortens a wait")
	require.WithinDuration(t, time.Now().Add(time.Hour), *h.Notifications("status=PENDING")[0].NextAttemptAt, 5*time.Minute, "an hour at most")

	moved := apptest.NewEndpoint(t)
	h.Patch(id, J{"webhookUrl": moved.URL})
	require.Equal(t, 3, moved.Next().N, "the pause was the old endpoint's")
}

// orderChecker is an endpoint's view of an ordered subscription. An event's key is its number modulo keys.
type orderChecker struct {
	t    *testing.T
	keys int
	mu   sync.Mutex
	// next is the event that each key must send next, and busy whether one of that key is being answered.
	next map[int]int
	busy map[int]bool
}

func (c *orderChecker) handle(answer func(apptest.Arrival) int) func(http.ResponseWriter, apptest.Arrival) {
	return func(w http.ResponseWriter, a apptest.Arrival) {
		key := a.N % c.keys
		c.mu.Lock()
		assert.Equal(c.t, c.next[key]*c.keys+key, a.N, "out of order")
		assert.False(c.t, c.busy[key], "two of key %d at once", key)
		c.busy[key] = true
		c.mu.Unlock()
		status := answer(a)
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.busy[key] = false; status == http.StatusOK {
			c.next[key]++
		}
		w.WriteHeader(status)
	}
}

func publishKeyed(h *apptest.Hookhold, keys, from, to int) {
	var batch []J
	for n := from; n < to; n++ {
		batch = append(batch, apptest.NewEvent("shop", n, J{"orderingKey": []string{"", fmt.Sprint(n % keys)}[min(n%keys, 1)]}))
	}
	h.Do("POST", "/v1/events/batch", J{"events": batch}).Expect(http.StatusAccepted)
}

func TestOrderHoldsThroughRetriesAndSuspension(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	const keys = 4
	checker := &orderChecker{t: t, keys: keys, next: map[int]int{}, busy: map[int]bool{}}
	var down atomic.Bool
	endpoint.Handle(checker.handle(func(a apptest.Arrival) int {
		if down.Load() || a.N%7 == 0 && a.RetryNumber == 0 {
			return http.StatusInternalServerError
		}
		return http.StatusOK
	}))
	id := h.Subscribe("shop", endpoint.URL, retries(2, "20ms", true), J{"ordered": true})
	publishKeyed(h, keys, 0, 60)
	h.AwaitNotifications("status=DELIVERED", 60)

	down.Store(true)
	publishKeyed(h, keys, 60, 120)
	h.AwaitStatus(id, "SUSPENDED")
	publishKeyed(h, keys, 120, 160)
	down.Store(false)
	h.AwaitNotifications("status=DELIVERED", 160)
}

func TestAStuckKeyHoldsUpOnlyItsOwnUntilItIsFinal(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if a.N == 1 {
			w.WriteHeader(http.StatusBadRequest)
		}
	})
	id := h.Subscribe("shop", endpoint.URL, retries(1, "1h", false), J{"ordered": true})
	publishKeyed(h, 2, 0, 200)
	h.AwaitNotifications("status=DELIVERED", 100)
	settle()
	require.Len(t, endpoint.All(), 101)

	h.Patch(id, retries(0, "0s", false))
	h.Do("POST", "/v1/notifications/"+h.Notifications("status=RETRYING")[0].NotificationID+"/replay", nil).Expect(http.StatusAccepted)
	h.AwaitNotifications("status=DELIVERED", 199)
	require.True(t, slices.IsSorted(apptest.Numbers(endpoint.All()[101:])))
}
