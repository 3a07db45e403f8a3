package localpg

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// oldestMajor is the oldest Postgres with which a new database is made.
const oldestMajor = 14

// packageDirs are where packages put the server without adding it to PATH.
var packageDirs = []string{
	"/usr/lib/postgresql/*/bin",         // Debian, Ubuntu
	"/usr/pgsql-*/bin",                  // RHEL, Fedora
	"/usr/libexec/postgresql*",          // Alpine
	"/opt/homebrew/opt/postgresql*/bin", // Homebrew on Apple silicon
	"/usr/local/opt/postgresql*/bin",    // Homebrew on Intel
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin",
	"/usr/local/pgsql/bin", // built from source
}

var versionPattern = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// findBinaries returns a folder with the server programs of the given major version, or of any if that is 0.
func findBinaries(ctx context.Context, a account, major int, log *slog.Logger) (string, error) {
	if dir := firstServer(a, installedDirs(ctx), major); dir != "" {
		return dir, nil
	}
	if major != 0 && major != downloadMajor {
		return "", fmt.Errorf("the embedded database was made by Postgres %d, which was not found: "+
			"install the Postgres %[1]d server, or add its bin folder to PATH", major)
	}
	cache, err := cacheDir()
	var dir string
	if err == nil {
		dir, err = download(ctx, cache, "", log)
	}
	if err == nil && serverVersion(a, dir) == 0 {
		err = fmt.Errorf("user %d cannot run the programs in %s", a.uid, dir)
	}
	if err != nil {
		return "", fmt.Errorf("no suitable Postgres server is installed, and downloading one failed: %w; "+
			"install Postgres %d, or set HOOKHOLD_DATABASE_URL", err, downloadMajor)
	}
	return dir, nil
}

// installedDirs lists the places to look, in order of preference.
func installedDirs(ctx context.Context) []string {
	dirs := filepath.SplitList(os.Getenv("PATH"))
	if out, err := exec.CommandContext(ctx, "pg_config", "--bindir").Output(); err == nil {
		dirs = append(dirs, strings.TrimSpace(string(out)))
	}
	for _, pattern := range packageDirs {
		matches, _ := filepath.Glob(pattern) // The patterns are well formed.
		slices.Reverse(matches)              // newest first
		dirs = append(dirs, matches...)
	}
	return dirs
}

func firstServer(a account, dirs []string, major int) string {
	for _, dir := range dirs {
		// PATH often holds links to a few of the programs, and the rest are beside the real file.
		program, err := filepath.EvalSymlinks(filepath.Join(dir, "postgres"))
		if err != nil || !filepath.IsAbs(dir) {
			continue
		}
		dir = filepath.Dir(program)
		found := serverVersion(a, dir)
		if (major == 0 && found >= oldestMajor) || (major != 0 && found == major) {
			return dir
		}
	}
	return ""
}

// serverVersion returns the major version in dir, or 0 unless it has a whole server that the account can run.
func serverVersion(a account, dir string) int {
	if _, err := exec.LookPath(filepath.Join(dir, "initdb")); err != nil {
		return 0
	}
	out, err := a.command(filepath.Join(dir, "postgres"), "--version").Output()
	match := versionPattern.FindSubmatch(out)
	if err != nil || match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}
