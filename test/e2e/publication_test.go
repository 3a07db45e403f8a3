package e2e

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

// withoutIdentity lists the tables on which a publication would refuse UPDATE and DELETE. Unlogged ones are not published.
const withoutIdentity = `SELECT ARRAY(
	SELECT c.relname::text FROM pg_class c
	WHERE c.relnamespace = 'hookhold'::regnamespace AND c.relkind IN ('r', 'p') AND c.relpersistence = 'p'
	  AND c.relreplident <> 'f' AND pg_get_replica_identity_index(c.oid) IS NULL)`

func TestAPublicationOfAllTablesStopsNothing(t *testing.T) {
	t.Parallel()
	dumps, err := filepath.Glob("testdata/schema-*.sql")
	require.NoError(t, err)
	require.NotEmpty(t, dumps)
	for _, from := range append(dumps, "a new database") {
		t.Run(from, func(t *testing.T) {
			t.Parallel()
			url := pgtest.Database(t)
			if filepath.Ext(from) == ".sql" {
				dump, err := os.ReadFile(from)
				require.NoError(t, err)
				psql := exec.Command(pgtest.Server(t).Bin("psql"), "--quiet", "--no-psqlrc", "--set=ON_ERROR_STOP=1", url)
				psql.Stdin = bytes.NewReader(dump)
				output, err := psql.CombinedOutput()
				require.NoError(t, err, "%s", output)
			}
			pgtest.Execute(t, url, "CREATE PUBLICATION p FOR ALL TABLES")

			endpoint := apptest.NewEndpoint(t)
			h := apptest.StartOn(t, url, config.Server, "-egress-proxy="+tunnelTo(t, endpoint).URL)
			h.Organizations("captured")
			id := h.Subscribe("captured", endpoint.URL)
			h.Publish("captured", 1)
			h.AwaitNotifications("status=DELIVERED&webhookId="+id, 1)

			require.True(t, ask[bool](t, url, "SELECT EXISTS (SELECT FROM pg_publication_tables WHERE tablename = 'river_job')"))
			require.Empty(t, ask[[]string](t, url, withoutIdentity), "give each a primary key, or REPLICA IDENTITY FULL")
		})
	}
}
