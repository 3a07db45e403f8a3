package publish

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/expr"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/publish/payloadschema"
	"github.com/hookhold/hookhold/internal/store/db"
)

// routedEvent is an event with the subscriptions that get it.
type routedEvent struct {
	model.Event
	listeners []*db.GetListenersRow
	// missedBy lists the subscriptions that match but are inactive. A replay can send them the event later.
	missedBy     []uuid.UUID
	filterErrors []filterError
	// refusalIfNew is set if the event is acceptable only as a repeat. It is returned if the original has been purged
	// by the time of the commit.
	refusalIfNew error
}

type filterError struct {
	subscriptionID uuid.UUID
	reason         string
}

func (t routeTable) newEvent(given model.NewEvent, id uuid.UUID, now time.Time, traceparent string) *routedEvent {
	return &routedEvent{Event: model.Event{
		ID: id, CreatedAt: now, Traceparent: traceparent, OrganizationID: given.OrganizationID, Lineage: t.organizations[given.OrganizationID].lineage,
		ProductID: given.ProductID, EventType: given.EventType, Payload: given.Payload, EventDate: cmp.Or(given.EventDate, now),
		IdempotencyKey: given.IdempotencyKey, OrderingKey: given.OrderingKey,
		RecordID: given.RecordID, ObjectType: given.ObjectType, SubType: given.SubType, Source: given.Source,
	}}
}

// reject marks an event to be stored and shown with the reason, but sent to nobody.
func (e *routedEvent) reject(why error) {
	e.Rejection, e.ContentHash, e.listeners, e.missedBy, e.filterErrors = why.Error(), nil, nil, nil, nil
}

// route validates an event against the catalog, and finds the subscriptions that get it.
func (t routeTable) route(event *routedEvent, given model.NewEvent) error {
	eventType, err := t.eventType(given.ProductID, given.EventType)
	if err != nil {
		return err
	}
	event.ProductID, event.Encrypt = eventType.ProductID, eventType.PayloadEncryption
	if eventType.Schema != nil {
		if err := payloadschema.Validate(eventType.Schema, event.Payload); err != nil {
			return err
		}
	}
	if event.IdempotencyKey != "" {
		event.ContentHash = contentHash(event.ProductID, given)
	}
	var input expr.Event
	for _, listener := range t.organizations[event.OrganizationID].listeners {
		switch {
		case !model.ProductEnabled(listener.EnabledProducts, event.ProductID) || !listener.Products.Match(event.ProductID, event.EventType):
		case listener.Inactive:
			// Its filter is evaluated only if the event is replayed.
			event.missedBy = append(event.missedBy, listener.ID)
		case listener.Filter == "":
			event.listeners = append(event.listeners, listener)
		default:
			if input.IsZero() {
				input = expr.NewEvent(event.OrganizationID, event.EventType, event.Payload)
			}
			if matched, err := input.Match(listener.Filter); err != nil {
				event.filterErrors = append(event.filterErrors, filterError{listener.ID, model.Readable([]byte(err.Error()))})
			} else if matched {
				event.listeners = append(event.listeners, listener)
			}
		}
	}
	return nil
}

func (t routeTable) eventType(productID, name string) (db.EventType, error) {
	found := t.types[name]
	// A user's product may share a type name, such as "key.expiring", with the built-in product.
	// The built-in type matches only when its product is named.
	if i := slices.IndexFunc(found, func(e db.EventType) bool { return e.ProductID == model.BuiltInProduct }); i >= 0 && productID != model.BuiltInProduct {
		if found = slices.Concat(found[:i], found[i+1:]); len(found) == 0 {
			return db.EventType{}, errBuiltIn("eventType")
		}
	}
	var products []string
	for _, eventType := range found {
		if eventType.ProductID == productID || productID == "" && len(found) == 1 {
			return eventType, nil
		}
		products = append(products, eventType.ProductID)
	}
	switch {
	case len(found) == 0:
		return db.EventType{}, model.Invalid("eventType", "is not in the catalog: check it against GET /v1/products, or add it with PUT /v1/products/{productId}")
	case productID == "":
		return db.EventType{}, model.Invalid("productId", "is required, because several products have this event type: name one of %s", strings.Join(products, ", "))
	default:
		return db.EventType{}, model.Invalid("productId", "does not have this event type: use %s", strings.Join(products, " or "))
	}
}

func errBuiltIn(field string) error {
	return model.Invalid(field, "is built in, and only Hookhold publishes it: use one of your own")
}
