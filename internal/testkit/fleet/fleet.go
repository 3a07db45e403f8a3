// Package fleet runs the real binaries on a durable Postgres of their own, for the fault suite and the benchmark.
package fleet

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"

	"github.com/hookhold/hookhold/internal/app/localpg"
	"github.com/hookhold/hookhold/internal/keyring"
)

// Fleet is one Postgres and the processes on it.
type Fleet struct {
	Postgres *localpg.Server
	// Dir is private to this user, and goes when the fleet is closed.
	Dir        string
	AdminToken string
	MasterKey  []byte

	binaries  string
	mu        sync.Mutex
	processes []*Process
}

// Build compiles the server and the worker into a folder.
func Build(ctx context.Context, dir string) error {
	build := exec.CommandContext(ctx, "go", "build", "-ldflags=-w", "-o", dir+string(filepath.Separator),
		"github.com/hookhold/hookhold/cmd/server", "github.com/hookhold/hookhold/cmd/worker")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("build the binaries (run this inside the checkout): %w\n%s", err, output)
	}
	return nil
}

// New starts Postgres, with fsync and synchronous commit on. Binaries is where Build put them.
func New(ctx context.Context, binaries string) (*Fleet, error) {
	dir, err := localpg.TempDir("hookhold-fleet-")
	if err != nil {
		return nil, err
	}
	f := &Fleet{Dir: dir, binaries: binaries, AdminToken: rand.Text(), MasterKey: keyring.Random()}
	if err := f.StartPostgres(ctx); err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	return f, nil
}

// StartPostgres starts it again after a stop or a crash.
func (f *Fleet) StartPostgres(ctx context.Context) error {
	postgres, err := localpg.Start(ctx, localpg.Options{Dir: f.Dir, Durable: true})
	if err == nil {
		f.Postgres = postgres
	}
	return err
}

// Processes lists every process that was ever started.
func (f *Fleet) Processes() []*Process {
	f.mu.Lock()
	defer f.mu.Unlock()
	return append([]*Process{}, f.processes...)
}

// Close ends every process and removes the data.
func (f *Fleet) Close() error {
	for _, p := range f.Processes() {
		p.Kill()
	}
	return errors.Join(f.Postgres.Stop(), os.RemoveAll(f.Dir))
}
