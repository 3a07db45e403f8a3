package profile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

// ErrUnrepresentable is wrapped by errors that are permanent: the profile cannot encode this event, so a retry would fail too.
var ErrUnrepresentable = errors.New("the subscription's profile cannot carry this event")

// Message is one attempt at one notification.
type Message struct {
	Target *model.Target
	Event  *model.Event
	// NotificationID is the same on every attempt, and AttemptID is new on each.
	NotificationID uuid.UUID
	AttemptID      uuid.UUID
	// RetryNumber counts the attempts before this one.
	RetryNumber int
	Now         time.Time
	// DatabaseAhead is what to add to Now before comparing it with a stored time.
	DatabaseAhead time.Duration
	// SigningKey is needed only if the profile UsesSigningKey.
	SigningKey model.SigningKey
}

// Payload is the published bytes, or nil if they are to be left out.
func (m Message) Payload() json.RawMessage {
	if m.Target.PayloadMode == model.PayloadMetadata {
		return nil
	}
	return m.Event.Payload
}

// recordID names what the event is about. Receivers expect a value, so the event's own id stands in for none.
func (m Message) recordID() string { return cmp.Or(m.Event.RecordID, m.Event.ID.String()) }

// Request is what goes on the wire. What was signed is Body, byte for byte.
type Request struct {
	Header http.Header
	Body   []byte
}

// Request makes the request for one attempt. An error's text goes into the failure log, so it never quotes the payload.
func (p *Profile) Request(m Message) (Request, error) {
	switch {
	case m.Event.Encrypt && !p.Encrypts && m.Payload() != nil:
		return Request{}, fmt.Errorf("%w: its type needs payload encryption, and %s has no encrypted form: "+
			"set profile to %s or payloadMode to METADATA, then replay", ErrUnrepresentable, p.Name, cybersource.Name)
	// HMAC accepts an empty key, and anyone could forge the resulting signature.
	case p.UsesOrganizationKey && len(m.Target.Keys[model.KeySignature].Material) == 0:
		return Request{}, errors.New("the organization has no signature key: make one with POST /kms/egress/v2/keys-sym")
	case p.NewSecret != nil && m.Target.Secrets.Secret == "":
		return Request{}, errors.New("the subscription has no secret: " + rotateSecret)
	case p.UsesSigningKey && m.SigningKey.Private == nil:
		return Request{}, errors.New("the platform's signing key is not loaded: see the worker's log")
	}
	return p.Render(m)
}

const rotateSecret = "make one with POST /notification-subscriptions/v2/webhooks/{id}/secret/rotate"
