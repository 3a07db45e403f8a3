package logs

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
	"github.com/hookhold/hookhold/internal/store"
)

// traceID is a W3C trace id, alone or in a traceparent.
var traceID = regexp.MustCompile(`^(?:[0-9a-f]{2}-)?([0-9a-f]{32})(?:-[0-9a-f]{16}-[0-9a-f]{2})?$`)

// TraceID picks the trace id out of text that is one, or is a traceparent. Otherwise it is empty.
func TraceID(text string) string {
	if parts := traceID.FindStringSubmatch(strings.ToLower(text)); parts != nil {
		return parts[1]
	}
	return ""
}

// Find looks up whatever someone has pasted: a recordId, a trace id, or the id of an event, notification, attempt or subscription.
func (s *Service) Find(ctx context.Context, who model.Principal, text string) (found model.Found, err error) {
	text = lenient.Trim(text)
	if err := cmp.Or(who.Need(model.MayRead), model.CheckText("q", text, 255)); err != nil || text == "" {
		return found, err
	}
	filters := []model.LogFilter{{RecordID: text}}
	if id := TraceID(text); id != "" {
		filters = append(filters, model.LogFilter{TraceID: id})
	}
	id, notAnID := uuid.Parse(text)
	if notAnID == nil && id != uuid.Nil {
		filters = append(filters, model.LogFilter{EventID: id})
		if err := s.findByID(ctx, who, id, &found); err != nil {
			return found, err
		}
	}
	for _, filter := range filters {
		page, err := s.ListEvents(ctx, who, filter, model.PageRequest{})
		if err != nil {
			return found, err
		}
		for _, event := range page.Items {
			if !slices.ContainsFunc(found.Events, func(e model.Event) bool { return e.ID == event.ID }) {
				found.Events = append(found.Events, event)
			}
		}
	}
	return found, nil
}

func (s *Service) findByID(ctx context.Context, who model.Principal, id uuid.UUID, found *model.Found) error {
	sub, err := subscriptions.FindLive(ctx, s.Store, who, model.MayRead, id.String())
	if err == nil {
		found.Subscription = &sub
	}
	if !isNotFound(err) {
		return err
	}
	attempt, err := s.Store.GetAttempt(ctx, id)
	if err == nil {
		id = attempt.NotificationID
	} else if !store.IsMissing(err) {
		return err
	}
	notification, err := s.findNotification(ctx, who, model.MayRead, id.String())
	if err == nil {
		found.Notification = &notification
	}
	if isNotFound(err) {
		return nil
	}
	return err
}

func isNotFound(err error) bool {
	refusal, ok := errors.AsType[*model.Error](err)
	return ok && refusal.Code == model.CodeNotFound
}
