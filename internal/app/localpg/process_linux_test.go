package localpg

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPostgresStopsWithItsParent(t *testing.T) {
	t.Parallel()
	dir := tempDir(t)
	parent, out := startParent(t, dir)
	var url string
	_, err := fmt.Fscan(out, &url)
	require.NoError(t, err)
	kill(t, parent)
	require.Eventually(t, func() bool {
		log, _ := os.ReadFile(filepath.Join(dir, "postgres.log"))
		return strings.Contains(string(log), "database system is shut down")
	}, patience, pollInterval)
}

func TestPrivateFolderStaysPrivate(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a Postgres of its own")
	}
	t.Parallel()
	dir := tempDir(t)
	require.NoError(t, os.Chmod(dir, 0o700))
	secret := filepath.Join(dir, "master-key")
	require.NoError(t, os.WriteFile(secret, []byte("key"), 0o600))

	s := start(t, Options{Dir: dir, Durable: true})
	query(t, s.URL(), "CREATE TABLE kept AS SELECT 'committed' AS note")
	require.Equal(t, "0", query(t, s.URL(), "SELECT count(*) FROM pg_hba_file_rules WHERE error IS NOT NULL"))
	require.Equal(t, !isRoot(), s.folder.test("-r", s.folder.childHome+"/../master-key"))
	require.NoError(t, s.Crash())

	orphan := start(t, Options{Dir: dir})
	orphan.stopping.Store(true)
	require.NoError(t, orphan.folder.lock.Unlock())
	require.Equal(t, "committed", query(t, start(t, Options{Dir: dir}).URL(), "TABLE kept"))
	require.Equal(t, fs.FileMode(0o700), mode(t, dir))
}
