package console

import (
	"cmp"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
)

// maxMatches is how many subscriptions or organizations a search by name offers.
const maxMatches = 8

type searchPage struct {
	frame
	Events        []model.Event
	Subscriptions []model.Subscription
	Organizations []model.Organization
}

// search goes straight to what an id names. Otherwise it lists what the text might mean.
func (c *console) search(v *visit) error {
	page, text := searchPage{frame: v.frame("Search", "search")}, v.form.Get("q")
	found, err := c.service.Logs.Find(v.ctx, v.who, text)
	switch {
	case err != nil || text == "":
		if err := v.form.keep(err); err != nil {
			return err
		}
		return render(v, "search", page)
	case found.Subscription != nil:
		return v.redirect("/subscriptions/" + found.Subscription.ID.String())
	case found.Notification != nil:
		path := "/notifications/" + found.Notification.ID.String()
		if id, err := uuid.Parse(text); err == nil && id != found.Notification.ID {
			path += "?attempt=" + id.String()
		}
		return v.redirect(path)
	case len(found.Events) == 1:
		return v.redirect("/events/" + found.Events[0].ID.String())
	}
	few := model.PageRequest{Limit: maxMatches}
	subscriptions, subscriptionsErr := c.service.Subscriptions.List(v.ctx, v.who, subscriptions.Filter{Search: text}, few)
	organizations, organizationsErr := c.service.Directory.ListOrganizations(v.ctx, v.who, directory.OrganizationFilter{Search: text}, few)
	if err := cmp.Or(subscriptionsErr, organizationsErr); err != nil {
		return err
	}
	page.Events, page.Subscriptions, page.Organizations = found.Events, subscriptions.Items, organizations.Items
	return render(v, "search", page)
}

type organizationsPage struct {
	frame
	List listing[model.Organization]
}

func (c *console) listOrganizations(v *visit) (err error) {
	page := organizationsPage{frame: v.frame("Organizations", "organizations")}
	if page.List, err = list(v, func(request model.PageRequest) (model.Page[model.Organization], error) {
		return c.service.Directory.ListOrganizations(v.ctx, v.who, directory.OrganizationFilter{Search: v.form.Get("q")}, request)
	}); err != nil {
		return err
	}
	return render(v, "organizations", page)
}
