package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
)

// firstCheck is how many events into an open snapshot the rate and the latency are taken again.
const firstCheck = 200_000

func (b *bench) snapshotFew(ctx context.Context) error {
	return b.snapshot(ctx, "10 endpoints", few, "", nil)
}

func (b *bench) snapshotMany(ctx context.Context) error {
	return b.snapshot(ctx, fmt.Sprintf("%d endpoints", b.n(many)), b.n(many), "", nil)
}

func (b *bench) snapshotOrdered(ctx context.Context) error {
	return b.snapshot(ctx, "1000 ordering keys", few, ordered, hundredKeysEach)
}

// snapshot compares a fresh database with one in which a transaction has stayed open, as pg_dump's does.
// Postgres can then remove no dead row, so whatever walks over them gets slower with every event.
func (b *bench) snapshot(ctx context.Context, label string, endpoints int, settings string, field func(int) string) error {
	return b.on(ctx, endpoints, 0, func(s *site) error {
		l, err := s.healthy(ctx, "m", endpoints, 1, settings)
		if err != nil {
			return err
		}
		l.field = field
		if _, err := l.run(ctx, max(b.n(5000), endpoints)); err != nil {
			return err
		}
		freshRate, freshP50, err := s.rateAndLatency(ctx, label+", before a snapshot", l)
		if err != nil {
			return err
		}
		return pgx.BeginTxFunc(ctx, s.database, pgx.TxOptions{IsoLevel: pgx.RepeatableRead}, func(tx pgx.Tx) error {
			// The first query takes the snapshot. The commit would fail if anything had ended the transaction since.
			if _, err := tx.Exec(ctx, "SELECT FROM hookhold.events LIMIT 1"); err != nil {
				return err
			}
			opened := s.sink.expected()
			for _, check := range slices.Compact([]int{min(firstCheck, b.snapshotEvents), b.snapshotEvents}) {
				if left := b.n(check) - (s.sink.expected() - opened); left > 0 {
					if _, err := l.run(ctx, left); err != nil {
						return err
					}
				}
				late := fmt.Sprintf("%s, %d events into a snapshot", label, b.n(check))
				rate, p50, err := s.rateAndLatency(ctx, late, l)
				if err != nil {
					return err
				}
				b.judge(late+": of the fresh rate", rate/freshRate, "", atLeast(0.7))
				b.judge(late+": of the fresh p50", float64(p50)/float64(freshP50), "", atMost(2))
			}
			return nil
		})
	})
}

// rateAndLatency measures the top rate, and then the median latency at 100 events a second.
func (s *site) rateAndLatency(ctx context.Context, label string, l load) (rate float64, p50 time.Duration, err error) {
	full, err := s.measure(ctx, label, 0, "", func() (result, error) { return l.run(ctx, s.n(50_000)) })
	if err != nil {
		return 0, 0, err
	}
	l.interval = 10 * time.Millisecond
	paced, err := l.run(ctx, s.n(800))
	if err == nil {
		report("  at 100 a second", "p50 %s, p99 %s", paced.p50, paced.p99)
	}
	return full.rate, paced.p50, err
}
