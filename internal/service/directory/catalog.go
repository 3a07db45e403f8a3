package directory

import (
	"context"
	_ "embed" // For the example catalog.
	"fmt"
	"slices"
	"strings"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

//go:embed example_catalog.json
var exampleCatalog []byte

// Catalog is every product, newest first.
type Catalog []model.Product

// ReadCatalog reads every product with its event types.
func ReadCatalog(ctx context.Context, q *db.Queries) (Catalog, error) {
	products, err := q.ListProducts(ctx)
	if err != nil {
		return nil, fmt.Errorf("read products: %w", err)
	}
	rows, err := q.ListEventTypes(ctx)
	if err != nil {
		return nil, fmt.Errorf("read event types: %w", err)
	}
	types := map[string][]model.EventType{}
	for _, row := range rows {
		types[row.ProductID] = append(types[row.ProductID], model.EventType{
			Name: row.Name, Description: row.Description, PayloadEncryption: row.PayloadEncryption, Schema: row.Schema,
		})
	}
	return convert.Slice(products, func(row db.Product) model.Product {
		return model.Product{ID: row.ID, Name: row.Name, Seq: row.Seq, EventTypes: append([]model.EventType{}, types[row.ID]...)}
	}), nil
}

// Product finds a product, or blames the field that named it.
func (c Catalog) Product(field, id string) (model.Product, error) {
	hint := "GET /v1/products lists them"
	for _, product := range c {
		if product.ID == id {
			return product, nil
		}
		if strings.EqualFold(product.ID, id) {
			hint = "did you mean " + product.ID + "?"
		}
	}
	return model.Product{}, model.Invalid(field, "is not a product in the catalog: %s", hint)
}

// FirstMatch is the first of a product's event types that a pattern covers.
func FirstMatch(product model.Product, pattern string) (model.EventType, bool) {
	i := slices.IndexFunc(product.EventTypes, func(t model.EventType) bool { return model.MatchType(pattern, t.Name) })
	if i < 0 {
		return model.EventType{}, false
	}
	return product.EventTypes[i], true
}

// LoadExampleCatalog adds the example products, once in a database's life, so that one which is removed stays away.
func (s *Service) LoadExampleCatalog(ctx context.Context) error {
	var products []ProductInput
	if err := lenient.Decode(exampleCatalog, &products); err != nil {
		return fmt.Errorf("read the example catalog: %w", err)
	}
	return s.Store.InTx(ctx, func(tx *store.Tx) error {
		if first, err := tx.SetMarker(ctx, "example catalog"); err != nil || first == 0 {
			return err
		}
		existing, err := ReadCatalog(ctx, tx.Queries)
		if err != nil {
			return err
		}
		for _, product := range slices.Backward(products) {
			if _, missing := existing.Product("", product.ID); missing == nil {
				continue
			}
			if err := saveProduct(ctx, tx, product); err != nil {
				return err
			}
		}
		return nil
	})
}
