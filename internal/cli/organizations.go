package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

var organizationListing = listing[client.Organization]{
	heading: []string{"ORGANIZATION", "NAME", "PARENT", "PRODUCTS"},
	row: func(o client.Organization) []string {
		return []string{o.OrganizationID, o.Name, o.ParentID.GetOrEmpty(), shorten(enabledProducts(o), 60)}
	},
	none: "No organizations found. 'hookhold organizations create ID' makes one.",
}

func (a *app) organizations() *cobra.Command {
	get := a.command("get ORGANIZATION", "Show an organization", 1, 1, func(ctx context.Context, args []string) error {
		organization, err := a.api.GetOrganization(ctx, args[0])
		return show(a, organization, err, a.printOrganization)
	})

	var in client.OrganizationInput
	create := a.command("create ORGANIZATION", "Create an organization", 1, 1, func(ctx context.Context, args []string) error {
		in.OrganizationID = args[0]
		organization, err := a.api.CreateOrganization(ctx, in)
		return show(a, organization, err, a.printOrganization)
	})
	change := func(ctx context.Context, args []string) error {
		if len(args) == 2 {
			in.ParentID.Set(args[1])
		}
		organization, err := a.api.UpdateOrganization(ctx, args[0], in)
		return show(a, organization, err, a.printOrganization)
	}
	update := a.command("update ORGANIZATION", "Change an organization's name, parent or products", 1, 1, change)
	move := a.command("move ORGANIZATION PARENT", "Move an organization with all below it; a PARENT of '' makes it a root", 2, 2, change)
	for _, cmd := range []*cobra.Command{create, update} {
		asText.optional(cmd, &in.Name, "name", "a name for people")
		asText.optional(cmd, &in.ParentID, "parent", "the organization above it; '' is none")
		asList.optional(cmd, &in.Products, "products", "the products enabled here, with commas; '' follows the parent")
	}
	update.MarkFlagsOneRequired("name", "parent", "products")

	group := a.group("organizations", "Manage the tree of resellers, merchants and stores", a.listOrganizations(), get, create, update, move)
	group.Aliases = []string{"organization", "orgs"}
	return group
}

func (a *app) listOrganizations() *cobra.Command {
	var (
		params = client.ListOrganizationsParams{Limit: pageSize}
		limit  uint
		tree   bool
	)
	cmd := a.command("list", "List organizations", 0, 0, func(ctx context.Context, _ []string) error {
		all := a.api.AllOrganizations(ctx, params)
		if !tree {
			return organizationListing.show(a, all, limit)
		}
		items, _, err := collect(all, 0)
		return show(a, items, err, func(items []client.Organization) { organizationListing.print(a, asTree(items)) })
	})
	cmd.Flags().StringVar(&params.ParentID, "parent", "", "only this organization's children")
	cmd.Flags().StringVar(&params.Q, "search", "", "text to find in the id or name")
	cmd.Flags().BoolVar(&tree, "tree", false, "draw each below its parent")
	limitFlag(cmd, &limit, 0)
	cmd.MarkFlagsMutuallyExclusive("tree", "limit")
	return cmd
}

// asTree orders organizations depth first, and draws the branches in front of their ids.
// One whose parent is not among them is a root.
func asTree(all []client.Organization) (drawn []client.Organization) {
	slices.SortFunc(all, func(x, y client.Organization) int { return strings.Compare(x.OrganizationID, y.OrganizationID) })
	children := map[string][]client.Organization{}
	for _, o := range all {
		children[o.OrganizationID] = nil
	}
	for _, o := range all {
		parent := o.ParentID.GetOrEmpty()
		if _, listed := children[parent]; !listed {
			parent = ""
		}
		children[parent] = append(children[parent], o)
	}

	var draw func(parent, indent string)
	draw = func(parent, indent string) {
		for i, o := range children[parent] {
			id, branch, below := o.OrganizationID, "├─ ", "│  "
			if parent == "" {
				branch, below = "", ""
			} else if i == len(children[parent])-1 {
				branch, below = "└─ ", "   "
			}
			o.OrganizationID = indent + branch + id
			drawn = append(drawn, o)
			draw(id, indent+below)
		}
	}
	draw("", "")
	return drawn
}

func (a *app) printOrganization(o client.Organization) {
	a.fields("Organization", o.OrganizationID, "Name", o.Name, "Path", strings.Join(o.Lineage, " > "),
		"Products", enabledProducts(o), "Created", when(o.CreatedAt))
}

func enabledProducts(o client.Organization) string {
	switch enabled := o.EnabledProducts.GetOrEmpty(); {
	case o.EnabledProducts.IsNull():
		return "all"
	case len(enabled) == 0:
		return "none"
	default:
		return commas(enabled)
	}
}
