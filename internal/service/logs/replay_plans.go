package logs

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
)

const (
	// MaxPlans is how many subscriptions one look at the failure log plans replays for.
	MaxPlans = 50
	// maxPlanPages is how far back in the log it looks for them, for each status.
	maxPlanPages = 3
)

// ReplayPlan says what a replay would send, before it is started.
type ReplayPlan struct {
	ReplayInput
	Subscription model.Subscription
	// Count is what it would send as things stand. AtMost adds the period's other undelivered notifications,
	// which may come to have one of its statuses before it reaches them.
	Count, AtMost int
	// Unmatched is how many of Count lie in the period without matching the filter that it was planned from.
	Unmatched int
}

// PlanReplay counts what StartReplay would send, and changes nothing.
func (s *Service) PlanReplay(ctx context.Context, who model.Principal, in ReplayInput) (ReplayPlan, error) {
	if err := cmp.Or(who.Need(model.MayManage), in.check(s.Store.Clock.Now())); err != nil {
		return ReplayPlan{}, err
	}
	sub, err := subscriptions.FindLive(ctx, s.Store, who, model.MayManage, in.WebhookID)
	if err != nil {
		return ReplayPlan{}, err
	}
	plan := ReplayPlan{ReplayInput: in, Subscription: sub}
	if plan.Count, err = in.count(ctx, s.Store.Queries, sub.ID); err == nil && len(in.Status) > 0 {
		in.Status = append([]string{string(model.Pending), string(model.Retrying)}, in.Status...)
		plan.AtMost, err = in.count(ctx, s.Store.Queries, sub.ID)
	}
	plan.AtMost = max(plan.AtMost, plan.Count)
	return plan, err
}

// PlanFailureReplays plans a replay for each subscription with failed or retrying notifications in the filtered log,
// over the shortest period that holds them. Complete is false if the log may concern more subscriptions.
func (s *Service) PlanFailureReplays(ctx context.Context, who model.Principal, filter model.LogFilter) (plans []ReplayPlan, complete bool, err error) {
	if err := cmp.Or(who.Need(model.MayManage), s.checkLogFilter(ctx, who, filter)); err != nil {
		return nil, false, err
	}
	statuses := slices.DeleteFunc([]model.NotificationStatus{model.Failed, model.Retrying}, func(status model.NotificationStatus) bool {
		return filter.Status != "" && filter.Status != status
	})
	found, readAll, err := s.notificationsInLog(ctx, who, filter, statuses)
	if err != nil {
		return nil, false, err
	}
	concerned := slices.SortedFunc(maps.Keys(found), func(a, b uuid.UUID) int { return cmp.Or(len(found[b])-len(found[a]), model.CompareIDs(a, b)) })
	for _, id := range concerned[:min(len(concerned), MaxPlans)] {
		in := ReplayInput{WebhookID: id.String(), Status: convert.Slice(statuses, func(status model.NotificationStatus) string { return string(status) })}
		if in.Since, in.Until, err = s.periodOf(ctx, found[id]); err != nil {
			return nil, false, err
		}
		if !readAll {
			// The older ones were not read, so the period reaches back as far as the filter does.
			in.Since = slices.MinFunc([]time.Time{in.Since, cmp.Or(filter.Since, timeOf(id))}, time.Time.Compare)
		}
		plan, err := s.PlanReplay(ctx, who, in)
		if isNotFound(err) {
			continue // It has been deleted.
		} else if err != nil {
			return nil, false, err
		}
		if readAll {
			plan.Unmatched = max(plan.Count-len(found[id]), 0)
		}
		plans = append(plans, plan)
	}
	return plans, readAll && len(concerned) <= MaxPlans, nil
}

// notificationsInLog gives each subscription's notifications in the newest part of the log, oldest first.
func (s *Service) notificationsInLog(
	ctx context.Context, who model.Principal, filter model.LogFilter, statuses []model.NotificationStatus,
) (found map[uuid.UUID][]uuid.UUID, readAll bool, err error) {
	found, readAll = map[uuid.UUID][]uuid.UUID{}, true
	for _, filter.Status = range statuses {
		cursor := new(string)
		for page := 0; cursor != nil && page < maxPlanPages; page++ {
			list, err := s.ListFailures(ctx, who, filter, model.PageRequest{Limit: model.MaxLimit, Cursor: *cursor})
			if err != nil {
				return nil, false, err
			}
			for _, failure := range list.Items {
				found[failure.SubscriptionID] = append(found[failure.SubscriptionID], failure.NotificationID)
			}
			cursor = list.NextCursor
		}
		readAll = readAll && cursor == nil
	}
	for id, notifications := range found {
		slices.SortFunc(notifications, model.CompareIDs)
		found[id] = slices.Compact(notifications)
	}
	return found, readAll, nil
}

// periodOf spans some notifications, which are in order. A replay goes by when each was made, not by when it failed.
func (s *Service) periodOf(ctx context.Context, ids []uuid.UUID) (since, until time.Time, err error) {
	first, firstErr := s.Store.FindNotification(ctx, ids[0])
	last, lastErr := s.Store.FindNotification(ctx, ids[len(ids)-1])
	ends := []time.Time{timeOf(first.ID), first.CreatedAt, last.CreatedAt}
	return slices.MinFunc(ends, time.Time.Compare), slices.MaxFunc(ends, time.Time.Compare).Add(time.Microsecond), cmp.Or(firstErr, lastErr)
}

func timeOf(id uuid.UUID) time.Time { return time.Unix(id.Time().UnixTime()).UTC() }
