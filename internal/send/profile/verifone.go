package profile

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/go-jose/go-jose/v4"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/retry"
)

var verifone = Profile{
	Name:           "VERIFONE",
	Render:         renderVerifone,
	HeaderPrefixes: []string{"X-Vfi-"},
	Retry:          retry.Default(),
	UsesSigningKey: true,
}

func renderVerifone(m Message) (Request, error) {
	payload := m.Payload()
	fields := newObject(payload).
		text("eventType", m.Event.EventType).
		text("eventId", m.Event.ID.String()).
		text("eventDateTime", m.Event.EventDate.UTC().Format(timeFormat)).
		text("recordId", m.recordID()).
		text("entityUid", m.Event.OrganizationID).
		text("source", cmp.Or(m.Event.Source, m.Event.ProductID))
	if payload != nil {
		fields = fields.text("objectType", verifoneObjectType(m.Event)).text("itemId", m.recordID()).raw("content", payload)
	}
	body := fields.close()

	// Receivers canonicalize before they verify, so the body itself can stay as it was published.
	signed, err := canonical(body)
	if err != nil {
		return Request{}, err
	}
	jws, err := signRS256(m.SigningKey, unencodedPayload(), signed)
	if err != nil {
		return Request{}, err
	}
	detached, err := jws.DetachedCompactSerialize()
	if err != nil {
		return Request{}, err
	}
	return Request{Body: body, Header: http.Header{"X-Vfi-Jws": {detached}}}, nil
}

// unencodedPayload is RFC 7797: "b64" is false and critical, and the payload is signed as it stands.
func unencodedPayload() *jose.SignerOptions { return new(jose.SignerOptions).WithBase64(false) }

// verifoneObjectType falls back on the two values that the provider's receivers know.
func verifoneObjectType(event *model.Event) string {
	switch {
	case event.ObjectType != "":
		return event.ObjectType
	case strings.HasPrefix(event.EventType, "Txn"):
		return "TransactionEvent"
	default:
		return "StandardEvents"
	}
}
