package e2e

import (
	"context"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// This file has the tools that stop a request or a commit halfway, so that a test decides who wins a race.

// patientFlags are for a test that holds sends and commits open: no send times out, and the pool has connections to spare.
var patientFlags = []string{"-delivery-timeout=5m", "-database-max-conns=12"}

// settle leaves the workers time to go idle, or to do what they must not. Neither gives a signal.
// On a slow machine it may end too soon, which can only make a test miss a fault, never report one.
func settle() { time.Sleep(time.Second) }

// inBackground starts a call that is going to block. The test waits for it before it ends.
func inBackground(t *testing.T, call func()) (wait func()) {
	var running sync.WaitGroup
	running.Go(call)
	t.Cleanup(running.Wait)
	return running.Wait
}

// heldRequests keeps each request to an endpoint open until the test answers it.
type heldRequests struct {
	mu       sync.Mutex
	statuses map[*http.Request]chan int
}

func holdRequests(t *testing.T, endpoint *apptest.Endpoint) *heldRequests {
	held := &heldRequests{statuses: map[*http.Request]chan int{}}
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		select {
		case status := <-held.status(a):
			w.WriteHeader(status)
		case <-a.Context().Done():
		case <-t.Context().Done():
		}
	})
	return held
}

func (h *heldRequests) status(a apptest.Arrival) chan int {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.statuses[a.Request] == nil {
		h.statuses[a.Request] = make(chan int, 1)
	}
	return h.statuses[a.Request]
}

func (h *heldRequests) answer(status int, arrivals ...apptest.Arrival) {
	for _, a := range arrivals {
		h.status(a) <- status
	}
}

// heldCommits stops transactions at their commit, with all their writes made and their locks held.
type heldCommits struct {
	t        *testing.T
	database *pgxpool.Pool
	// release lets them commit, and later ones too.
	release func()
}

// holdCommits holds each transaction that makes a write, such as "INSERT ON hookhold.events", of a row that meets a condition.
// One that is held commits even if its client has given up meanwhile, as one that waits for a standby does.
func holdCommits(t *testing.T, h *apptest.Hookhold, write, condition string) *heldCommits {
	t.Helper()
	database := h.Database()
	_, err := database.Exec(t.Context(), `
		CREATE FUNCTION public.hold_commit() RETURNS trigger LANGUAGE plpgsql AS $$
		BEGIN
			LOOP
				BEGIN
					PERFORM pg_advisory_xact_lock_shared(7, 7);
					RETURN NULL;
				EXCEPTION WHEN query_canceled THEN
				END;
			END LOOP;
		END $$;
		CREATE CONSTRAINT TRIGGER hold_commit AFTER `+write+` INITIALLY DEFERRED
			FOR EACH ROW WHEN (`+condition+`) EXECUTE FUNCTION public.hold_commit()`)
	require.NoError(t, err)

	conn, err := database.Acquire(t.Context())
	require.NoError(t, err)
	holder := conn.Hijack()
	release := sync.OnceFunc(func() { _ = holder.Close(context.Background()) })
	_, err = holder.Exec(t.Context(), "SELECT pg_advisory_lock(7, 7)")
	context.AfterFunc(t.Context(), release)
	require.NoError(t, err)
	return &heldCommits{t: t, database: database, release: release}
}

// await returns once a transaction is being held.
func (c *heldCommits) await() {
	c.t.Helper()
	apptest.Await(c.t, "a commit is held", func() bool {
		var held bool
		err := c.database.QueryRow(c.t.Context(), `
			SELECT EXISTS (
				SELECT FROM pg_locks l JOIN pg_database d ON d.oid = l.database
				WHERE d.datname = current_database() AND l.locktype = 'advisory' AND (l.classid, l.objid) = (7, 7) AND NOT l.granted)`).Scan(&held)
		return err == nil && held
	})
}

// publishLate publishes an event through a server of its own, and returns while its commit is held.
func publishLate(t *testing.T, h *apptest.Hookhold, n int, changes ...J) *heldCommits {
	t.Helper()
	server := h.AddServer("-worker=false")
	commit := holdCommits(t, h, "INSERT ON hookhold.events", "NEW.record_id = 'late'")
	// The answer is an error if the commit is held for longer than the server waits.
	inBackground(t, func() {
		server.Do("POST", "/v1/events", apptest.NewEvent("shop", n, append(changes, J{"recordId": "late"})...))
	})
	commit.await()
	return commit
}

func replayArrival(h *apptest.Hookhold, a apptest.Arrival) *apptest.Reply {
	return h.Do("POST", "/v1/notifications/"+a.NotificationID+"/replay", nil)
}
