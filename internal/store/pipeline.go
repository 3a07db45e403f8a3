package store

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/hookhold/hookhold/internal/store/db"
)

// InPipelinedTx is InTx for writes that return no rows. They are queued while fn runs, and then sent as one pipeline
// with BEGIN and COMMIT. The transaction costs one round trip, and holds no lock while waiting on the network.
func (s *Store) InPipelinedTx(ctx context.Context, fn func(tx *Tx) error) error {
	return againAfterDeadlock(func() error {
		writes := &queuedWrites{}
		writes.batch.Queue(begin)
		tx := &Tx{Queries: db.New(writes), Clock: s.Clock}
		if err := fn(tx); err != nil {
			return err
		}
		writes.batch.Queue("COMMIT")
		return s.Pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
			err := conn.SendBatch(ctx, &writes.batch).Close()
			if err == nil && tx.wakes {
				s.wakeWorkers()
			}
			if IsRefusal(err) {
				_, _ = conn.Exec(ctx, "ROLLBACK") // Failing that, the pool drops the connection.
			}
			return err
		})
	})
}

// queuedWrites implements only Exec. Any other method of the nil DBTX panics, since no rows exist to return yet.
type queuedWrites struct {
	db.DBTX
	batch pgx.Batch
}

func (q *queuedWrites) Exec(_ context.Context, sql string, args ...any) (pgconn.CommandTag, error) {
	q.batch.Queue(sql, args...)
	return pgconn.CommandTag{}, nil
}
