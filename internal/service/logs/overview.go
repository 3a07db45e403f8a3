package logs

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// A page counts only so far, so that it answers at once however much has piled up.
const (
	maxBacklogCounted = 100_000
	maxWaitingCounted = 10_000
	maxCauseCounted   = 1000
	maxTroubled       = 10
)

var charts = map[model.Span]struct {
	grain   string
	step    time.Duration
	buckets int
}{
	model.SpanHour: {"minute", time.Minute, 60},
	model.SpanDay:  {"hour", time.Hour, 24},
	model.SpanWeek: {"hour", 4 * time.Hour, 42},
}

// Overview shows the caller's subtree at a glance. With no span it is the last hour.
func (s *Service) Overview(ctx context.Context, who model.Principal, span model.Span) (overview model.Overview, err error) {
	if err := who.Need(model.MayRead); err != nil {
		return overview, err
	}
	chart := charts[cmp.Or(span, model.SpanHour)]
	since := s.Store.Clock.Now().UTC().Truncate(chart.step).Add(-time.Duration(chart.buckets-1) * chart.step)
	rows, err := s.Store.ReadActivity(ctx, who.OrganizationID, chart.grain, since)
	if err != nil {
		return overview, fmt.Errorf("read activity: %w", err)
	}
	overview.Step, overview.Activity = chart.step, make([]model.Bucket, chart.buckets)
	for i := range overview.Activity {
		overview.Activity[i].Start = since.Add(time.Duration(i) * chart.step)
	}
	for _, row := range rows {
		// A worker's clock may be a little ahead of ours.
		bucket := &overview.Activity[min(int(row.Start.Sub(since)/chart.step), chart.buckets-1)]
		bucket.Delivered, bucket.Failed = bucket.Delivered+row.Delivered, bucket.Failed+row.Failed
	}
	if overview.Standing, err = s.standing(ctx, who.OrganizationID, maxBacklogCounted); err != nil {
		return overview, err
	}
	overview.Troubled, err = s.troubled(ctx, who.OrganizationID)
	return overview, err
}

// Gauges is how the whole platform stands, for metrics. It counts every waiting notification.
func (s *Service) Gauges(ctx context.Context) (gauges model.Gauges, err error) {
	if gauges.Standing, err = s.standing(ctx, "", math.MaxInt32-1); err == nil {
		gauges.QueueDelay, err = s.Store.ReadQueueDelay(ctx)
	}
	if err != nil {
		return gauges, err
	}
	outboxDelay, err := s.outboxDelay(ctx)
	gauges.QueueDelay = max(gauges.QueueDelay, outboxDelay)
	return gauges, err
}

// outboxDelay is the age of the outbox's first event. Like a worker, it goes on from its last look, past the dead rows.
func (s *Service) outboxDelay(ctx context.Context) (time.Duration, error) {
	var from store.OutboxCursor
	if last := s.outbox.Load(); last != nil {
		from = *last
	}
	at, err := s.Store.PollOutbox(ctx, from, 1)
	if err != nil {
		return 0, err
	}
	s.outbox.Store(&at)
	return s.Store.ReadOutboxDelay(ctx, at.Found)
}

func (s *Service) standing(ctx context.Context, within string, limit int) (model.Standing, error) {
	standing := model.Standing{Subscriptions: map[model.Status]int{}}
	counts, err := s.Store.CountSubscriptionsByStatus(ctx, within)
	if err != nil {
		return standing, fmt.Errorf("count subscriptions: %w", err)
	}
	for _, row := range counts {
		standing.Subscriptions[row.Status] = row.Count
	}
	for held, backlog := range map[bool]*model.Backlog{false: &standing.Waiting, true: &standing.Held} {
		row, err := s.Store.ReadBacklog(ctx, limit+1, held, within)
		if err != nil {
			return standing, fmt.Errorf("read the backlog: %w", err)
		}
		*backlog = model.Backlog{Count: model.CountUpTo(row.Count, limit), OldestAge: row.OldestAge}
	}
	return standing, nil
}

func (s *Service) troubled(ctx context.Context, within string) ([]model.Trouble, error) {
	rows, err := s.Store.FindTroubled(ctx, maxWaitingCounted+1, within, maxTroubled)
	if err != nil {
		return nil, fmt.Errorf("find endpoints in trouble: %w", err)
	}
	failures, err := s.Store.LastFailures(ctx,
		convert.Slice(rows, func(row db.FindTroubledRow) uuid.UUID { return row.Subscription.ID }),
		convert.Slice(model.Causes, func(cause model.Cause) string { return string(cause) }))
	if err != nil {
		return nil, fmt.Errorf("read their last failures: %w", err)
	}
	return convert.Slice(rows, func(row db.FindTroubledRow) model.Trouble {
		trouble := model.Trouble{Subscription: model.Subscription(row.Subscription), Waiting: model.CountUpTo(row.Waiting, maxWaitingCounted), AcceptedAt: row.AcceptedAt}
		if i := slices.IndexFunc(failures, func(a db.Attempt) bool { return a.SubscriptionID == row.Subscription.ID }); i >= 0 {
			trouble.LastFailure = new(store.AttemptOutcome(failures[i]))
		}
		return trouble
	}), nil
}

// CountFailures groups the failure log by cause, the commonest first. The filter's own cause is left aside.
func (s *Service) CountFailures(ctx context.Context, who model.Principal, filter model.LogFilter) ([]model.CauseCount, error) {
	if err := s.checkLogFilter(ctx, who, filter); err != nil {
		return nil, err
	}
	var counts []model.CauseCount
	for _, filter.Cause = range model.Causes {
		count, err := s.Store.CountFailures(ctx, store.Search{LogFilter: filter, Within: who.OrganizationID, Before: uuid.Max, Max: maxCauseCounted + 1})
		if err != nil {
			return nil, err
		}
		if count > 0 {
			counts = append(counts, model.CauseCount{Cause: filter.Cause, Count: model.CountUpTo(count, maxCauseCounted)})
		}
	}
	slices.SortStableFunc(counts, func(a, b model.CauseCount) int { return b.N - a.N })
	return counts, nil
}
