package model

import (
	"time"

	"github.com/google/uuid"
)

// Status is where a subscription stands.
type Status string

// The statuses. A deleted subscription keeps its row for the sake of its history.
const (
	StatusActive    Status = "ACTIVE"
	StatusInactive  Status = "INACTIVE"
	StatusSuspended Status = "SUSPENDED"
	StatusDeleted   Status = "DELETED"
)

// Statuses lists the statuses that a caller can meet.
var Statuses = []Status{StatusActive, StatusInactive, StatusSuspended}

// UnmarshalText reads a status in any case.
func (s *Status) UnmarshalText(text []byte) error { return parseEnum(s, text, Statuses) }

// Reason is why a subscription has its status.
type Reason string

// The reasons.
const (
	ReasonNotActivated     Reason = "NOT_ACTIVATED"
	ReasonAwaitingProbe    Reason = "AWAITING_PROBE"
	ReasonRequested        Reason = "REQUESTED"
	ReasonProbeSucceeded   Reason = "PROBE_SUCCEEDED"
	ReasonProbesFailed     Reason = "PROBES_FAILED"
	ReasonRetriesExhausted Reason = "RETRIES_EXHAUSTED"
	ReasonGone             Reason = "ENDPOINT_GONE"
)

// Action is the kind of a history entry.
type Action string

// The actions.
const (
	ActionCreated       Action = "CREATED"
	ActionEdited        Action = "EDITED"
	ActionStatusChanged Action = "STATUS_CHANGED"
	ActionSecretRotated Action = "SECRET_ROTATED"
	ActionDeleted       Action = "DELETED"
)

// HistoryEntry is one change to a subscription.
type HistoryEntry struct {
	ID             int64     `json:"-"`
	SubscriptionID uuid.UUID `json:"webhookId"`
	ChangedAt      time.Time `json:"changedAt"`
	Actor          string    `json:"actor"`
	Action         Action    `json:"action"`
	PreviousStatus Status    `json:"previousStatus,omitempty"`
	Status         Status    `json:"status"`
	Reason         Reason    `json:"reason"`
	Detail         string    `json:"detail,omitempty"`
}
