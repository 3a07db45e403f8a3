package console

import (
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/logs"
)

// planPage says what replays would send, and asks whether to start them.
type planPage struct {
	frame
	Plans []logs.ReplayPlan
	// Partial: the log may concern more subscriptions than these.
	Partial bool
	// Subscription is set when the period is chosen on the page.
	Subscription *model.Subscription
	Back         string
}

// Promise is a plan as a form sends it back: the request, and the most that it was said to send.
func (planPage) Promise(plan logs.ReplayPlan) string {
	promise := url.Values{
		"webhookId": {plan.WebhookID}, "status": plan.Status, "atMost": {strconv.Itoa(plan.AtMost)},
		"since": {plan.Since.UTC().Format(time.RFC3339Nano)}, "until": {plan.Until.UTC().Format(time.RFC3339Nano)},
	}
	if plan.IncludeMissed {
		promise.Set("includeMissed", "on")
	}
	return promise.Encode()
}

// Total adds the plans up.
func (p planPage) Total() (total logs.ReplayPlan) {
	for _, plan := range p.Plans {
		total.Count, total.AtMost = total.Count+plan.Count, total.AtMost+plan.AtMost
	}
	return total
}

func (f *form) replayInput(webhookID string) logs.ReplayInput {
	// The statuses are never nil, which would mean the default.
	return logs.ReplayInput{
		WebhookID: webhookID, Since: f.time("since"), Until: f.time("until"),
		Status: append([]string{}, f.values["status"]...), IncludeMissed: f.Has("includeMissed"),
	}
}

func showPlans(v *visit, page planPage) error {
	page.frame = v.frame("Review replay", "replays")
	page.Plans = slices.DeleteFunc(page.Plans, func(plan logs.ReplayPlan) bool { return plan.Count == 0 })
	return render(v, "replay-plan", page)
}

func (c *console) planFailures(v *visit) error {
	filter := v.form.logFilter()
	if v.form.refusal != nil {
		return v.form.refusal
	}
	plans, complete, err := c.service.Logs.PlanFailureReplays(v.ctx, v.who, filter)
	if err != nil {
		return err
	}
	return showPlans(v, planPage{Plans: plans, Partial: !complete, Back: v.form.Link(root + "/failures")})
}

func (c *console) planPeriod(v *visit) error {
	sub, err := c.service.Subscriptions.Get(v.ctx, v.who, v.id())
	if err != nil {
		return err
	}
	if len(v.form.values) == 0 {
		v.form.values = url.Values{"since": {time.Now().UTC().Add(-24 * time.Hour).Truncate(time.Minute).Format(inputTime)}, "status": {string(model.Failed)}}
	}
	page := planPage{Subscription: &sub, Back: root + "/subscriptions/" + sub.ID.String()}
	if in := v.form.replayInput(sub.ID.String()); v.form.refusal == nil {
		plan, err := c.service.Logs.PlanReplay(v.ctx, v.who, in)
		if err := v.form.keep(err); err != nil {
			return err
		}
		page.Plans = []logs.ReplayPlan{plan}
	}
	return showPlans(v, page)
}

// startReplays counts again first. If any would now send more than was agreed to, it starts none and asks again.
func (c *console) startReplays(v *visit) error {
	promises := v.form.values["plan"]
	if len(promises) == 0 || len(promises) > logs.MaxPlans {
		return model.Invalid("", "choose from 1 to %d subscriptions: go back and tick those to replay", logs.MaxPlans)
	}
	page := planPage{Back: root + "/failures"}
	for _, text := range promises {
		values, _ := url.ParseQuery(text) // Whatever it drops is missed below.
		promise := &form{values: values}
		in, atMost := promise.replayInput(promise.Get("webhookId")), promise.whole("atMost")
		if promise.refusal != nil {
			return promise.refusal
		}
		plan, err := c.service.Logs.PlanReplay(v.ctx, v.who, in)
		if err != nil {
			return err
		}
		if plan.AtMost > atMost {
			_ = v.form.keep(model.Refuse(model.CodeConflict, "", "there is now more to send than you agreed to, so nothing was started: check the new numbers"))
		}
		page.Plans = append(page.Plans, plan)
	}
	if v.form.refusal != nil {
		return showPlans(v, page)
	}
	started := url.Values{"done": {"started"}}
	for i, plan := range page.Plans {
		replay, err := c.service.Logs.StartReplay(v.ctx, v.who, plan.ReplayInput)
		if err != nil && i == 0 {
			return err
		} else if err != nil {
			c.log.Warn("a replay did not start", "webhookId", plan.Subscription.ID, "error", err)
			started.Set("done", "some")
			break
		}
		started.Add("id", replay.ID.String())
	}
	return v.redirect(withQuery("/replays", started))
}
