package localpg

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

const chooseAnotherDir = "run as the folder's owner, or set HOOKHOLD_DATA_DIR to a folder you can write to"

func isRoot() bool { return os.Geteuid() == 0 }

// DefaultDir returns the per-user data folder, without creating it.
func DefaultDir() (string, error) { return defaultDir(runtime.GOOS, isRoot(), os.Getenv) }

func defaultDir(goos string, root bool, getenv func(string) string) (string, error) {
	home, xdg := getenv("HOME"), getenv("XDG_DATA_HOME")
	switch {
	case root && goos == "darwin":
		return "/Library/Application Support/hookhold", nil
	case root:
		return "/var/lib/hookhold", nil
	case filepath.IsAbs(xdg): // The XDG specification says to ignore a relative path.
		return filepath.Join(xdg, "hookhold"), nil
	case home == "":
		return "", errors.New("there is no default data folder because HOME is not set: set HOOKHOLD_DATA_DIR")
	case goos == "darwin":
		return filepath.Join(home, "Library", "Application Support", "hookhold"), nil
	default:
		return filepath.Join(home, ".local", "share", "hookhold"), nil
	}
}

// MakeDir creates a data folder as Start would, for a caller that has files to put there first.
// A folder that already exists keeps its mode.
func MakeDir(dir string) error {
	if err := os.MkdirAll(dir, dirMode()); err != nil {
		return fmt.Errorf("create the data folder: %w; %s", err, chooseAnotherDir)
	}
	return nil
}

// TempDir creates a fresh temporary folder that Start accepts. The caller removes it.
func TempDir(prefix string) (string, error) {
	parent := os.TempDir()
	if isRoot() && runtime.GOOS != "linux" {
		parent = "/tmp" // TMPDIR is private on macOS, and only Linux has a way past that.
	}
	dir, err := os.MkdirTemp(parent, prefix)
	if err != nil {
		return "", err
	}
	return dir, os.Chmod(dir, dirMode())
}

// dirMode lets the account that stands in for root pass through a folder, but not list it.
func dirMode() fs.FileMode {
	if isRoot() {
		return 0o711
	}
	return 0o700
}
