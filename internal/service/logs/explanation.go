package logs

import (
	"context"
	"fmt"
	"strings"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/expr"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	maxExplained = 500
	// maxOthersExplained is how many subscriptions from elsewhere in the tree are added. Any other can be asked about by its id.
	maxOthersExplained = 50
)

// ExplainEvent tells which of the caller's subscriptions got an event, and why the others did not.
// With a webhookID it is about that one alone.
func (s *Service) ExplainEvent(ctx context.Context, who model.Principal, eventID string, webhookID uuid.UUID) (model.Explanation, error) {
	event, err := s.GetEvent(ctx, who, eventID)
	if err == nil {
		err = s.checkLogFilter(ctx, who, model.LogFilter{SubscriptionID: webhookID})
	}
	if err != nil {
		return model.Explanation{}, err
	}
	rows, err := s.Store.ExplainEvent(ctx, db.ExplainEventParams{
		EventID: event.ID, OrganizationID: event.OrganizationID, Lineage: event.Lineage, Within: who.OrganizationID,
		SubscriptionID: webhookID, OnlyOne: webhookID != uuid.Nil, Max: maxExplained, MaxOthers: maxOthersExplained,
	})
	if err != nil {
		return model.Explanation{}, fmt.Errorf("explain an event: %w", err)
	}
	seen := expr.NewEvent(event.OrganizationID, event.EventType, event.Payload)
	return model.Explanation{
		EventID: event.ID, Complete: len(rows) < maxOthersExplained,
		Items: convert.Slice(rows, func(row db.ExplainEventRow) model.Outcome {
			sub := row.Subscription
			outcome := model.Outcome{
				SubscriptionID: sub.ID, Name: sub.Name, OrganizationID: sub.OrganizationID,
				NotificationID: row.NotificationID, Status: model.NotificationStatus(row.NotificationStatus),
			}
			outcome.Verdict, outcome.Detail = judge(event, seen, row)
			return outcome
		}),
	}, nil
}

// judge goes by what was recorded where it can, and otherwise by the subscription as it is now.
func judge(event model.Event, seen expr.Event, row db.ExplainEventRow) (model.Verdict, string) {
	sub := model.Subscription(row.Subscription)
	switch {
	case row.NotificationID != nil:
		return model.VerdictNotified, "Its notification is " + strings.ToLower(row.NotificationStatus) + "."
	case event.Rejection != "":
		return model.VerdictRejected, "The event was rejected, and went to nobody."
	case row.Missed:
		return model.VerdictInactive, "It was inactive when the event was published. A replay that includes missed events can send it."
	case sub.CreatedAt.After(event.CreatedAt):
		return model.VerdictCreatedLater, "It was created after the event was published."
	case sub.Status == model.StatusDeleted:
		return model.VerdictChanged, "It has been deleted."
	case !row.InScope:
		return model.VerdictScope, fmt.Sprintf("The event happened in %s, outside its scope (%s of %s).", event.OrganizationID, sub.Scope, sub.OrganizationID)
	case !sub.Products.Match(event.ProductID, event.EventType):
		return model.VerdictType, fmt.Sprintf("It does not subscribe to %s of %s.", event.EventType, event.ProductID)
	case !model.ProductEnabled(row.EnabledProducts, event.ProductID):
		return model.VerdictProduct, fmt.Sprintf("Product %s is not enabled for %s.", event.ProductID, sub.OrganizationID)
	case sub.Filter != "" && event.Payload == nil:
		return model.VerdictFilter, "It has a filter, which cannot be tried again because the payload was erased."
	case sub.Filter != "":
		if matched, err := seen.Match(sub.Filter); err != nil {
			return model.VerdictFilter, fmt.Sprintf("Its filter fails on this event: %s.", model.Readable([]byte(err.Error())))
		} else if !matched {
			return model.VerdictFilter, "Its filter does not match this event."
		}
	}
	return model.VerdictChanged, "It would get this event now. It or its organization has changed since, or its notification has been purged."
}
