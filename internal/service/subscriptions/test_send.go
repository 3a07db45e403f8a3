package subscriptions

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/directory"
)

const testPayload = `{"testPayload":{"message":"This is a test from Hookhold. Your endpoint can be reached."}}`

// TestResult is a test notification and how its one attempt went.
type TestResult struct {
	Event   model.Event
	Attempt model.Attempt
}

// Test sends a signed notification of the subscription's first event type now, whatever its status.
// Nothing is stored, and the outcome changes nothing.
func (s *Service) Test(ctx context.Context, who model.Principal, id string) (TestResult, error) {
	target, err := s.target(ctx, who, id)
	if err != nil {
		return TestResult{}, err
	}
	known, err := directory.ReadCatalog(ctx, s.Store.Queries)
	if err != nil {
		return TestResult{}, err
	}
	topic := target.Products[0]
	event := model.Event{
		ID: model.NewID(), OrganizationID: target.OrganizationID, ProductID: topic.ProductID, EventType: topic.EventTypes[0],
		Payload: json.RawMessage(testPayload), EventDate: time.Now().UTC().Truncate(time.Millisecond),
	}
	// If the catalog has lost the type since, the test goes out under the name that was subscribed to.
	product, _ := known.Product("", topic.ProductID)
	if eventType, found := directory.FirstMatch(product, event.EventType); found {
		event.EventType, event.Encrypt = eventType.Name, eventType.PayloadEncryption
	}
	// The attempt has a deadline of its own, which may be longer than the request's.
	return TestResult{Event: event, Attempt: s.Sender.Test(context.WithoutCancel(ctx), target, &event)}, nil
}

// target opens a subscription for a caller who may manage it.
func (s *Service) target(ctx context.Context, who model.Principal, id string) (*model.Target, error) {
	sub, err := FindLive(ctx, s.Store, who, model.MayManage, id)
	if err != nil {
		return nil, err
	}
	keys, err := s.Store.FindOrganizationKeys(ctx, []string{sub.OrganizationID})
	if err != nil {
		return nil, fmt.Errorf("read keys: %w", err)
	}
	return s.Keyring.Target(sub, keys)
}
