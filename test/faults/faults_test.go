package faults

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"reflect"
	"syscall"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/fleet"
)

// fault is one thing that goes wrong, and is put right.
type fault struct {
	name  string
	cause func(*suite)
	// mayRepeat: it can strike between a send and its record.
	mayRepeat bool
}

var faults = []fault{
	{"kill -9 of a worker", func(s *suite) { s.killWorker(s.busyWorker) }, true},
	{"kill -9 of the River leader", func(s *suite) { leader := s.leader(); s.killWorker(func() int { return leader }) }, true},
	{"kill -9 of a server", (*suite).killServer, false},
	{"a worker frozen past its lease", (*suite).freezeWorker, true},
	{"Postgres crashed", (*suite).crashPostgres, true},
	{"a failover to a standby", (*suite).failOver, true},
	{"a name that points at a standby", (*suite).staleName, true},
	{"a snapshot left open", (*suite).openSnapshot, false},
	{"connections cut", (*suite).cutConnections, true},
	{"connections left silent", func(s *suite) { s.midFlight(s.proxy.Silence) }, true},
	{"a rolling restart", (*suite).rollingRestart, false},
	{"an endpoint that flaps", (*suite).flap, false},
	{"a subscription edited and paused", (*suite).edit, false},
	{"a subscription deleted", (*suite).delete, false},
}

// worker waits until something is true of one of the workers.
func (s *suite) worker(what string, is func(*fleet.Process) bool) (found int) {
	first := s.random.IntN(2)
	apptest.Await(s.t, what, func() bool {
		for _, found = range []int{first, 1 - first} {
			if is(s.workers[found]) {
				return true
			}
		}
		return false
	})
	return found
}

// busyWorker has a send in flight, as its goroutines show.
func (s *suite) busyWorker() int {
	return s.worker("a worker is sending", func(p *fleet.Process) bool {
		response, err := s.http.Get(p.MetricsURL + "/debug/pprof/goroutine?debug=1")
		require.NoError(s.t, err)
		defer response.Body.Close()
		stacks, err := io.ReadAll(response.Body)
		require.NoError(s.t, err)
		return bytes.Contains(stacks, []byte(reflect.TypeFor[send.Sender]().PkgPath()+".(*Sender)."))
	})
}

func (s *suite) leader() int {
	return s.worker("a worker leads", func(p *fleet.Process) bool {
		return s.count("SELECT count(*) FROM hookhold.river_leader WHERE leader_id LIKE $1", fmt.Sprintf("%%/%d/%%", p.PID)) > 0
	})
}

// killWorker replaces the worker only after the other has taken over its lanes unaided.
func (s *suite) killWorker(choose func() int) {
	var i int
	s.midFlight(func() { i = choose(); s.workers[i].Kill() })
	died := time.Now()
	// What the worker had already written to its sockets may still arrive in the first moments.
	s.awaitDeliveries(died.Add(time.Second))
	s.measure("wait from kill -9 of a worker until every endpoint gets notifications again", died)
	apptest.Await(s.t, "what was waiting is delivered", func() bool {
		return s.count("SELECT count(*) FROM hookhold.notifications WHERE due_at IS NOT NULL AND created_at < $1", died.Add(2*time.Second)) == 0 &&
			time.Since(died) > 2*time.Second
	})
	require.Less(s.t, s.measure("wait from kill -9 of a worker until its backlog is delivered", died), 30*time.Second)
	s.startWorker(i)
}

func (s *suite) killServer() {
	i := s.random.IntN(2)
	s.midFlight(s.servers[i].Load().Kill)
	s.awaitTraffic()
	s.startServer(i)
}

func (s *suite) freezeWorker() {
	var i int
	s.midFlight(func() { i = s.busyWorker(); s.workers[i].Signal(syscall.SIGSTOP) })
	s.settle()
	s.workers[i].Signal(syscall.SIGCONT)
}

func (s *suite) cutConnections() {
	for range 3 {
		s.midFlight(s.proxy.Cut)
		s.awaitTraffic()
	}
}

func (s *suite) rollingRestart() {
	for i := range 2 {
		s.midFlight(func() { s.workers[i].Signal(syscall.SIGTERM) })
		require.NoError(s.t, s.workers[i].Wait())
		require.NoError(s.t, s.servers[i].Load().Stop())
		s.startWorker(i)
		s.startServer(i)
	}
}

func (s *suite) meddleWith(changes ...J) *receiver {
	s.meddled++
	return s.subscribe(fmt.Sprint("meddled", s.meddled), "store0", changes...)
}

// flap takes a store's endpoint, or the ordered one, down until it is suspended, and up again, twice over.
func (s *suite) flap() {
	name := []string{"ordered", fmt.Sprint("store", s.random.IntN(stores))}[s.random.IntN(2)]
	r, api, began := s.receiver(name), s.api(), time.Now()
	for _, healthURL := range []string{"", s.receiverURL + "/" + name} {
		api.Patch(r.webhookID, J{"healthCheckUrl": healthURL})
		r.down.Store(true)
		api.AwaitStatus(r.webhookID, "SUSPENDED")
		s.awaitTraffic()
		r.down.Store(false)
		api.AwaitStatus(r.webhookID, "ACTIVE")
	}
	// One that failed just before the endpoint's last success is FAILED, not held. It stands ready for replay.
	s.settle()
	api.Do("POST", "/v1/replays", J{"webhookId": r.webhookID, "since": began.Add(-time.Minute)}).Expect(http.StatusAccepted)
	api.AwaitNotifications("status=FAILED", 0)
}

func (s *suite) edit() {
	r, api := s.meddleWith(), s.api()
	for round := range 3 {
		api.Patch(r.webhookID, J{"webhookUrl": fmt.Sprint(s.receiverURL, "/", r.name, "?round=", round), "ordered": round == 1, "rateLimit": 50 * (round % 2)})
		api.Patch(s.receiver("ordered").webhookID, J{"name": fmt.Sprint(r.name, " ", round)})
		s.awaitTraffic()
		api.SetStatus(r.webhookID, "INACTIVE")
		api.SetStatus(r.webhookID, "ACTIVE")
	}
	s.settle()
	api.Do("DELETE", apptest.Webhooks+"/"+r.webhookID, nil).Expect(http.StatusOK)
}

// delete removes a subscription that has sends in flight and a backlog behind them.
func (s *suite) delete() {
	r := s.meddleWith(J{"rateLimit": 2})
	s.awaitTraffic()
	s.midFlight(func() { s.api().Do("DELETE", apptest.Webhooks+"/"+r.webhookID, nil).Expect(http.StatusOK) })
}
