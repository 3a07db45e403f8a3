package localpg

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

const (
	// port only names the socket. It is always given, so that PGPORT cannot redirect a client.
	port       = "5432"
	socketName = ".s.PGSQL." + port
	// maxSocketPath is the limit on macOS; Linux allows four bytes more.
	maxSocketPath = 103
)

// prepareSocket chooses the socket's folder, and returns the path by which Postgres reaches it.
func (f *folder) prepareSocket() (string, error) {
	home := f.home.Name()
	// Postgres and its clients both read the path as a list, in which commas and quotes are syntax.
	if len(filepath.Join(home, socketName)) <= maxSocketPath && !strings.ContainsAny(home, `,"`) {
		f.socketDir = home
		return f.childHome, nil
	}

	// The name follows from the data folder, so the URL is the same on every start.
	// It is not under TMPDIR, which may itself be long or private.
	sum := sha256.Sum256([]byte(home))
	dir := fmt.Sprintf("/tmp/hookhold-%x", sum[:8])
	if info, err := os.Lstat(dir); err == nil && info.IsDir() {
		if uid, _ := owner(info); uid == f.account.uid {
			_ = os.RemoveAll(dir) // Left by a killed run. If it stays, Mkdir fails below.
		}
	}
	// Only a folder made just now is known to be private, so a taken name costs the stable URL.
	if os.Mkdir(dir, 0o700) != nil {
		var err error
		if dir, err = os.MkdirTemp("/tmp", "hookhold-"); err != nil {
			return "", fmt.Errorf("%s cannot hold a socket, nor can /tmp: %w; set HOOKHOLD_DATA_DIR to a shorter, plainer path", home, err)
		}
	}
	f.socketDir = dir
	return dir, os.Lchown(dir, f.account.uid, -1)
}

func (f *folder) url(database string) string {
	// psql does not read + as a space, and slashes are easier to read unescaped.
	host := strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(f.socketDir))
	return fmt.Sprintf("postgres://%s@/%s?host=%s&port=%s&sslmode=disable", superuser, database, host, port)
}
