// Package app wires Hookhold's parts into a running server or worker.
package app

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/service"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/telemetry"
	"github.com/hookhold/hookhold/internal/version"
)

// App is one running process.
type App struct {
	// URL and MetricsURL are where it listens, or empty.
	URL, MetricsURL string
	// Config is as given, with what embedded mode fills in.
	Config config.Config

	log       *slog.Logger
	telemetry *telemetry.Telemetry
	// Slow searches have a pool of their own, so that they cannot take the connections that delivery needs.
	admin, engine, direct, heartbeat *store.Store
	service                          *service.Service
	keyring                          *keyring.Keyring
	sender                           *send.Sender

	// tasks run until ctx ends, or one of them fails.
	tasks   *errgroup.Group
	ctx     context.Context
	closers []func() error
}

// Start returns once the process is serving. It runs until ctx ends; Wait then sees it out.
func Start(ctx context.Context, program config.Program, cfg config.Config, log *slog.Logger) (*App, error) {
	ctx, stop := context.WithCancel(ctx)
	a := &App{Config: cfg, log: log}
	a.onClose(stop)
	a.tasks, a.ctx = errgroup.WithContext(ctx)
	if err := a.start(program); err != nil {
		stop()
		return nil, errors.Join(err, a.Wait())
	}
	return a, nil
}

// Wait returns when requests and sends in flight have finished and everything is closed.
func (a *App) Wait() error {
	err := a.tasks.Wait()
	for _, closer := range slices.Backward(a.closers) {
		err = errors.Join(err, closer())
	}
	return err
}

func (a *App) onClose(closer func()) {
	a.closers = append(a.closers, func() error { closer(); return nil })
}

func (a *App) start(program config.Program) error {
	// Listening comes first, so that a port which is taken is reported before any slow step.
	listeners, err := a.listen(program)
	if err != nil {
		return err
	}
	for _, step := range []func() error{func() error { return a.startTelemetry(program) }, a.openDatabase, a.syncClock, a.openKeyring, a.buildSender} {
		if err := step(); err != nil {
			return err
		}
	}
	a.buildService()
	if program == config.Server && a.Config.ExampleCatalog {
		if err := a.service.Directory.LoadExampleCatalog(a.ctx); err != nil {
			return err
		}
	}
	if err := a.telemetry.Observe(a.service.Logs.Gauges); err != nil {
		return err
	}
	if a.Config.Worker {
		a.deliver()
	}
	return a.serve(listeners)
}

func (a *App) startTelemetry(program config.Program) (err error) {
	a.telemetry, err = telemetry.New(a.ctx, "hookhold-"+string(program), version.String(), a.Config.MetricsListen != "")
	if err != nil {
		return err
	}
	a.telemetry.LogTo(a.log)
	a.onClose(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
		defer cancel()
		if err := a.telemetry.Stop(ctx); err != nil {
			a.log.Warn("could not send the last traces", "error", err)
		}
	})
	return nil
}

// run adds a task that cannot fail.
func (a *App) run(task func(context.Context)) {
	a.tasks.Go(func() error { task(a.ctx); return nil })
}
