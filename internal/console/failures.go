package console

import (
	"io"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/logs/download"
)

type failuresPage struct {
	logPage[model.Failure]
	Causes []model.CauseCount
	Total  model.Count
}

func (c *console) listFailures(v *visit) (err error) {
	var page failuresPage
	page.logPage, err = readLog(c, v, v.frame("Failures", "failures"), c.service.Logs.ListFailures, func(f model.Failure) uuid.UUID { return f.SubscriptionID })
	if err == nil && v.form.refusal == nil {
		page.Causes, err = c.service.Logs.CountFailures(v.ctx, v.who, page.Filter)
	}
	if err != nil {
		return err
	}
	for _, cause := range page.Causes {
		page.Total = model.Count{N: page.Total.N + cause.N, More: page.Total.More || cause.More}
	}
	return render(v, "failures", page)
}

// MayReplay reports whether a row gets a button. The others are delivered, in line already, or have nowhere to go.
func (p failuresPage) MayReplay(f model.Failure) bool {
	return p.MayManage() && (f.Status == model.Failed || f.Status == model.Retrying) && p.Subscription(f.SubscriptionID).Status != model.StatusDeleted
}

func (c *console) exportFailures(v *visit) error {
	filter := v.form.logFilter()
	if v.form.refusal != nil {
		return v.form.refusal
	}
	// An export takes as long as it is long. Each of its pages has a deadline instead.
	return download.CSV(v.w, "failures.csv", func(file io.Writer) error {
		return c.service.Logs.ExportFailures(v.r.Context(), v.who, filter, model.PageRequest{}, file)
	})
}
