package console

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
	"github.com/hookhold/hookhold/retry"
)

type subscriptionFormPage struct {
	frame
	// Sub is nil for a new subscription.
	Sub                  *model.Subscription
	Owners, Listed       organizationPicker
	Products             []productPicker
	NotEnabled           []string
	Profiles, Algorithms []option
	// Schedule is nil while the retry fields are at fault.
	Schedule *schedule
}

// blank is where a new subscription's form starts.
func blank() model.Subscription {
	return model.Subscription{
		Scope: model.ScopeDescendants, Profile: profile.All[0].Name, PayloadMode: model.PayloadFull, MaxConcurrency: subscriptions.DefaultConcurrency, RetryPolicy: profile.All[0].Retry,
	}
}

func (c *console) showNewSubscription(v *visit) error {
	sub := blank()
	sub.OrganizationID = cmp.Or(v.form.Get("organizationId"), v.who.OrganizationID)
	v.form.values = fieldsOf(sub)
	v.form.values.Set("start", "on")
	return c.showForm(v, nil)
}

func (c *console) showEditSubscription(v *visit) error {
	sub, err := c.service.Subscriptions.Get(v.ctx, v.who, v.id())
	if err != nil {
		return err
	}
	v.form.values = fieldsOf(sub)
	return c.showForm(v, &sub)
}

func (c *console) createSubscription(v *visit) error {
	return c.submitForm(v, nil, "created", func() (model.Subscription, error) {
		in := v.form.subscriptionInput(blank())
		if in.OrganizationID = v.form.Get("organizationId"); v.form.refusal != nil {
			return model.Subscription{}, v.form.refusal
		}
		// With a health check and no status, it starts once the check passes.
		if !v.form.Has("start") {
			in.Status = model.StatusInactive
		} else if in.HealthCheckURL.Value == "" {
			in.Status = model.StatusActive
		}
		return c.service.Subscriptions.Create(v.ctx, v.who, in)
	})
}

func (c *console) updateSubscription(v *visit) error {
	current, err := c.service.Subscriptions.Get(v.ctx, v.who, v.id())
	if err != nil {
		return err
	}
	v.form.values.Set("organizationId", current.OrganizationID)
	return c.submitForm(v, &current, "saved", func() (model.Subscription, error) {
		in := v.form.subscriptionInput(current)
		if v.form.refusal != nil {
			return current, v.form.refusal
		}
		return c.service.Subscriptions.Update(v.ctx, v.who, v.id(), in)
	})
}

// submitForm saves, unless the form was sent only to search or to preview. The script and the plain buttons both ask that way.
func (c *console) submitForm(v *visit, current *model.Subscription, done string, save func() (model.Subscription, error)) error {
	if v.form.Has("preview") {
		return c.showForm(v, current)
	}
	sub, err := save()
	if err == nil {
		return v.redirect("/subscriptions/" + sub.ID.String() + "?done=" + done)
	}
	if err := v.form.keep(err); err != nil {
		return err
	}
	// The service names a path, such as products[1].eventTypes[0], where the form has one control.
	field := strings.TrimPrefix(v.form.refusal.Field, "retryPolicy.")
	if end := strings.IndexAny(field, ".["); end > 0 && labels[field[:end]] != "" {
		field = field[:end]
	}
	v.form.refuseAs(field)
	return c.showForm(v, current)
}

func (c *console) showForm(v *visit, current *model.Subscription) (err error) {
	page := subscriptionFormPage{
		frame: v.frame("New subscription", "subscriptions"), Sub: current, Profiles: optionsOf(profile.Names(), ""),
		Algorithms: optionsOf([]retry.Algorithm{retry.Arithmetic, retry.Exponential, retry.Geometric}, ""),
	}
	if current != nil {
		page.Title = "Edit " + nameOf(*current)
	} else if page.Owners, err = c.pickOrganizations(v, "organizationId", "findOwner"); err != nil {
		return err
	}
	if page.Listed, err = c.pickOrganizations(v, "scopeData", "findListed"); err != nil {
		return err
	}
	if page.Products, page.NotEnabled, err = c.pickEvents(v); err != nil {
		return err
	}
	if policy, valid := v.form.readRetries(); valid {
		page.Schedule = new(newSchedule(policy))
	}
	if v.form.Has("preview") {
		// Half-typed fields are no fault in a preview.
		return write(v.w, http.StatusOK, "subscription-form", page)
	}
	return render(v, "subscription-form", page)
}
