package main

import (
	"context"
	"time"

	"golang.org/x/sync/errgroup"
)

// crash kills the only worker under a steady load, and starts another. The event that waits longest shows the recovery.
func (b *bench) crash(ctx context.Context) error {
	const endpoints = 100
	// Answers take a while, so that the worker dies with sends in flight.
	slow, err := newSink(endpoints, 50*time.Millisecond)
	if err != nil {
		return err
	}
	return b.withSite(ctx, slow, setup{apart: true}, func(s *site) error {
		l, err := s.healthy(ctx, "m", endpoints, 1, "")
		if err != nil {
			return err
		}
		if _, err := l.run(ctx, endpoints); err != nil {
			return err
		}
		l.interval = 2 * time.Millisecond
		events := b.n(3000)
		var r result
		var group errgroup.Group
		group.Go(func() (err error) {
			r, err = l.run(ctx, events)
			return err
		})
		group.Go(func() error {
			time.Sleep(time.Duration(events/3) * l.interval)
			s.processes[1].Kill()
			return s.start("worker", b.flags...)
		})
		if err := group.Wait(); err != nil {
			return err
		}
		report("kill -9 of the worker", "%d events, %d lost, %d duplicated", r.events, r.lost, r.duplicates)
		b.judge("The longest delay after `kill -9` of a worker", r.worst.Seconds(), "s", atMost(20))
		return nil
	})
}
