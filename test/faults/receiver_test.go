package faults

import (
	"encoding/json"
	"io"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/verify"
)

// receiver is one subscription's endpoint.
type receiver struct {
	name, webhookID string
	verifier        atomic.Pointer[verify.Verifier]
	down            atomic.Bool
	lastTaken       atomic.Pointer[time.Time]
}

func (s *suite) receiver(name string) *receiver {
	value, _ := s.receivers.Load(name)
	return value.(*receiver)
}

func (s *suite) receive(w http.ResponseWriter, request *http.Request) {
	r := s.receiver(request.PathValue("name"))
	down := r.down.Load()
	body, err := io.ReadAll(request.Body)
	if down || err != nil {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
	if request.Method == http.MethodGet || err != nil {
		return
	}
	var notification struct {
		NotificationID uuid.UUID
		Payloads       []struct{ Data json.RawMessage }
	}
	var data struct{ N int }
	assert.NoError(s.t, r.verifier.Load().Cybersource(request.Header, body))
	assert.NoError(s.t, json.Unmarshal(body, &notification))
	assert.NoError(s.t, json.Unmarshal(notification.Payloads[0].Data, &data))
	assert.Equal(s.t, payload(data.N), string(notification.Payloads[0].Data))
	s.note(delivery{r.name, data.N}, notification.NotificationID, down)
	if !down {
		r.lastTaken.Store(new(time.Now()))
	}

	if trap := s.trap.Load(); trap != nil {
		trap.caught.Add(1)
		<-trap.sprung
	}
	<-time.After(time.Duration(data.N%10) * time.Millisecond) // The merchant's own work.
}

func (s *suite) note(d delivery, notificationID uuid.UUID, refused bool) {
	l := &s.ledger
	l.mu.Lock()
	defer l.mu.Unlock()
	if refused {
		l.refusals[d]++
		return
	}
	if first, repeat := l.received[d.receiver][d.n]; repeat {
		assert.Equal(s.t, first, notificationID, "%v came again under another id", d)
		l.repeats[d.receiver]++
		return
	}
	l.received[d.receiver][d.n] = notificationID
	if d.receiver != "ordered" {
		return
	}
	// Only one that was refused until it FAILED may be passed, and come later as a replay.
	keys := orderingKeys()
	key := d.n % keys
	for n := l.lastOfKey[key]*keys + key; n < d.n; n += keys {
		_, came := l.received[d.receiver][n]
		assert.True(s.t, came || l.refusals[delivery{d.receiver, n}] > retries, "event %d came before %d", d.n, n)
	}
	l.lastOfKey[key] = max(l.lastOfKey[key], d.n/keys)
}

// trap keeps the receivers from answering.
type trap struct {
	caught atomic.Int64
	sprung chan struct{}
}

// midFlight strikes while the receivers have taken notifications and not yet said so, which is the worst moment.
func (s *suite) midFlight(strike func()) {
	set := &trap{sprung: make(chan struct{})}
	s.trap.Store(set)
	defer close(set.sprung)
	defer s.trap.Store(nil)
	apptest.Await(s.t, "sends are in flight", func() bool { return set.caught.Load() >= int64(3*concurrency()) })
	strike()
}
