package main

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// storage is how much the schema grows for an event that is delivered once. Nothing is vacuumed by hand, so dead rows count.
func (b *bench) storage(ctx context.Context) error {
	return b.on(ctx, few, 0, func(s *site) error {
		l, err := s.healthy(ctx, "m", few, 1, "")
		if err != nil {
			return err
		}
		before, err := s.schemaBytes(ctx)
		if err != nil {
			return err
		}
		events := b.n(40_000)
		if _, err := l.run(ctx, events); err != nil {
			return err
		}
		// An attempt is recorded a moment after it arrives.
		for recorded := 0; recorded < events; time.Sleep(100 * time.Millisecond) {
			if err := s.database.QueryRow(ctx, "SELECT count(*) FROM hookhold.attempts").Scan(&recorded); err != nil {
				return err
			}
		}
		after, err := s.schemaBytes(ctx)
		if err != nil {
			return err
		}
		b.judge("Stored for each event", (after-before)/1024/float64(events), "KiB", atMost(2.2))
		return s.reportStorage(ctx)
	})
}

// schemaBytes is the size of all of Hookhold's tables, with their TOAST and indexes.
func (s *site) schemaBytes(ctx context.Context) (size float64, err error) {
	err = s.database.QueryRow(ctx, "SELECT sum(pg_total_relation_size(relid))::float FROM pg_stat_user_tables WHERE schemaname = 'hookhold'").Scan(&size)
	return size, err
}

// reportStorage shows the largest tables and indexes, with whatever room is unused in them.
func (s *site) reportStorage(ctx context.Context) error {
	rows, err := s.database.Query(ctx, `
		SELECT relname, pg_table_size(oid) / (SELECT count(*) FROM hookhold.events) FROM pg_class
		WHERE relnamespace = 'hookhold'::regnamespace AND relkind IN ('r', 'i') ORDER BY 2 DESC, 1 LIMIT 14`)
	if err != nil {
		return err
	}
	var name string
	var size int
	_, err = pgx.ForEachRow(rows, []any{&name, &size}, func() error {
		report("  "+name, "%5d bytes for each event", size)
		return nil
	})
	return err
}
