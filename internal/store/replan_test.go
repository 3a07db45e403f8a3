package store_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

func TestAPlanForAnEmptyTableDoesNotOutlastItsGrowth(t *testing.T) {
	for _, workload := range []store.Workload{store.Engine, store.Queue} {
		s, err := store.Open(t.Context(), pgtest.Database(t), 1, workload)
		require.NoError(t, err)
		t.Cleanup(s.Close)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		t.Cleanup(cancel)
		exec := func(sql string) {
			_, err := s.Pool.Exec(ctx, sql)
			require.NoError(t, err)
		}
		usesTheKey := func() bool {
			rows, _ := s.Pool.Query(ctx, "EXPLAIN EXECUTE find", pgx.QueryExecModeSimpleProtocol)
			plan, err := pgx.CollectRows(rows, pgx.RowTo[string])
			require.NoError(t, err)
			return strings.Contains(strings.Join(plan, "\n"), "things_pkey")
		}
		// Without autovacuum, nothing but the connection itself makes it plan again.
		exec("CREATE TABLE things (id integer PRIMARY KEY, kind text) WITH (autovacuum_enabled = off); CREATE INDEX ON things (kind, id)")
		exec("VACUUM ANALYZE things")
		exec("PREPARE find AS SELECT * FROM things WHERE id = 7")
		require.False(t, usesTheKey(), "the test needs a bad plan to start from")
		exec("INSERT INTO things SELECT generate_series(1, 20000), 'a'")
		for !usesTheKey() {
			exec("SELECT count(*) FROM things")
		}
	}
}
