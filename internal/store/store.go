// Package store is the way to Postgres. Named SQL lives in queries, one file a table, and sqlc turns it into package db.
package store

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/hookhold/hookhold/internal/batch"
	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/store/db"
)

// Schema holds every table, River's too.
const Schema = "hookhold"

// Timeout bounds each round trip of the engine, so that a silent connection is given up and replaced.
const Timeout = 5 * time.Second

// Workload picks the session settings of a pool.
type Workload string

const (
	everyWorkload = "SET jit = off; SET default_transaction_isolation = 'read committed';"

	// Engine runs the same few statements thousands of times a second, so they are planned once.
	// A plan made while a table was still small would go on scanning it as it grew.
	Engine Workload = everyWorkload + "SET plan_cache_mode = force_generic_plan; SET enable_seqscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off"
	// Admin runs searches whose best plan depends on which filters are given.
	Admin Workload = everyWorkload + "SET plan_cache_mode = force_custom_plan"
	// Queue is River. Its table too goes from empty to large in seconds, and a plan that scans it for each job fetched never ends.
	Queue Workload = everyWorkload + "SET enable_seqscan = off; SET " + frozenLimit
	// Unchanged leaves no setting, prepared statement or LISTEN in a session. Behind a transaction pooler, other clients would get them.
	Unchanged Workload = ""
)

const (
	connectTimeout = 3 * time.Second
	// Taking a lock and then reading needs a new snapshot for each statement, whatever the database's default is.
	begin = "BEGIN ISOLATION LEVEL READ COMMITTED"
	// frozenLimit keeps a process that freezes inside a transaction from holding its locks.
	frozenLimit = "idle_in_transaction_session_timeout = '10s'"
)

// ErrBadURL is for a database URL that cannot be read.
var ErrBadURL = errors.New("not a Postgres URL: write postgres://user:password@host:5432/database")

// Store is a pool of connections with the queries on it.
type Store struct {
	*db.Queries
	Pool  *pgxpool.Pool
	Clock *Clock
	// SharesSessions is true behind a transaction pooler, where nobody may LISTEN.
	SharesSessions bool
	// Woken is signalled by each commit that calls Tx.Wake, for the worker in this process.
	Woken loop.Signal

	readiness, notices *batch.Group[struct{}, struct{}]
}

// Open makes a pool. It connects when first used, and only to a server that can be written to.
func Open(ctx context.Context, url string, maxConns int, workload Workload) (*Store, error) {
	config, guard, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	config.MaxConns, config.BeforeClose = int32(maxConns), abandonIfBroken
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		registerTypes(conn.TypeMap())
		if workload == Unchanged {
			return nil
		}
		ctx, cancel := context.WithTimeout(ctx, connectTimeout)
		defer cancel()
		_, err := conn.Exec(ctx, string(workload))
		return err
	}
	if workload != Unchanged {
		config.ConnConfig.Tracer = releaseTracer{}
		config.PrepareConn = func(ctx context.Context, conn *pgx.Conn) (usable bool, _ error) {
			if becameReadOnly(conn.PgConn()) {
				guard.closeWith(conn.PgConn())
				return false, nil
			}
			return replanIfDue(ctx, conn)
		}
	} else if !strings.Contains(url, "default_query_exec_mode") {
		// pgx's default prepares statements by name, and those stay in the session.
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, fmt.Errorf("open the database: %w", err)
	}
	s := &Store{Queries: db.New(pool), Pool: pool, Clock: &Clock{}, SharesSessions: workload == Unchanged}
	s.Woken, s.readiness, s.notices = make(loop.Signal, 1), s.newReadiness(), s.newNotices()
	return s, nil
}

// abandonIfBroken frees a broken connection's place in its pool at once. pgx would keep it for up to 15 seconds,
// to hear the server's goodbye, and a connection that has gone silent never brings one.
func abandonIfBroken(conn *pgx.Conn) {
	if conn.IsClosed() {
		_ = conn.PgConn().Conn().Close()
	}
}

func parseURL(url string) (*pgxpool.Config, *primaryGuard, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The parser's own message may quote the password.
		return nil, nil, ErrBadURL
	}
	config.PingTimeout = connectTimeout
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	if config.ConnConfig.RuntimeParams["application_name"] == "" {
		config.ConnConfig.RuntimeParams["application_name"] = "hookhold"
	}
	return config, guardPrimary(&config.ConnConfig.Config), nil
}

// Close waits for the connections in use, then closes them all.
func (s *Store) Close() { s.Pool.Close() }

// Tx is a transaction with the queries on it.
type Tx struct {
	*db.Queries
	Clock *Clock
	wakes bool
}

// InTx commits what fn does, unless it returns an error. After a deadlock fn runs again.
func (s *Store) InTx(ctx context.Context, fn func(tx *Tx) error) error {
	return againAfterDeadlock(func() error { return s.inTx(ctx, begin, fn) })
}

// InSnapshot runs reads that must all see the database as of one moment.
func (s *Store) InSnapshot(ctx context.Context, fn func(tx *Tx) error) error {
	return s.inTx(ctx, "BEGIN ISOLATION LEVEL REPEATABLE READ", fn)
}

func (s *Store) inTx(ctx context.Context, begin string, fn func(tx *Tx) error) error {
	ours := &Tx{Clock: s.Clock}
	err := pgx.BeginTxFunc(ctx, s.Pool, pgx.TxOptions{BeginQuery: begin + "; SET LOCAL " + frozenLimit}, func(tx pgx.Tx) error {
		ours.Queries = db.New(tx)
		return fn(ours)
	})
	if err == nil && ours.wakes {
		s.wakeWorkers()
	}
	return err
}

func againAfterDeadlock(transaction func() error) error {
	for tries := 1; ; tries++ {
		if err := transaction(); tries == 3 || sqlState(err) != deadlockDetected {
			return err
		}
	}
}
