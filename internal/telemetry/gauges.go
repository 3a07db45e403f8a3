package telemetry

import (
	"context"
	"errors"
	"sync"
	"time"

	"go.opentelemetry.io/otel/metric"
	"golang.org/x/time/rate"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	// readTimeout is half of Prometheus's default scrape timeout, so that a database that hangs still leaves a scrape.
	readTimeout = 5 * time.Second
	// reuseFactor keeps counting to a twentieth of one connection's time, however long the backlog or eager the scraper.
	reuseFactor = 20
)

// Observe reports what read gives as gauges. If it fails they are left out, since an old value would pass for a true one.
func (t *Telemetry) Observe(read func(context.Context) (model.Gauges, error)) error {
	meter := t.Meters.Meter(scope)
	var g gauges
	if err := g.create(meter); err != nil {
		return err
	}
	last := &reading{read: read, timeout: readTimeout, now: time.Now}
	warnings := &rate.Sometimes{Interval: warnEvery}
	_, err := meter.RegisterCallback(func(ctx context.Context, o metric.Observer) error {
		if values, err := last.get(ctx); err == nil {
			g.observe(o, values)
		} else {
			o.ObserveInt64(g.up, 0)
			warnings.Do(func() { t.log.Load().Warn("could not read the gauges from the database", "error", err) })
		}
		return nil
	}, g.up, g.backlog, g.subscriptions, g.oldest, g.delay)
	return err
}

type gauges struct {
	up, backlog, subscriptions metric.Int64ObservableGauge
	oldest, delay              metric.Float64ObservableGauge
}

func (g *gauges) create(meter metric.Meter) error {
	var errs [5]error
	g.up, errs[0] = meter.Int64ObservableGauge("hookhold.database.up",
		metric.WithDescription("Whether the database answered the last reading of the gauges."))
	g.backlog, errs[1] = meter.Int64ObservableGauge("hookhold.backlog.notifications",
		metric.WithDescription("Notifications that are not final: waiting for active subscriptions, or held for the others."))
	g.subscriptions, errs[2] = meter.Int64ObservableGauge("hookhold.subscriptions", metric.WithDescription("Subscriptions, by status."))
	g.oldest, errs[3] = meter.Float64ObservableGauge("hookhold.backlog.oldest_age", metric.WithUnit("s"),
		metric.WithDescription("The age of the oldest notification in the backlog."))
	g.delay, errs[4] = meter.Float64ObservableGauge("hookhold.queue.delay", metric.WithUnit("s"),
		metric.WithDescription("How long work has been due with no worker on it."))
	return errors.Join(errs[:]...)
}

func (g *gauges) observe(o metric.Observer, values model.Gauges) {
	o.ObserveInt64(g.up, 1)
	o.ObserveFloat64(g.delay, values.QueueDelay.Seconds())
	for state, backlog := range map[string]model.Backlog{"waiting": values.Waiting, "held": values.Held} {
		o.ObserveInt64(g.backlog, int64(backlog.N), label("state", state))
		o.ObserveFloat64(g.oldest, backlog.OldestAge.Seconds(), label("state", state))
	}
	for _, status := range model.Statuses {
		o.ObserveInt64(g.subscriptions, int64(values.Subscriptions[status]), label("status", string(status)))
	}
}

// reading is the last result of a read. A failure is reused too: a database too slow to answer needs the rest most.
type reading struct {
	read    func(context.Context) (model.Gauges, error)
	timeout time.Duration
	now     func() time.Time

	mu      sync.Mutex
	values  model.Gauges
	err     error
	expires time.Time
}

func (r *reading) get(ctx context.Context) (model.Gauges, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if start := r.now(); !start.Before(r.expires) {
		ctx, cancel := context.WithTimeout(ctx, r.timeout)
		defer cancel()
		r.values, r.err = r.read(ctx)
		end := r.now()
		r.expires = end.Add(reuseFactor * end.Sub(start))
	}
	return r.values, r.err
}
