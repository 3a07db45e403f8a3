package app

import (
	"errors"
	"fmt"
	"time"

	"github.com/cenkalti/backoff/v4"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/hookhold/hookhold/internal/app/localpg"
	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/migrations"
)

const (
	// startPatience covers a database that was started at the same moment as we were.
	startPatience = 15 * time.Second
	stillStarting = "57P03"
)

func (a *App) openDatabase() (err error) {
	if a.Config.Embedded() {
		if err := a.startPostgres(); err != nil {
			return err
		}
	}
	cfg := a.Config
	adminLoad, engineLoad := store.Admin, store.Engine
	if cfg.ListenDatabaseURL != cfg.DatabaseURL {
		adminLoad, engineLoad = store.Unchanged, store.Unchanged
	}
	adminConns := max(cfg.DatabaseMaxConns/3, 2)
	if a.admin, err = a.openPool(cfg.DatabaseURL, adminConns, adminLoad); err != nil {
		return err
	}
	if a.engine, err = a.openPool(cfg.DatabaseURL, cfg.DatabaseMaxConns-adminConns, engineLoad); err != nil {
		return err
	}
	if a.direct, err = a.openPool(cfg.ListenDatabaseURL, max(cfg.DatabaseMaxConns/5, 2), store.Queue); err != nil {
		return err
	}
	if err := loop.Persist(a.ctx, a.log, "reach the database", startPatience, a.ping); err != nil {
		return fmt.Errorf("cannot reach the database at HOOKHOLD_DATABASE_URL: %w", err)
	}
	return migrations.Up(a.ctx, a.direct.Pool)
}

func (a *App) ping() error {
	err := a.engine.Pool.Ping(a.ctx)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code != stillStarting {
		return backoff.Permanent(err)
	}
	return err
}

func (a *App) openPool(url string, conns int, workload store.Workload) (*store.Store, error) {
	s, err := store.Open(a.ctx, url, conns, workload)
	if err == nil {
		a.onClose(s.Close)
	}
	return s, err
}

func (a *App) startPostgres() error {
	postgres, err := localpg.Start(a.ctx, localpg.Options{Dir: a.Config.DataDir, Durable: true, Logger: a.log})
	if err != nil {
		return err
	}
	a.closers = append(a.closers, postgres.Stop)
	a.tasks.Go(func() error {
		select {
		case <-postgres.Done():
			return fmt.Errorf("the private Postgres has stopped: see postgres.log in %s, then start again", a.Config.DataDir)
		case <-a.ctx.Done():
			return nil
		}
	})
	a.Config.DatabaseURL, a.Config.ListenDatabaseURL = postgres.URL(), postgres.URL()
	return nil
}
