// Package telemetry sets up traces and metrics. Each process gets its own providers, and none is global.
package telemetry

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"strings"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	otelprometheus "go.opentelemetry.io/otel/exporters/prometheus"
	"go.opentelemetry.io/otel/metric"
	metricnoop "go.opentelemetry.io/otel/metric/noop"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
	tracenoop "go.opentelemetry.io/otel/trace/noop"
)

const scope = "github.com/hookhold/hookhold"

// Telemetry is one process's traces and metrics. What is switched off costs next to nothing.
type Telemetry struct {
	Traces trace.TracerProvider
	Meters metric.MeterProvider
	// Handler serves the metrics in Prometheus's format.
	Handler http.Handler

	tracer trace.Tracer
	instruments
	stops []func(context.Context) error
}

// New collects metrics if asked to, and exports traces if the OTEL_* variables name an endpoint.
func New(ctx context.Context, service, version string, metrics bool) (*Telemetry, error) {
	t := &Telemetry{Traces: tracenoop.NewTracerProvider(), Meters: metricnoop.NewMeterProvider()}
	self, err := resource.New(ctx,
		resource.WithAttributes(attribute.String("service.name", service), attribute.String("service.version", version)),
		resource.WithFromEnv())
	if err != nil {
		return nil, fmt.Errorf("OTEL_RESOURCE_ATTRIBUTES: %w", err)
	}
	if tracesWanted() {
		exporter, err := otlptracehttp.New(ctx)
		if err != nil {
			return nil, fmt.Errorf("OTEL_EXPORTER_OTLP_ENDPOINT: %w", err)
		}
		provider := sdktrace.NewTracerProvider(sdktrace.WithBatcher(exporter), sdktrace.WithResource(self))
		t.Traces, t.stops = provider, append(t.stops, provider.Shutdown)
	}
	if metrics {
		registry := prometheus.NewRegistry()
		registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
		reader, err := otelprometheus.New(otelprometheus.WithRegisterer(registry), otelprometheus.WithoutScopeInfo())
		if err != nil {
			return nil, fmt.Errorf("set up metrics: %w", err)
		}
		provider := sdkmetric.NewMeterProvider(sdkmetric.WithReader(reader), sdkmetric.WithResource(self))
		t.Meters, t.stops = provider, append(t.stops, provider.Shutdown)
		t.Handler = promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
	}
	t.tracer = t.Traces.Tracer(scope)
	return t, t.create(t.Meters.Meter(scope))
}

func tracesWanted() bool {
	if strings.EqualFold(os.Getenv("OTEL_SDK_DISABLED"), "true") || os.Getenv("OTEL_TRACES_EXPORTER") == "none" {
		return false
	}
	return os.Getenv("OTEL_EXPORTER_OTLP_ENDPOINT") != "" || os.Getenv("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT") != "" ||
		os.Getenv("OTEL_TRACES_EXPORTER") == "otlp"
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
func (t *Telemetry) Tracing() bool {
	_, off := t.Traces.(tracenoop.TracerProvider)
	return !off
}
