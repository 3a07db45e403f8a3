// Package logs searches and explains what happened to events, notifications and attempts, and acts on them:
// replaying, republishing and erasing.
package logs

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/service/paging"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// maxAttemptsShown bounds one reply. The failure log has the older ones.
const maxAttemptsShown = 1000

// Service reads the logs, and acts on what is in them.
type Service struct {
	Store *store.Store

	outbox atomic.Pointer[store.OutboxCursor]
}

// searchLog is what the three logs share: the permission, the caller's subtree, and paging.
func searchLog[T any](
	ctx context.Context, s *Service, who model.Principal, filter model.LogFilter, page model.PageRequest,
	idOf func(T) uuid.UUID, search func(context.Context, store.Search) ([]T, error),
) (model.Page[T], error) {
	if err := s.checkLogFilter(ctx, who, filter); err != nil {
		return model.Page[T]{}, err
	}
	return paging.Read(page, idOf, func(before uuid.UUID, limit int) ([]T, error) {
		return search(ctx, store.Search{LogFilter: filter, Within: who.OrganizationID, Before: before, Max: limit})
	})
}

// checkLogFilter refuses a caller who may not read, and a filter that names what the caller cannot see.
func (s *Service) checkLogFilter(ctx context.Context, who model.Principal, filter model.LogFilter) error {
	err := who.Need(model.MayRead)
	if err == nil {
		err = directory.CheckFilter(ctx, s.Store.Queries, who, "organizationId", filter.OrganizationID)
	}
	if err == nil && filter.SubscriptionID != uuid.Nil {
		_, err = subscriptions.Find(ctx, s.Store, who, model.MayRead, filter.SubscriptionID.String())
	}
	return err
}

// ListEvents lists the events that happened in the caller's subtree.
func (s *Service) ListEvents(ctx context.Context, who model.Principal, filter model.LogFilter, page model.PageRequest) (model.Page[model.Event], error) {
	return searchLog(ctx, s, who, filter, page, func(e model.Event) uuid.UUID { return e.ID }, s.Store.SearchEvents)
}

// ListNotifications lists the notifications of the subscriptions in the caller's subtree.
func (s *Service) ListNotifications(ctx context.Context, who model.Principal, filter model.LogFilter, page model.PageRequest) (model.Page[model.Notification], error) {
	return searchLog(ctx, s, who, filter, page, func(n model.Notification) uuid.UUID { return n.ID }, s.Store.SearchNotifications)
}

// ListFailures is the failure log of the subscriptions in the caller's subtree.
func (s *Service) ListFailures(ctx context.Context, who model.Principal, filter model.LogFilter, page model.PageRequest) (model.Page[model.Failure], error) {
	return searchLog(ctx, s, who, filter, page, func(f model.Failure) uuid.UUID { return f.ID }, s.Store.SearchFailures)
}

// GetEvent reads an event with its payload.
func (s *Service) GetEvent(ctx context.Context, who model.Principal, eventID string) (model.Event, error) {
	return s.findEvent(ctx, who, model.MayRead, eventID)
}

func (s *Service) findEvent(ctx context.Context, who model.Principal, need model.Permission, eventID string) (model.Event, error) {
	id, err := model.ParseID("eventId", "event", eventID)
	if err = cmp.Or(who.Need(need), err); err != nil {
		return model.Event{}, err
	}
	missing := model.NotFound("eventId", "event")
	row, err := s.Store.GetEvent(ctx, id)
	if store.IsMissing(err) {
		return model.Event{}, missing
	}
	if err == nil {
		_, err = directory.Reach(ctx, s.Store.Queries, who, row.OrganizationID, missing)
	}
	return model.Event(row), err
}

func (s *Service) findNotification(ctx context.Context, who model.Principal, need model.Permission, notificationID string) (model.Notification, error) {
	id, err := model.ParseID("notificationId", "notification", notificationID)
	if err = cmp.Or(who.Need(need), err); err != nil {
		return model.Notification{}, err
	}
	missing := model.NotFound("notificationId", "notification")
	notification, err := s.Store.FindNotification(ctx, id)
	if store.IsMissing(err) {
		return notification, missing
	}
	if err == nil {
		_, err = directory.Reach(ctx, s.Store.Queries, who, notification.OrganizationID, missing)
	}
	return notification, err
}

// GetNotification reads a notification with its payload and attempts.
func (s *Service) GetNotification(ctx context.Context, who model.Principal, id string) (model.NotificationDetail, error) {
	notification, err := s.findNotification(ctx, who, model.MayRead, id)
	if err != nil {
		return model.NotificationDetail{}, err
	}
	detail := model.NotificationDetail{Notification: notification}
	if detail.Payload, err = s.Store.GetEventPayload(ctx, notification.EventID); err != nil && !store.IsMissing(err) {
		return detail, fmt.Errorf("read a payload: %w", err)
	}
	rows, err := s.Store.ListAttempts(ctx, notification.ID, maxAttemptsShown)
	about := store.Subject{OrganizationID: notification.OrganizationID, ProductID: notification.ProductID, EventType: notification.EventType}
	detail.Attempts = convert.Slice(rows, func(row db.Attempt) model.Attempt { return store.ReadAttempt(row, about) })
	slices.Reverse(detail.Attempts)
	return detail, err
}
