package faults

import (
	"maps"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestNothingAcceptedIsLost(t *testing.T) {
	s := newSuite(t)
	stop := make(chan struct{})
	var load sync.WaitGroup
	t.Cleanup(load.Wait)
	for own := range publishers {
		load.Go(func() { s.publisher(own, stop) })
	}
	s.settle()

	began, caused, repeats := time.Now(), 0, map[string]int{}
	enough := func() bool { return caused >= max(len(faults), *minFaults) && s.published() >= *minEvents }
	for !enough() {
		for _, i := range s.random.Perm(len(faults)) {
			if enough() {
				break
			}
			f, struck := faults[i], time.Now()
			f.cause(s)
			s.settle()
			caused++
			repeated := s.takeRepeats(f)
			repeats[f.name] += repeated
			t.Logf("%-34s settled in %4.1f s, %2d sent twice, %d events so far", f.name, time.Since(struck).Seconds(), repeated, s.published())
		}
	}
	close(stop)
	load.Wait()
	apptest.Await(t, "every notification is final", func() bool {
		return s.count("SELECT count(*) FROM hookhold.notifications WHERE due_at IS NOT NULL") == 0
	})
	s.takeRepeats(fault{name: "the end of the run"})
	notifications := s.audit()

	t.Logf("seed %d: %d events, %d notifications and %d faults in %s; none lost", *seed, s.published(), notifications, caused, time.Since(began).Round(time.Second))
	for _, name := range slices.Sorted(maps.Keys(repeats)) {
		t.Logf("sent twice after %s: %d", name, repeats[name])
	}
	for _, what := range slices.Sorted(maps.Keys(s.slowest)) {
		t.Logf("the longest %s: %s", what, s.slowest[what].Round(time.Millisecond))
	}
	t.Logf("the database holds %d MiB", s.count("SELECT pg_database_size(current_database()) >> 20"))
}

// takeRepeats holds a fault to its allowance: no more than each subscription could have had in flight.
func (s *suite) takeRepeats(f fault) (total int) {
	s.ledger.mu.Lock()
	defer s.ledger.mu.Unlock()
	for receiver, repeats := range s.ledger.repeats {
		require.True(s.t, f.mayRepeat, "%s made %s get %d notifications twice", f.name, receiver, repeats)
		require.LessOrEqual(s.t, repeats, 3*concurrency(), "%s repeated more than was in flight for %s", f.name, receiver)
		total += repeats
	}
	clear(s.ledger.repeats)
	return total
}

// audit holds the ledger against what the receivers saw, and both against the database.
func (s *suite) audit() (notifications int) {
	t, l := s.t, &s.ledger
	l.mu.Lock()
	defer l.mu.Unlock()
	for n := range l.accepted {
		for _, receiver := range receiversOf(n) {
			_, arrived := l.received[receiver][n]
			require.True(t, arrived, "event %d was accepted, and never reached %s", n, receiver)
		}
	}
	seen := map[uuid.UUID]bool{}
	for receiver, received := range l.received {
		for n, notificationID := range received {
			_, accepted := l.accepted[n]
			require.True(t, accepted, "%s got event %d, which was never accepted", receiver, n)
			seen[notificationID] = true
		}
	}

	rows, err := s.database.Query(t.Context(), `
		SELECT n.id, n.event_id, n.state, s.status = 'DELETED' FROM hookhold.notifications n JOIN hookhold.subscriptions s ON s.id = n.subscription_id`)
	require.NoError(t, err)
	var id, eventID uuid.UUID
	var state string
	var deleted bool
	made := map[uuid.UUID]int{}
	_, err = pgx.ForEachRow(rows, []any{&id, &eventID, &state, &deleted}, func() error {
		made[eventID]++
		notifications++
		require.True(t, state == "DELIVERED" && seen[id] || state == "CANCELLED" && deleted && !seen[id], "notification %s is %s, and seen: %t", id, state, seen[id])
		return nil
	})
	require.NoError(t, err)
	for n, a := range l.accepted {
		require.Equal(t, a.Notifications, made[a.EventID], "event %d", n)
	}
	require.Equal(t, len(l.accepted), s.count("SELECT count(*) FROM hookhold.events"), "a repeated publish must not make a second event")
	// The servers planned this lookup on an empty table, and must not have gone on reading all of it.
	require.Zero(t, s.count("SELECT count(*) FROM pg_stat_user_indexes WHERE indexrelname = 'events_idempotency' AND idx_tup_read > 2 * idx_scan"))
	return notifications
}
