package directory

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/publish/payloadschema"
	"github.com/hookhold/hookhold/internal/service/paging"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const maxEventTypes = 1000

// ProductInput is a whole product.
type ProductInput struct {
	ID         string           `json:"productId"`
	Name       string           `json:"productName"`
	EventTypes []EventTypeInput `json:"eventTypes"`
}

// EventTypeInput is an event type, or just its name.
type EventTypeInput struct {
	Name              string          `json:"eventName"`
	Description       string          `json:"description"`
	PayloadEncryption bool            `json:"payloadEncryption"`
	Schema            json.RawMessage `json:"schema"`
}

// UnmarshalScalar reads a bare name.
func (in *EventTypeInput) UnmarshalScalar(name string) error {
	in.Name = name
	return nil
}

// PutProduct creates a product, or replaces it whole.
func (s *Service) PutProduct(ctx context.Context, who model.Principal, id string, in ProductInput) (model.Product, error) {
	if err := cmp.Or(who.NeedPlatform(), checkOwnProduct(id)); err != nil {
		return model.Product{}, err
	}
	if in.ID != "" && in.ID != id {
		return model.Product{}, model.Invalid("productId", "differs from the one in the path: leave it out")
	}
	in.ID = id
	if err := s.Store.InTx(ctx, func(tx *store.Tx) error { return saveProduct(ctx, tx, in) }); err != nil {
		return model.Product{}, err
	}
	return s.GetProduct(ctx, who, id)
}

func checkOwnProduct(id string) error {
	if id == model.BuiltInProduct {
		return model.Refuse(model.CodeConflict, "productId", "is built in and cannot be changed: choose another id")
	}
	return model.CheckID("productId", id)
}

func saveProduct(ctx context.Context, tx *store.Tx, in ProductInput) error {
	if err := model.CheckLine("productName", in.Name, 255); err != nil {
		return err
	}
	if len(in.EventTypes) == 0 || len(in.EventTypes) > maxEventTypes {
		return model.Invalid("eventTypes", "must list from 1 to %d event types", maxEventTypes)
	}
	rows := make([]db.InsertEventTypesParams, len(in.EventTypes))
	for i, t := range in.EventTypes {
		err := cmp.Or(model.CheckEventType("eventName", t.Name), model.CheckText("description", t.Description, 2000))
		if err == nil && slices.ContainsFunc(in.EventTypes[:i], func(earlier EventTypeInput) bool { return earlier.Name == t.Name }) {
			err = model.Invalid("eventName", "is listed twice: remove one")
		}
		if string(t.Schema) == "null" {
			t.Schema = nil
		} else if err == nil && t.Schema != nil {
			err = payloadschema.Check(t.Schema)
		}
		if err != nil {
			return model.Within(fmt.Sprintf("eventTypes[%d]", i), err)
		}
		rows[i] = db.InsertEventTypesParams{
			ProductID: in.ID, Name: t.Name, Position: i, Description: t.Description, PayloadEncryption: t.PayloadEncryption, Schema: t.Schema,
		}
	}
	if err := tx.UpsertProduct(ctx, in.ID, cmp.Or(in.Name, in.ID)); err != nil {
		return fmt.Errorf("store a product: %w", err)
	}
	if err := tx.DeleteEventTypes(ctx, in.ID); err != nil {
		return fmt.Errorf("replace event types: %w", err)
	}
	_, err := tx.InsertEventTypes(ctx, rows)
	return err
}

// DeleteProduct removes a product to which nobody subscribes. Its events stay in the history.
func (s *Service) DeleteProduct(ctx context.Context, who model.Principal, id string) error {
	if err := cmp.Or(who.NeedPlatform(), checkOwnProduct(id)); err != nil {
		return err
	}
	return s.Store.InTx(ctx, func(tx *store.Tx) error {
		deleted, err := tx.DeleteProduct(ctx, id)
		if err != nil {
			return fmt.Errorf("delete a product: %w", err)
		}
		if deleted == 0 {
			return model.NotFound("productId", "product")
		}
		count, err := tx.CountSubscriptions(ctx, "", id)
		if err == nil && count > 0 {
			return model.Refuse(model.CodeConflict, "productId", "has %d subscriptions: change or delete them first", count)
		}
		return err
	})
}

// GetProduct reads one product.
func (s *Service) GetProduct(ctx context.Context, who model.Principal, id string) (model.Product, error) {
	all, err := s.Products(ctx, who)
	if err != nil {
		return model.Product{}, err
	}
	product, err := Catalog(all).Product("productId", id)
	if err != nil {
		return product, model.NotFound("productId", "product")
	}
	return product, nil
}

// Products is the whole catalog.
func (s *Service) Products(ctx context.Context, who model.Principal) ([]model.Product, error) {
	if err := who.Need(model.MayRead); err != nil {
		return nil, err
	}
	return ReadCatalog(ctx, s.Store.Queries)
}

// ListProducts is a page of the catalog.
func (s *Service) ListProducts(ctx context.Context, who model.Principal, page model.PageRequest) (model.Page[model.Product], error) {
	return paging.Read(page, func(p model.Product) int64 { return p.Seq }, func(before int64, _ int) ([]model.Product, error) {
		all, err := s.Products(ctx, who)
		return slices.DeleteFunc(all, func(p model.Product) bool { return p.Seq >= before }), err
	})
}

// EnabledProducts lists the products that are enabled for an organization.
func (s *Service) EnabledProducts(ctx context.Context, who model.Principal, organizationID string) ([]model.Product, error) {
	organization, err := s.GetOrganization(ctx, who, organizationID)
	if err != nil {
		return nil, err
	}
	all, err := s.Products(ctx, who)
	return slices.DeleteFunc(all, func(p model.Product) bool { return !model.ProductEnabled(organization.EnabledProducts, p.ID) }), err
}
