package console

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

// logPage is what the lists of events, notifications and failures share.
type logPage[T any] struct {
	frame
	roster
	List       listing[T]
	Filter     model.LogFilter
	EventTypes []option
	Statuses   []option
}

// IsFiltered tells an empty log from one in which nothing matches.
func (p logPage[T]) IsFiltered() bool { return p.Filter != model.LogFilter{} }

// logFilter reads the filters, which have the API's names so that a query works in both.
func (f *form) logFilter() model.LogFilter {
	filter := model.LogFilter{
		SubscriptionID: f.id("webhookId"), OrganizationID: f.Get("organizationId"), EventID: f.id("eventId"), EventType: f.Get("eventType"),
		RecordID: f.Get("recordId"), Rejected: f.Has("rejected"), Since: f.time("since"), Until: f.time("until"),
	}
	f.parse("status", &filter.Status)
	f.parse("cause", &filter.Cause)
	return filter
}

// readLog reads a page of a log, and names the subscriptions in it.
func readLog[T any](
	c *console, v *visit, around frame,
	read func(context.Context, model.Principal, model.LogFilter, model.PageRequest) (model.Page[T], error), subscriptionOf func(T) uuid.UUID,
) (page logPage[T], err error) {
	page = logPage[T]{frame: around, Filter: v.form.logFilter(), Statuses: optionsOf(model.NotificationStatuses, "Any status")}
	if page.EventTypes, err = c.eventTypeOptions(v); err != nil {
		return page, err
	}
	page.List, err = list(v, func(request model.PageRequest) (model.Page[T], error) {
		return read(v.ctx, v.who, page.Filter, request)
	})
	if err == nil && subscriptionOf != nil {
		page.roster, err = readRoster(c, v, page.List.Items, subscriptionOf, page.Filter.SubscriptionID)
	}
	return page, err
}

func (c *console) eventTypeOptions(v *visit) ([]option, error) {
	products, err := c.service.Directory.Products(v.ctx, v.who)
	var names []string
	for _, product := range products {
		for _, eventType := range product.EventTypes {
			names = append(names, eventType.Name)
		}
	}
	slices.Sort(names)
	options := []option{{Label: "Any type"}}
	for _, name := range slices.Compact(names) {
		options = append(options, option{name, name})
	}
	return options, err
}

// roster is the subscriptions that a page's rows refer to.
type roster struct{ subscriptions []model.Subscription }

func readRoster[T any](c *console, v *visit, rows []T, subscriptionOf func(T) uuid.UUID, others ...uuid.UUID) (roster, error) {
	for _, row := range rows {
		others = append(others, subscriptionOf(row))
	}
	subscriptions, err := c.service.Subscriptions.ByID(v.ctx, v.who, others)
	return roster{subscriptions}, err
}

// Subscription gives just the id back for one that the caller cannot see.
func (r roster) Subscription(id uuid.UUID) model.Subscription {
	if i := slices.IndexFunc(r.subscriptions, func(sub model.Subscription) bool { return sub.ID == id }); i >= 0 {
		return r.subscriptions[i]
	}
	return model.Subscription{ID: id}
}

// subscription reads one subscription, even if it was deleted.
func (c *console) subscription(v *visit, webhookID string) (model.Subscription, error) {
	id, err := model.ParseID("webhookId", "subscription", webhookID)
	if err != nil {
		return model.Subscription{}, err
	}
	found, err := c.service.Subscriptions.ByID(v.ctx, v.who, []uuid.UUID{id})
	if err != nil {
		return model.Subscription{}, err
	}
	if len(found) == 0 {
		return model.Subscription{}, model.NotFound("webhookId", "subscription")
	}
	return found[0], nil
}
