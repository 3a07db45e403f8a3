package telemetry

import (
	"context"
	"errors"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"

	"github.com/hookhold/hookhold/internal/model"
)

// instruments are what a process counts itself. Their labels are made once, so that counting allocates nothing.
type instruments struct {
	published, attempts, lostSpans metric.Int64Counter
	duration, latency              metric.Float64Histogram

	// byCause has the empty cause too, which is a success.
	byCause           map[model.Cause]attemptLabels
	firstTry, retried []metric.RecordOption
}

type attemptLabels struct {
	count    []metric.AddOption
	duration []metric.RecordOption
}

func label(name, value string) metric.MeasurementOption {
	return metric.WithAttributeSet(attribute.NewSet(attribute.String(name, value)))
}

func labelAttempts(outcome, cause string) attemptLabels {
	both := attribute.NewSet(attribute.String("outcome", outcome), attribute.String("cause", cause))
	return attemptLabels{[]metric.AddOption{metric.WithAttributeSet(both)}, []metric.RecordOption{label("outcome", outcome)}}
}

func (i *instruments) create(ctx context.Context, meter metric.Meter, version string) error {
	var errs [6]error
	var build metric.Int64Gauge
	i.published, errs[0] = meter.Int64Counter("hookhold.events.published", metric.WithDescription("Events committed."))
	i.attempts, errs[1] = meter.Int64Counter("hookhold.attempts", metric.WithDescription("Attempts, by outcome and cause."))
	i.lostSpans, errs[2] = meter.Int64Counter("hookhold.spans.lost", metric.WithDescription("Spans in exports that failed."))
	i.duration, errs[3] = meter.Float64Histogram("hookhold.attempt.duration", metric.WithUnit("s"),
		metric.WithDescription("How long attempts took."),
		metric.WithExplicitBucketBoundaries(0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 15, 30))
	// Retries are minutes to days apart, so these buckets reach much further.
	i.latency, errs[4] = meter.Float64Histogram("hookhold.delivery.latency", metric.WithUnit("s"),
		metric.WithDescription("From publishing an event to an endpoint's accepting it."),
		metric.WithExplicitBucketBoundaries(0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300, 900, 3600, 21600, 86400, 259200))
	build, errs[5] = meter.Int64Gauge("hookhold.build.info", metric.WithDescription("Always 1, labelled with the version."))
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	build.Record(ctx, 1, label("version", version))

	i.firstTry, i.retried = []metric.RecordOption{label("attempt", "first")}, []metric.RecordOption{label("attempt", "retry")}
	i.byCause = map[model.Cause]attemptLabels{"": labelAttempts("success", "NONE")}
	for _, cause := range model.Causes {
		i.byCause[cause] = labelAttempts("failure", string(cause))
	}
	// rate() cannot see the step from no series to 1, so every counter starts at zero.
	for _, labels := range i.byCause {
		i.attempts.Add(ctx, 0, labels.count...)
	}
	i.published.Add(ctx, 0)
	i.lostSpans.Add(ctx, 0)
	return nil
}

// Published counts committed events.
func (t *Telemetry) Published(ctx context.Context, events int) { t.published.Add(ctx, int64(events)) }

// Delivered notes how long after its event was published a notification was accepted, and on which retry.
func (t *Telemetry) Delivered(ctx context.Context, retryNumber int, latency time.Duration) {
	labels := t.firstTry
	if retryNumber > 0 {
		labels = t.retried
	}
	// The two ends are read from the clocks of different machines.
	t.latency.Record(ctx, max(latency, 0).Seconds(), labels...)
}

func (t *Telemetry) countAttempt(ctx context.Context, cause model.Cause, took time.Duration) {
	labels := t.byCause[cause]
	t.attempts.Add(ctx, 1, labels.count...)
	t.duration.Record(ctx, took.Seconds(), labels.duration...)
}
