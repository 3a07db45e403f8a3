package main

import (
	"context"
	"fmt"
	"time"
)

// latency is from publish to arrival at 100 events a second: in quiet, and then beside endpoints that hang.
func (b *bench) latency(ctx context.Context) error {
	return b.on(ctx, maxHosts, 0, func(s *site) error {
		l, err := s.healthy(ctx, "m", few, 1, "")
		if err != nil {
			return err
		}
		l.interval = 10 * time.Millisecond
		if _, err := l.run(ctx, b.n(200)); err != nil {
			return err
		}
		var quiet result
		for _, c := range []struct {
			label   string
			hanging int
			// spread is the time over which their 2,000 events come, and so over which they time out.
			spread time.Duration
		}{
			{"100 events a second", 0, 0},
			{"The same beside 1 hanging endpoint", 1, 0},
			{"The same beside 1000 more, whose events came over 10 s", b.n(1000), 10 * time.Second},
			{"The same beside 1000 more, whose events came at once", b.n(1000), 0},
		} {
			if c.hanging > 0 {
				if err := s.hang(ctx, c.hanging, c.spread); err != nil {
					return err
				}
			}
			// Long enough to take in the moment when the hanging sends time out and the next begin.
			r, err := l.run(ctx, b.n(3000))
			if err != nil {
				return err
			}
			report(c.label, "p50 %s, p99 %s, worst %s; %d lost, %d duplicated", r.p50, r.p99, r.worst, r.lost, r.duplicates)
			if c.hanging == 0 {
				quiet = r
				b.judge(c.label+": p50", milliseconds(r.p50), "ms", bound{})
				b.judge(c.label+": p99 over p50", float64(r.p99)/float64(r.p50), "", atMost(10))
			} else {
				b.judge(c.label+": p99 over the quiet p99", float64(r.p99)/float64(quiet.p99), "", atMost(2))
			}
		}
		return nil
	})
}

// hang gives events to endpoints that never answer, and returns once each has a send hanging.
func (s *site) hang(ctx context.Context, endpoints int, spread time.Duration) error {
	const events = 2000
	before := s.sink.others.Load()
	prefix := fmt.Sprint("hang", before, "-")
	if _, err := s.merchants(ctx, prefix, endpoints, func(i int) []string { return []string{to(s.sink.url(i, "hang"))} }); err != nil {
		return err
	}
	l := s.load(prefix, endpoints, 1)
	l.interval = spread / events
	if err := l.publish(ctx, s.sink.expect(events)); err != nil {
		return err
	}
	for ctx.Err() == nil && s.sink.others.Load() < before+int64(endpoints) {
		time.Sleep(10 * time.Millisecond)
	}
	return ctx.Err()
}

// retries measures how long after its due time a retry starts, on a system with nothing else to do.
func (b *bench) retries(ctx context.Context) error {
	return b.on(ctx, few, 0, func(s *site) error {
		const wait, count = time.Second, 10
		if _, err := s.merchants(ctx, "m", few, func(i int) []string {
			return []string{to(s.sink.url(i, "down")) + fmt.Sprintf(`, "retryPolicy": {"firstRetry": %[1]q, "interval": %[1]q, "numberOfRetries": %[2]d}`, wait, count)}
		}); err != nil {
			return err
		}
		l := s.load("m", few, 1)
		l.interval = wait / few
		if err := l.publish(ctx, s.sink.expect(few)); err != nil {
			return err
		}
		var late []time.Duration
		for len(late) < few*count {
			time.Sleep(wait)
			if err := s.database.QueryRow(ctx, `
				SELECT array_agg(gap - $1) FROM (
					SELECT attempted_at - lag(attempted_at + duration_ms * interval '1 ms') OVER (PARTITION BY notification_id ORDER BY id) AS gap FROM hookhold.attempts
				) gaps WHERE gap IS NOT NULL`, wait).Scan(&late); err != nil {
				return err
			}
		}
		p50, _, worst := quantiles(late)
		report(fmt.Sprintf("%d retries, after their due time", len(late)), "least %s, p50 %s, worst %s", late[0].Round(100*time.Microsecond), p50, worst)
		return nil
	})
}

// idle measures what it costs to do nothing, and to do nothing but probe.
func (b *bench) idle(ctx context.Context) error {
	return b.on(ctx, many, 0, func(s *site) error {
		watch := func(label string, span time.Duration) {
			before, probes := s.cpu(), s.sink.others.Load()
			time.Sleep(span)
			used := s.cpu().since(before)
			report(label, "%.1f%% of a core in Hookhold, %.1f%% in Postgres; %.0f probes/s",
				100*float64(used.hookhold)/float64(span), 100*float64(used.postgres)/float64(span), float64(s.sink.others.Load()-probes)/span.Seconds())
		}
		watch("no subscriptions", time.Duration(b.n(10_000))*time.Millisecond)
		if _, err := s.healthy(ctx, "m", b.n(many), 1, fmt.Sprintf(`, "healthCheckUrl": %q, "deactivateflag": true`, s.sink.url(0, "health"))); err != nil {
			return err
		}
		watch(fmt.Sprintf("%d probed subscriptions", b.n(many)), time.Duration(b.n(60_000))*time.Millisecond)
		return ctx.Err()
	})
}
