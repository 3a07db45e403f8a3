package telemetry

import (
	"context"
	"errors"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"github.com/hookhold/hookhold/internal/model"
)

type instruments struct {
	published metric.Int64Counter
	attempts  metric.Int64Counter
	duration  metric.Float64Histogram
}

func (i *instruments) create(meter metric.Meter) error {
	var errs [3]error
	i.published, errs[0] = meter.Int64Counter("hookhold.events.published", metric.WithDescription("Events committed."))
	i.attempts, errs[1] = meter.Int64Counter("hookhold.attempts", metric.WithDescription("Attempts, by outcome and cause."))
	i.duration, errs[2] = meter.Float64Histogram("hookhold.attempt.duration", metric.WithUnit("s"),
		metric.WithDescription("How long attempts took."),
		metric.WithExplicitBucketBoundaries(0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 15))
	return errors.Join(errs[:]...)
}

// Published counts committed events.
func (t *Telemetry) Published(ctx context.Context, events int) { t.published.Add(ctx, int64(events)) }

// Traceparent is the current span in W3C form. Stored with an event, it carries the trace through the queue.
func Traceparent(ctx context.Context) string {
	carrier := propagation.MapCarrier{}
	propagation.TraceContext{}.Inject(ctx, carrier)
	return carrier.Get("traceparent")
}

// StartAttempt opens an attempt's span in the trace of the event's publisher. Call the result when it is over.
func (t *Telemetry) StartAttempt(ctx context.Context, event *model.Event) (context.Context, func(model.Attempt)) {
	lane := trace.LinkFromContext(ctx)
	if event.Traceparent != "" {
		ctx = propagation.TraceContext{}.Extract(ctx, propagation.MapCarrier{"traceparent": event.Traceparent})
	}
	ctx, span := t.tracer.Start(ctx, "attempt", trace.WithSpanKind(trace.SpanKindClient), trace.WithLinks(lane))
	start := time.Now()
	return ctx, func(attempt model.Attempt) {
		outcome := "success"
		if !attempt.Succeeded() {
			outcome = "failure"
			span.SetStatus(codes.Error, string(attempt.Cause))
		}
		if t.Handler != nil {
			byOutcome := attribute.String("outcome", outcome)
			t.attempts.Add(ctx, 1, metric.WithAttributes(byOutcome, attribute.String("cause", string(attempt.Cause))))
			t.duration.Record(ctx, time.Since(start).Seconds(), metric.WithAttributes(byOutcome))
		}
		if span.IsRecording() {
			span.SetAttributes(
				attribute.Stringer("hookhold.event_id", event.ID),
				attribute.String("hookhold.event_type", event.EventType),
				attribute.Stringer("hookhold.notification_id", attempt.NotificationID),
				attribute.Stringer("hookhold.webhook_id", attempt.SubscriptionID),
				attribute.Stringer("hookhold.transaction_trace_id", attempt.ID),
				attribute.Int("hookhold.retry_number", attempt.RetryNumber),
				attribute.Int("http.response.status_code", attempt.StatusCode))
		}
		span.End()
	}
}
