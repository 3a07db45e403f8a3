package e2e

import (
	"encoding/json"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/mailtest"
)

func builtIn(eventTypes ...string) J {
	return J{"products": []J{{"productId": "hookhold", "eventTypes": eventTypes}}}
}

type alertData struct {
	WebhookID, StatusReason, EventID, Cause, Kind, KeyID string
	Expired                                              bool
}

func nextAlert(t *testing.T, pager *apptest.Endpoint) (string, alertData) {
	t.Helper()
	var body struct {
		EventType string
		Payloads  []struct{ Data alertData }
	}
	require.NoError(t, json.Unmarshal(pager.Next().Body, &body))
	return body.EventType, body.Payloads[0].Data
}

func TestAMerchantIsMailedAndAnSREIsPaged(t *testing.T) {
	smtp := mailtest.Start(t, mailtest.Options{})
	h, endpoint := shopWithTwoWorkers(t, "-smtp-url="+smtp.URL, "-mail-from=hooks@platform.test")
	h.Do("POST", "/v1/organizations", J{"organizationId": "store", "parentId": "shop", "products": []string{apptest.Product}}).Expect(http.StatusCreated)
	pager := apptest.NewEndpoint(t)
	h.Subscribe("shop", pager.URL, builtIn("*"))
	h.Subscribe("store", "", builtIn("subscription.suspended"), J{"webhookUrl": nil, "email": "owner@store.test"})
	id := h.Subscribe("store", endpoint.Answer(http.StatusInternalServerError).URL, retries(0, "0s", true))
	expect := func(eventType string, data alertData) {
		t.Helper()
		gotType, got := nextAlert(t, pager)
		require.Equal(t, eventType, gotType)
		require.Equal(t, data, got)
	}

	h.Publish("store", 0)
	expect("subscription.suspended", alertData{WebhookID: id, StatusReason: "RETRIES_EXHAUSTED"})
	mail := smtp.Next()
	require.Equal(t, "New event - subscription.suspended", mail.Subject)
	require.Contains(t, mail.Body, id)
	endpoint.Answer(http.StatusOK)
	expect("subscription.resumed", alertData{WebhookID: id, StatusReason: "PROBE_SUCCEEDED"})

	h.Patch(id, retries(0, "0s", false))
	endpoint.Answer(http.StatusForbidden)
	eventID := h.Publish("store", 1).EventID
	expect("notification.failed", alertData{WebhookID: id, EventID: eventID, Cause: "HTTP_STATUS"})
	endpoint.Answer(http.StatusGone)
	h.Publish("store", 2)
	expect("subscription.deactivated", alertData{WebhookID: id, StatusReason: "ENDPOINT_GONE"})

	h.Do("POST", "/v1/events", apptest.NewEvent("store", 0, J{"eventType": "key.expiring"})).Refused(http.StatusBadRequest, "eventType")
	h.Do("POST", "/v1/events", apptest.NewEvent("store", 0, J{"eventType": "key.expiring", "productId": "hookhold"})).Refused(http.StatusBadRequest, "productId")
}

func TestAnAlertsOwnFailureRaisesNothing(t *testing.T) {
	h, pager := shopWithTwoWorkers(t)
	down := apptest.NewEndpoint(t).Answer(http.StatusInternalServerError)
	h.Subscribe("shop", pager.URL, builtIn("*"), J{"ordered": true})
	h.Subscribe("shop", down.URL, builtIn("*"), retries(0, "0s", false))
	suspending := h.Subscribe("shop", down.URL, builtIn("*"), retries(0, "0s", true))
	first, second := h.Subscribe("shop", down.URL), h.Subscribe("shop", down.URL)

	h.SetStatus(first, "INACTIVE")
	h.AwaitNotifications("status=FAILED", 1)
	h.AwaitStatus(suspending, "SUSPENDED")
	// The outbox keeps order, so anything that those failures raised would be stored before this.
	h.SetStatus(second, "INACTIVE")
	pager.Take(2)
	h.AwaitNotifications("status=FAILED", 2)
	require.Len(t, events(h, ""), 2)
}

func TestAnExpiredSignatureKeyKeepsSigningAndRaisesAnAlert(t *testing.T) {
	h, pager := shopWithTwoWorkers(t)
	id := h.Subscribe("shop", pager.URL, builtIn("key.expiring"))
	// This one's key signs nothing, so it is not worth an alert.
	h.Organization("till", "shop")
	h.Subscribe("till", pager.URL, J{"profile": "STANDARD"})
	var keyID string
	require.NoError(t, h.Database().QueryRow(t.Context(), `
		WITH expired AS (UPDATE hookhold.organization_keys SET expires_at = now() RETURNING id, organization_id)
		SELECT id FROM expired WHERE organization_id = 'shop'`).Scan(&keyID))

	eventType, data := nextAlert(t, pager)
	require.Equal(t, "key.expiring", eventType)
	require.Equal(t, alertData{Kind: "SIGNATURE", KeyID: keyID, Expired: true}, data)
	require.Equal(t, keyID, requireSigned(t, pager.All()[0], h.Secret(id)))

	key := apptest.Read[struct{ KeyID string }](h.Do("POST", "/v1/api-keys", J{"role": "viewer", "expiresAt": time.Now().AddDate(0, 0, 7)}), http.StatusCreated)
	_, data = nextAlert(t, pager)
	require.Equal(t, alertData{Kind: "API", KeyID: key.KeyID}, data, "the first is not repeated until tomorrow")
}
