package main

import (
	"context"
	"errors"
	"fmt"
	"net/url"

	"github.com/jackc/pgx/v5"
)

func (b *bench) exec(ctx context.Context, sql string, into ...any) error {
	conn, err := pgx.Connect(ctx, b.fleet.Postgres.URL())
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	if len(into) > 0 {
		return conn.QueryRow(ctx, sql).Scan(into...)
	}
	_, err = conn.Exec(ctx, sql)
	return err
}

// withSetting changes a setting of Postgres, for every session, while run runs.
func (b *bench) withSetting(ctx context.Context, name, value string, run func() error) error {
	set := func(ctx context.Context, value string) error {
		return errors.Join(b.exec(ctx, "ALTER SYSTEM SET "+name+" = "+value), b.exec(ctx, "SELECT pg_reload_conf()"))
	}
	err := set(ctx, value)
	if err == nil {
		err = run()
	}
	return errors.Join(err, set(context.WithoutCancel(ctx), "DEFAULT"))
}

// preparePostgres describes it, with the settings that durability hangs on.
func (b *bench) preparePostgres(ctx context.Context) (description string, err error) {
	if b.statements {
		if err := errors.Join(b.exec(ctx, "ALTER SYSTEM SET shared_preload_libraries = pg_stat_statements"), b.fleet.Postgres.Stop(), b.fleet.StartPostgres(ctx)); err != nil {
			return "", err
		}
	}
	err = b.exec(ctx, `SELECT format('Postgres %s with fsync %s, synchronous_commit %s, shared_buffers %s', split_part(current_setting('server_version'), ' ', 1),
		current_setting('fsync'), current_setting('synchronous_commit'), current_setting('shared_buffers'))`, &description)
	return description, err
}

func (b *bench) newDatabase(ctx context.Context) (databaseURL string, drop func() error, err error) {
	b.databases++
	name := fmt.Sprint("bench", b.databases)
	parsed, err := url.Parse(b.fleet.Postgres.URL())
	if err != nil {
		return "", nil, err
	}
	parsed.Path = "/" + name
	drop = func() error { return b.exec(context.WithoutCancel(ctx), "DROP DATABASE "+name+" WITH (FORCE)") }
	return parsed.String(), drop, b.exec(ctx, "CREATE DATABASE "+name)
}

func (s *site) resetStatements(ctx context.Context) error {
	if !s.statements {
		return nil
	}
	_, err := s.database.Exec(ctx, "CREATE EXTENSION IF NOT EXISTS pg_stat_statements; SELECT pg_stat_statements_reset()")
	return err
}

func (s *site) showStatements(ctx context.Context, events int) error {
	if !s.statements {
		return nil
	}
	rows, err := s.database.Query(ctx, `
		SELECT coalesce(substring(query FROM 'name: (\w+)'), left(regexp_replace(query, '\s+', ' ', 'g'), 40)),
			calls::float / $1, 1000 * total_exec_time / $1, (shared_blks_hit + shared_blks_read)::float / $1, wal_bytes::float / $1
		FROM pg_stat_statements ORDER BY total_exec_time DESC LIMIT 22`, events)
	if err != nil {
		return err
	}
	var name string
	var calls, micros, blocks, wal float64
	_, err = pgx.ForEachRow(rows, []any{&name, &calls, &micros, &blocks, &wal}, func() error {
		fmt.Printf("      %-40s per event: %6.3f calls %7.1f µs %7.1f blocks %6.0f B of WAL\n", name, calls, micros, blocks, wal)
		return nil
	})
	return err
}

// counters are those of Postgres that only grow.
type counters struct{ transactions, wal float64 }

func (s *site) counters(ctx context.Context) (c counters, err error) {
	err = s.database.QueryRow(ctx, "SELECT pg_snapshot_xmax(pg_current_snapshot())::text::float, (pg_current_wal_lsn() - '0/0')::float").Scan(&c.transactions, &c.wal)
	return c, err
}
