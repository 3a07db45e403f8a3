// Package migrations holds Hookhold's schema as numbered SQL files and applies them.
// A released file is never edited: a change is a new file.
package migrations

import (
	"context"
	"embed"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
)

//go:embed *.sql
var files embed.FS

// lockID is "hookhold" in ASCII, to keep clear of other programs' advisory locks.
const lockID = 0x686f6f6b686f6c64

// Up brings the schema hookhold, River's tables included, to this release's version.
// Any number of processes may call it at once. It refuses a schema from a newer release.
// The pool needs room for two connections.
func Up(ctx context.Context, pool *pgxpool.Pool) error {
	if isCurrent(ctx, pool) {
		return nil
	}
	// The lock is a transaction's, not a session's, so that it also works through PgBouncer.
	return pgx.BeginFunc(ctx, pool, func(lock pgx.Tx) error {
		if _, err := lock.Exec(ctx, "SET LOCAL idle_in_transaction_session_timeout = 0"); err != nil {
			return err
		}
		if _, err := lock.Exec(ctx, "SELECT pg_advisory_xact_lock($1)", int64(lockID)); err != nil {
			return fmt.Errorf("wait for other processes to migrate: %w", err)
		}
		if err := createSchema(ctx, pool); err != nil {
			return err
		}
		if err := upOurs(ctx, pool); err != nil {
			return err
		}
		return upRiver(ctx, pool)
	})
}

// isCurrent spares an ordinary start the lock, so that a process which hangs while it holds it stops no others.
func isCurrent(ctx context.Context, pool *pgxpool.Pool) bool {
	ours, _ := files.ReadDir(".") // They are embedded, and numbered from 1.
	migrator, err := rivermigrate.New(riverpgxv5.New(nil), nil)
	if err != nil {
		return false
	}
	var current bool
	err = pool.QueryRow(ctx, `
		SELECT (SELECT max(version_id) FROM hookhold.schema_version) = $1
			AND (SELECT max(version) FROM hookhold.river_migration WHERE line = 'main') >= $2`, len(ours), len(migrator.AllVersions())).Scan(&current)
	return err == nil && current
}

// createSchema looks first, because even IF NOT EXISTS needs the right to create schemas.
func createSchema(ctx context.Context, pool *pgxpool.Pool) error {
	var exists bool
	var encoding string
	err := pool.QueryRow(ctx, "SELECT to_regnamespace('hookhold') IS NOT NULL, current_setting('server_encoding')").Scan(&exists, &encoding)
	switch {
	case err != nil:
		return fmt.Errorf("look for schema hookhold: %w", err)
	case encoding != "UTF8":
		return fmt.Errorf("the database's encoding is %s: create it with ENCODING 'UTF8'", encoding)
	case exists:
		return nil
	}
	if _, err := pool.Exec(ctx, "CREATE SCHEMA hookhold"); err != nil {
		return fmt.Errorf("create schema hookhold (grant CREATE on the database, or create the schema for this user): %w", err)
	}
	return nil
}

func upOurs(ctx context.Context, pool *pgxpool.Pool) error {
	db := stdlib.OpenDBFromPool(pool)
	defer db.Close()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, files, goose.WithTableName("hookhold.schema_version"))
	if err != nil {
		return fmt.Errorf("read migrations: %w", err)
	}
	stored, known, err := provider.GetVersions(ctx)
	if err != nil {
		return fmt.Errorf("read the schema's version: %w", err)
	}
	if stored > known {
		return fmt.Errorf("the database has schema version %d, but this release knows only up to %d: run a newer Hookhold, or restore a backup from before the upgrade", stored, known)
	}
	if stored < firstRoutingUpdate {
		err = prepareForPublications(ctx, provider, pool)
	}
	if err == nil {
		err = upDespiteDeadlocks(ctx, provider)
	}
	if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	return nil
}

// upDespiteDeadlocks is for a migration that alters several tables, which running processes lock in no one order.
// Each migration is a transaction, so one that Postgres picks to end a deadlock can simply run again.
func upDespiteDeadlocks(ctx context.Context, provider *goose.Provider) error {
	const deadlockDetected, maxTries = "40P01", 10
	for tries := 1; ; tries++ {
		_, err := provider.Up(ctx)
		if pgErr, ok := errors.AsType[*pgconn.PgError](err); !ok || pgErr.Code != deadlockDetected || tries == maxTries {
			return err
		}
	}
}

// firstRoutingUpdate is the first migration that updates the table routing, through a trigger.
const firstRoutingUpdate = 3

// prepareForPublications gives routing its replica identity before the migration that does so for older databases.
// Without one, a publication FOR ALL TABLES makes Postgres refuse the update.
func prepareForPublications(ctx context.Context, provider *goose.Provider, pool *pgxpool.Pool) error {
	if _, err := provider.UpTo(ctx, firstRoutingUpdate-1); err != nil {
		return err
	}
	_, err := pool.Exec(ctx, "ALTER TABLE hookhold.routing REPLICA IDENTITY FULL")
	return err
}

func upRiver(ctx context.Context, pool *pgxpool.Pool) error {
	migrator, err := rivermigrate.New(riverpgxv5.New(pool), &rivermigrate.Config{Schema: "hookhold"})
	if err == nil {
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	}
	if err != nil {
		return fmt.Errorf("migrate River's tables: %w", err)
	}
	return nil
}
