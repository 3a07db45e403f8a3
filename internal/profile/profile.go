// Package profile turns a notification into the signed request that a provider's merchants expect.
// It knows neither the database nor the network.
package profile

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/retry"
)

// Profile is one wire format.
type Profile struct {
	Name string
	// Render makes the request for one attempt.
	Render func(Message) (Request, error)
	// HeaderPrefixes cover the headers that Render sets, in canonical form.
	HeaderPrefixes []string
	// SuccessCodes are the answers that count as delivered. Nil is any 2xx.
	SuccessCodes []int
	// Retry is what a subscription gets unless it says otherwise.
	Retry retry.Policy
}

// All is the table of profiles. The first is the default.
var All = []*Profile{&cybersource}

// Find looks a profile up by name, in any case.
func Find(name string) (*Profile, bool) {
	i := slices.IndexFunc(All, func(p *Profile) bool { return strings.EqualFold(p.Name, name) })
	if i < 0 {
		return nil, false
	}
	return All[i], true
}

// Names lists the profiles.
func Names() []string {
	names := make([]string, len(All))
	for i, p := range All {
		names[i] = p.Name
	}
	return names
}

// Accepts reports whether an answer counts as delivered.
func (p *Profile) Accepts(statusCode int) bool {
	if p.SuccessCodes == nil {
		return statusCode/100 == 2
	}
	return slices.Contains(p.SuccessCodes, statusCode)
}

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
}

// Payload is the published bytes, or nil if they are to be left out.
func (m Message) Payload() json.RawMessage {
	if m.Target.PayloadMode == model.PayloadMetadata {
		return nil
	}
	return m.Event.Payload
}

// Request is what goes on the wire. What was signed is Body, byte for byte.
type Request struct {
	Header http.Header
	Body   []byte
}

// timeFormat is RFC 3339 to the millisecond, as the providers write it.
const timeFormat = "2006-01-02T15:04:05.000Z07:00"

func hmacSHA256(key []byte, parts ...[]byte) []byte {
	mac := hmac.New(sha256.New, key)
	for _, part := range parts {
		mac.Write(part)
	}
	return mac.Sum(nil)
}
