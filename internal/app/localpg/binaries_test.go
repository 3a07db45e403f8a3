package localpg

import (
	"archive/zip"
	_ "embed"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

// stubArchive holds bin/postgres and bin/initdb: shell scripts, of which the first prints version 18.3.
//
//go:embed testdata/stub-postgres.txz
var stubArchive []byte

func stubInstall(t *testing.T, version string, programs ...string) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	for _, name := range programs {
		script := "#!/bin/sh\necho '" + name + " (PostgreSQL) " + version + "'\n"
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(script), 0o755))
	}
	return dir
}

func TestFirstServer(t *testing.T) {
	client := stubInstall(t, "17.1", "psql", "pg_config")
	partial := stubInstall(t, "17.1", "postgres")
	v12 := stubInstall(t, "12.22", "postgres", "initdb")
	v15 := stubInstall(t, "15.8 (Debian 15.8-0+deb12u1)", "postgres", "initdb")
	v19 := stubInstall(t, "19beta1", "postgres", "initdb")
	links := t.TempDir()
	require.NoError(t, os.Symlink(filepath.Join(v15, "postgres"), filepath.Join(links, "postgres")))

	for major, want := range map[int]string{0: v15, 12: v12, 15: v15, 17: "", 19: v19} {
		require.Equal(t, want, firstServer(account{}, []string{"", client, partial, v12, links, v19}, major), major)
	}
}

func TestDownload(t *testing.T) {
	var broken atomic.Bool
	repository := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if broken.Load() || !strings.HasSuffix(r.URL.Path, string(downloadVersion)+".jar") {
			http.NotFound(w, r)
			return
		}
		jar := zip.NewWriter(w)
		defer jar.Close()
		if entry, err := jar.Create("postgres.txz"); err == nil {
			_, _ = entry.Write(stubArchive)
		}
	}))
	defer repository.Close()
	cache, log := t.TempDir(), slog.New(slog.DiscardHandler)
	t.Setenv("TMPDIR", t.TempDir()) // The library leaves an empty log there.

	broken.Store(true)
	_, err := download(t.Context(), cache, repository.URL, log)
	require.ErrorContains(t, err, "no version found")
	left, err := os.ReadDir(cache)
	require.NoError(t, err)
	require.Empty(t, left)

	broken.Store(false)
	bin, err := download(t.Context(), cache, repository.URL, log)
	require.NoError(t, err)
	require.Equal(t, downloadMajor, serverVersion(account{}, bin))

	broken.Store(true)
	cached, err := download(t.Context(), cache, repository.URL, log)
	require.NoError(t, err)
	require.Equal(t, bin, cached)
}
