package faults

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/localpg"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/fleet"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
	"github.com/hookhold/hookhold/verify"
)

const (
	publishers = 8
	stores     = 6
	retries    = 3
)

// concurrency is each subscription's. A higher rate needs more, to catch up after a fault.
func concurrency() int { return max(*rate/50, 8) }

type J = apptest.J

// suite is two servers and two workers on one Postgres. Each event happens in a store, and goes to that store's
// receiver and, if it has one of the first ordering keys, to the platform's "ordered" one. Those of store0 also go to the
// receivers that the faults meddle with.
type suite struct {
	t      *testing.T
	random *rand.Rand
	fleet  *fleet.Fleet
	proxy  *pgtest.Proxy
	// database bypasses the proxy.
	database *pgxpool.Pool
	// standby is nil until a fault needs one, and again once it has been promoted.
	standby    *localpg.Server
	standbyDir string
	// snapshot is the connection that was last left in an open transaction.
	snapshot *pgx.Conn

	servers [2]atomic.Pointer[fleet.Process]
	workers [2]*fleet.Process

	http           *http.Client
	publisherToken string
	receiverURL    string
	receivers      sync.Map
	trap           atomic.Pointer[trap]
	ledger         ledger

	// slowest is the longest of each measured wait.
	slowest map[string]time.Duration
	// meddled counts the receivers that were added to be meddled with.
	meddled int
}

func newSuite(t *testing.T) *suite {
	s := &suite{t: t, fleet: newFleet(t), random: rand.New(rand.NewPCG(*seed, 0)), slowest: map[string]time.Duration{}}
	s.ledger = ledger{
		began: time.Now(), accepted: map[int]acceptance{}, received: map[string]map[int]uuid.UUID{},
		repeats: map[string]int{}, refusals: map[delivery]int{}, lastOfKey: map[int]int{},
	}
	s.http = &http.Client{Timeout: apptest.Patience, Transport: &http.Transport{MaxIdleConnsPerHost: publishers}}
	s.proxy = pgtest.NewProxy(t, s.fleet.Postgres.URL())
	for i := range 2 {
		s.startServer(i)
		s.startWorker(i)
	}
	s.connect()

	mux := http.NewServeMux()
	mux.HandleFunc("/{name}", s.receive)
	receivers := httptest.NewServer(mux)
	t.Cleanup(receivers.Close)
	s.receiverURL = receivers.URL

	api := s.api()
	api.Organizations("platform")
	s.publisherToken = api.Key("publisher", "").Token
	s.subscribe("ordered", "platform", J{"ordered": true, "filter": fmt.Sprintf("int(payload.n) %% %d < %d", orderingKeys(), maxOrderedKeys)})
	for i := range stores {
		api.Organization(storeName(i), "platform")
		s.subscribe(storeName(i), storeName(i))
	}
	return s
}

func (s *suite) connect() {
	var err error
	s.database, err = pgxpool.New(s.t.Context(), s.fleet.Postgres.URL())
	require.NoError(s.t, err)
	s.t.Cleanup(s.database.Close)
}

func (s *suite) api() *apptest.Client {
	return apptest.NewClient(s.t, s.servers[0].Load().URL, s.fleet.AdminToken)
}

func (s *suite) start(program string, flags ...string) *fleet.Process {
	p, err := s.fleet.Start(program, s.proxy.URL, append(flags, "-probe-interval=300ms", "-database-max-conns=8")...)
	require.NoError(s.t, err)
	return p
}

func (s *suite) startServer(i int) { s.servers[i].Store(s.start("server", "-worker=false")) }
func (s *suite) startWorker(i int) { s.workers[i] = s.start("worker", "-metrics-listen=127.0.0.1:0") }

// subscribe adds a receiver. Its subscription is active only once the receiver has the secret.
func (s *suite) subscribe(name, organizationID string, changes ...J) *receiver {
	r, api := &receiver{name: name}, s.api()
	s.receivers.Store(name, r)
	s.ledger.mu.Lock()
	s.ledger.received[name] = map[int]uuid.UUID{}
	s.ledger.mu.Unlock()
	r.webhookID = api.Subscribe(organizationID, s.receiverURL+"/"+name, append([]J{{
		"status": "INACTIVE", "maxConcurrency": concurrency(),
		"retryPolicy": J{"firstRetry": "100ms", "interval": "200ms", "numberOfRetries": retries, "deactivateFlag": true},
	}}, changes...)...)
	r.verifier.Store(&verify.Verifier{Secrets: []string{api.Secret(r.webhookID)}})
	api.SetStatus(r.webhookID, "ACTIVE")
	return r
}

// count runs a query for one number. While the database is coming back, it is -1.
func (s *suite) count(sql string, args ...any) int {
	count := -1
	_ = s.database.QueryRow(s.t.Context(), sql, args...).Scan(&count)
	return count
}

func (s *suite) published() int {
	s.ledger.mu.Lock()
	defer s.ledger.mu.Unlock()
	return len(s.ledger.accepted)
}

// awaitTraffic returns once each store has had a few more events.
func (s *suite) awaitTraffic() { s.awaitEvents(publishers * stores) }

// awaitNewEvent returns once more events have been accepted than can have been on their way already.
func (s *suite) awaitNewEvent() { s.awaitEvents(publishers*batchSize(1) + 1) }

func (s *suite) awaitEvents(more int) {
	enough := s.published() + more
	apptest.Await(s.t, "more events are accepted", func() bool { return s.published() >= enough })
}

// awaitDeliveries returns once each store's receiver, and the ordered one, has taken a notification since a time.
func (s *suite) awaitDeliveries(since time.Time) {
	names := []string{"ordered"}
	for i := range stores {
		names = append(names, storeName(i))
	}
	for _, name := range names {
		apptest.Await(s.t, name+" gets a notification", func() bool {
			last := s.receiver(name).lastTaken.Load()
			return last != nil && last.After(since)
		})
	}
}

// settle returns once events flow again, and nothing that was published before then is waiting or held.
func (s *suite) settle() {
	s.awaitTraffic()
	now := time.Now()
	apptest.Await(s.t, "the backlog is delivered", func() bool {
		return s.count("SELECT count(*) FROM hookhold.notifications WHERE due_at IS NOT NULL AND created_at < $1", now) == 0
	})
}

// measure keeps the longest that a wait has taken.
func (s *suite) measure(what string, since time.Time) time.Duration {
	took := time.Since(since)
	s.slowest[what] = max(s.slowest[what], took)
	return took
}
