package apptest

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Endpoint is a merchant's server on loopback. It answers 200 until told otherwise.
type Endpoint struct {
	URL string

	t       testing.TB
	server  *httptest.Server
	closing chan struct{}

	mu      sync.Mutex
	answer  func(http.ResponseWriter, Arrival)
	all     []Arrival
	taken   int
	arrived chan struct{}
}

// Arrival is one request that an Endpoint got.
type Arrival struct {
	*http.Request
	Body []byte
	At   time.Time
	// These are read from a CYBERSOURCE body. N is the payload's "n".
	NotificationID string
	RetryNumber, N int
}

// NewEndpoint starts an Endpoint, until the test ends.
func NewEndpoint(t testing.TB) *Endpoint {
	return StartEndpoint(t, (*httptest.Server).Start)
}

// StartEndpoint is NewEndpoint for a test that starts the server itself, as for TLS.
func StartEndpoint(t testing.TB, start func(*httptest.Server)) *Endpoint {
	e := &Endpoint{t: t, closing: make(chan struct{}), arrived: make(chan struct{})}
	e.Answer(http.StatusOK)
	e.server = httptest.NewUnstartedServer(http.HandlerFunc(e.serve))
	start(e.server)
	e.URL = e.server.URL
	t.Cleanup(func() {
		close(e.closing)
		e.server.Close()
	})
	return e
}

func (e *Endpoint) serve(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	var envelope struct {
		NotificationID string
		RetryNumber    int
		Payloads       []struct{ Data struct{ N int } }
	}
	_ = json.Unmarshal(body, &envelope) // Other profiles and probes leave the fields empty.
	a := Arrival{Request: r, Body: body, At: time.Now(), NotificationID: envelope.NotificationID, RetryNumber: envelope.RetryNumber}
	if len(envelope.Payloads) > 0 {
		a.N = envelope.Payloads[0].Data.N
	}
	e.mu.Lock()
	answer := e.answer
	e.all = append(e.all, a)
	close(e.arrived)
	e.arrived = make(chan struct{})
	e.mu.Unlock()
	answer(w, a)
}

// Handle sets how requests are answered from now on.
func (e *Endpoint) Handle(answer func(http.ResponseWriter, Arrival)) *Endpoint {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.answer = answer
	return e
}

// Answer makes every answer have this status.
func (e *Endpoint) Answer(status int) *Endpoint {
	return e.Handle(func(w http.ResponseWriter, _ Arrival) { w.WriteHeader(status) })
}

// Block is for a handler. It returns when it can receive from gate, the caller hangs up, or the test ends.
func (e *Endpoint) Block(a Arrival, gate <-chan struct{}) {
	select {
	case <-gate:
	case <-a.Context().Done():
	case <-e.closing:
	}
}

// Next waits for the first arrival that has not been taken.
func (e *Endpoint) Next() Arrival {
	e.t.Helper()
	return e.Take(1)[0]
}

// Take waits for the next count arrivals.
func (e *Endpoint) Take(count int) []Arrival {
	e.t.Helper()
	timeout := time.After(Patience)
	for {
		e.mu.Lock()
		waiting, arrived := slices.Clip(e.all[e.taken:]), e.arrived
		if len(waiting) >= count {
			e.taken += count
		}
		e.mu.Unlock()
		if len(waiting) >= count {
			return waiting[:count]
		}
		select {
		case <-arrived:
		case <-timeout:
			require.FailNow(e.t, "too few requests arrived", "got %d of %d", len(waiting), count)
		}
	}
}

// All is every arrival so far, taken or not.
func (e *Endpoint) All() []Arrival {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.all)
}

// Numbers is the N of each arrival.
func Numbers(arrivals []Arrival) []int {
	numbers := make([]int, len(arrivals))
	for i, a := range arrivals {
		numbers[i] = a.N
	}
	return numbers
}

// Range is from, from+1, ... to-1.
func Range(from, to int) []int {
	numbers := make([]int, to-from)
	for i := range numbers {
		numbers[i] = from + i
	}
	return numbers
}
