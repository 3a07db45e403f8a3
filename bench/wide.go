package main

import (
	"context"
	"fmt"
	"path/filepath"
	"time"
)

// manyEndpoints is a payment platform's usual shape, in which few events in a row are for one endpoint, and then ten times that.
func (b *bench) manyEndpoints(ctx context.Context) error {
	label := fmt.Sprintf("%d endpoints", b.n(many))
	usual, err := b.steady(ctx, label, b.n(many), 1, 50_000, atLeast(0.18))
	if err != nil {
		return err
	}
	b.manyRate = usual.rate
	b.judge(label+": WAL for each event", usual.walKiB, "KiB", atMost(4.5))
	return nil
}

// mostEndpoints gives each of 50,000 merchants an event to warm up, and then three more, which is long enough
// to include the writing of their charts.
func (b *bench) mostEndpoints(ctx context.Context) error {
	if b.manyRate == 0 {
		if err := b.manyEndpoints(ctx); err != nil {
			return err
		}
	}
	endpoints := b.n(10 * many)
	return b.on(ctx, endpoints, 0, func(s *site) error {
		began, before := time.Now(), s.cpu()
		l, err := s.healthy(ctx, "m", endpoints, 1, "")
		if err != nil {
			return err
		}
		used := s.cpu().since(before)
		report("making the subscriptions", "%s, with %s in Hookhold and %s in Postgres", time.Since(began).Round(time.Second), used.hookhold, used.postgres)
		r, err := s.rate(ctx, fmt.Sprintf("%d endpoints", endpoints), 0, "", l, 3*endpoints)
		if err == nil {
			b.judge(fmt.Sprintf("%s: of the rate with %d", r.label, b.n(many)), r.rate/b.manyRate, "", atLeast(0.7))
		}
		return err
	})
}

// tlsHosts gives each endpoint an address and a certificate of its own, so that no two share a connection.
func (b *bench) tlsHosts(ctx context.Context) error {
	hosts, caFile := b.n(many), filepath.Join(b.fleet.Dir, "bench-ca.pem")
	endpoints, err := newTLSSink(hosts, caFile)
	if err != nil {
		return err
	}
	return b.withSite(ctx, endpoints, setup{flags: []string{"-ca-file=" + caFile}, anyMemory: true}, func(s *site) error {
		l, err := s.healthy(ctx, "m", hosts, 1, "")
		if err != nil {
			return err
		}
		label := fmt.Sprintf("TLS to %d hosts", hosts)
		if _, err := s.measure(ctx, label+", a handshake each", 0, "", func() (result, error) { return l.run(ctx, hosts) }); err != nil {
			return err
		}
		r, err := s.measure(ctx, label, 0, "", func() (result, error) { return l.run(ctx, b.n(30_000)) })
		if err != nil {
			return err
		}
		if b.manyRate > 0 {
			b.judge(label+": of the rate without TLS", r.rate/b.manyRate, "", bound{})
		}
		b.judge(label+": peak memory", float64(s.peakMemory()), "MiB", bound{})
		return nil
	})
}

// fanOut sends each event to 1,000 subscriptions. Its rate and its costs are for each notification.
func (b *bench) fanOut(ctx context.Context) error {
	copies := b.n(1000)
	endpoints, err := newSink(copies, 0)
	if err != nil {
		return err
	}
	return b.withSite(ctx, endpoints, setup{flags: []string{fmt.Sprint("-max-subscriptions-per-product=", copies)}}, func(s *site) error {
		if _, err := s.merchants(ctx, "m", 1, func(int) (settings []string) {
			for i := range copies {
				settings = append(settings, to(s.sink.url(i, fmt.Sprint(copyPath, i))))
			}
			return settings
		}); err != nil {
			return err
		}
		l := s.load("m", 1, 1)
		l.copies = copies
		label := fmt.Sprintf("A fan-out of %d", copies)
		if _, err := l.run(ctx, 5*copies); err != nil {
			return err
		}
		one, err := l.run(ctx, copies)
		if err != nil {
			return err
		}
		b.judge(label+": from one publish to its last arrival", milliseconds(one.worst), "ms", bound{})
		r, err := s.measure(ctx, label, 0, "", func() (result, error) { return l.run(ctx, 50*copies) })
		if err != nil {
			return err
		}
		relay, err := b.relayRate(ctx, copies)
		if err == nil {
			b.judge(label+": of the relay", r.rate/relay, "", bound{})
		}
		return err
	})
}
