package config

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"
)

func requirePrivate(t *testing.T, path string) {
	t.Helper()
	info, err := os.Stat(path)
	require.NoError(t, err)
	require.Equal(t, fs.FileMode(0o600), info.Mode())
}

func TestSecretsAreGeneratedOnce(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	configs := make([]Config, 8)
	var group errgroup.Group
	for i := range configs {
		configs[i].DataDir = dir
		group.Go(configs[i].LoadOrCreateSecrets)
	}
	require.NoError(t, group.Wait())

	later := Config{DataDir: dir}
	require.NoError(t, later.LoadOrCreateSecrets())
	for _, c := range configs {
		require.Equal(t, later, c)
	}
	require.Len(t, later.MasterKeys[0], 32)
	token, err := os.ReadFile(later.AdminTokenFile())
	require.NoError(t, err)
	require.Equal(t, later.AdminToken+"\n", string(token))
	requirePrivate(t, filepath.Join(dir, "admin-token"))
	requirePrivate(t, filepath.Join(dir, "master-key"))
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, entries, 2)

	other := Config{DataDir: t.TempDir()}
	require.NoError(t, other.LoadOrCreateSecrets())
	require.NotEqual(t, later.AdminToken, other.AdminToken)
	require.NotEqual(t, later.MasterKeys, other.MasterKeys)
}

func TestNothingIsWrittenUnlessNeeded(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "unused")
	for _, c := range []Config{
		{DataDir: dir, AdminToken: "token", MasterKeys: [][]byte{key}},
		{DataDir: dir, DatabaseURL: databaseURL},
	} {
		before := c
		require.NoError(t, c.LoadOrCreateSecrets())
		require.Equal(t, before, c)
		require.Empty(t, c.AdminTokenFile())
		require.NoDirExists(t, dir)
	}
}

func TestRestoredKeyFileIsReadAndMadePrivate(t *testing.T) {
	c := Config{DataDir: t.TempDir()}
	path := filepath.Join(c.DataDir, "master-key")
	require.NoError(t, os.WriteFile(path, []byte(keyText+","+keyText+"\r\n"), 0o644))
	require.NoError(t, c.LoadOrCreateSecrets())
	require.Equal(t, [][]byte{key, key}, c.MasterKeys)
	requirePrivate(t, path)
}

func TestDamagedFilesAreKept(t *testing.T) {
	for _, name := range []string{"admin-token", "master-key"} {
		c := Config{DataDir: t.TempDir()}
		path := filepath.Join(c.DataDir, name)
		require.NoError(t, os.WriteFile(path, nil, 0o600))
		require.ErrorContains(t, c.LoadOrCreateSecrets(), path+" is damaged")
		content, err := os.ReadFile(path)
		require.NoError(t, err)
		require.Empty(t, content)
	}
}
