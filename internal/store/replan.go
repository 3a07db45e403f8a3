package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// replanAfter is how long a connection works on one set of plans. A plan made while a table was known to be
// tiny reads all of it, and Postgres keeps that plan until the next ANALYZE, however the table has grown.
// Counting work, not age, makes a bad plan go soonest, and keeps the cost of planning to a few parts in a thousand.
const replanAfter = time.Second

// workClock times a connection's work since it last planned.
type workClock struct {
	taken  time.Time
	worked time.Duration
}

func clockOf(conn *pgx.Conn) *workClock {
	data := conn.PgConn().CustomData()
	clock, ok := data["workClock"].(*workClock)
	if !ok {
		clock = &workClock{}
		data["workClock"] = clock
	}
	return clock
}

// replanIfDue runs as a connection is taken from the pool, and starts its clock.
func replanIfDue(ctx context.Context, conn *pgx.Conn) (usable bool, _ error) {
	clock := clockOf(conn)
	if clock.worked > replanAfter {
		clock.worked = 0
		if _, err := conn.Exec(ctx, "DISCARD PLANS"); err != nil {
			// The pool drops it, and tries another.
			return false, ctx.Err()
		}
	}
	clock.taken = time.Now()
	return true, nil
}

// releaseTracer stops the clock. The pool's AfterRelease hook would cost a goroutine each time.
type releaseTracer struct{}

func (releaseTracer) TraceRelease(_ *pgxpool.Pool, released pgxpool.TraceReleaseData) {
	clock := clockOf(released.Conn)
	clock.worked += time.Since(clock.taken)
}

func (releaseTracer) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	return ctx
}

func (releaseTracer) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}
