package telemetry

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"github.com/hookhold/hookhold/internal/model"
)

func TestWhichVariablesTurnTracesOn(t *testing.T) {
	const otlp, endpoint = "OTEL_EXPORTER_OTLP_", "http://127.0.0.1:4318"
	type env = map[string]string
	for _, c := range []struct {
		env     env
		on      bool
		refusal string
	}{
		{env: env{}},
		{env: env{otlp + "ENDPOINT": endpoint}, on: true},
		{env: env{"OTEL_TRACES_EXPORTER": "otlp"}, on: true},
		{env: env{otlp + "ENDPOINT": endpoint, "OTEL_SDK_DISABLED": "TRUE"}},
		{env: env{otlp + "PROTOCOL": "grpc", "OTEL_TRACES_EXPORTER": "none"}},
		{env: env{otlp + "TRACES_ENDPOINT": endpoint, otlp + "PROTOCOL": "grpc", otlp + "TRACES_PROTOCOL": "http/protobuf"}, on: true},
		{env: env{otlp + "PROTOCOL": "grpc"}, refusal: otlp + `PROTOCOL: "grpc" is not built in`},
		{env: env{otlp + "TRACES_PROTOCOL": "grpc"}, refusal: otlp + `TRACES_PROTOCOL: "grpc" is not built in`},
		{env: env{otlp + "ENDPOINT": "localhost:4317"}, refusal: otlp + "ENDPOINT: must be an http or https URL"},
		{env: env{"OTEL_TRACES_EXPORTER": "zipkin"}, refusal: `OTEL_TRACES_EXPORTER: "zipkin" is not built in`},
	} {
		on, err := tracesWanted(func(name string) string { return c.env[name] })
		require.Equal(t, c.on, on, c.env)
		if c.refusal == "" {
			require.NoError(t, err, c.env)
		} else {
			require.ErrorContains(t, err, c.refusal)
		}
	}
}

func TestFailedExportsAreCountedAndLoggedOnce(t *testing.T) {
	collector := httptest.NewServer(http.NotFoundHandler())
	t.Cleanup(collector.Close)
	t.Setenv("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", collector.URL)
	telemetry, logs := start(t, true)
	for range 3 {
		_, finish := telemetry.StartAttempt(t.Context(), &model.Event{})
		finish(model.Attempt{})
		require.NoError(t, telemetry.Traces.(*sdktrace.TracerProvider).ForceFlush(t.Context()))
	}
	require.Contains(t, scrape(t, telemetry), "hookhold_spans_lost_total 3")
	require.Equal(t, 1, strings.Count(logs.String(), "could not send traces"))
	require.Contains(t, logs.String(), "404")
}

func TestAnAttemptWithNoPublishersTrace(t *testing.T) {
	telemetry, _ := start(t, false)
	recorder := tracetest.NewSpanRecorder()
	telemetry.tracer = sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(recorder)).Tracer(scope)
	ctx, caller := telemetry.tracer.Start(t.Context(), "caller")
	attempt := func(event model.Event) []sdktrace.ReadOnlySpan {
		recorder.Reset()
		_, finish := telemetry.StartAttempt(ctx, &event)
		finish(model.Attempt{})
		return recorder.Ended()
	}

	for _, traceparent := range []string{"", "nonsense"} {
		spans := attempt(model.Event{Traceparent: traceparent, CreatedAt: time.Now().Add(time.Hour)})
		queued, sent := spans[0], spans[1]
		require.False(t, sent.Parent().IsValid(), "it starts a trace")
		require.Equal(t, sent.SpanContext(), queued.Parent())
		require.Zero(t, queued.EndTime().Sub(queued.StartTime()), "the publisher's clock is ahead")
	}

	test := attempt(model.Event{})
	require.Len(t, test, 1, "a test notification was in no queue")
	require.Equal(t, caller.SpanContext(), test[0].Parent())
}
