package subscriptions

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

// formsDiffer reports whether a body has both forms of products, and they say different things.
// Only the subscription as it was shown can then tell which of them was edited.
func (in Input) formsDiffer() bool {
	if len(in.Products.Value) == 0 {
		return false
	}
	first := in.Products.Value[0]
	return in.ProductID != "" && in.ProductID != first.ProductID || in.EventTypes.Set && !slices.Equal(in.EventTypes.Value, first.EventTypes)
}

// checkFresh refuses forms that differ if the products have changed since the body was read. The form that was
// left alone would pass for the edited one, so a request that is sent twice would undo itself.
func (in Input) checkFresh(ctx context.Context, q *db.Queries, id uuid.UUID) error {
	// A time that cannot be read did not come from us, and is ignored like any read-only field.
	readAt, _ := lenient.ParseTime(in.UpdatedOn)
	if readAt.IsZero() || !in.formsDiffer() {
		return nil
	}
	changed, err := q.WasEditedSince(ctx, id, readAt, "products")
	if err != nil {
		return fmt.Errorf("read a history: %w", err)
	}
	if changed {
		return model.Refuse(model.CodeConflict, "products",
			"has changed since this body was read, and disagrees with productId and eventTypes: read it again, or give only one of the two forms")
	}
	return nil
}

// copiedTopics finds what was shown, for a reply that is posted as a new subscription with one form edited.
func (s *Service) copiedTopics(ctx context.Context, who model.Principal, in Input) (model.Topics, error) {
	if !in.formsDiffer() {
		return nil, nil
	}
	original, err := Find(ctx, s.Store, who, model.MayManage, in.WebhookID.Value)
	if _, missing := errors.AsType[*model.Error](err); missing {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return original.Products, in.checkFresh(ctx, s.Store.Queries, original.ID)
}
