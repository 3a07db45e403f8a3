package model

import (
	"time"

	"github.com/google/uuid"
)

// ReplayState is where a bulk replay stands.
type ReplayState string

// The states of a replay. COMPLETED means that all is back in line, not that it has all been delivered.
const (
	ReplayRunning   ReplayState = "RUNNING"
	ReplayCompleted ReplayState = "COMPLETED"
	ReplayCancelled ReplayState = "CANCELLED"
)

// Replay is a bulk replay and its progress. Its fields are those of its table, in order.
type Replay struct {
	ID             uuid.UUID   `json:"replayId"`
	SubscriptionID uuid.UUID   `json:"webhookId"`
	OrganizationID string      `json:"organizationId"`
	Since          time.Time   `json:"since"`
	Until          time.Time   `json:"until"`
	Statuses       []string    `json:"status"`
	IncludeMissed  bool        `json:"includeMissed"`
	State          ReplayState `json:"state"`
	// Total was counted at the start. Skipped are those that the subscription would no longer get.
	Total      int        `json:"total"`
	Replayed   int        `json:"replayed"`
	Skipped    int        `json:"skipped"`
	OnMisses   bool       `json:"-"`
	Place      uuid.UUID  `json:"-"`
	SteppedAt  time.Time  `json:"-"`
	NextStepAt time.Time  `json:"-"`
	Actor      string     `json:"actor"`
	CreatedAt  time.Time  `json:"createdAt"`
	FinishedAt *time.Time `json:"finishedAt,omitempty"`
}
