package faults

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// ledger is what was seen from outside: each 202 that a publisher got, and each notification that a receiver accepted.
type ledger struct {
	mu       sync.Mutex
	accepted map[int]acceptance
	// received holds the id under which each came.
	received map[delivery]string
	// repeats counts, for each receiver, the notifications accepted a second time since the last fault was settled.
	repeats  map[string]int
	refusals map[delivery]int
	// lastOfKey is how far the ordered receiver has got with each ordering key.
	lastOfKey map[int]int
}

type acceptance struct {
	apptest.Receipt
	store       string
	sent, acked time.Time
}

// delivery is an event at a receiver, which is named for its path.
type delivery struct {
	receiver string
	n        int
}

func payload(n int) string {
	return fmt.Sprintf(`{"n": %d, "amount": 1.50, "pad": %q}`, n, strings.Repeat("x", n%700))
}

// publisher sends the events whose number modulo publishers is its own, each until a server accepts it.
// It waits for one before the next, so they have an order, and its number is their ordering key.
func (s *suite) publisher(own int, stop <-chan struct{}) {
	ticker := time.NewTicker(publishers * time.Second / time.Duration(*rate))
	defer ticker.Stop()
	for n, tries := own, 0; ; tries++ {
		select {
		case <-s.t.Context().Done():
			return
		case <-stop:
			if tries == 0 {
				return
			}
			<-ticker.C
		case <-ticker.C:
		}
		if s.publish(s.servers[(n+tries)%len(s.servers)].Load().URL, n) {
			n, tries = n+publishers, -1
		}
	}
}

func (s *suite) publish(url string, n int) bool {
	a := acceptance{store: fmt.Sprint("store", n/publishers%stores), sent: time.Now()}
	request, _ := http.NewRequest(http.MethodPost, url+"/v1/events", strings.NewReader(fmt.Sprintf(
		`{"organizationId": %q, "eventType": %q, "idempotencyKey": "%d", "orderingKey": "%d", "payload": %s}`,
		a.store, apptest.EventType, n, n%orderingKeys(), payload(n))))
	request.Header.Set("Authorization", "Bearer "+s.publisherToken)
	response, err := s.http.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusAccepted {
		assert.Equal(s.t, http.StatusServiceUnavailable, response.StatusCode)
		return false
	}
	if json.NewDecoder(response.Body).Decode(&a.Receipt) != nil {
		return false
	}
	a.acked = time.Now()
	s.ledger.mu.Lock()
	defer s.ledger.mu.Unlock()
	s.ledger.accepted[n] = a
	return true
}

// orderingKeys is a count that gives each key to one publisher. A key's events go one at a time, so a higher rate needs more keys.
func orderingKeys() int { return publishers * max(*rate/20, 1) }
