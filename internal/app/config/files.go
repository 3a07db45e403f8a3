package config

import (
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// parseFolder expands a leading ~, which a shell leaves alone in -data-dir=~/x and an env file always does.
func parseFolder(path string) (string, error) {
	if path != "~" && !strings.HasPrefix(path, "~/") {
		return path, nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", errors.New("starts with ~ but HOME is not set: write the full path")
	}
	return filepath.Join(home, path[1:]), nil
}

func parseFile(path string) (string, error) {
	_, err := readFile(path)
	return path, err
}

func parseCAFile(path string) (string, error) {
	pem, err := readFile(path)
	if err == nil && !x509.NewCertPool().AppendCertsFromPEM(pem) {
		err = errors.New("holds no certificate: it must be a PEM file with BEGIN CERTIFICATE blocks")
	}
	return path, err
}

// readFile keeps the path out of its error, in case it is a key pasted in place of its file's name.
func readFile(path string) ([]byte, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("must be the path of a readable PEM file: %w", errors.Unwrap(err))
	}
	return content, nil
}
