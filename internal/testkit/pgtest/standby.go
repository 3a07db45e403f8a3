package pgtest

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/localpg"
)

// OwnServer starts a Postgres that the test shares with no other, and removes it when the test ends.
func OwnServer(t testing.TB) *localpg.Server {
	t.Helper()
	return startIn(t, localpg.Options{Dir: dataDir(t)})
}

// Standby starts a streaming standby of a server, and removes it when the test ends.
// Postgres can be started again in dir after a crash.
func Standby(t testing.TB, primary *localpg.Server, durable bool) (standby *localpg.Server, dir string) {
	t.Helper()
	dir = dataDir(t)
	home := filepath.Join(dir, "postgres")
	output, err := exec.CommandContext(t.Context(), primary.Bin("pg_basebackup"), "--dbname", primary.URL(), "--pgdata", filepath.Join(home, "data"),
		"--write-recovery-conf", "--checkpoint=fast", "--no-sync", "--no-manifest").CombinedOutput()
	require.NoError(t, err, "%s", output)
	giveTo(t, accountOf(t, primary.URL()), home)
	return startIn(t, localpg.Options{Dir: dir, Durable: durable}), dir
}

// Execute runs SQL on a connection of its own.
func Execute(t testing.TB, databaseURL, sql string) {
	t.Helper()
	require.NoError(t, execute(databaseURL, sql))
}

func dataDir(t testing.TB) string {
	dir, err := localpg.TempDir("pgtest-")
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

func startIn(t testing.TB, options localpg.Options) *localpg.Server {
	started, err := localpg.Start(t.Context(), options)
	require.NoError(t, err)
	t.Cleanup(func() { _ = started.Crash() }) // Its data is about to go, so a checkpoint would be wasted.
	return started
}

// accountOf is the user that a server runs as, or nil if that is us. It is another when the tests run as root.
func accountOf(t testing.TB, databaseURL string) *syscall.Credential {
	info, err := os.Stat(hostOf(t, databaseURL))
	require.NoError(t, err)
	owner := info.Sys().(*syscall.Stat_t)
	if int(owner.Uid) == os.Geteuid() {
		return nil
	}
	return &syscall.Credential{Uid: owner.Uid, Gid: owner.Gid}
}

func giveTo(t testing.TB, account *syscall.Credential, dir string) {
	if account == nil {
		return
	}
	require.NoError(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return os.Lchown(path, int(account.Uid), int(account.Gid))
	}))
}
