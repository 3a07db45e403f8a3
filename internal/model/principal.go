package model

import (
	"slices"
	"time"

	"github.com/google/uuid"
)

// Role is what an API key may do.
type Role string

// The roles.
const (
	RoleOperator  Role = "operator"
	RolePublisher Role = "publisher"
	RoleAdmin     Role = "admin"
	RoleViewer    Role = "viewer"
)

// Roles lists every role.
var Roles = []Role{RoleOperator, RolePublisher, RoleAdmin, RoleViewer}

// UnmarshalText reads a role in any case.
func (r *Role) UnmarshalText(text []byte) error { return parseEnum(r, text, Roles) }

// Permission is a kind of request. Its text completes "may not ...".
type Permission string

// The permissions.
const (
	MayPublish Permission = "publish events"
	MayRead    Permission = "read subscriptions and logs"
	MayManage  Permission = "manage subscriptions, keys and replays"
	MayOperate Permission = "manage organizations, products and the platform"
)

var permissions = map[Role][]Permission{
	RoleOperator:  {MayPublish, MayRead, MayManage, MayOperate},
	RolePublisher: {MayPublish},
	RoleAdmin:     {MayRead, MayManage},
	RoleViewer:    {MayRead},
}

// Principal is an authenticated caller. The zero value may do nothing.
type Principal struct {
	// Actor names the caller in a subscription's history.
	Actor string
	// KeyID is zero for the admin token.
	KeyID uuid.UUID
	Role  Role
	// OrganizationID is the root of the subtree that it reaches, or empty for the whole platform.
	OrganizationID string
	// Share names the organization whose share of the server it uses. Keys that a bound key makes use their maker's,
	// or a reseller could multiply its own by its stores. It is empty for the platform's keys, and links that they made.
	Share string
	// ExpiresAt is zero for the admin token.
	ExpiresAt time.Time
	// RoutingVersion was read with the key, which spares publishing a query of its own. It is zero if it was not.
	RoutingVersion uuid.UUID
	// Unconfirmed: the key was read for an earlier request. It still holds if RoutingVersion does, since a revocation changes that.
	Unconfirmed bool
}

// System is Hookhold acting for itself.
var System = Principal{Actor: "hookhold", Role: RoleOperator}

// May reports whether the caller's role has a permission.
func (p Principal) May(permission Permission) bool {
	return slices.Contains(permissions[p.Role], permission)
}

// Need refuses a caller whose role lacks a permission.
func (p Principal) Need(permission Permission) error {
	if !p.May(permission) {
		return Refuse(CodeForbidden, "", "a key with role %s may not %s: use a key with another role", p.Role, permission)
	}
	return nil
}

// NeedPlatform refuses everyone but an operator who is not bound to an organization.
func (p Principal) NeedPlatform() error {
	if err := p.Need(MayOperate); err != nil {
		return err
	}
	if p.OrganizationID != "" {
		return Refuse(CodeForbidden, "", "this affects the whole platform: use an operator key that is not bound to an organization")
	}
	return nil
}

// Reaches reports whether the organization with this lineage lies in the caller's subtree.
func (p Principal) Reaches(lineage []string) bool {
	return p.OrganizationID == "" || slices.Contains(lineage, p.OrganizationID)
}

// Grantable lists the roles that can do nothing the caller cannot.
func (p Principal) Grantable() []Role {
	return slices.DeleteFunc(slices.Clone(Roles), func(role Role) bool {
		return slices.ContainsFunc(permissions[role], func(permission Permission) bool { return !p.May(permission) })
	})
}

// UnknownOrganization refuses a body that names an organization the caller cannot see.
// A bound key gets the same answer whether or not it exists, so that it cannot list other merchants by guessing.
func (p Principal) UnknownOrganization(field string) error {
	if p.OrganizationID != "" {
		return NotFound(field, "organization")
	}
	return Invalid(field, "no such organization: check its spelling and case, or create it with POST /v1/organizations")
}

// APIKey is a stored credential. Its token and secret are shown once, and are not here.
type APIKey struct {
	ID             uuid.UUID  `json:"keyId"`
	Name           string     `json:"name,omitempty"`
	Role           Role       `json:"role"`
	OrganizationID *string    `json:"organizationId,omitempty"`
	TokenHash      []byte     `json:"-"`
	SealedSecret   []byte     `json:"-"`
	Certificate    []byte     `json:"certificate,omitempty"`
	CreatedAt      time.Time  `json:"createdAt"`
	ExpiresAt      time.Time  `json:"expiresAt"`
	RevokedAt      *time.Time `json:"revokedAt,omitempty"`
	Share          string     `json:"-"`
}
