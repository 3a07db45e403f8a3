package console

import (
	"fmt"
	"math"
	"net/url"
	"slices"
	"time"

	"github.com/hookhold/hookhold/internal/model"
)

var spanNames = map[model.Span]string{model.SpanHour: "hour", model.SpanDay: "24 hours", model.SpanWeek: "7 days"}

type overviewPage struct {
	frame
	model.Overview
	Span                        model.Span
	Spans                       []model.Span
	Period                      string
	Deliveries, Failures        chart
	Active, Suspended, Inactive int
	// Steps are the charts as a table, newest first, without the steps in which nothing happened.
	Steps []step
}

type step struct {
	Start             time.Time
	Delivered, Failed int
	Link              string
}

func (c *console) showOverview(v *visit) error {
	page := overviewPage{frame: v.frame("Overview", "overview"), Span: model.SpanHour, Spans: model.Spans}
	v.form.parse("span", &page.Span)
	var err error
	if page.Overview, err = c.service.Logs.Overview(v.ctx, v.who, page.Span); err != nil {
		return err
	}
	page.Period = "last " + spanNames[page.Span]
	page.Active, page.Suspended, page.Inactive =
		page.Subscriptions[model.StatusActive], page.Subscriptions[model.StatusSuspended], page.Subscriptions[model.StatusInactive]

	var delivered, failed []point
	for _, bucket := range page.Activity {
		link := withQuery(root+"/failures", url.Values{"since": {bucket.Start.Format(inputTime)}, "until": {bucket.Start.Add(page.Step).Format(inputTime)}})
		delivered = append(delivered, point{start: bucket.Start, value: int(bucket.Delivered)})
		failed = append(failed, point{bucket.Start, int(bucket.Failed), link})
		if bucket.Delivered+bucket.Failed > 0 {
			page.Steps = append([]step{{bucket.Start, int(bucket.Delivered), int(bucket.Failed), link}}, page.Steps...)
		}
	}
	page.Deliveries = newChart("Deliveries", "good", page.Step, delivered)
	page.Failures = newChart("Failed attempts", "bad", page.Step, failed)
	return render(v, "overview", page)
}

// SuccessRate is rounded down, so that it is 100% only if nothing failed. It is empty if nothing was tried.
func (p overviewPage) SuccessRate() string {
	attempts := p.Deliveries.Total + p.Failures.Total
	if attempts == 0 {
		return ""
	}
	return fmt.Sprintf("%g%%", math.Floor(1000*float64(p.Deliveries.Total)/float64(attempts))/10)
}

// IsNew reports that there is nothing to show yet but how to begin.
func (p overviewPage) IsNew() bool {
	return p.Active+p.Suspended+p.Inactive == 0 && len(p.Steps) == 0
}

// Oldest is the line under a backlog's count.
func (overviewPage) Oldest(backlog model.Backlog) string {
	if backlog.N == 0 {
		return "None right now"
	}
	return "Oldest " + span(backlog.OldestAge.Round(time.Second))
}

// BacklogStatus is where to look for the backlog. While no endpoint is failing, it is mostly waiting for a worker.
func (p overviewPage) BacklogStatus() model.NotificationStatus {
	if slices.ContainsFunc(p.Troubled, func(t model.Trouble) bool { return t.Subscription.Status == model.StatusActive && t.Waiting.N > 0 }) {
		return model.Retrying
	}
	return model.Pending
}

// FailuresLink is the failure log for the period of the charts.
func (p overviewPage) FailuresLink() string {
	return newForm().Link(root+"/failures", "since", p.Activity[0].Start.Format(inputTime))
}
