package migrations

import (
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func connect(t *testing.T, url string) *pgxpool.Pool {
	pool, err := pgxpool.New(t.Context(), url)
	require.NoError(t, err)
	t.Cleanup(pool.Close)
	return pool
}

func TestSeveralProcessesMigrateAtOnceIntoOneSchema(t *testing.T) {
	url := pgtest.Database(t)
	var processes errgroup.Group
	for range 5 {
		pool := connect(t, url)
		processes.Go(func() error { return Up(t.Context(), pool) })
	}
	require.NoError(t, processes.Wait())

	var schemas []string
	var hasRiver bool
	require.NoError(t, connect(t, url).QueryRow(t.Context(), `
		SELECT array_agg(DISTINCT schemaname::text), bool_or(relname = 'river_job') FROM pg_stat_user_tables`).Scan(&schemas, &hasRiver))
	require.Equal(t, []string{"hookhold"}, schemas)
	require.True(t, hasRiver)
}

func TestASchemaFromANewerReleaseIsRefused(t *testing.T) {
	pool := connect(t, pgtest.Database(t))
	require.NoError(t, Up(t.Context(), pool))
	_, err := pool.Exec(t.Context(), "INSERT INTO hookhold.schema_version (version_id, is_applied) VALUES (9999, true)")
	require.NoError(t, err)
	require.ErrorContains(t, Up(t.Context(), pool), "schema version 9999, but this release knows only up to")
}

func TestAMigrationThatLosesADeadlockRunsAgain(t *testing.T) {
	pool := connect(t, pgtest.Database(t))
	_, err := pool.Exec(t.Context(), `
		CREATE SEQUENCE tries;
		CREATE FUNCTION lose() RETURNS event_trigger LANGUAGE plpgsql AS $$
		BEGIN
			IF current_query() LIKE '%CREATE TABLE hookhold.shards%' AND nextval('public.tries') < 3 THEN
				RAISE deadlock_detected;
			END IF;
		END $$;
		CREATE EVENT TRIGGER lose ON ddl_command_start EXECUTE FUNCTION lose()`)
	require.NoError(t, err)
	require.NoError(t, Up(t.Context(), pool))

	var tries int
	require.NoError(t, pool.QueryRow(t.Context(), "SELECT last_value FROM tries").Scan(&tries))
	require.Equal(t, 3, tries)
}
