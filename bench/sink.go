package main

import (
	"bytes"
	"context"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// maxHosts is how many listeners the endpoints are spread over. Each needs connections of its own.
	maxHosts = 500
	// marker comes before an event's number in its payload, under every profile.
	marker    = `"seq":"`
	seqDigits = 9
	// copyPath is followed by what an endpoint of a fan-out adds to an event's number.
	copyPath = "copy/"
	// lossPatience is how long nothing may arrive before the rest counts as lost.
	lossPatience = time.Minute
)

// sink is all the endpoints of a workload.
type sink struct {
	servers []*http.Server
	scheme  string
	hosts   []*net.TCPAddr
	// delay is how long each takes to answer.
	delay   time.Duration
	current atomic.Pointer[tally]
	closed  chan struct{}
	// others counts the requests to /hang and /health.
	others atomic.Int64
}

// tally is the arrivals of the events numbered from first.
type tally struct {
	first int
	mu    sync.Mutex
	// sent and arrived are by number. A repeat leaves the first arrival.
	sent, arrived     []time.Time
	count, duplicates int
	last              time.Time
	complete          chan struct{}
}

func endpointURL(port, endpoint int) string {
	return fmt.Sprintf("http://127.0.0.1:%d/%d", port, endpoint)
}

func newSink(endpoints int, delay time.Duration) (*sink, error) {
	return listen("http", min(endpoints, maxHosts), delay, func(int) (net.Listener, error) { return net.Listen("tcp", "127.0.0.1:0") })
}

func listen(scheme string, hosts int, delay time.Duration, open func(host int) (net.Listener, error)) (*sink, error) {
	s := &sink{scheme: scheme, delay: delay, closed: make(chan struct{})}
	s.current.Store(&tally{})
	for host := range hosts {
		listener, err := open(host)
		if err != nil {
			s.close()
			return nil, err
		}
		server := &http.Server{Handler: s, ReadHeaderTimeout: time.Minute}
		s.servers, s.hosts = append(s.servers, server), append(s.hosts, listener.Addr().(*net.TCPAddr))
		go func() { _ = server.Serve(listener) }()
	}
	return s, nil
}

func (s *sink) port(endpoint int) int { return s.hosts[endpoint%len(s.hosts)].Port }

func (s *sink) url(endpoint int, path string) string {
	return fmt.Sprintf("%s://%s/%s", s.scheme, s.hosts[endpoint%len(s.hosts)], path)
}

func (s *sink) close() {
	close(s.closed)
	for _, server := range s.servers {
		_ = server.Close()
	}
}

// expected is how many events have been numbered so far.
func (s *sink) expected() int {
	t := s.current.Load()
	return t.first + len(t.sent)
}

// expect starts a tally of the next count events.
func (s *sink) expect(count int) *tally {
	t := &tally{first: s.expected(), sent: make([]time.Time, count), arrived: make([]time.Time, count), complete: make(chan struct{})}
	s.current.Store(t)
	return t
}

func (s *sink) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body := bytes.NewBuffer(make([]byte, 0, 3<<10))
	_, _ = body.ReadFrom(r.Body) // One that is cut short has no number, and shows as lost.
	switch r.URL.Path {
	case "/hang":
		s.others.Add(1)
		select {
		case <-r.Context().Done():
		case <-s.closed:
		}
	case "/health":
		s.others.Add(1)
	case "/down":
		w.WriteHeader(http.StatusServiceUnavailable)
	default:
		if _, rest, found := bytes.Cut(body.Bytes(), []byte(marker)); found && len(rest) >= seqDigits {
			seq, _ := strconv.Atoi(string(rest[:seqDigits]))
			if number, isCopy := strings.CutPrefix(r.URL.Path, "/"+copyPath); isCopy {
				offset, _ := strconv.Atoi(number)
				seq += offset
			}
			s.current.Load().note(seq)
		}
		time.Sleep(s.delay)
	}
}

func (t *tally) note(seq int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	i := seq - t.first
	if i < 0 || i >= len(t.arrived) || !t.arrived[i].IsZero() {
		t.duplicates++
		return
	}
	t.last = time.Now()
	t.arrived[i] = t.last
	if t.count++; t.count == len(t.arrived) {
		close(t.complete)
	}
}

// await returns when all have arrived, or nothing has for a long while.
func (t *tally) await(ctx context.Context) error {
	for before := -1; ; {
		select {
		case <-t.complete:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(lossPatience):
		}
		t.mu.Lock()
		now := t.count
		t.mu.Unlock()
		if now == before {
			return nil
		}
		before = now
	}
}
