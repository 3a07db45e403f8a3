package upkeep

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/hookhold/hookhold/internal/store"
)

// dropInvalidIndexes clears up after River's nightly reindex, which earlier releases ran. One that timed out left a
// copy of the index, which no query uses and every write may have to update.
func (u *Upkeep) dropInvalidIndexes(ctx context.Context) error {
	// A drop waits for whoever is using the table, such as pg_dump. It blocks no reader or writer, and can be tried again.
	ctx, cancel := context.WithTimeout(ctx, stepTimeout)
	defer cancel()
	// sqlc does not know River's tables.
	rows, _ := u.Store.Pool.Query(ctx, `
		SELECT c.relname::text FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid
		WHERE i.indrelid = 'hookhold.river_job'::regclass AND NOT i.indisvalid AND c.relname ~ '_cc(new|old)[0-9]*$'`)
	names, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return fmt.Errorf("list invalid indexes: %w", err)
	}
	for _, name := range names {
		if _, err := u.Store.Pool.Exec(ctx, "DROP INDEX CONCURRENTLY IF EXISTS "+pgx.Identifier{store.Schema, name}.Sanitize()); err != nil {
			return fmt.Errorf("drop the invalid index %s: %w", name, err)
		}
	}
	return nil
}
