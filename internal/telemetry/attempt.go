package telemetry

import (
	"context"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"github.com/hookhold/hookhold/internal/model"
)

// Traceparent is the current span in W3C form. Stored with an event, it carries the trace through the queue.
func Traceparent(ctx context.Context) string {
	if !trace.SpanContextFromContext(ctx).IsValid() {
		return ""
	}
	carrier := propagation.MapCarrier{}
	propagation.TraceContext{}.Inject(ctx, carrier)
	return carrier.Get("traceparent")
}

// StartAttempt opens an attempt's span in the trace of the event's publisher. Call the result when it is over.
func (t *Telemetry) StartAttempt(ctx context.Context, event *model.Event) (context.Context, func(model.Attempt)) {
	if t.tracer == nil && t.Handler == nil {
		return ctx, func(model.Attempt) {}
	}
	start := time.Now()
	if t.tracer == nil {
		return ctx, func(attempt model.Attempt) { t.countAttempt(ctx, attempt.Cause, time.Since(start)) }
	}

	parent, options := ctx, []trace.SpanStartOption{trace.WithSpanKind(trace.SpanKindClient), trace.WithTimestamp(start)}
	// A test notification was never published, and stays in the trace of the call that asked for it.
	published := !event.CreatedAt.IsZero()
	if published {
		parent = publisher(ctx, event)
	}
	traced, span := t.tracer.Start(parent, "attempt", options...)
	if !trace.SpanContextFromContext(parent).IsValid() {
		parent = traced
	}
	return traced, func(attempt model.Attempt) {
		t.countAttempt(traced, attempt.Cause, time.Since(start))
		if span.IsRecording() {
			describe(span, event, attempt)
			if published {
				waited := max(start.Sub(event.CreatedAt), 0)
				span.SetAttributes(attribute.Int64("hookhold.event_age_ms", waited.Milliseconds()))
				// The wait before a retry already shows, as the gap after the attempt before it.
				if attempt.RetryNumber == 0 {
					t.traceWait(parent, start.Add(-waited), start, identify(event, attempt))
				}
			}
		}
		span.End()
	}
}

// publisher makes the span that published an event the parent of what follows. If there was none, that is a new trace.
func publisher(ctx context.Context, event *model.Event) context.Context {
	ctx = trace.ContextWithSpanContext(ctx, trace.SpanContext{})
	return propagation.TraceContext{}.Extract(ctx, propagation.MapCarrier{"traceparent": event.Traceparent})
}

// traceWait draws the time in the queue after the fact, since no process is there while it passes.
func (t *Telemetry) traceWait(parent context.Context, from, to time.Time, ids []attribute.KeyValue) {
	_, span := t.tracer.Start(parent, "queued", trace.WithTimestamp(from), trace.WithAttributes(ids...))
	span.End(trace.WithTimestamp(to))
}

func identify(event *model.Event, attempt model.Attempt) []attribute.KeyValue {
	return []attribute.KeyValue{
		attribute.Stringer("hookhold.event_id", event.ID),
		attribute.String("hookhold.event_type", event.EventType),
		attribute.Stringer("hookhold.notification_id", attempt.NotificationID),
		attribute.Stringer("hookhold.webhook_id", attempt.SubscriptionID),
	}
}

// describe leaves out the attempt's request, answer and detail: each may hold a URL or a secret.
func describe(span trace.Span, event *model.Event, attempt model.Attempt) {
	span.SetAttributes(append(identify(event, attempt),
		attribute.Stringer("hookhold.transaction_trace_id", attempt.ID),
		attribute.Int("hookhold.retry_number", attempt.RetryNumber))...)
	if attempt.StatusCode != 0 {
		span.SetAttributes(attribute.Int("http.response.status_code", attempt.StatusCode))
	}
	if !attempt.Succeeded() {
		span.SetAttributes(attribute.String("error.type", string(attempt.Cause)))
		span.SetStatus(codes.Error, string(attempt.Cause))
	}
}
