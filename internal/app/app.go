// Package app wires Hookhold's parts into a running server or worker.
package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/hookhold/hookhold/delivery"
	"github.com/hookhold/hookhold/health"
	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/publish"
	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/send/egress"
	"github.com/hookhold/hookhold/internal/send/mail"
	"github.com/hookhold/hookhold/internal/send/oauth"
	"github.com/hookhold/hookhold/internal/service"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/telemetry"
	"github.com/hookhold/hookhold/internal/upkeep"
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
	admin, engine, direct *store.Store
	service               *service.Service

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
	for _, step := range []func() error{func() error { return a.startTelemetry(program) }, a.openDatabase, a.syncClock, a.buildService} {
		if err := step(); err != nil {
			return err
		}
	}
	if program == config.Server && a.Config.ExampleCatalog {
		if err := a.service.LoadExampleCatalog(a.ctx); err != nil {
			return err
		}
	}
	if err := a.telemetry.Observe(a.service.Gauges); err != nil {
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

func (a *App) buildService() error {
	cfg := a.Config
	keys, err := a.openKeyring()
	if err != nil {
		return err
	}
	signer, err := keys.NewSigner(a.ctx, a.engine)
	if err != nil {
		return err
	}
	a.run(func(ctx context.Context) { signer.Run(ctx, a.log) })
	client, err := egress.New(egress.Config{
		Allow: cfg.EgressAllow, AllowHTTP: cfg.AllowHTTP, Timeout: cfg.DeliveryTimeout, Proxy: cfg.EgressProxy,
		CAFile: cfg.CAFile, ClientCert: cfg.ClientCert, ClientKey: cfg.ClientKey, UserAgent: "Hookhold/" + version.String(),
	})
	if err != nil {
		return err
	}
	a.onClose(client.Close)
	sender := &send.Sender{
		Egress: client, Tokens: oauth.New(client, cfg.DeliveryTimeout), Signer: signer,
		Telemetry: a.telemetry, Log: a.log, Timeout: cfg.DeliveryTimeout,
	}
	if cfg.SMTPURL != nil {
		if sender.Mailer, err = mail.New(cfg.SMTPURL, cfg.MailFrom, cfg.CAFile); err != nil {
			return err
		}
	}
	a.service = &service.Service{
		Publisher: publish.New(a.engine, a.telemetry),
		Config:    cfg, Store: a.admin, Keyring: keys, Egress: client,
		Sender:  sender,
		Monitor: health.Monitor{ProbeInterval: cfg.ProbeInterval},
	}
	return nil
}

func (a *App) openKeyring() (*keyring.Keyring, error) {
	keys, err := keyring.New(a.Config.MasterKeys)
	if err != nil {
		return nil, fmt.Errorf("HOOKHOLD_MASTER_KEY: %w", err)
	}
	resealed, err := keys.Reseal(a.ctx, a.direct)
	if err != nil {
		return nil, err
	}
	if resealed > 0 {
		a.log.Info("resealed secrets under the first master key", "count", resealed)
	}
	return keys, keys.EnsureSigningKey(a.ctx, a.direct)
}

func (a *App) deliver() {
	s := a.service
	chores := &upkeep.Upkeep{Store: a.engine, Retention: a.Config.Retention, HoldLimit: a.Config.HoldLimit, ProbeInterval: a.Config.ProbeInterval}
	worker := &delivery.Worker{Store: a.engine, Direct: a.direct, Keyring: s.Keyring, Sender: s.Sender, Monitor: s.Monitor, Chores: chores.Chores(), Log: a.log}
	prober := &health.Prober{Monitor: s.Monitor, Store: a.engine, Keyring: s.Keyring, Egress: s.Egress, Log: a.log, Timeout: a.Config.DeliveryTimeout}
	a.tasks.Go(func() error { return worker.Run(a.ctx) })
	a.run(prober.Run)
	a.run(func(ctx context.Context) { s.RunOutbox(ctx, a.direct, a.log) })
	a.run(func(ctx context.Context) { chores.RunReplays(ctx, a.log) })
}

// run adds a task that cannot fail.
func (a *App) run(task func(context.Context)) {
	a.tasks.Go(func() error { task(a.ctx); return nil })
}
