package api

import (
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
	"github.com/hookhold/hookhold/retry"
)

// subscriptionBody is a subscription in the provider's shape, with our fields beside. It can be sent back as it is.
type subscriptionBody struct {
	WebhookID      uuid.UUID    `json:"webhookId"`
	OrganizationID string       `json:"organizationId"`
	Name           string       `json:"name"`
	Description    string       `json:"description"`
	Status         model.Status `json:"status"`
	StatusReason   model.Reason `json:"statusReason"`

	Products          model.Topics      `json:"products"`
	ProductID         string            `json:"productId"`
	EventTypes        []string          `json:"eventTypes"`
	NotificationScope model.Scope       `json:"notificationScope"`
	ScopeData         []string          `json:"scopeData"`
	Filter            string            `json:"filter,omitempty"`
	FilterErrors      *filterErrorsBody `json:"filterErrors,omitempty"`

	WebhookURL     string            `json:"webhookUrl,omitempty"`
	HealthCheckURL string            `json:"healthCheckUrl,omitempty"`
	Email          string            `json:"email,omitempty"`
	Headers        map[string]string `json:"headers,omitempty"`
	SecurityPolicy securityBody      `json:"securityPolicy"`
	Profile        string            `json:"profile"`
	PayloadMode    model.PayloadMode `json:"payloadMode"`

	RetryPolicy    retry.Policy `json:"retryPolicy"`
	MaxConcurrency int          `json:"maxConcurrency"`
	RateLimit      float64      `json:"rateLimit,omitempty"`
	Ordered        bool         `json:"ordered"`

	CreatedOn time.Time `json:"createdOn"`
	UpdatedOn time.Time `json:"updatedOn"`
}

type filterErrorsBody struct {
	Count       int64      `json:"count"`
	LastError   string     `json:"lastError"`
	LastEventID *uuid.UUID `json:"lastEventId"`
}

type securityBody struct {
	model.SecurityPolicy
	DigitalSignatureEnabled string `json:"digitalSignatureEnabled"`
}

func newSubscriptionBody(sub model.Subscription) subscriptionBody {
	body := subscriptionBody{
		WebhookID: sub.ID, OrganizationID: sub.OrganizationID, Name: sub.Name, Description: sub.Description,
		Status: sub.Status, StatusReason: sub.StatusReason,
		Products: sub.Products, ProductID: sub.Products[0].ProductID, EventTypes: sub.Products[0].EventTypes,
		NotificationScope: sub.Scope, ScopeData: sub.ScopeData, Filter: sub.Filter,
		WebhookURL: sub.WebhookURL, HealthCheckURL: sub.HealthCheckURL, Email: sub.Email, Headers: map[string]string{},
		SecurityPolicy: securityBody{sub.SecurityPolicy, "yes"}, Profile: sub.Profile, PayloadMode: sub.PayloadMode,
		RetryPolicy: sub.RetryPolicy, MaxConcurrency: sub.MaxConcurrency, RateLimit: sub.RateLimit, Ordered: sub.Ordered,
		CreatedOn: sub.CreatedAt.Truncate(time.Millisecond), UpdatedOn: sub.UpdatedAt.Truncate(time.Millisecond),
	}
	if sub.FilterErrors > 0 {
		body.FilterErrors = &filterErrorsBody{sub.FilterErrors, sub.FilterError, sub.FilterErrorOn}
	}
	for _, name := range sub.HeaderNames {
		body.Headers[name] = model.Mask
	}
	return body
}

// testBody is the provider's reply to a test, with our attempt beside.
type testBody struct {
	EventDate      time.Time       `json:"eventDate"`
	EventType      string          `json:"eventType"`
	OrganizationID string          `json:"organizationId"`
	Payloads       json.RawMessage `json:"payloads"`
	ProductID      string          `json:"productId"`
	RequestType    string          `json:"requestType"`
	// RetryNumber is a string here, though a number in notifications, because the provider has it so.
	RetryNumber        string        `json:"retryNumber"`
	TransactionTraceID uuid.UUID     `json:"transactionTraceId"`
	WebhookID          uuid.UUID     `json:"webhookId"`
	Attempt            model.Attempt `json:"attempt"`
}

func newTestBody(test subscriptions.TestResult) testBody {
	return testBody{
		EventDate: test.Event.EventDate, EventType: test.Event.EventType, OrganizationID: test.Event.OrganizationID,
		Payloads: test.Event.Payload, ProductID: test.Event.ProductID, RequestType: "NEW", RetryNumber: "0",
		TransactionTraceID: test.Attempt.ID, WebhookID: test.Attempt.SubscriptionID, Attempt: test.Attempt,
	}
}
