package store

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/hookhold/hookhold/internal/store/db"
)

// InOneTrip is InTx for writes that read nothing back. They are all sent at once, when fn has returned,
// so the transaction costs one round trip, and its locks are held only while Postgres works.
func (s *Store) InOneTrip(ctx context.Context, fn func(tx *Tx) error) error {
	return againAfterDeadlock(func() error {
		writes := &queuedWrites{}
		writes.batch.Queue(begin)
		if err := fn(&Tx{db.New(writes), s.Clock}); err != nil {
			return err
		}
		writes.batch.Queue("COMMIT")
		return s.Pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
			err := conn.SendBatch(ctx, &writes.batch).Close()
			if IsRefusal(err) {
				_, _ = conn.Exec(ctx, "ROLLBACK") // Failing that, the pool drops the connection.
			}
			return err
		})
	})
}

// queuedWrites has only Exec. A query that returns rows is a mistake, and panics.
type queuedWrites struct {
	db.DBTX
	batch pgx.Batch
}

func (q *queuedWrites) Exec(_ context.Context, sql string, args ...any) (pgconn.CommandTag, error) {
	q.batch.Queue(sql, args...)
	return pgconn.CommandTag{}, nil
}
