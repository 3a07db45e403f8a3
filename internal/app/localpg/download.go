package localpg

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"strings"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres"
)

// Databases made by the download need this major version for as long as they live.
const (
	downloadMajor   = 18
	downloadVersion = embeddedpostgres.V18
)

// cacheDir is outside the data folder, so that one download serves them all.
func cacheDir() (string, error) {
	if isRoot() {
		return "/var/cache/hookhold", nil // Root's own cache is closed to the account.
	}
	dir, err := os.UserCacheDir()
	return filepath.Join(dir, "hookhold"), err
}

// download returns the bin folder of a cached Postgres, fetching it first if need be.
// An empty repository means the library's own.
func download(ctx context.Context, cache, repository string, log *slog.Logger) (string, error) {
	target := filepath.Join(cache, "postgres-"+string(downloadVersion))
	bin := filepath.Join(target, "bin")
	if _, err := os.Stat(bin); err == nil {
		return bin, nil
	}
	log.Info("no Postgres server is installed, so downloading one", "version", downloadVersion, "to", target)
	if err := os.MkdirAll(cache, 0o755); err != nil {
		return "", err
	}
	done := make(chan error, 1)
	go func() { done <- fetch(cache, repository, target) }() // The library takes no context.
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case err := <-done:
		return bin, err
	}
}

// fetch unpacks beside target and then renames, so that an interrupted download is never taken for a whole one.
func fetch(cache, repository, target string) error {
	staging, err := os.MkdirTemp(cache, "download-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(staging)

	// The library cannot only download: it goes on to start Postgres, on TCP and as the current user.
	// Its step after unpacking is to clear the data path, and os.RemoveAll refuses one that ends in a dot.
	unpacked, stopHere := filepath.Join(staging, "unpacked"), staging+"/stop/."
	config := embeddedpostgres.DefaultConfig().Version(downloadVersion).Port(0).Logger(io.Discard).
		CachePath(staging).RuntimePath(filepath.Join(staging, "run")).BinariesPath(unpacked).DataPath(stopHere)
	if repository != "" {
		config = config.BinaryRepositoryURL(repository)
	}
	postgres := embeddedpostgres.NewDatabase(config)
	if err := postgres.Start(); err == nil {
		return errors.Join(errors.New("the downloader started a Postgres of its own"), postgres.Stop())
	} else if !strings.Contains(err.Error(), stopHere) {
		return err
	}
	// If the target exists, another process finished the same download first.
	if err := os.Rename(unpacked, target); err != nil && !errors.Is(err, os.ErrExist) {
		return fmt.Errorf("keep the download: %w", err)
	}
	return nil
}
