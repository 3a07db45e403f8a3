package model

import (
	"time"

	"github.com/google/uuid"
)

// Span is how far back an overview's chart looks.
type Span string

// The spans.
const (
	SpanHour Span = "1h"
	SpanDay  Span = "24h"
	SpanWeek Span = "7d"
)

// Spans lists every span.
var Spans = []Span{SpanHour, SpanDay, SpanWeek}

// UnmarshalText reads a span.
func (s *Span) UnmarshalText(text []byte) error { return parseEnum(s, text, Spans) }

// Count is a number that was counted only so far.
type Count struct {
	N int
	// More: there are more than N.
	More bool
}

// CountUpTo makes a Count from one that was allowed to go one past the limit.
func CountUpTo(counted, limit int) Count { return Count{N: min(counted, limit), More: counted > limit} }

// Backlog is the notifications that wait.
type Backlog struct {
	Count
	// OldestAge is zero if there are none.
	OldestAge time.Duration
}

// Standing is how a subtree stands now.
type Standing struct {
	// Waiting is for active subscriptions, and Held for the others.
	Waiting, Held Backlog
	Subscriptions map[Status]int
}

// Gauges is how the whole platform stands, counted in full.
type Gauges struct {
	Standing
	// QueueDelay is how long work has been due with no worker on it.
	QueueDelay time.Duration
}

// Overview is a subtree at a glance.
type Overview struct {
	Standing
	// Activity has a bucket for every Step of the span, oldest first. The last is still filling.
	Activity []Bucket
	Step     time.Duration
	// Troubled is the worst first.
	Troubled []Trouble
}

// Bucket counts the attempts of one step of a chart.
type Bucket struct {
	Start             time.Time
	Delivered, Failed int64
}

// Trouble is an endpoint that is down or failing.
type Trouble struct {
	Subscription Subscription
	Waiting      Count
	// AcceptedAt is nil if it has never accepted a notification.
	AcceptedAt *time.Time
	// LastFailure is nil if only its probes have failed.
	LastFailure *Attempt
}

// CauseCount is a line of the failure log's summary.
type CauseCount struct {
	Cause Cause
	Count
}

// Found is what a piece of text turned out to name.
type Found struct {
	// Events have no payloads.
	Events       []Event
	Notification *Notification
	Subscription *Subscription
}

// Verdict is why a subscription did or did not get an event.
type Verdict string

// The verdicts, in the order that they are tried.
const (
	VerdictNotified     Verdict = "NOTIFIED"
	VerdictRejected     Verdict = "REJECTED"
	VerdictInactive     Verdict = "INACTIVE"
	VerdictCreatedLater Verdict = "CREATED_LATER"
	VerdictScope        Verdict = "SCOPE"
	VerdictType         Verdict = "TYPE"
	VerdictProduct      Verdict = "PRODUCT_DISABLED"
	VerdictFilter       Verdict = "FILTER"
	VerdictChanged      Verdict = "CHANGED"
)

// Explanation tells who got an event, and why the others did not.
type Explanation struct {
	EventID uuid.UUID `json:"eventId"`
	Items   []Outcome `json:"items"`
	// Complete is false if there are more subscriptions than were looked at.
	Complete bool `json:"complete"`
}

// Outcome is one subscription's part in an Explanation.
type Outcome struct {
	SubscriptionID uuid.UUID `json:"webhookId"`
	Name           string    `json:"name"`
	OrganizationID string    `json:"organizationId"`
	Verdict        Verdict   `json:"verdict"`
	// Detail is a sentence for people.
	Detail         string             `json:"detail"`
	NotificationID *uuid.UUID         `json:"notificationId,omitempty"`
	Status         NotificationStatus `json:"status,omitempty"`
}
