package model

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/google/uuid"
)

// NotificationStatus is where a notification stands.
type NotificationStatus string

// The statuses of a notification. The last three are final.
const (
	Pending   NotificationStatus = "PENDING"
	Retrying  NotificationStatus = "RETRYING"
	Held      NotificationStatus = "HELD"
	Delivered NotificationStatus = "DELIVERED"
	Failed    NotificationStatus = "FAILED"
	Cancelled NotificationStatus = "CANCELLED"
)

// NotificationStatuses lists every status of a notification.
var NotificationStatuses = []NotificationStatus{Pending, Retrying, Held, Delivered, Failed, Cancelled}

// UnmarshalText reads a status in any case.
func (s *NotificationStatus) UnmarshalText(text []byte) error {
	return parseEnum(s, text, NotificationStatuses)
}

// Notification is one event for one subscription.
type Notification struct {
	ID             uuid.UUID          `json:"notificationId"`
	EventID        uuid.UUID          `json:"eventId"`
	SubscriptionID uuid.UUID          `json:"webhookId"`
	OrganizationID string             `json:"organizationId"`
	ProductID      string             `json:"productId"`
	EventType      string             `json:"eventType"`
	Status         NotificationStatus `json:"status"`
	AttemptCount   int                `json:"attemptCount"`
	NextAttemptAt  *time.Time         `json:"nextAttemptAt"`
	CreatedAt      time.Time          `json:"createdAt"`
	FinishedAt     *time.Time         `json:"finishedAt,omitempty"`
}

// NotificationDetail is a notification with what it carries and how each try went, oldest first.
type NotificationDetail struct {
	Notification
	Payload  json.RawMessage `json:"payload,omitempty"`
	Attempts []Attempt       `json:"attempts"`
}

// Attempt is one try. Its fields are those of its table, in order.
type Attempt struct {
	ID             uuid.UUID `json:"transactionTraceId"`
	NotificationID uuid.UUID `json:"notificationId"`
	SubscriptionID uuid.UUID `json:"webhookId"`
	RetryNumber    int       `json:"retryNumber"`
	// Cause is empty when the attempt succeeded.
	Cause  Cause  `json:"cause,omitempty"`
	Detail string `json:"detail,omitempty"`
	// Request is the request line and headers, with secrets masked.
	Request      string       `json:"request,omitempty"`
	StatusCode   int          `json:"statusCode,omitempty"`
	ResponseBody ResponseBody `json:"responseBody"`
	DurationMs   int          `json:"durationMs"`
	AttemptedAt  time.Time    `json:"attemptedAt"`
}

// Succeeded reports whether the destination accepted the notification.
func (a Attempt) Succeeded() bool { return a.Cause == "" }

// Summary says in a few words how the attempt went.
func (a Attempt) Summary() string {
	if a.Cause == CauseHTTPStatus || a.Succeeded() && a.StatusCode != 0 {
		return fmt.Sprintf("answered %d", a.StatusCode)
	}
	if a.Succeeded() {
		return "accepted"
	}
	return string(a.Cause) + ": " + a.Detail
}

// ResponseBody is the start of what an endpoint answered, which may be any bytes.
type ResponseBody []byte

func (b ResponseBody) String() string { return Readable(b) }

// MarshalText shows the body as text.
func (b ResponseBody) MarshalText() ([]byte, error) { return []byte(b.String()), nil }

// Failure is a line of the failure log: a failed attempt, with what it was for.
type Failure struct {
	Attempt
	EventID        uuid.UUID `json:"eventId"`
	OrganizationID string    `json:"organizationId"`
	EventType      string    `json:"eventType"`
	// Status is the notification's, now.
	Status NotificationStatus `json:"status"`
}
