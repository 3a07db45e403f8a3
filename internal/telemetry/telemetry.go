// Package telemetry sets up traces and metrics. Each process gets its own providers, and none is global.
package telemetry

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.opentelemetry.io/otel/attribute"
	otelprometheus "go.opentelemetry.io/otel/exporters/prometheus"
	"go.opentelemetry.io/otel/metric"
	metricnoop "go.opentelemetry.io/otel/metric/noop"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	"go.opentelemetry.io/otel/sdk/metric/exemplar"
	"go.opentelemetry.io/otel/sdk/resource"
	"go.opentelemetry.io/otel/trace"
	tracenoop "go.opentelemetry.io/otel/trace/noop"
)

const scope = "github.com/hookhold/hookhold"

// Telemetry is one process's traces and metrics. What is switched off costs next to nothing.
type Telemetry struct {
	Traces trace.TracerProvider
	Meters metric.MeterProvider
	// Handler serves the metrics in Prometheus's format. It is nil if they are off.
	Handler http.Handler

	// tracer is nil if traces are off.
	tracer trace.Tracer
	instruments
	log   atomic.Pointer[slog.Logger]
	stops []func(context.Context) error
}

// New collects metrics if asked to, and exports traces if the OTEL_* variables name an endpoint.
func New(ctx context.Context, service, version string, metrics bool) (*Telemetry, error) {
	t := &Telemetry{Traces: tracenoop.NewTracerProvider(), Meters: metricnoop.NewMeterProvider()}
	t.LogTo(slog.Default())
	self, err := resource.New(ctx,
		resource.WithAttributes(attribute.String("service.name", service), attribute.String("service.version", version)),
		resource.WithFromEnv())
	if err != nil {
		return nil, fmt.Errorf("OTEL_RESOURCE_ATTRIBUTES: %w", err)
	}
	if metrics {
		if err := t.startMetrics(self); err != nil {
			return nil, fmt.Errorf("set up metrics: %w", err)
		}
	}
	if err := t.create(ctx, t.Meters.Meter(scope), version); err != nil {
		return nil, fmt.Errorf("set up metrics: %w", err)
	}
	if err := t.startTraces(ctx, self); err != nil {
		return nil, err
	}
	return t, nil
}

// LogTo sets where telemetry reports its own failures. Until it is called, that is slog's default logger.
func (t *Telemetry) LogTo(log *slog.Logger) { t.log.Store(log) }

func (t *Telemetry) startMetrics(self *resource.Resource) error {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	reader, err := otelprometheus.New(otelprometheus.WithRegisterer(registry), otelprometheus.WithoutScopeInfo(), otelprometheus.WithoutTargetInfo())
	if err != nil {
		return err
	}
	provider := sdkmetric.NewMeterProvider(sdkmetric.WithReader(reader), sdkmetric.WithResource(self),
		sdkmetric.WithView(onlyOurs), sdkmetric.WithExemplarFilter(exemplar.AlwaysOffFilter))
	t.Meters, t.stops = provider, append(t.stops, provider.Shutdown)
	t.Handler = promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
	return nil
}

// onlyOurs drops the metrics of libraries, so that an upgrade adds no series. River's count of jobs is kept, because
// nothing else shows one that ends in an error or a panic.
func onlyOurs(i sdkmetric.Instrument) (sdkmetric.Stream, bool) {
	switch {
	case i.Scope.Name == scope:
		return sdkmetric.Stream{}, false
	case i.Name == "river.work_count":
		return sdkmetric.Stream{
			Name: "hookhold.jobs", Description: "River jobs that this process has run: offers of shards, turns of replays and renewals, and chores.",
			AttributeFilter: attribute.NewAllowKeysFilter("queue", "status"),
		}, true
	default:
		return sdkmetric.Stream{Name: i.Name, Aggregation: sdkmetric.AggregationDrop{}}, true
	}
}

// Stop sends what is still buffered.
func (t *Telemetry) Stop(ctx context.Context) error {
	var err error
	for _, stop := range t.stops {
		err = errors.Join(err, stop(ctx))
	}
	return err
}

// Tracing reports whether traces are exported.
func (t *Telemetry) Tracing() bool { return t.tracer != nil }
