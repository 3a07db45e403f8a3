package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/hookhold/hookhold/internal/send/profile"
)

const (
	few  = 10
	many = 5000
)

// beside runs a workload between two runs of the relay on as many endpoints, and compares each of its rates with their mean.
func (b *bench) beside(ctx context.Context, endpoints int, workload func(*site) error) error {
	before, err := b.relayRate(ctx, endpoints)
	if err != nil {
		return err
	}
	b.measured = nil
	if err := b.on(ctx, endpoints, 0, workload); err != nil {
		return err
	}
	after, err := b.relayRate(ctx, endpoints)
	if err != nil {
		return err
	}
	for _, m := range b.measured {
		report("=> "+m.label, "%6.2f of the relay", m.rate/((before+after)/2))
	}
	return nil
}

// on runs a workload on endpoints that each take delay to answer.
func (b *bench) on(ctx context.Context, endpoints int, delay time.Duration, workload func(*site) error) error {
	return b.withSite(ctx, endpoints, delay, false, workload)
}

func (b *bench) steady(ctx context.Context, label string, endpoints, batch, events int) (r result, err error) {
	err = b.beside(ctx, endpoints, func(s *site) error {
		l, err := s.healthy(ctx, "m", endpoints, batch, "")
		if err == nil {
			r, err = s.rate(ctx, label, 0, "", l, b.n(events))
		}
		return err
	})
	return r, err
}

func (b *bench) fewEndpoints(ctx context.Context) error {
	_, err := b.steady(ctx, "10 endpoints, one event a request", few, 1, 60_000)
	return err
}

func (b *bench) manyEndpoints(ctx context.Context) error {
	r, err := b.steady(ctx, fmt.Sprintf("%d endpoints", b.n(many)), b.n(many), 1, 40_000)
	b.manyRate = r.rate
	return err
}

func (b *bench) batches(ctx context.Context) error {
	_, err := b.steady(ctx, "10 endpoints, batches of 100", few, 100, 100_000)
	return err
}

func (b *bench) slowEndpoints(ctx context.Context) error {
	return b.on(ctx, b.n(500), 200*time.Millisecond, func(s *site) error {
		l, err := s.healthy(ctx, "m", b.n(500), 1, "")
		if err == nil {
			_, err = s.rate(ctx, fmt.Sprintf("%d endpoints that take 200 ms", l.endpoints), b.manyRate, `workload "many"`, l, b.n(40_000))
		}
		return err
	})
}

func (b *bench) release(ctx context.Context) error {
	return b.beside(ctx, few, func(s *site) error {
		for _, endpoints := range []int{few, 1} {
			if _, err := s.holdAndRelease(ctx, fmt.Sprint("held", endpoints, "-"), endpoints, b.n(100_000), 0, "", nil); err != nil {
				return err
			}
		}
		return nil
	})
}

// holdAndRelease measures from the activation to the last delivery. Meanwhile, if given, runs while all is held.
func (s *site) holdAndRelease(ctx context.Context, prefix string, endpoints, events int, limit float64, of string, meanwhile func() error) (result, error) {
	ids, err := s.merchants(ctx, prefix, endpoints, func(i int) []string { return []string{s.held(i)} })
	if err != nil {
		return result{}, err
	}
	t := s.sink.expect(events)
	if err := s.load(prefix, endpoints, 100).publish(ctx, t); err != nil {
		return result{}, err
	}
	if meanwhile != nil {
		if err := meanwhile(); err != nil {
			return result{}, err
		}
		s.sink.current.Store(t)
	}
	return s.measure(ctx, fmt.Sprintf("release of %d held, on %d", events, endpoints), limit, of, func() (result, error) {
		began := time.Now()
		for _, id := range ids {
			if _, err := s.admin(ctx, http.MethodPut, webhooks+"/"+id+"/status", `{"status": "ACTIVE"}`); err != nil {
				return result{}, err
			}
		}
		return t.result(ctx, began)
	})
}

// backlog is a worker that comes back to find work waiting for every endpoint at once.
func (b *bench) backlog(ctx context.Context) error {
	return b.withSite(ctx, many, 0, true, func(s *site) error {
		l, err := s.healthy(ctx, "m", b.n(many), 100, "")
		if err != nil {
			return err
		}
		t := s.sink.expect(b.n(50_000))
		if err := errors.Join(s.processes[1].Stop(), l.publish(ctx, t)); err != nil {
			return err
		}
		_, err = s.measure(ctx, fmt.Sprintf("a new worker, with %d lanes waiting", l.endpoints), 0, "", func() (result, error) {
			began := time.Now()
			if err := s.start("worker", b.flags...); err != nil {
				return result{}, err
			}
			return t.result(ctx, began)
		})
		s.reportMemory()
		return err
	})
}

// keys is what idempotency keys cost, and what order does: each send then waits for the commit of the one before.
func (b *bench) keys(ctx context.Context) error {
	return b.beside(ctx, few, func(s *site) error {
		for i, c := range []struct {
			label, settings string
			field           func(seq int) string
		}{
			{"an idempotency key on each event", "", func(seq int) string { return fmt.Sprintf(`"idempotencyKey":"k%d",`, seq) }},
			{"ordered, 100 keys on each of 10 endpoints", `, "ordered": true`, func(seq int) string { return fmt.Sprintf(`"orderingKey":"k%d",`, seq%(100*few)) }},
			{"ordered, 1 key on each of 10 endpoints", `, "ordered": true`, func(int) string { return "" }},
		} {
			l, err := s.healthy(ctx, fmt.Sprint("m", i, "-"), few, 1, c.settings)
			if l.field = c.field; err == nil {
				_, err = s.rate(ctx, c.label, 0, "", l, b.n(20_000))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (b *bench) profiles(ctx context.Context) error {
	return b.beside(ctx, few, func(s *site) error {
		for _, name := range profile.Names() {
			l, err := s.healthy(ctx, name, few, 1, fmt.Sprintf(`, "profile": %q`, name))
			if err == nil {
				_, err = s.rate(ctx, name, 0, "", l, b.n(12_000))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
