package subscriptions

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/store"
)

// TopicInput is the event types wanted of one product.
type TopicInput struct {
	ProductID  string       `json:"productId"`
	EventTypes lenient.List `json:"eventTypes"`
}

// applyTopics takes the products and event types, as a list or as the provider's older flat pair.
func (s *Service) applyTopics(ctx context.Context, tx *store.Tx, d *draft, in Input) error {
	shown := d.Products
	if d.isNew {
		shown = d.copied
	}
	topics, flat, err := in.topics(shown)
	switch {
	case err != nil:
		return err
	case len(topics) == 0:
		return model.Invalid("products", `is required: list at least one {"productId", "eventTypes"}`)
	case reflect.DeepEqual(topics, d.Products):
		// The catalog may have lost a type since, and that must not stand in the way of other changes.
		return nil
	}
	known, err := directory.ReadCatalog(ctx, tx.Queries)
	if err != nil {
		return err
	}
	var merged model.Topics
	for i, topic := range topics {
		if err := cmp.Or(checkTopic(known, topic), s.checkRoom(ctx, tx, d, topic.ProductID)); err != nil {
			if flat && i == 0 {
				return err
			}
			return model.Within(fmt.Sprintf("products[%d]", i), err)
		}
		at := slices.IndexFunc(merged, func(earlier model.Topic) bool { return earlier.ProductID == topic.ProductID })
		if at < 0 {
			at, merged = len(merged), append(merged, model.Topic{ProductID: topic.ProductID})
		}
		for _, pattern := range topic.EventTypes {
			if !slices.Contains(merged[at].EventTypes, pattern) {
				merged[at].EventTypes = append(merged[at].EventTypes, pattern)
			}
		}
	}
	d.Products = merged
	return nil
}

// topics works out what is wanted, and whether the first of it came from the flat pair.
// A reply carries both forms, so when one is sent back with one form edited, the edited one counts.
func (in Input) topics(current model.Topics) (topics model.Topics, flat bool, err error) {
	topics = current
	if in.Products.Set {
		topics = convert.Slice(in.Products.Value, func(t TopicInput) model.Topic { return model.Topic{ProductID: t.ProductID, EventTypes: t.EventTypes} })
	}
	if in.ProductID == "" && !in.EventTypes.Set {
		return topics, false, nil
	}
	first := func(topics model.Topics) model.Topic { return append(slices.Clone(topics), model.Topic{})[0] }
	pair := model.Topic{ProductID: cmp.Or(in.ProductID, first(topics).ProductID), EventTypes: first(topics).EventTypes}
	if in.EventTypes.Set {
		pair.EventTypes = in.EventTypes.Value
	}
	switch {
	case !in.Products.Set && in.ProductID != "" || len(topics) == 0:
		return model.Topics{pair}, true, nil
	case reflect.DeepEqual(topics, current):
		return slices.Concat(model.Topics{pair}, current[1:]), true, nil
	case reflect.DeepEqual(pair, first(topics)) || reflect.DeepEqual(pair, first(current)):
		return topics, false, nil
	}
	return nil, false, model.Invalid("products", "disagrees with productId and eventTypes: give only one of the two forms")
}

func checkTopic(known directory.Catalog, topic model.Topic) error {
	if topic.ProductID == "" {
		return model.Invalid("productId", "is required: GET /v1/products lists them")
	}
	product, err := known.Product("productId", topic.ProductID)
	if err != nil {
		return err
	}
	if len(topic.EventTypes) == 0 {
		return model.Invalid("eventTypes", `is required: list the types wanted, or "*" for all`)
	}
	for i, pattern := range topic.EventTypes {
		if _, found := directory.FirstMatch(product, pattern); found {
			continue
		}
		hint := fmt.Sprintf(`GET /v1/products/%s lists them, and a pattern is "*" or ends in ".*"`, product.ID)
		for _, t := range product.EventTypes {
			if strings.EqualFold(t.Name, pattern) {
				hint = "did you mean " + t.Name + "?"
			}
		}
		return model.Invalid(fmt.Sprintf("eventTypes[%d]", i), "matches no event type of %s: %s", product.ID, hint)
	}
	return nil
}

// checkRoom counts under the organization's lock, so that two requests cannot both take the last place.
func (s *Service) checkRoom(ctx context.Context, tx *store.Tx, d *draft, productID string) error {
	if slices.ContainsFunc(d.Products, func(t model.Topic) bool { return t.ProductID == productID }) {
		return nil
	}
	count, err := tx.CountSubscriptions(ctx, d.OrganizationID, productID)
	if limit := s.MaxPerProduct; err == nil && count >= limit {
		return model.Refuse(model.CodeConflict, "productId", "already has %d subscriptions in %s, which is the limit: delete one first", limit, d.OrganizationID)
	}
	return err
}
