package localpg

import (
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

func mode(t *testing.T, path string) fs.FileMode {
	t.Helper()
	info, err := os.Stat(path)
	require.NoError(t, err)
	return info.Mode().Perm()
}

func TestLifecycle(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(tempDir(t), "My Data+ü")
	ctx, cancel := context.WithCancel(t.Context())
	s, err := Start(ctx, Options{Dir: dir})
	cancel() // It bounds only the start.
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, s.Stop()) })

	for name, want := range map[string]string{
		"server_encoding": "UTF8", "max_connections": "200", "shared_buffers": "128MB",
		"fsync": "off", "listen_addresses": "", "is_superuser": "on", "TimeZone": "UTC",
	} {
		require.Equal(t, want, query(t, s.URL(), "SHOW "+name), name)
	}
	require.Equal(t, "hookhold é", query(t, s.URL(), "SELECT current_database() || lower(' É')"))
	require.Equal(t, fs.FileMode(0o700), mode(t, s.folder.socketDir))
	group, err := syscall.Getpgid(s.process.cmd.Process.Pid)
	require.NoError(t, err)
	require.NotEqual(t, syscall.Getpgrp(), group, "Ctrl-C must not reach Postgres")

	_, err = Start(t.Context(), Options{Dir: dir})
	require.ErrorContains(t, err, dir+" is in use by another Hookhold server")

	query(t, s.URL(), "CREATE TABLE kept AS SELECT 'before the stop' AS note")
	if psql := s.Bin("psql"); filepath.IsAbs(psql) { // A downloaded Postgres has none.
		out, err := exec.Command(psql, "-XAtc", "TABLE kept", s.URL()).CombinedOutput()
		require.NoError(t, err, string(out))
		require.Equal(t, "before the stop\n", string(out))
	}
	require.NoError(t, s.Stop())
	<-s.Done()

	again := start(t, Options{Dir: dir, Durable: true})
	require.Equal(t, s.URL(), again.URL())
	require.Equal(t, "on", query(t, again.URL(), "SHOW fsync"))
	require.Equal(t, "before the stop", query(t, again.URL(), "TABLE kept"))
	require.NotContains(t, read(t, dir, "postgres.log"), "automatic recovery")
}

func TestLongPathGetsAShortSocket(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(tempDir(t), strings.Repeat(`it's "long", `, 10))
	s := start(t, Options{Dir: dir})
	socketDir := s.folder.socketDir
	require.Equal(t, fs.FileMode(0o700), mode(t, socketDir))
	require.NoError(t, s.Stop())
	require.NoDirExists(t, socketDir)

	again := start(t, Options{Dir: dir})
	require.Equal(t, s.URL(), again.URL())
	require.NoError(t, again.Stop())

	require.NoError(t, os.WriteFile(socketDir, nil, 0o600))
	t.Cleanup(func() { require.NoError(t, os.Remove(socketDir)) })
	require.NotEqual(t, s.URL(), start(t, Options{Dir: dir}).URL(), "a name that is taken is left alone")
}

func TestFailuresNameTheCause(t *testing.T) {
	t.Parallel()
	dir := tempDir(t)
	_, err := Start(t.Context(), Options{Dir: dir, MaxConnections: -1})
	require.ErrorContains(t, err, `outside the valid range for parameter "max_connections"`)

	version := filepath.Join(dir, "postgres", "data", "PG_VERSION")
	require.NoError(t, os.WriteFile(version, []byte("99\n"), 0o600))
	_, err = Start(t.Context(), Options{Dir: dir})
	require.ErrorContains(t, err, "install the Postgres 99 server")

	require.NoError(t, os.Remove(version))
	_, err = Start(t.Context(), Options{Dir: dir})
	require.ErrorContains(t, err, "restore it from a backup")
	require.DirExists(t, filepath.Join(dir, "postgres", "data", "base"))

	_, err = Start(t.Context(), Options{Dir: filepath.Join(dir, "postgres.log")})
	require.ErrorContains(t, err, "set HOOKHOLD_DATA_DIR")
}

func TestDefaultDir(t *testing.T) {
	for _, tc := range []struct {
		goos            string
		root            bool
		home, xdg, want string
	}{
		{"linux", false, "/home/ada", "", "/home/ada/.local/share/hookhold"},
		{"linux", false, "/home/ada", "relative", "/home/ada/.local/share/hookhold"},
		{"linux", false, "", "/data", "/data/hookhold"},
		{"linux", false, "", "", ""},
		{"linux", true, "/root", "/data", "/var/lib/hookhold"},
		{"darwin", false, "/Users/ada", "", "/Users/ada/Library/Application Support/hookhold"},
		{"darwin", true, "/var/root", "", "/Library/Application Support/hookhold"},
	} {
		env := map[string]string{"HOME": tc.home, "XDG_DATA_HOME": tc.xdg}
		dir, err := defaultDir(tc.goos, tc.root, func(name string) string { return env[name] })
		require.Equal(t, tc.want, dir)
		require.Equal(t, tc.want == "", err != nil)
	}
}

func TestPostgresDoesNotInheritSecrets(t *testing.T) {
	t.Setenv("HOOKHOLD_MASTER_KEY", "hunter2")
	out, err := account{}.command("/usr/bin/env").Output()
	require.NoError(t, err)
	require.NotContains(t, string(out), "hunter2")
}
