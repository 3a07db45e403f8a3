package localpg

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

func (f *folder) logPath() string { return filepath.Join(f.dir, "postgres.log") }

// openLog keeps one earlier log, which is the one that explains a crash.
func (f *folder) openLog() (err error) {
	path := f.logPath()
	if err := os.Rename(path, path+".1"); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	f.log, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL|os.O_APPEND, 0o600)
	return err
}

// failure quotes the end of the log, because Postgres names the cause and the fix better than we could.
func (f *folder) failure(what string) error {
	text, err := os.ReadFile(f.logPath())
	if err != nil {
		return fmt.Errorf("%s, and its log cannot be read: %w", what, err)
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return fmt.Errorf("%s; %s ends:\n%s", what, f.logPath(), strings.Join(lines[max(0, len(lines)-8):], "\n"))
}
