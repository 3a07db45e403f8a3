package console

import (
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/logs"
)

func (c *console) listEvents(v *visit) error {
	page, err := readLog(c, v, v.frame("Events", "events"), c.service.Logs.ListEvents, nil)
	if err != nil {
		return err
	}
	return render(v, "events", page)
}

type eventPage struct {
	frame
	roster
	Event   model.Event
	TraceID string
	// Notified has those in trouble first.
	Notified, Others []model.Outcome
	Complete         bool
	MayRepublish     bool
}

// urgency orders notifications by how likely each is to be the reason for the visit.
var urgency = []model.NotificationStatus{model.Failed, model.Retrying, model.Held, model.Pending, model.Cancelled, model.Delivered}

func (c *console) showEvent(v *visit) error {
	event, err := c.service.Logs.GetEvent(v.ctx, v.who, v.id())
	if err != nil {
		return err
	}
	explanation, err := c.service.Logs.ExplainEvent(v.ctx, v.who, v.id(), v.form.id("webhookId"))
	if err := v.form.keep(err); err != nil {
		return err
	}
	page := eventPage{
		frame: v.frame(event.EventType, "events"), Event: event, TraceID: logs.TraceID(event.Traceparent), Complete: explanation.Complete,
		MayRepublish: event.Rejection != "" && event.Payload != nil && v.who.May(model.MayPublish),
	}
	for _, outcome := range explanation.Items {
		if outcome.Verdict == model.VerdictNotified {
			page.Notified = append(page.Notified, outcome)
		} else {
			page.Others = append(page.Others, outcome)
		}
	}
	slices.SortStableFunc(page.Notified, func(a, b model.Outcome) int { return slices.Index(urgency, a.Status) - slices.Index(urgency, b.Status) })
	if page.roster, err = readRoster(c, v, explanation.Items, func(o model.Outcome) uuid.UUID { return o.SubscriptionID }); err != nil {
		return err
	}
	return render(v, "event", page)
}

// MissedLink plans the replay of what a subscription missed, from this event on.
func (p eventPage) MissedLink(subscriptionID uuid.UUID) string {
	return newForm().Link(root+"/subscriptions/"+subscriptionID.String()+"/replay", "since", p.Event.CreatedAt.UTC().Format(inputTime), "includeMissed", "on")
}

func (c *console) republishEvent(v *visit) error {
	id, err := c.service.Logs.RepublishEvent(v.ctx, v.who, v.id())
	if err != nil {
		return err
	}
	// The event is out of sight until it has been judged again, so its own page would be a 404.
	return v.redirect("/events?done=republished&eventId=" + id.String())
}
