package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/hookhold/hookhold/api"
	"github.com/hookhold/hookhold/internal/auth"
	"github.com/hookhold/hookhold/internal/config"
)

// How long a client may take. Without these, slow clients could hold every connection.
const (
	headerTimeout  = 10 * time.Second
	requestTimeout = 30 * time.Second
	idleTimeout    = 2 * time.Minute
	maxHeaderBytes = 32 << 10
)

type listeners struct{ api, metrics net.Listener }

func (a *App) listen(program config.Program) (l listeners, err error) {
	if program == config.Server {
		if l.api, a.URL, err = a.listenOn("HOOKHOLD_LISTEN", a.Config.Listen); err != nil {
			return l, err
		}
	}
	if a.Config.MetricsListen != "" {
		l.metrics, a.MetricsURL, err = a.listenOn("HOOKHOLD_METRICS_LISTEN", a.Config.MetricsListen)
	}
	return l, err
}

func (a *App) listenOn(setting, address string) (net.Listener, string, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, "", fmt.Errorf("%s: %w: free the port, or set another address", setting, err)
	}
	a.onClose(func() { _ = listener.Close() })
	reachable := *listener.Addr().(*net.TCPAddr)
	if reachable.IP.IsUnspecified() {
		reachable.IP = net.IPv4(127, 0, 0, 1)
	}
	return listener, "http://" + reachable.String(), nil
}

func (a *App) serve(l listeners) {
	if l.api != nil {
		server := &api.Server{Service: a.service, Auth: auth.New(a.engine, a.service.Keyring, a.Config.AdminToken), Telemetry: a.telemetry, Log: a.log}
		a.serveOn(l.api, server.Router())
	}
	if l.metrics != nil {
		mux := http.NewServeMux()
		mux.Handle("GET /metrics", a.telemetry.Handler)
		mux.HandleFunc("GET /healthz", api.Healthz)
		a.serveOn(l.metrics, mux)
	}
}

func (a *App) serveOn(listener net.Listener, handler http.Handler) {
	// A test notification may take as long as any delivery.
	longest := requestTimeout + a.Config.DeliveryTimeout
	server := &http.Server{
		Handler: handler, ErrorLog: slog.NewLogLogger(a.log.Handler(), slog.LevelWarn), MaxHeaderBytes: maxHeaderBytes,
		ReadHeaderTimeout: headerTimeout, ReadTimeout: requestTimeout, WriteTimeout: longest, IdleTimeout: idleTimeout,
	}
	a.tasks.Go(func() error {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	})
	a.run(func(ctx context.Context) {
		<-ctx.Done()
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), a.Config.DeliveryTimeout+5*time.Second)
		defer cancel()
		if server.Shutdown(ctx) != nil {
			_ = server.Close()
		}
	})
}
