package profile

import (
	"encoding/base64"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/retry"
)

var cybersource = Profile{
	Name:                "CYBERSOURCE",
	Render:              renderCybersource,
	HeaderPrefixes:      []string{"V-C-"},
	Retry:               retry.Default(),
	UsesOrganizationKey: true,
	Encrypts:            true,
}

func renderCybersource(m Message) (Request, error) {
	requestType := "NEW"
	if m.RetryNumber > 0 {
		requestType = "RETRY"
	}
	webhookID, traceID := m.Target.ID.String(), m.AttemptID.String()
	payload := m.Payload()
	item := newObject(payload).raw("data", payload).text("organizationId", m.Event.OrganizationID).close()
	body := newObject(item).
		text("notificationId", m.NotificationID.String()).
		number("retryNumber", m.RetryNumber).
		text("eventType", m.Event.EventType).
		text("eventDate", m.Event.EventDate.UTC().Format(timeFormat)).
		text("webhookId", webhookID).
		text("productId", m.Event.ProductID).
		text("organizationId", m.Target.OrganizationID).
		text("requestType", requestType).
		text("transactionTraceId", traceID).
		raw("payloads", slices.Concat([]byte("["), item, []byte("]"))).
		close()
	if m.Event.Encrypt {
		jwe, err := encrypt(m.Target.Keys[model.KeyEncryption], body)
		if err != nil {
			return Request{}, err
		}
		body = newObject(nil).text("encData", jwe).close()
	}
	return Request{Body: body, Header: http.Header{
		"V-C-Signature":            {signCybersource(m.Target.Keys[model.KeySignature], m.Now, body)},
		"V-C-Event-Type":           {m.Event.EventType},
		"V-C-Organization-Id":      {m.Target.OrganizationID},
		"V-C-Product-Name":         {m.Event.ProductID},
		"V-C-Request-Type":         {requestType},
		"V-C-Retry-Count":          {strconv.Itoa(m.RetryNumber)},
		"V-C-Transaction-Trace-Id": {traceID},
		"V-C-Webhook-Id":           {webhookID},
	}}, nil
}

func signCybersource(key model.OrganizationKey, now time.Time, body []byte) string {
	t := strconv.FormatInt(now.UnixMilli(), 10)
	signature := hmacSHA256(key.Material, []byte(t+"."), body)
	return "t=" + t + ";keyId=" + key.ID.String() + ";sig=" + base64.StdEncoding.EncodeToString(signature)
}
