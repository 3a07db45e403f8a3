package directory

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/service/paging"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// maxDepth bounds the lineage that every event carries.
const maxDepth = 32

// OrganizationInput creates or changes an organization.
type OrganizationInput struct {
	ID       string                         `json:"organizationId"`
	ParentID lenient.Optional[string]       `json:"parentId"`
	Name     lenient.Optional[string]       `json:"name"`
	Products lenient.Optional[lenient.List] `json:"products"`

	EnabledProducts lenient.Ignored `json:"enabledProducts"`
	Lineage         lenient.Ignored `json:"lineage"`
	CreatedAt       lenient.Ignored `json:"createdAt"`
}

// CreateOrganization adds a node to the tree.
func (s *Service) CreateOrganization(ctx context.Context, who model.Principal, in OrganizationInput) (created model.Organization, err error) {
	if err := cmp.Or(who.Need(model.MayOperate), model.CheckID("organizationId", in.ID)); err != nil {
		return created, err
	}
	err = s.Store.InTx(ctx, func(tx *store.Tx) error {
		if err := tx.LockTree(ctx); err != nil {
			return err
		}
		inserted, err := tx.InsertOrganization(ctx, in.ID)
		if err != nil {
			return fmt.Errorf("insert an organization: %w", err)
		}
		if inserted == 0 {
			return model.Refuse(model.CodeConflict, "organizationId", "is taken: choose another, or change this one with PATCH")
		}
		created, err = saveOrganization(ctx, tx, who, model.Organization{ID: in.ID}, in)
		return err
	})
	return created, err
}

// UpdateOrganization changes what the input names. A new parent moves the whole subtree.
func (s *Service) UpdateOrganization(ctx context.Context, who model.Principal, id string, in OrganizationInput) (updated model.Organization, err error) {
	if err := who.Need(model.MayOperate); err != nil {
		return updated, err
	}
	err = s.Store.InTx(ctx, func(tx *store.Tx) error {
		if err := tx.LockTree(ctx); err != nil {
			return err
		}
		current, err := Reach(ctx, tx.Queries, who, id, model.NotFound("organizationId", "organization"))
		if err != nil {
			return err
		}
		if in.ID != "" && in.ID != id {
			return model.Invalid("organizationId", "cannot be changed: leave it out")
		}
		updated, err = saveOrganization(ctx, tx, who, current, in)
		return err
	})
	return updated, err
}

func saveOrganization(ctx context.Context, tx *store.Tx, who model.Principal, current model.Organization, in OrganizationInput) (model.Organization, error) {
	name, parentID, products := current.Name, convert.OrZero(current.ParentID), lenient.List(current.Products)
	in.Name.Apply(&name)
	in.ParentID.Apply(&parentID)
	in.Products.Apply(&products)
	if in.Products.Given() && products == nil {
		products = lenient.List{}
	}
	if err := model.CheckLine("name", name, 255); err != nil {
		return current, err
	}
	isNew := current.Lineage == nil
	if isNew || parentID != convert.OrZero(current.ParentID) {
		if err := checkParent(ctx, tx, who, current.ID, parentID); err != nil {
			return current, err
		}
	}
	if !slices.Equal(products, current.Products) || (products == nil) != (current.Products == nil) {
		if err := checkEnabling(ctx, tx, who, current.ID, products); err != nil {
			return current, err
		}
	}

	if err := tx.UpdateOrganization(ctx, db.UpdateOrganizationParams{ID: current.ID, ParentID: convert.OrNil(parentID), Name: name, Products: convert.Distinct(products)}); err != nil {
		return current, fmt.Errorf("update an organization: %w", err)
	}
	depth, err := tx.DeriveSubtree(ctx, current.ID)
	if err != nil {
		return current, fmt.Errorf("update a subtree: %w", err)
	}
	if depth > maxDepth {
		return current, model.Invalid("parentId", "would make the tree more than %d levels deep: choose a parent nearer the root", maxDepth)
	}
	if !isNew && parentID != convert.OrZero(current.ParentID) {
		if err := tx.EndGrantsOutOfReach(ctx); err != nil {
			return current, fmt.Errorf("end grants: %w", err)
		}
	}
	row, err := tx.GetOrganization(ctx, current.ID)
	return model.Organization(row), err
}

