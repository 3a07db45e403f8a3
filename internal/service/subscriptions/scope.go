package subscriptions

import (
	"context"
	"fmt"
	"slices"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const maxScopeData = 1000

// ScopeInput is a scope's name, or an object with the name and the organizations listed.
type ScopeInput struct {
	Scope     lenient.Optional[model.Scope]  `json:"scope"`
	ScopeData lenient.Optional[lenient.List] `json:"scopeData"`
}

// UnmarshalScalar reads a bare name.
func (in *ScopeInput) UnmarshalScalar(name string) error {
	in.Scope.Set = true
	return in.Scope.Value.UnmarshalText([]byte(name))
}

func (d *draft) applyScope(in Input) error {
	scope, listed := in.Scope.Value.Scope, in.Scope.Value.ScopeData
	if !listed.Set {
		listed = in.ScopeData
	}
	switch {
	case scope.Given():
		d.Scope = scope.Value
	case len(listed.Value) > 0:
		// The provider's newer guide has only the list.
		d.Scope = model.ScopeCustom
	case in.Scope.Null || scope.Null:
		d.Scope = model.ScopeDescendants
	}
	if len(listed.Value) > maxScopeData {
		return model.Invalid("notificationScope.scopeData", "lists more than %d organizations: use DESCENDANTS on a common parent", maxScopeData)
	}
	switch {
	case d.Scope != model.ScopeCustom:
		// A list is no mistake here: the provider's older guide asks for one with every scope.
		d.ScopeData = []string{}
	case listed.Set || d.isNew:
		d.ScopeData = append([]string{}, convert.Distinct(listed.Value)...)
	}
	return nil
}

// saveScope writes the rows by which events find a subscription. An organization that was listed
// before stays as it was, so that an admin's edit neither needs nor widens what an operator granted.
func saveScope(ctx context.Context, tx *store.Tx, who model.Principal, sub model.Subscription) error {
	before, err := tx.DeleteScopes(ctx, sub.ID)
	if err != nil {
		return fmt.Errorf("replace a scope: %w", err)
	}
	organizations, err := tx.GetOrganizations(ctx, sub.ScopeData)
	if err != nil {
		return fmt.Errorf("read the organizations listed: %w", err)
	}
	rows := db.InsertScopesParams{
		SubscriptionID: sub.ID, Descends: sub.Scope == model.ScopeDescendants,
		OrganizationIds: []string{sub.OrganizationID}, Granted: []bool{false}, GrantedWithin: []string{""},
	}
	for i, id := range sub.ScopeData {
		if id == sub.OrganizationID {
			continue
		}
		field := fmt.Sprintf("notificationScope.scopeData[%d]", i)
		known := slices.IndexFunc(organizations, func(o db.Organization) bool { return o.ID == id })
		kept := slices.IndexFunc(before, func(s db.Scope) bool { return s.OrganizationID == id })
		granted, within := false, ""
		switch {
		case kept >= 0:
			granted, within = before[kept].Granted, before[kept].GrantedWithin
		case known < 0 || !who.Reaches(organizations[known].Lineage):
			return who.UnknownOrganization(field)
		case slices.Contains(organizations[known].Lineage, sub.OrganizationID):
		case who.May(model.MayOperate):
			granted, within = true, who.OrganizationID
		default:
			return model.Refuse(model.CodeForbidden, field, "does not lie below %s: only an operator may list it", sub.OrganizationID)
		}
		rows.OrganizationIds = append(rows.OrganizationIds, id)
		rows.Granted, rows.GrantedWithin = append(rows.Granted, granted), append(rows.GrantedWithin, within)
	}
	return tx.InsertScopes(ctx, rows)
}
