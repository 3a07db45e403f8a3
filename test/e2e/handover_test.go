package e2e

import (
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// witness adds a subscription of another organization, and returns a function that sends an event through it.
// Once that has arrived, its worker has taken in all that was committed before.
func witness(t *testing.T, h *apptest.Hookhold) (catchUp func()) {
	t.Helper()
	endpoint := apptest.NewEndpoint(t)
	h.Organizations("witness")
	h.Subscribe("witness", endpoint.URL)
	return func() {
		t.Helper()
		h.Publish("witness", 0)
		endpoint.Next()
	}
}

func TestANewWorkerTakesItsShareOfBusyLanesAndRepeatsNothing(t *testing.T) {
	h, endpoint := shop(t, patientFlags...)
	// So many that each worker is all but sure to have some.
	const lanes = 30
	held := holdRequests(t, endpoint)
	for range lanes {
		h.Subscribe("shop", endpoint.URL, J{"maxConcurrency": 1}, retries(1, "1h", false))
	}
	h.PublishRange("shop", 0, 2)
	inFlight := endpoint.Take(lanes)

	second := h.AddWorker()
	database := h.Database()
	apptest.Await(t, "the shards are shared", func() bool {
		var holders int
		return database.QueryRow(t.Context(), "SELECT count(DISTINCT worker_id) FROM hookhold.shards").Scan(&holders) == nil && holders == 2
	})
	settle()
	require.Equal(t, lanes, len(endpoint.All()), "each lane's one send is still in flight")

	// A failure is logged, which shows whose send it was.
	endpoint.Answer(http.StatusBadRequest)
	held.answer(http.StatusOK, inFlight...)
	h.AwaitNotifications("status=RETRYING", lanes)
	require.Equal(t, 2*lanes, len(endpoint.All()))
	for _, worker := range []*apptest.Hookhold{h, second} {
		require.True(t, strings.Contains(worker.Logs(), "attempt failed"), "a worker has sent nothing")
	}
}

// The witness shows too that a stopping worker's idle lanes do not wait for its busy ones.
func TestAPauseThatIsAskedForDuringAHandoverHoldsOnTheNextWorker(t *testing.T) {
	first, endpoint := shop(t, patientFlags...)
	gate := make(chan struct{})
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		endpoint.Block(a, gate)
		w.Header().Set("Retry-After", "3600")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	open := sync.OnceFunc(func() { close(gate) })
	defer open()
	id := first.Subscribe("shop", endpoint.URL, J{"maxConcurrency": 1})
	first.PublishRange("shop", 0, 2)
	endpoint.Next()

	second := first.AddServer()
	catchUp := witness(t, second)
	stopped := beginToStop(t, first)
	catchUp()
	open()
	stopped()
	catchUp()
	settle()
	require.Equal(t, []int{0}, apptest.Numbers(endpoint.All()))

	moved := apptest.NewEndpoint(t)
	second.Patch(id, J{"webhookUrl": moved.URL})
	require.Equal(t, 1, moved.Next().N)
}

func TestAWorkerFindsWhatWasHeldBeforeItStarted(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	id := h.Subscribe("shop", endpoint.URL)
	h.Publish("shop", 0)
	h.SetStatus(id, "INACTIVE")
	h.AddWorker()
	witness(t, h)()

	h.SetStatus(id, "ACTIVE")
	h.Publish("shop", 1)
	require.ElementsMatch(t, []int{0, 1}, apptest.Numbers(endpoint.Take(2)))
}

func TestAWorkerSearchesAgainWhenTheWakeupsAreLost(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	_, link := addLinkedWorker(t, h)
	h.Subscribe("shop", endpoint.URL)
	witness(t, h)()

	thaw := link.freeze()
	h.Publish("shop", 1)
	// A crash or a failover empties the unlogged tables.
	_, err := h.Database().Exec(t.Context(), "DELETE FROM hookhold.wakeups; DELETE FROM hookhold.wakeup_readers")
	require.NoError(t, err)
	thaw()
	require.Equal(t, 1, endpoint.Next().N)
}
