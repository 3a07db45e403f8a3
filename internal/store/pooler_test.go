package store_test

import (
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

func TestFindRouteTellsPoolersApart(t *testing.T) {
	t.Parallel()
	direct := pgtest.Database(t)
	route, err := store.FindRoute(t.Context(), direct)
	require.NoError(t, err)
	require.Equal(t, store.Direct, route)

	for setting, want := range map[string]store.Route{
		"pool_mode = session":    store.SessionPooler,
		"server_round_robin = 0": store.TransactionPooler,
		"server_round_robin = 1": store.TransactionPooler,
	} {
		pooled := pgtest.PgBouncer(t, direct, setting, "default_pool_size = 2")
		// Two transactions at once make the pooler open both of its sessions.
		var conns [2]*pgconn.PgConn
		for i := range conns {
			conns[i], err = pgconn.Connect(t.Context(), pooled)
			require.NoError(t, err)
			require.NoError(t, conns[i].Exec(t.Context(), "BEGIN").Close())
		}
		for _, conn := range conns {
			require.NoError(t, conn.Exec(t.Context(), "COMMIT").Close())
			require.NoError(t, conn.Close(t.Context()))
		}
		route, err := store.FindRoute(t.Context(), pooled)
		require.NoError(t, err)
		require.Equal(t, want, route, setting)
	}
}
