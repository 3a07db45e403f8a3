package mail

import (
	"bytes"
	"fmt"
	"strings"
	"time"
	"unicode"

	"github.com/google/uuid"
	gomail "github.com/wneessen/go-mail"

	"github.com/hookhold/hookhold/internal/model"
)

// Message is one attempt at one notification.
type Message struct {
	To             string
	NotificationID uuid.UUID
	Event          *model.Event
	// Payload is left out when nil.
	Payload []byte
	Now     time.Time
}

// compose writes the message as it goes to the server.
func (m *Mailer) compose(message Message) ([]byte, error) {
	// Base64, because quoted-printable would rewrite the payload's line endings.
	msg := gomail.NewMsg(gomail.WithEncoding(gomail.EncodingB64), gomail.WithNoDefaultUserAgent())
	if err := msg.From(m.from.String()); err != nil {
		return nil, err
	}
	if err := msg.To(message.To); err != nil {
		return nil, err
	}
	msg.Subject("New event - " + oneLine(message.Event.EventType))
	msg.SetDateWithValue(message.Now.UTC())

	// The same on every attempt, so that a mailbox can drop a duplicate.
	_, domain, _ := strings.Cut(m.from.Address, "@")
	msg.SetMessageIDWithValue(message.NotificationID.String() + "@" + domain)

	// These keep out-of-office replies away: the first by RFC 3834, the second from Exchange.
	msg.SetGenHeader("Auto-Submitted", "auto-generated")
	msg.SetGenHeader("X-Auto-Response-Suppress", "All")
	msg.SetBodyString(gomail.TypeTextPlain, body(message))

	var content bytes.Buffer
	_, err := msg.WriteTo(&content)
	return content.Bytes(), err
}

// body lists the event's fields, then the payload. The payload runs to the very end, so that it needs no
// closing mark that it could itself contain.
func body(message Message) string {
	event := message.Event
	var text strings.Builder
	for _, field := range [][2]string{
		{"eventType", event.EventType},
		{"eventId", event.ID.String()},
		{"eventDate", event.EventDate.UTC().Format(time.RFC3339Nano)},
		{"organizationId", event.OrganizationID},
		{"productId", event.ProductID},
		{"recordId", event.RecordID},
		{"objectType", event.ObjectType},
		{"subType", event.SubType},
		{"source", event.Source},
		{"notificationId", message.NotificationID.String()},
	} {
		if field[1] != "" {
			fmt.Fprintf(&text, "%s: %s\r\n", field[0], oneLine(field[1]))
		}
	}
	if message.Payload != nil {
		text.WriteString("\r\npayload:\r\n")
		text.Write(message.Payload)
	}
	return text.String()
}

// oneLine turns control characters into spaces, so that text cannot inject a header or a line that looks like another field.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) {
			return ' '
		}
		return r
	}, text)
}
