package console

import (
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

func (c *console) listNotifications(v *visit) error {
	page, err := readLog(c, v, v.frame("Notifications", "notifications"), c.service.Logs.ListNotifications,
		func(n model.Notification) uuid.UUID { return n.SubscriptionID })
	if err != nil {
		return err
	}
	return render(v, "notifications", page)
}

type notificationPage struct {
	frame
	model.NotificationDetail
	Subscription model.Subscription
	// Shown are the newest attempts, and the one that was asked for.
	Shown []shownAttempt
	// Live: it is about to change, so the page follows it.
	Live, MayReplay bool
}

type shownAttempt struct {
	model.Attempt
	Number int
	Open   bool
}

func (c *console) showNotification(v *visit) error {
	detail, err := c.service.Logs.GetNotification(v.ctx, v.who, v.id())
	if err != nil {
		return err
	}
	page := notificationPage{frame: v.frame("Notification", "notifications"), NotificationDetail: detail, Live: detail.Status == model.Pending}
	if page.Subscription, err = c.subscription(v, detail.SubscriptionID.String()); err != nil {
		return err
	}
	page.MayReplay = page.MayManage() && page.Subscription.Status != model.StatusDeleted && detail.Payload != nil

	wanted := v.form.id("attempt")
	open := slices.IndexFunc(detail.Attempts, func(a model.Attempt) bool { return a.ID == wanted })
	if open < 0 {
		open = len(detail.Attempts) - 1
	}
	unread := max(detail.AttemptCount-len(detail.Attempts), 0)
	for i, attempt := range slices.Backward(detail.Attempts) {
		if len(page.Shown) < pageLength || i == open {
			page.Shown = append(page.Shown, shownAttempt{attempt, unread + i + 1, i == open})
		}
	}
	return render(v, "notification", page)
}

func (c *console) replayNotification(v *visit) error {
	notification, err := c.service.Logs.ReplayNotification(v.ctx, v.who, v.id())
	if err != nil {
		return err
	}
	return v.redirect("/notifications/" + notification.ID.String() + "?done=replayed")
}
