package app

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/app/demo"
	"github.com/hookhold/hookhold/internal/app/localpg"
	"github.com/hookhold/hookhold/internal/version"
)

// Main is the whole of a program: it reads the settings, runs until it is told to stop, and exits.
func Main(program config.Program) {
	name := "hookhold-" + string(program)
	cfg, err := config.Load(program, os.Args[1:], os.Getenv, os.Stderr)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return
	case err != nil:
		fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
		os.Exit(2)
	case cfg.Version:
		fmt.Println(name, version.String())
		return
	}
	if err := runUntilSignal(program, cfg); err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
		os.Exit(1)
	}
}

func runUntilSignal(program config.Program, cfg config.Config) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	// From the first signal on, a second one ends the process at once.
	context.AfterFunc(ctx, stop)

	if os.Getenv("GOGC") == "" {
		paceCollector()
	}

	if cfg.Demo {
		dir, err := localpg.TempDir("hookhold-demo-")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(dir) }()
		cfg = demo.Settings(cfg, dir)
	}
	if cfg.Embedded() {
		if err := cfg.LoadOrCreateSecrets(); err != nil {
			return err
		}
	}
	log := newLogger(cfg, os.Stderr)
	a, err := Start(ctx, program, cfg, log)
	if err != nil {
		return err
	}
	log.Info("started", "program", program, "version", version.String(), "url", a.URL, "metricsUrl", a.MetricsURL, "delivering", cfg.Worker)
	context.AfterFunc(a.ctx, func() { log.Info("stopping: finishing what is in flight") })
	if program == config.Server {
		greet(os.Stdout, a.URL, cfg)
	}
	if cfg.Demo {
		a.tasks.Go(func() error { return demo.Run(a.ctx, os.Stdout, a.URL, cfg.AdminToken, time.Second) })
	}
	return a.Wait()
}

func newLogger(cfg config.Config, to io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: cfg.LogLevel}
	if cfg.LogJSON {
		return slog.New(slog.NewJSONHandler(to, options))
	}
	return slog.New(slog.NewTextHandler(to, options))
}
