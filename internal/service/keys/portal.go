package keys

import (
	"cmp"
	"context"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/directory"
)

// PortalLinkInput asks for a login to the console.
type PortalLinkInput struct {
	OrganizationID string     `json:"organizationId"`
	Role           model.Role `json:"role"`
}

// PortalGuest is who a portal link may sign its holder in as: an admin or a viewer, within the caller's subtree.
func (s *Service) PortalGuest(ctx context.Context, who model.Principal, in PortalLinkInput) (model.Principal, error) {
	if err := who.Need(model.MayManage); err != nil {
		return model.Principal{}, err
	}
	role := cmp.Or(in.Role, model.RoleViewer)
	if role != model.RoleAdmin && role != model.RoleViewer {
		return model.Principal{}, model.Invalid("role", "must be admin or viewer")
	}
	organization, err := directory.Named(ctx, s.store.Queries, who, "organizationId", in.OrganizationID)
	if err != nil {
		return model.Principal{}, err
	}
	who.Actor, who.Role, who.OrganizationID = "portal link from "+who.Actor, role, organization.ID
	return who, nil
}
