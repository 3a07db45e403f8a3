// Package demo tells the story of an outage, with a sample merchant and the real engine behind its REST API.
package demo

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/netip"
	"time"

	"github.com/hookhold/hookhold/internal/app/config"
)

// Settings keeps a demo away from real data and real hosts: its own Postgres in dir, and loopback alone.
func Settings(cfg config.Config, dir string) config.Config {
	cfg.DatabaseURL, cfg.ListenDatabaseURL, cfg.DataDir = "", "", dir
	cfg.Worker, cfg.ExampleCatalog, cfg.AllowHTTP, cfg.EgressProxy = true, true, true, nil
	cfg.EgressAllow = []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8"), netip.MustParsePrefix("::1/128")}
	// Slow enough that the retries, not the probes, are what suspends the subscription.
	cfg.ProbeInterval = 5 * time.Second
	cfg.LogLevel = max(cfg.LogLevel, slog.LevelWarn)
	return cfg
}

// story is one telling. Beat is its unit of time: the pauses for reading, and the retry policy.
type story struct {
	out      io.Writer
	began    time.Time
	beat     time.Duration
	api      *caller
	merchant *merchant

	webhookID string
	invoices  int
}

// Run tells the story to out. The merchant then stays up until ctx ends, so that there is something to publish to.
func Run(ctx context.Context, out io.Writer, url, token string, beat time.Duration) error {
	m, err := startMerchant()
	if err != nil {
		return err
	}
	defer m.close()
	s := &story{out: out, began: time.Now(), beat: beat, api: &caller{url: url, token: token}, merchant: m}
	for _, chapter := range []func(context.Context) error{s.subscribe, s.firstEvent, s.outage, s.hold, s.recover, s.failureLog} {
		if err := chapter(ctx); err != nil && ctx.Err() == nil {
			return fmt.Errorf("demo: %w", err)
		}
		s.pause(ctx, 2)
		if ctx.Err() != nil {
			return nil
		}
	}
	s.heading("That is the demo. The server and the sample merchant keep running; Ctrl-C stops them and removes the data.")
	s.say(`try: curl -H "Authorization: Bearer $HOOKHOLD_TOKEN" "$HOOKHOLD_URL/v1/failures?limit=2"`)
	for {
		if _, err := s.narrateNext(ctx); err != nil {
			return nil // It fails only when ctx ends, which is how a demo is meant to end.
		}
	}
}

func (s *story) heading(format string, args ...any) {
	_, _ = fmt.Fprintf(s.out, "\n"+format+"\n", args...)
}

func (s *story) say(format string, args ...any) {
	_, _ = fmt.Fprintf(s.out, "  %5.1fs  %s\n", time.Since(s.began).Seconds(), fmt.Sprintf(format, args...))
}

func (s *story) pause(ctx context.Context, beats int) {
	select {
	case <-time.After(time.Duration(beats) * s.beat):
	case <-ctx.Done():
	}
}

// narrateNext tells of the next request that reaches the merchant.
func (s *story) narrateNext(ctx context.Context) (arrival, error) {
	select {
	case a := <-s.merchant.arrivals:
		signature := "signature verified"
		if !a.verified {
			signature = "BAD SIGNATURE"
		}
		s.say("merchant got %s (%s, retry %d): %s, answered %d", a.invoice, a.requestType, a.retryNumber, signature, a.answer)
		return a, nil
	case <-ctx.Done():
		return arrival{}, ctx.Err()
	}
}
