package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/http/pprof"
	"strings"
	"time"

	"golang.org/x/net/netutil"

	"github.com/hookhold/hookhold/api"
	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/auth"
	"github.com/hookhold/hookhold/internal/console"
	"github.com/hookhold/hookhold/internal/console/apidocs"
)

// How long a client may take. Without these, slow clients could hold every connection.
const (
	headerTimeout  = 10 * time.Second
	requestTimeout = 30 * time.Second
	idleTimeout    = 2 * time.Minute
	maxHeaderBytes = 32 << 10
	// Past maxConnections, a client waits to be accepted.
	maxConnections = 8192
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

func (a *App) serve(l listeners) error {
	if l.api != nil {
		site, err := a.site()
		if err != nil {
			return err
		}
		a.serveOn(l.api, site)
	}
	if l.metrics != nil {
		mux := http.NewServeMux()
		mux.Handle("GET /metrics", a.telemetry.Handler)
		mux.HandleFunc("GET /healthz", api.Healthz)
		// Only these profiles: the command line, which the full set shows, may hold a secret.
		mux.HandleFunc("GET /debug/pprof/profile", pprof.Profile)
		mux.Handle("GET /debug/pprof/heap", pprof.Handler("heap"))
		mux.Handle("GET /debug/pprof/goroutine", pprof.Handler("goroutine"))
		a.serveOn(l.metrics, mux)
	}
	return nil
}

// site is the API, with the console and the reference beside it.
func (a *App) site() (http.Handler, error) {
	authenticator := auth.New(a.engine, a.keyring, a.Config.AdminToken)
	rest := (&api.Server{Service: a.service, Auth: authenticator, Telemetry: a.telemetry, Log: a.log}).Router()
	pages := console.New(a.service, authenticator, a.log)
	docs, err := apidocs.New()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch section, _, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/"); {
		case r.URL.Path == "/":
			http.Redirect(w, r, "/console", http.StatusFound)
		case section == "console":
			pages.ServeHTTP(w, r)
		case section == "docs" || section == "openapi.yaml":
			docs.ServeHTTP(w, r)
		default:
			rest.ServeHTTP(w, r)
		}
	}), err
}

func (a *App) serveOn(listener net.Listener, handler http.Handler) {
	// A test notification may take as long as any delivery.
	longest := requestTimeout + a.Config.DeliveryTimeout
	server := &http.Server{
		Handler: handler, ErrorLog: slog.NewLogLogger(a.log.Handler(), slog.LevelWarn), MaxHeaderBytes: maxHeaderBytes,
		ReadHeaderTimeout: headerTimeout, ReadTimeout: requestTimeout, WriteTimeout: longest, IdleTimeout: idleTimeout,
	}
	a.tasks.Go(func() error {
		if err := server.Serve(netutil.LimitListener(listener, maxConnections)); !errors.Is(err, http.ErrServerClosed) {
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
