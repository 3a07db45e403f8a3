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

	ordered = `, "ordered": true`
)

func hundredKeysEach(seq int) string { return fmt.Sprintf(`"orderingKey":"k%d",`, seq%(100*few)) }

// beside runs a workload between two runs of the relay on as many endpoints, and compares each of its rates with their mean.
func (b *bench) beside(ctx context.Context, endpoints int, limit bound, workload func(*site) error) error {
	before, err := b.relayRate(ctx, endpoints)
	if err != nil {
		return err
	}
	first := len(b.measured)
	if err := b.on(ctx, endpoints, 0, workload); err != nil {
		return err
	}
	after, err := b.relayRate(ctx, endpoints)
	if err != nil {
		return err
	}
	for _, m := range b.measured[first:] {
		b.judge(m.label+": of the relay", m.rate/((before+after)/2), "", limit)
	}
	return nil
}

func (b *bench) steady(ctx context.Context, label string, endpoints, batch, events int, limit bound) (r measurement, err error) {
	err = b.beside(ctx, endpoints, limit, func(s *site) error {
		l, err := s.healthy(ctx, "m", endpoints, batch, "")
		if err == nil {
			r, err = s.rate(ctx, label, 0, "", l, b.n(events))
		}
		return err
	})
	return r, err
}

func (b *bench) fewEndpoints(ctx context.Context) error {
	_, err := b.steady(ctx, "10 endpoints", few, 1, 60_000, atLeast(0.25))
	return err
}

func (b *bench) batches(ctx context.Context) error {
	_, err := b.steady(ctx, "10 endpoints, batches of 100", few, 100, 100_000, atLeast(0.5))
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
	return b.beside(ctx, few, atLeast(0.5), func(s *site) error {
		for _, endpoints := range []int{few, 1} {
			if _, err := s.holdAndRelease(ctx, fmt.Sprint("held", endpoints, "-"), endpoints, b.n(100_000), 0, "", nil); err != nil {
				return err
			}
		}
		return nil
	})
}

// holdAndRelease measures from the activation to the last delivery. Meanwhile, if given, runs while all is held.
func (s *site) holdAndRelease(ctx context.Context, prefix string, endpoints, events int, limit float64, of string, meanwhile func() error) (m measurement, err error) {
	ids, err := s.merchants(ctx, prefix, endpoints, func(i int) []string { return []string{s.held(i)} })
	if err != nil {
		return m, err
	}
	t := s.sink.expect(events)
	if err := s.load(prefix, endpoints, 100).publish(ctx, t); err != nil {
		return m, err
	}
	if meanwhile != nil {
		if err := meanwhile(); err != nil {
			return m, err
		}
		s.sink.current.Store(t)
	}
	return s.measure(ctx, fmt.Sprintf("Release of %d held, on %d endpoint(s)", events, endpoints), limit, of, func() (result, error) {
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
	return b.apart(ctx, many, func(s *site) error {
		l, err := s.healthy(ctx, "m", b.n(many), 100, "")
		if err != nil {
			return err
		}
		t := s.sink.expect(b.n(50_000))
		if err := errors.Join(s.processes[1].Stop(), l.publish(ctx, t)); err != nil {
			return err
		}
		_, err = s.measure(ctx, fmt.Sprintf("A new worker, with a backlog on %d endpoints", l.endpoints), 0, "", func() (result, error) {
			began := time.Now()
			if err := s.start("worker", b.flags...); err != nil {
				return result{}, err
			}
			return t.result(ctx, began)
		})
		return err
	})
}

// keys is what idempotency keys cost, and what order does: each send then waits for the commit of the one before.
func (b *bench) keys(ctx context.Context) error {
	return b.beside(ctx, few, bound{}, func(s *site) error {
		for i, c := range []struct {
			label, settings string
			field           func(seq int) string
		}{
			{"An idempotency key on each event", "", func(seq int) string { return fmt.Sprintf(`"idempotencyKey":"k%d",`, seq) }},
			{"`ordered`, 100 keys on each of 10 endpoints", ordered, hundredKeysEach},
			{"`ordered`, 1 key on each of 10 endpoints", ordered, func(int) string { return "" }},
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
	return b.beside(ctx, few, bound{}, func(s *site) error {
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
