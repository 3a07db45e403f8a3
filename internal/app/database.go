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

// database is a URL, and what was found at it.
type database struct {
	url   string
	route store.Route
}

func (a *App) openDatabase() error {
	if a.Config.Embedded() {
		if err := a.startPostgres(); err != nil {
			return err
		}
	}
	ordinary, direct, err := a.reachDatabases()
	if err != nil {
		return err
	}
	conns := a.Config.DatabaseMaxConns
	adminConns := max(conns/3, 2)
	if a.admin, err = a.openPool(ordinary, adminConns, store.Admin); err != nil {
		return err
	}
	if a.engine, err = a.openPool(ordinary, conns-adminConns, store.Engine); err != nil {
		return err
	}
	a.admin.Woken = a.engine.Woken
	if a.direct, err = a.openPool(direct, max(conns/5, 2), store.Queue); err != nil {
		return err
	}
	if a.heartbeat, err = a.openPool(direct, 1, store.Queue); err != nil {
		return err
	}
	return migrations.Up(a.ctx, a.direct.Pool)
}

func (a *App) reachDatabases() (ordinary, direct database, err error) {
	if ordinary, err = a.reach("HOOKHOLD_DATABASE_URL", a.Config.DatabaseURL); err != nil {
		return ordinary, direct, err
	}
	direct = ordinary
	if a.Config.ListenDatabaseURL != ordinary.url {
		if direct, err = a.reach("HOOKHOLD_LISTEN_DATABASE_URL", a.Config.ListenDatabaseURL); err != nil {
			return ordinary, direct, err
		}
		// A second URL says that the first pools transactions, even if its pooler keeps lending us the same session.
		if ordinary.route == store.SessionPooler {
			ordinary.route = store.TransactionPooler
		}
	}
	if direct.route == store.TransactionPooler && a.Config.Worker {
		a.log.Warn("the database is behind a transaction pooler, so new events are found by polling, which is slower: " +
			"set HOOKHOLD_LISTEN_DATABASE_URL to a direct connection")
	}
	return ordinary, direct, nil
}

// reach waits for a database that is starting or failing over, but not for one that has refused us.
func (a *App) reach(setting, url string) (database, error) {
	found := database{url: url}
	err := loop.Persist(a.ctx, a.log, "reach the database", startPatience, func() (err error) {
		found.route, err = store.FindRoute(a.ctx, url)
		refusal, refused := errors.AsType[*pgconn.PgError](err)
		if errors.Is(err, store.ErrBadURL) || refused && refusal.Code != stillStarting && !errors.Is(err, store.ErrReadOnly) {
			return backoff.Permanent(err)
		}
		return err
	})
	if err != nil {
		return found, fmt.Errorf("cannot reach the database at %s: %w", setting, err)
	}
	return found, nil
}

func (a *App) openPool(at database, conns int, workload store.Workload) (*store.Store, error) {
	if at.route == store.TransactionPooler {
		workload = store.Unchanged
	}
	s, err := store.Open(a.ctx, at.url, conns, workload)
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
