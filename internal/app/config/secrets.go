package config

import (
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/hookhold/hookhold/internal/app/localpg"
)

const (
	masterKeySize = 32
	makeKey       = "make one with: openssl rand -base64 32"
)

// LoadOrCreateSecrets fills an unset AdminToken or MasterKeys from its file in DataDir, generating the
// file on first use. It does nothing outside embedded mode. A damaged file is reported, never replaced.
func (c *Config) LoadOrCreateSecrets() error {
	if !c.Embedded() {
		return nil
	}
	if c.AdminToken == "" {
		path := filepath.Join(c.DataDir, "admin-token")
		text, err := loadOrCreate(path, rand.Text())
		if err != nil {
			return err
		}
		if c.AdminToken, err = parseToken(text); err != nil {
			return fmt.Errorf("%s is damaged: delete it to get a new admin token", path)
		}
		c.adminTokenFile = path
	}
	if len(c.MasterKeys) == 0 {
		path := filepath.Join(c.DataDir, "master-key")
		key := make([]byte, masterKeySize)
		rand.Read(key)
		text, err := loadOrCreate(path, base64.StdEncoding.EncodeToString(key))
		if err != nil {
			return err
		}
		if c.MasterKeys, err = parseMasterKeys(text); err != nil {
			return fmt.Errorf("%s is damaged: restore it from a backup, since no other key opens the stored secrets", path)
		}
	}
	return nil
}

func parseToken(text string) (string, error) {
	if text == "" || strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return "", errors.New("must be printable ASCII with no spaces, to fit an Authorization header: " + makeKey)
	}
	return text, nil
}

func parseMasterKeys(text string) ([][]byte, error) {
	var keys [][]byte
	toStandard := strings.NewReplacer("-", "+", "_", "/")
	for i, item := range splitList(text) {
		key, err := base64.RawStdEncoding.DecodeString(toStandard.Replace(strings.TrimRight(item, "=")))
		if err != nil {
			return nil, fmt.Errorf("key %d is not base64: %s", i+1, makeKey)
		}
		if len(key) != masterKeySize {
			return nil, fmt.Errorf("key %d decodes to %d bytes and must be %d: %s", i+1, len(key), masterKeySize, makeKey)
		}
		keys = append(keys, key)
	}
	if len(keys) == 0 {
		return nil, errors.New("holds no key: " + makeKey)
	}
	return keys, nil
}

// loadOrCreate returns what the file holds, which is fresh only if there was no file.
func loadOrCreate(path, fresh string) (string, error) {
	if err := localpg.MakeDir(filepath.Dir(path)); err != nil {
		return "", err
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = createOnce(path, fresh+"\n")
	case err == nil && info.Mode().IsRegular() && info.Mode()&0o077 != 0:
		err = os.Chmod(path, 0o600) // Restoring a backup often widens the mode.
	}
	var content []byte
	if err == nil {
		content, err = os.ReadFile(path)
	}
	if err != nil {
		return "", fmt.Errorf("%w; run as the folder's owner, or set HOOKHOLD_DATA_DIR to a folder you can write to", err)
	}
	return strings.TrimSpace(string(content)), nil
}

// createOnce makes a file of mode 0600 appear whole or not at all, and survive a power cut.
func createOnce(path, content string) error {
	dir, err := os.Open(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer dir.Close()
	// Two servers started together must not each go on with a key of their own.
	if err := syscall.Flock(int(dir.Fd()), syscall.LOCK_EX); err != nil {
		return fmt.Errorf("lock %s: %w", dir.Name(), err)
	}
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}

	file, err := os.CreateTemp(dir.Name(), "."+filepath.Base(path)+"-")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(content)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), path); err != nil {
		return err
	}
	return dir.Sync()
}
