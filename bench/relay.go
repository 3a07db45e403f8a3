package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/exec"
	"time"
)

// serveRelay is the limit that Hookhold is measured against: it takes a POST and sends a POST.
// It has no database, no authentication, no routing and no signature, and it forgets what it has accepted if it dies.
func serveRelay() error {
	type job struct {
		to   string
		body []byte
	}
	const senders = 64
	jobs := make(chan job, 4096)
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: senders}}
	for range senders {
		go func() {
			for j := range jobs {
				if response, err := client.Post(j.to, "application/json", bytes.NewReader(j.body)); err == nil {
					_, _ = io.Copy(io.Discard, response.Body)
					_ = response.Body.Close()
				}
			}
		}()
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	slog.New(slog.NewJSONHandler(os.Stderr, nil)).Info("started", "url", "http://"+listener.Addr().String())
	server := &http.Server{ReadHeaderTimeout: time.Minute, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// It forwards only to the benchmark's own endpoints, which are ports on loopback.
		var port, endpoint int
		_, badPath := fmt.Sscanf(r.URL.Path, "/%d/%d", &port, &endpoint)
		body := bytes.NewBuffer(make([]byte, 0, 2<<10))
		if _, err := body.ReadFrom(r.Body); err != nil || badPath != nil {
			w.WriteHeader(http.StatusBadRequest)
			return
		}
		jobs <- job{endpointURL(port, endpoint), body.Bytes()}
		w.WriteHeader(http.StatusAccepted)
	})}
	return server.Serve(listener)
}

// relayRate measures the relay on the same load and the same kind of endpoints. It runs on both sides of each workload,
// since a shared machine's speed drifts.
func (b *bench) relayRate(ctx context.Context, endpoints int) (float64, error) {
	self, err := os.Executable()
	if err != nil {
		return 0, err
	}
	relay, err := b.fleet.Run(exec.Command(self, "-relay"))
	if err != nil {
		return 0, err
	}
	defer relay.Kill()
	s, err := newSink(endpoints, 0)
	if err != nil {
		return 0, err
	}
	defer s.close()
	l := load{sink: s, endpoints: endpoints, batch: 1, url: func(endpoint int) string { return fmt.Sprintf("%s/%d/%d", relay.URL, s.port(endpoint), endpoint) }}
	if _, err := l.run(ctx, b.n(5000)); err != nil {
		return 0, err
	}
	r, err := l.run(ctx, b.n(80_000))
	report(fmt.Sprintf("relay, %d endpoints", endpoints), "%6.0f/s", r.rate)
	return r.rate, err
}
