package console

import (
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/logs"
)

type replaysPage struct {
	frame
	roster
	List listing[model.Replay]
}

// listReplays shows the progress of the replays that are named, or else of all.
func (c *console) listReplays(v *visit) (err error) {
	page := replaysPage{frame: v.frame("Replays", "replays")}
	subscriptionID, named := v.form.id("webhookId"), v.form.values["id"]
	if page.List, err = list(v, func(request model.PageRequest) (found model.Page[model.Replay], err error) {
		if len(named) == 0 {
			return c.service.Logs.ListReplays(v.ctx, v.who, subscriptionID, request)
		}
		for _, id := range named[:min(len(named), logs.MaxPlans)] {
			replay, err := c.service.Logs.GetReplay(v.ctx, v.who, id)
			if err != nil {
				return found, err
			}
			found.Items = append(found.Items, replay)
		}
		return found, nil
	}); err != nil {
		return err
	}
	if page.roster, err = readRoster(c, v, page.List.Items, func(r model.Replay) uuid.UUID { return r.SubscriptionID }); err != nil {
		return err
	}
	return render(v, "replays", page)
}

// Live reports whether there is progress to follow.
func (p replaysPage) Live() bool {
	return slices.ContainsFunc(p.List.Items, func(r model.Replay) bool { return r.State == model.ReplayRunning })
}

// Percent is how far a replay has got. One that is complete may have found fewer than it counted at the start.
func (replaysPage) Percent(r model.Replay) int {
	if r.State == model.ReplayCompleted {
		return 100
	}
	return min(100*(r.Replayed+r.Skipped)/max(r.Total, 1), 100)
}

// ResultLink leads to what became of a replay's notifications. It has no end, since those of missed events are made later.
func (replaysPage) ResultLink(r model.Replay) string {
	return newForm().Link(root+"/notifications", "webhookId", r.SubscriptionID.String(), "since", r.Since.UTC().Format(inputTime))
}

func (c *console) cancelReplay(v *visit) error {
	replay, err := c.service.Logs.CancelReplay(v.ctx, v.who, v.id())
	if err != nil {
		return err
	}
	return v.redirect("/replays?done=cancelled&id=" + replay.ID.String())
}
