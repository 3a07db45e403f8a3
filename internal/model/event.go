package model

import (
	"cmp"
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/lenient"
)

// Limits on what is published.
const (
	MaxPayloadBytes = 1 << 20
	MaxBatchEvents  = 1000
	MaxBatchBytes   = 16 << 20
	maxLabelChars   = 255
)

// NewEvent is what a publisher sends.
type NewEvent struct {
	OrganizationID string          `json:"organizationId"`
	ProductID      string          `json:"productId"`
	EventType      string          `json:"eventType"`
	Payload        json.RawMessage `json:"payload"`
	EventDate      time.Time       `json:"eventDate"`
	IdempotencyKey string          `json:"idempotencyKey"`
	OrderingKey    string          `json:"orderingKey"`
	RecordID       string          `json:"recordId"`
	ObjectType     string          `json:"objectType"`
	SubType        string          `json:"subType"`
	Source         string          `json:"source"`

	EventID       lenient.Ignored `json:"eventId"`
	CreatedAt     lenient.Ignored `json:"createdAt"`
	Traceparent   lenient.Ignored `json:"traceparent"`
	Notifications lenient.Ignored `json:"notifications"`
	Rejection     lenient.Ignored `json:"rejection"`
}

// Check judges all that can be judged without the database.
func (e *NewEvent) Check() error {
	switch {
	case e.OrganizationID == "":
		return Invalid("organizationId", "is required: name the organization in which the event happened")
	case e.EventType == "":
		return Invalid("eventType", "is required: GET /v1/products lists the types")
	case len(e.Payload) == 0 || string(e.Payload) == "null":
		return Invalid("payload", "is required: send {} if the event has no data")
	case len(e.Payload) > MaxPayloadBytes:
		return Refuse(CodeTooLarge, "payload", "is larger than 1 MiB: send a reference to the data instead")
	}
	return cmp.Or(
		CheckLine("organizationId", e.OrganizationID, maxLabelChars),
		CheckLine("productId", e.ProductID, maxLabelChars),
		CheckLine("eventType", e.EventType, maxLabelChars),
		CheckText("idempotencyKey", e.IdempotencyKey, maxLabelChars),
		CheckText("orderingKey", e.OrderingKey, maxLabelChars),
		CheckText("recordId", e.RecordID, maxLabelChars),
		CheckText("objectType", e.ObjectType, maxLabelChars),
		CheckText("subType", e.SubType, maxLabelChars),
		CheckText("source", e.Source, maxLabelChars),
	)
}

// Receipt says that an event is committed.
type Receipt struct {
	EventID       uuid.UUID `json:"eventId"`
	Notifications int       `json:"notifications"`
}

// Event is something that happened in an organization. Its fields are those of its table, in order.
type Event struct {
	ID             uuid.UUID `json:"eventId"`
	OrganizationID string    `json:"organizationId"`
	ProductID      string    `json:"productId"`
	EventType      string    `json:"eventType"`
	// Payload is nil in lists, and once erased.
	Payload           json.RawMessage `json:"payload,omitempty"`
	Encrypt           bool            `json:"-"`
	EventDate         time.Time       `json:"eventDate"`
	CreatedAt         time.Time       `json:"createdAt"`
	Lineage           []string        `json:"-"`
	IdempotencyKey    string          `json:"idempotencyKey,omitempty"`
	ContentHash       []byte          `json:"-"`
	OrderingKey       string          `json:"orderingKey,omitempty"`
	RecordID          string          `json:"recordId,omitempty"`
	ObjectType        string          `json:"objectType,omitempty"`
	SubType           string          `json:"subType,omitempty"`
	Source            string          `json:"source,omitempty"`
	Traceparent       string          `json:"traceparent,omitempty"`
	NotificationCount int             `json:"notifications"`
	// Rejection says why an event published in SQL was sent to nobody.
	Rejection string `json:"rejection,omitempty"`
}
