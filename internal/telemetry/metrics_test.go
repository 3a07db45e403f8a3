package telemetry

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func start(t *testing.T, metrics bool) (*Telemetry, *strings.Builder) {
	t.Helper()
	telemetry, err := New(t.Context(), "test", "1.2.3", metrics)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, telemetry.Stop(context.Background())) })
	logs := &strings.Builder{}
	telemetry.LogTo(slog.New(slog.NewTextHandler(logs, nil)))
	return telemetry, logs
}

func scrape(t *testing.T, telemetry *Telemetry) []string {
	t.Helper()
	w := httptest.NewRecorder()
	telemetry.Handler.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/metrics", nil))
	require.Equal(t, http.StatusOK, w.Code)
	return strings.Split(w.Body.String(), "\n")
}

func TestCountersAndStatusesStartAtZero(t *testing.T) {
	telemetry, _ := start(t, true)
	require.NoError(t, telemetry.Observe(func(context.Context) (model.Gauges, error) { return model.Gauges{}, nil }))
	want := []string{
		`hookhold_events_published_total 0`, `hookhold_attempts_total{cause="NONE",outcome="success"} 0`,
		`hookhold_subscriptions{status="ACTIVE"} 0`, `hookhold_subscriptions{status="INACTIVE"} 0`, `hookhold_subscriptions{status="SUSPENDED"} 0`,
		`hookhold_build_info{version="1.2.3"} 1`, `hookhold_database_up 1`,
	}
	for _, cause := range model.Causes {
		want = append(want, `hookhold_attempts_total{cause="`+string(cause)+`",outcome="failure"} 0`)
	}
	require.Subset(t, scrape(t, telemetry), want)
}

func TestAFailingDatabaseLeavesTheScrapeAndOneLogLine(t *testing.T) {
	telemetry, logs := start(t, true)
	require.NoError(t, telemetry.Observe(func(context.Context) (model.Gauges, error) { return model.Gauges{}, errors.New("away") }))
	telemetry.Published(t.Context(), 3)
	telemetry.Delivered(t.Context(), 0, -time.Second)
	for range 3 {
		lines := scrape(t, telemetry)
		require.Subset(t, lines, []string{
			"hookhold_database_up 0", "hookhold_events_published_total 3", `hookhold_delivery_latency_seconds_sum{attempt="first"} 0`,
		})
		require.NotContains(t, strings.Join(lines, "\n"), "hookhold_backlog")
	}
	require.Equal(t, 1, strings.Count(logs.String(), "error=away"))
}

func TestAReadingIsReusedForTwentyTimesItsCost(t *testing.T) {
	now, reads := time.Now(), 0
	r := &reading{timeout: time.Hour, now: func() time.Time { return now }, read: func(context.Context) (model.Gauges, error) {
		now, reads = now.Add(time.Second), reads+1
		return model.Gauges{QueueDelay: time.Duration(reads)}, nil
	}}
	for _, step := range []struct{ later, want time.Duration }{{0, 1}, {19 * time.Second, 1}, {time.Second, 2}} {
		now = now.Add(step.later)
		values, err := r.get(t.Context())
		require.NoError(t, err)
		require.Equal(t, step.want, values.QueueDelay)
	}
}

func TestAReadingThatHangsIsCutShort(t *testing.T) {
	r := &reading{timeout: time.Millisecond, now: time.Now, read: func(ctx context.Context) (model.Gauges, error) {
		<-ctx.Done()
		return model.Gauges{}, ctx.Err()
	}}
	_, err := r.get(t.Context())
	require.ErrorIs(t, err, context.DeadlineExceeded)
}

func TestTheHotPathAllocatesNextToNothing(t *testing.T) {
	t.Setenv("OTEL_TRACES_EXPORTER", "none")
	// With metrics on, the one allocation is the function that ends the attempt.
	for metrics, most := range map[bool]float64{false: 0, true: 1} {
		telemetry, _ := start(t, metrics)
		ctx, event := t.Context(), &model.Event{}
		require.LessOrEqual(t, testing.AllocsPerRun(100, func() {
			telemetry.Published(ctx, 1)
			_, finish := telemetry.StartAttempt(ctx, event)
			finish(model.Attempt{Cause: model.CauseDNS})
			telemetry.Delivered(ctx, 1, time.Second)
		}), most)
	}
}
