package pgtest

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// PgBouncer runs one in front of a database until the test ends, and returns the URL that leads through it.
// It pools transactions, unless settings, which are lines of pgbouncer.ini, say otherwise. Without PgBouncer the test is skipped.
func PgBouncer(t testing.TB, databaseURL string, settings ...string) string {
	t.Helper()
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program, err = exec.LookPath("/usr/sbin/pgbouncer") // Debian's, which is only on root's PATH.
	}
	if err != nil {
		t.Skip("PgBouncer is not installed")
	}
	dir, account := socketDir(t), accountOf(t, databaseURL)
	ini := fmt.Sprintf(`[databases]
* = host=%s port=5432 user=postgres
[pgbouncer]
unix_socket_dir = %s
listen_port = 5432
auth_type = any
pool_mode = transaction
log_connections = 0
log_disconnections = 0
`, hostOf(t, databaseURL), dir)
	for _, setting := range settings {
		ini += setting + "\n"
	}
	path := filepath.Join(dir, "pgbouncer.ini")
	require.NoError(t, os.WriteFile(path, []byte(ini), 0o600))
	giveTo(t, account, dir)

	// PgBouncer refuses root, and only Postgres's own account can reach its socket.
	cmd, log := exec.Command(program, path), &bytes.Buffer{}
	cmd.Dir, cmd.Stderr, cmd.SysProcAttr = dir, log, &syscall.SysProcAttr{Credential: account}
	require.NoError(t, cmd.Start())
	t.Cleanup(func() {
		_, _ = cmd.Process.Kill(), cmd.Wait()
		if t.Failed() {
			t.Logf("PgBouncer's log:\n%s", log)
		}
	})
	pooled := withHost(t, databaseURL, dir)
	require.Eventually(t, func() bool { return execute(pooled, "SELECT") == nil }, time.Minute, 20*time.Millisecond, "PgBouncer did not start")
	return pooled
}
