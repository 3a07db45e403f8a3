package console

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/directory"
)

// choice is a checkbox or a radio button.
type choice struct {
	Value, Label, Detail string
	Chosen               bool
}

// organizationPicker offers what is chosen and a few that match a search, however large the tree is.
type organizationPicker struct {
	Name, Type string
	Choices    []choice
	// More: others match too. None: nothing does.
	More, None bool
}

func (c *console) pickOrganizations(v *visit, name, searchName string) (organizationPicker, error) {
	search := v.form.Get(searchName)
	matches, err := c.service.Directory.ListOrganizations(v.ctx, v.who, directory.OrganizationFilter{Search: search}, model.PageRequest{Limit: maxMatches})
	if err != nil {
		return organizationPicker{}, err
	}
	// The search is looked up as an id too, or "shop" could be lost behind every "shop-123".
	known, err := c.service.Directory.OrganizationsByID(v.ctx, v.who, append([]string{search}, v.form.values[name]...))
	if err != nil {
		return organizationPicker{}, err
	}
	picker := organizationPicker{Name: name, Type: "checkbox", More: matches.NextCursor != nil, None: len(matches.Items) == 0}
	if name == "organizationId" {
		picker.Type = "radio"
	}
	names := map[string]string{}
	for _, organization := range slices.Concat(known, matches.Items) {
		names[organization.ID] = organization.Name
	}
	// One that an operator listed may be out of this caller's sight. It is still offered, so that saving keeps it.
	ids := slices.Clone(v.form.values[name])
	if _, exact := names[search]; exact {
		ids = append(ids, search)
	}
	for _, organization := range matches.Items {
		ids = append(ids, organization.ID)
	}
	offered := map[string]bool{"": true}
	for i, id := range ids {
		if !offered[id] {
			offered[id] = true
			picker.Choices = append(picker.Choices, choice{Value: id, Label: cmp.Or(names[id], id), Detail: id, Chosen: i < len(v.form.values[name])})
		}
	}
	return picker, nil
}

type productPicker struct {
	Name    string
	Choices []choice
	Chosen  int
}

// pickEvents offers the catalog, and names the chosen products that the organization has not got.
func (c *console) pickEvents(v *visit) (pickers []productPicker, notEnabled []string, err error) {
	products, err := c.service.Directory.Products(v.ctx, v.who)
	if err != nil {
		return nil, nil, err
	}
	owners, err := c.service.Directory.OrganizationsByID(v.ctx, v.who, []string{v.form.Get("organizationId")})
	for _, product := range products {
		picker := newProductPicker(product, v.form.values["topic"])
		if picker.Chosen > 0 && len(owners) > 0 && !model.ProductEnabled(owners[0].EnabledProducts, product.ID) {
			notEnabled = append(notEnabled, product.Name)
		}
		pickers = append(pickers, picker)
	}
	slices.SortStableFunc(pickers, func(a, b productPicker) int {
		return cmp.Or(min(b.Chosen, 1)-min(a.Chosen, 1), strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)))
	})
	return pickers, notEnabled, err
}

// newProductPicker puts what is ticked first, where it can be seen without scrolling.
func newProductPicker(product model.Product, ticked []string) productPicker {
	choices := []choice{{Value: topicValue(product.ID, "*"), Label: "All events", Detail: "Also those that are added later."}}
	for _, eventType := range product.EventTypes {
		choices = append(choices, choice{Value: topicValue(product.ID, eventType.Name), Label: eventType.Name, Detail: eventType.Description})
	}
	picker := productPicker{Name: product.Name}
	for _, value := range ticked {
		pattern, ours := strings.CutPrefix(value, topicValue(product.ID, ""))
		if !ours {
			continue
		}
		// What the catalog does not list needs a box too, or saving would drop it.
		chosen := choice{Value: value, Label: pattern, Detail: "No longer in the catalog."}
		if at := slices.IndexFunc(choices, func(c choice) bool { return c.Value == value }); at >= 0 {
			chosen = choices[at]
			choices = slices.Delete(choices, at, at+1)
		} else if strings.HasSuffix(pattern, ".*") {
			chosen.Detail = "Every event that starts this way."
		}
		chosen.Chosen = true
		picker.Choices = append(picker.Choices, chosen)
	}
	picker.Chosen = len(picker.Choices)
	picker.Choices = append(picker.Choices, choices...)
	return picker
}
