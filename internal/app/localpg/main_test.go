package localpg

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"
)

// parentDirVar makes the test binary act as a server that only runs Postgres, for tests to kill.
const parentDirVar = "LOCALPG_TEST_PARENT_DIR"

const patience = time.Minute

func TestMain(m *testing.M) {
	dir := os.Getenv(parentDirVar)
	if dir == "" {
		os.Exit(m.Run())
	}
	s, err := Start(context.Background(), Options{Dir: dir})
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	fmt.Println(s.URL())
	_, _ = io.Copy(io.Discard, os.Stdin) // Ends with the test, should that die first.
}

// startParent returns the running parent and its output, which is the URL once Postgres is ready.
func startParent(t *testing.T, dir string) (*exec.Cmd, io.Reader) {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	cmd := exec.CommandContext(t.Context(), self)
	cmd.Env, cmd.Stderr = append(os.Environ(), parentDirVar+"="+dir), os.Stderr
	_, err = cmd.StdinPipe()
	require.NoError(t, err)
	out, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	return cmd, out
}

func kill(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	require.NoError(t, cmd.Process.Kill())
	require.EqualError(t, cmd.Wait(), "signal: killed")
}

func tempDir(t *testing.T) string {
	t.Helper()
	dir, err := TempDir("localpg-")
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, os.RemoveAll(dir)) })
	return dir
}

func start(t *testing.T, opts Options) *Server {
	t.Helper()
	s, err := Start(t.Context(), opts)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, s.Stop()) })
	return s
}

// query returns the one value that sql selects, or "" if it selects none.
func query(t *testing.T, url, sql string) string {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	defer conn.Close(t.Context())
	results, err := conn.PgConn().Exec(t.Context(), sql).ReadAll()
	require.NoError(t, err)
	if len(results[0].Rows) == 0 {
		return ""
	}
	return string(results[0].Rows[0][0])
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(content)
}

// TestAsOrdinaryUser runs the other tests again without root, so that one run as root covers both.
func TestAsOrdinaryUser(t *testing.T) {
	if testing.Short() {
		t.Skip("runs this package's tests a second time")
	}
	if !isRoot() {
		return // This run is the ordinary one.
	}
	t.Parallel()
	self, err := os.Executable()
	require.NoError(t, err)
	program := filepath.Join(tempDir(t), "localpg.test") // The build folder is closed to other users.
	syscall.ForkLock.RLock()                             // A child forked during the write would hold the file open, and it could not be run.
	err = os.WriteFile(program, []byte(read(t, self)), 0o755)
	syscall.ForkLock.RUnlock()
	require.NoError(t, err)
	a, _, err := unprivilegedAccount()
	require.NoError(t, err)
	cmd := a.command(program, "-test.timeout=5m")
	cmd.Env = append(cmd.Env, "HOME="+filepath.Dir(program))
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, string(out))
}
