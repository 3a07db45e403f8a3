package console

import (
	"context"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
)

// recentLength is how much of a subscription's notifications and history its own page shows.
const recentLength = 8

type subscriptionsPage struct {
	frame
	List                 listing[model.Subscription]
	EventTypes, Statuses []option
}

func (c *console) listSubscriptions(v *visit) (err error) {
	page := subscriptionsPage{frame: v.frame("Subscriptions", "subscriptions"), Statuses: optionsOf(model.Statuses, "Any status")}
	if page.EventTypes, err = c.eventTypeOptions(v); err != nil {
		return err
	}
	filter := subscriptions.Filter{OrganizationID: v.form.Get("organizationId"), EventType: v.form.Get("eventType"), Search: v.form.Get("q")}
	v.form.parse("status", &filter.Status)
	if page.List, err = list(v, func(request model.PageRequest) (model.Page[model.Subscription], error) {
		return c.service.Subscriptions.List(v.ctx, v.who, filter, request)
	}); err != nil {
		return err
	}
	return render(v, "subscriptions", page)
}

type subscriptionPage struct {
	frame
	Sub      model.Subscription
	Schedule schedule
	Recent   []model.Notification
	History  listing[model.HistoryEntry]
	// SharedSecret: the secret is the organization's, so rotating it affects other subscriptions.
	HasSecret, SharedSecret bool
	// These are set only in answer to the POST that asks for them.
	Secret *subscriptions.Secret
	Test   *subscriptions.TestResult
}

// MayChange reports whether the controls are shown.
func (p subscriptionPage) MayChange() bool {
	return p.MayManage() && p.Sub.Status != model.StatusDeleted
}

func (c *console) readSubscriptionPage(v *visit) (page subscriptionPage, err error) {
	sub, err := c.subscription(v, v.id())
	if err != nil {
		return page, err
	}
	format, known := profile.Find(sub.Profile)
	page = subscriptionPage{
		frame: v.frame(nameOf(sub), "subscriptions"), Sub: sub, Schedule: newSchedule(sub.RetryPolicy),
		HasSecret: subscriptions.HasSecret(sub), SharedSecret: known && format.UsesOrganizationKey,
	}
	recent, err := c.service.Logs.ListNotifications(v.ctx, v.who, model.LogFilter{SubscriptionID: sub.ID}, model.PageRequest{Limit: recentLength})
	if err != nil {
		return page, err
	}
	history, err := c.service.Subscriptions.History(v.ctx, v.who, v.id(), model.PageRequest{Limit: recentLength, Cursor: v.form.Get("cursor")})
	page.Recent, page.History.Items = recent.Items, history.Items
	// The links are not made from the request, which may be a POST to another address.
	own := root + "/subscriptions/" + sub.ID.String()
	if v.form.Has("cursor") {
		page.History.Newest = own + "#history"
	}
	if history.NextCursor != nil {
		page.History.Older = own + "?cursor=" + *history.NextCursor + "#history"
	}
	return page, err
}

func (c *console) showSubscription(v *visit) error {
	page, err := c.readSubscriptionPage(v)
	if err != nil {
		return err
	}
	return render(v, "subscription", page)
}

// finish ends a change on the subscription's page, which says what was done or why it was not.
func (c *console) finish(v *visit, done string, err error) error {
	if err == nil {
		return v.redirect("/subscriptions/" + v.id() + "?done=" + done)
	}
	if err := v.form.keep(err); err != nil {
		return err
	}
	return c.showSubscription(v)
}

func (c *console) setStatus(status model.Status, done string) func(*visit) error {
	return func(v *visit) error {
		_, err := c.service.Subscriptions.SetStatus(v.ctx, v.who, v.id(), status)
		return c.finish(v, done, err)
	}
}

func (c *console) deleteSubscription(v *visit) error {
	return c.finish(v, "deleted", c.service.Subscriptions.Delete(v.ctx, v.who, v.id(), true))
}

// rotateSecret redirects and does not show the new secret, or reloading that page would rotate it again.
func (c *console) rotateSecret(v *visit) error {
	_, err := c.service.Subscriptions.RotateSecret(v.ctx, v.who, v.id())
	return c.finish(v, "rotated", err)
}

func (c *console) revealSecret(v *visit) error {
	return showWith(c, v, c.service.Subscriptions.Secret, func(page *subscriptionPage, secret *subscriptions.Secret) { page.Secret = secret })
}

func (c *console) testSubscription(v *visit) error {
	return showWith(c, v, c.service.Subscriptions.Test, func(page *subscriptionPage, test *subscriptions.TestResult) { page.Test = test })
}

// showWith shows the page with the answer to a question. It reads the page first, because a test may outlast the request's deadline.
func showWith[T any](c *console, v *visit, ask func(context.Context, model.Principal, string) (T, error), put func(*subscriptionPage, *T)) error {
	page, err := c.readSubscriptionPage(v)
	if err != nil {
		return err
	}
	if answer, err := ask(v.ctx, v.who, v.id()); err == nil {
		put(&page, &answer)
	} else if err := v.form.keep(err); err != nil {
		return err
	}
	return render(v, "subscription", page)
}
