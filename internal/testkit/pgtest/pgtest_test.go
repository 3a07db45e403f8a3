package pgtest_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func connect(t *testing.T, url string) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

func TestParallelTestsGetSeparateDatabases(t *testing.T) {
	for i := range 6 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			_, err := connect(t, pgtest.Database(t)).Exec(t.Context(), "CREATE TABLE same_name ()")
			require.NoError(t, err)
		})
	}
}

func TestDatabaseIsDroppedDespiteAnOpenSession(t *testing.T) {
	var url string
	t.Run("leaves a session open", func(inner *testing.T) {
		url = pgtest.Database(inner)
		connect(t, url)
	})
	_, err := pgx.Connect(t.Context(), url)
	require.ErrorContains(t, err, "does not exist")
}

func TestServerIsSharedAndRoomy(t *testing.T) {
	require.Same(t, pgtest.Server(t), pgtest.Server(t))
	var limit string
	require.NoError(t, connect(t, pgtest.Server(t).URL()).QueryRow(t.Context(), "SHOW max_connections").Scan(&limit))
	require.Equal(t, "500", limit)
}
