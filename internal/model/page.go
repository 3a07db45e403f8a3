package model

import (
	"time"

	"github.com/google/uuid"
)

// Bounds on the length of a page.
const (
	DefaultLimit = 100
	MaxLimit     = 1000
)

// PageRequest asks for one page of a list.
type PageRequest struct {
	// Limit is DefaultLimit when zero.
	Limit  int
	Cursor string
}

// Page is part of a list, newest first.
type Page[T any] struct {
	Items []T `json:"items"`
	// NextCursor is nil on the last page.
	NextCursor *string `json:"nextCursor"`
}

// LogFilter narrows a list of events, notifications or failures. A zero field narrows nothing.
type LogFilter struct {
	SubscriptionID uuid.UUID
	OrganizationID string
	EventID        uuid.UUID
	EventType      string
	RecordID       string
	// TraceID is the W3C trace in which an event was published.
	TraceID string
	// Rejected keeps to the events that were rejected.
	Rejected bool
	Status   NotificationStatus
	Cause    Cause
	// Since is included and Until is not.
	Since, Until time.Time
}
