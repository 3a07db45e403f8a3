package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	dataName = "data"
	// initdb works under another name, so a data folder that exists is always a whole one.
	stagingName = "data.new"
)

// majorVersion returns the version of Postgres that made the data, or 0 if there is no data yet.
func (f *folder) majorVersion() (int, error) {
	if _, err := f.home.Lstat(dataName); errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	text, err := f.home.ReadFile(filepath.Join(dataName, "PG_VERSION"))
	if err == nil {
		var major int
		if major, err = strconv.Atoi(strings.TrimSpace(string(text))); err == nil && major > 0 {
			return major, nil
		}
	}
	return 0, fmt.Errorf("%s has no readable PG_VERSION: restore it from a backup, or move it away to start empty",
		filepath.Join(f.home.Name(), dataName))
}

func (f *folder) initdb(ctx context.Context, binDir string, durable bool) error {
	// Sorting is bytewise, so that no system upgrade can invalidate an index. Case folding beyond
	// ASCII needs a UTF-8 locale, whose name differs between systems; initdb refuses a missing one at once.
	for _, ctype := range []string{"C.UTF-8", "en_US.UTF-8", "C"} {
		if err := f.home.RemoveAll(stagingName); err != nil {
			return fmt.Errorf("remove an unfinished database: %w", err)
		}
		args := []string{
			"--pgdata", filepath.Join(f.childHome, stagingName), "--username", superuser,
			"--encoding=UTF8", "--locale=C", "--lc-ctype=" + ctype, "--auth-local=trust", "--auth-host=reject",
		}
		if !durable {
			args = append(args, "--no-sync")
		}
		p, err := startProcess(f.command(filepath.Join(binDir, "initdb"), args...))
		if err != nil {
			return err
		}
		select {
		case <-p.exited:
		case <-ctx.Done():
			_ = p.stop(fastShutdown) // An interrupted initdb always reports failure.
			return fmt.Errorf("create the embedded database: %w", ctx.Err())
		}
		if p.err == nil {
			if err := f.home.Rename(stagingName, dataName); err != nil {
				return fmt.Errorf("create the embedded database: %w", err)
			}
			return f.handle.Sync()
		}
	}
	return f.failure("the embedded database could not be created")
}
