package delivery

import (
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

// inlinePayloadBytes is the largest payload that is read ahead. A larger one is loaded when it is sent.
const inlinePayloadBytes = 8 << 10

// notification is a waiting notification, as a lane has read it.
type notification struct {
	id uuid.UUID
	position
	event       model.Event
	payloadSize int
	orderingKey *string

	attemptCount, failures, generation int

	// dueIn is positive if it is not due yet.
	dueIn time.Duration
	// behind is the head of its ordering key, if that is another notification.
	behind uuid.UUID
	// trial: it is sent as a probe, and spends none of its retries.
	trial bool

	// rereadFrom is where its lane passed over something because this one was in flight, and must go back to afterwards.
	rereadFrom *position
}

func (n *notification) justBefore() position { return position{n.dueAt, n.seq - 1} }

func (n *notification) isBlocked() bool { return n.behind != uuid.Nil }

// holdsUp notes that another, or a later state of this one, was not taken because this one is in flight.
func (n *notification) holdsUp(other *notification) {
	if from := other.justBefore(); n.rereadFrom == nil || from.before(*n.rereadFrom) {
		n.rereadFrom = &from
	}
}

// isSameAs reports whether two reads of a notification found it unchanged.
func (n *notification) isSameAs(other *notification) bool {
	return n.dueAt.Equal(other.dueAt) && n.attemptCount == other.attemptCount && n.generation == other.generation
}