func checkParent(ctx context.Context, tx *store.Tx, who model.Principal, id, parentID string) error {
	if parentID == "" {
		if who.OrganizationID != "" {
			return model.Refuse(model.CodeForbidden, "parentId", "is required: your key reaches only what lies below %s", who.OrganizationID)
		}
		return nil
	}
	parent, err := Named(ctx, tx.Queries, who, "parentId", parentID)
	if err == nil && slices.Contains(parent.Lineage, id) {
		return model.Invalid("parentId", "would make a cycle: choose a parent that is not %s or below it", id)
	}
	return err
}

// checkEnabling refuses products that do not exist, or that the caller's own organization lacks.
func checkEnabling(ctx context.Context, tx *store.Tx, who model.Principal, id string, products []string) error {
	var own model.Organization
	if id == who.OrganizationID {
		return model.Refuse(model.CodeForbidden, "products", "of your key's own organization can be changed only from above it")
	}
	if who.OrganizationID != "" {
		var err error
		if own, err = Named(ctx, tx.Queries, who, "organizationId", who.OrganizationID); err != nil {
			return err
		}
	}
	known, err := ReadCatalog(ctx, tx.Queries)
	if err != nil {
		return err
	}
	for i, productID := range products {
		field := fmt.Sprintf("products[%d]", i)
		if _, err := known.Product(field, productID); err != nil {
			return err
		}
		if !model.ProductEnabled(own.EnabledProducts, productID) {
			return model.Refuse(model.CodeForbidden, field, "is not enabled for %s, so your key cannot enable it", own.ID)
		}
	}
	return nil
}

// GetOrganization reads one organization.
func (s *Service) GetOrganization(ctx context.Context, who model.Principal, id string) (model.Organization, error) {
	if err := who.Need(model.MayRead); err != nil {
		return model.Organization{}, err
	}
	return Reach(ctx, s.Store.Queries, who, id, model.NotFound("organizationId", "organization"))
}

// OrganizationFilter narrows a list of organizations. Search looks in ids and names.
type OrganizationFilter struct{ ParentID, Search string }

// ListOrganizations lists the caller's subtree.
func (s *Service) ListOrganizations(ctx context.Context, who model.Principal, filter OrganizationFilter, page model.PageRequest) (model.Page[model.Organization], error) {
	if err := who.Need(model.MayRead); err != nil {
		return model.Page[model.Organization]{}, err
	}
	return paging.Read(page, func(o model.Organization) int64 { return o.Seq }, func(before int64, limit int) ([]model.Organization, error) {
		if err := CheckFilter(ctx, s.Store.Queries, who, "parentId", filter.ParentID); err != nil {
			return nil, err
		}
		rows, err := s.Store.ListOrganizations(ctx, db.ListOrganizationsParams{
			Before: before, Max: limit, Within: who.OrganizationID, ParentID: filter.ParentID, Search: filter.Search,
		})
		return convert.Slice(rows, func(row db.Organization) model.Organization { return model.Organization(row) }), err
	})
}

// OrganizationsByID reads many organizations at once. Those that the caller cannot see are left out.
func (s *Service) OrganizationsByID(ctx context.Context, who model.Principal, ids []string) ([]model.Organization, error) {
	if err := who.Need(model.MayRead); err != nil {
		return nil, err
	}
	rows, err := s.Store.GetOrganizations(ctx, ids)
	if err != nil {
		return nil, fmt.Errorf("read organizations: %w", err)
	}
	rows = slices.DeleteFunc(rows, func(row db.Organization) bool { return !who.Reaches(row.Lineage) })
	return convert.Slice(rows, func(row db.Organization) model.Organization { return model.Organization(row) }), nil
}
