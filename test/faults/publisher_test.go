package faults

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// maxWaiting is the backlog at which publishers pause, so that a machine too slow for the rate only takes longer.
const maxWaiting = 20_000

// batchSize is how many events a publisher sends at once. At a high rate all but the first use batches, which leaves
// a small machine the time to deliver them.
func batchSize(own int) int {
	if own == 0 {
		return 1
	}
	return max(*rate/125, 1)
}

// publisher sends the events whose number modulo publishers is its own, each until a server accepts it.
// It waits for one request before the next, so they have an order, and each ordering key has one publisher.
func (s *suite) publisher(own int, stop <-chan struct{}) {
	eventsPerTick := batchSize(0) + (publishers-1)*batchSize(1)
	ticker := time.NewTicker(time.Duration(eventsPerTick) * time.Second / time.Duration(*rate))
	defer ticker.Stop()
	for n, tries := own, 0; ; {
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
		if tries == 0 && s.ledger.waiting() > maxWaiting {
			continue
		}
		if s.publish(s.servers[(n+tries)%len(s.servers)].Load().URL, n, batchSize(own)) {
			n, tries = n+publishers*batchSize(own), 0
		} else {
			tries++
		}
	}
}

// publish sends a publisher's next events in one request, and enters them in the ledger if they are accepted.
func (s *suite) publish(url string, first, count int) bool {
	events := make([]string, count)
	for i := range events {
		n := first + i*publishers
		events[i] = fmt.Sprintf(`{"organizationId": %q, "eventType": %q, "idempotencyKey": "%d", "orderingKey": "%d", "payload": %s}`,
			storeOf(n), apptest.EventType, n, n%orderingKeys(), payload(n))
	}
	path, body := "/v1/events", events[0]
	if count > 1 {
		path, body = "/v1/events/batch", `{"events": [`+strings.Join(events, ",")+`]}`
	}
	request, _ := http.NewRequest(http.MethodPost, url+path, strings.NewReader(body))
	request.Header.Set("Authorization", "Bearer "+s.publisherToken)
	l := &s.ledger
	sent := time.Since(l.began)
	response, err := s.http.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusAccepted {
		// A batch needs a connection of its own, and is turned away when it has waited too long for one.
		if count == 1 || response.StatusCode != http.StatusTooManyRequests {
			assert.Equal(s.t, http.StatusServiceUnavailable, response.StatusCode)
		}
		return false
	}
	var answer struct {
		receipt
		Items []receipt
	}
	if json.NewDecoder(response.Body).Decode(&answer) != nil {
		return false
	}
	if count == 1 {
		answer.Items = []receipt{answer.receipt}
	}
	assert.Len(s.t, answer.Items, count)
	acked := time.Since(l.began)
	l.mu.Lock()
	defer l.mu.Unlock()
	for i, r := range answer.Items {
		n := first + i*publishers
		l.accepted[n] = acceptance{r, sent, acked}
		l.owed += len(receiversOf(n))
	}
	return true
}
