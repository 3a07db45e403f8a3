package telemetry

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"strings"
	"time"

	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"golang.org/x/time/rate"
)

// warnEvery spaces the log lines about a failure that lasts.
const warnEvery = time.Minute

func (t *Telemetry) startTraces(ctx context.Context, self *resource.Resource) error {
	if wanted, err := tracesWanted(os.Getenv); !wanted {
		return err
	}
	otlp, err := otlptracehttp.New(ctx)
	if err != nil {
		return fmt.Errorf("OTEL_EXPORTER_OTLP_ENDPOINT: %w", err)
	}
	exporter := &quietExporter{SpanExporter: otlp, telemetry: t, warnings: rate.Sometimes{Interval: warnEvery}}
	provider := sdktrace.NewTracerProvider(sdktrace.WithBatcher(exporter), sdktrace.WithResource(self))
	t.Traces, t.tracer, t.stops = provider, provider.Tracer(scope), append(t.stops, provider.Shutdown)
	return nil
}

// tracesWanted refuses what the SDK would pass over, leaving a process that runs and whose traces never arrive.
func tracesWanted(getenv func(string) string) (bool, error) {
	exporter := strings.ToLower(strings.TrimSpace(getenv("OTEL_TRACES_EXPORTER")))
	if exporter == "none" || strings.EqualFold(strings.TrimSpace(getenv("OTEL_SDK_DISABLED")), "true") {
		return false, nil
	}
	if exporter != "" && exporter != "otlp" {
		return false, fmt.Errorf("OTEL_TRACES_EXPORTER: %q is not built in: set otlp or none", exporter)
	}
	name, protocol := otlpSetting(getenv, "PROTOCOL")
	if protocol != "" && protocol != "http/protobuf" && protocol != "http/json" {
		return false, fmt.Errorf("%s: %q is not built in, only OTLP over HTTP: set http/protobuf, "+
			"and point OTEL_EXPORTER_OTLP_ENDPOINT at the collector's HTTP port, usually 4318", name, protocol)
	}
	name, endpoint := otlpSetting(getenv, "ENDPOINT")
	if endpoint == "" {
		return exporter == "otlp", nil
	}
	if u, err := url.Parse(endpoint); err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return false, fmt.Errorf("%s: must be an http or https URL, such as http://collector:4318: only OTLP over HTTP is built in", name)
	}
	return true, nil
}

// otlpSetting reads the variable for traces, or else the one for all signals.
func otlpSetting(getenv func(string) string, suffix string) (name, value string) {
	for _, name = range []string{"OTEL_EXPORTER_OTLP_TRACES_" + suffix, "OTEL_EXPORTER_OTLP_" + suffix} {
		if value = strings.TrimSpace(getenv(name)); value != "" {
			break
		}
	}
	return name, value
}

// quietExporter keeps failures from the SDK, which would print one to standard error for every batch.
type quietExporter struct {
	sdktrace.SpanExporter
	telemetry *Telemetry
	warnings  rate.Sometimes
}

func (e *quietExporter) ExportSpans(ctx context.Context, spans []sdktrace.ReadOnlySpan) error {
	if err := e.SpanExporter.ExportSpans(ctx, spans); err != nil {
		e.telemetry.lostSpans.Add(context.WithoutCancel(ctx), int64(len(spans)))
		// The error quotes the collector's answer, which may be a whole page.
		e.warnings.Do(func() { e.telemetry.log.Load().Warn("could not send traces", "error", fmt.Sprintf("%.300s", err)) })
	}
	return nil
}
