package e2e

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

var signatureHeader = regexp.MustCompile(`^t=(\d{13});keyId=([0-9a-f-]{36});sig=(.+)$`)

// requireSigned checks V-C-Signature as a merchant would, and returns the key's id.
func requireSigned(t *testing.T, a apptest.Arrival, secret string) string {
	t.Helper()
	parts := signatureHeader.FindStringSubmatch(a.Header.Get("V-C-Signature"))
	require.NotNil(t, parts)
	key, err := base64.StdEncoding.DecodeString(secret)
	require.NoError(t, err)
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(parts[1] + "." + string(a.Body)))
	require.Equal(t, base64.StdEncoding.EncodeToString(mac.Sum(nil)), parts[3])
	return parts[2]
}

func TestEventArrivesSignedInTheProvidersShape(t *testing.T) {
	h, endpoint := shop(t)
	h.Organization("store", "shop")
	id := h.Subscribe("shop", endpoint.URL+"/hook")
	key := apptest.Read[struct{ KeyInformation struct{ KeyID, Key string } }](h.Do("POST", "/kms/egress/v2/keys-sym",
		J{"clientRequestAction": "CREATE", "keyInformation": J{"organizationId": "shop"}}), http.StatusCreated).KeyInformation

	receipt := h.Publish("store", 7, J{"eventDate": "2026-05-25T17:49:40.309-07:00"})
	require.Equal(t, 1, receipt.Notifications)

	a := endpoint.Next()
	require.Equal(t, key.KeyID, requireSigned(t, a, key.Key))
	notification := h.Notification(h.AwaitNotifications("status=DELIVERED", 1)[0].NotificationID)
	require.Len(t, notification.Attempts, 1)
	traceID := notification.Attempts[0].TransactionTraceID
	require.JSONEq(t, fmt.Sprintf(`{
		"notificationId": %q, "retryNumber": 0, "eventType": "invoicing.customer.invoice.paid", "eventDate": "2026-05-26T00:49:40.309Z",
		"webhookId": %q, "productId": "customerInvoicing", "organizationId": "shop", "requestType": "NEW", "transactionTraceId": %q,
		"payloads": [{"data": {"n": 7}, "organizationId": "store"}]}`, notification.NotificationID, id, traceID), string(a.Body))
	for name, value := range map[string]string{
		"Content-Type": "application/json", "V-C-Event-Type": apptest.EventType, "V-C-Organization-Id": "shop",
		"V-C-Product-Name": apptest.Product, "V-C-Request-Type": "NEW", "V-C-Retry-Count": "0",
		"V-C-Transaction-Trace-Id": traceID, "V-C-Webhook-Id": id,
	} {
		assert.Equal(t, value, a.Header.Get(name), name)
	}
	require.Equal(t, "POST /hook", a.Method+" "+a.URL.Path)
	require.Equal(t, receipt.EventID, notification.EventID)
}

func TestPayloadArrivesByteForByte(t *testing.T) {
	h, endpoint := shop(t)
	secret := h.Secret(h.Subscribe("shop", endpoint.URL))
	for _, payload := range []string{
		`{"z":1,  "a" : 2, "z":3}`,
		`{"amount":10.50,"big":12345678901234567890123,"e":1E+2,"minus":-0.0}`,
		`{"nul":"\u0000","lone":"\ud800","slash":"\/","html":"<a>&amp;</a>","sep":"` + "\u2028" + `","é":"😀"}`,
		"[\r\n\t1,\n2 ]",
		`"only a string"`,
		strings.Repeat("[", 100) + strings.Repeat("]", 100),
		`"` + strings.Repeat("x", 1<<20-2) + `"`,
	} {
		h.Do("POST", "/v1/events", `{"organizationId":"shop","eventType":"`+apptest.EventType+`","payload": `+payload+` }`).Expect(http.StatusAccepted)
		a := endpoint.Next()
		var body struct {
			Payloads []struct{ Data json.RawMessage }
		}
		require.NoError(t, json.Unmarshal(a.Body, &body))
		require.True(t, payload == string(body.Payloads[0].Data), "%.100s became %.100s", payload, body.Payloads[0].Data)
		requireSigned(t, a, secret)
	}
}

func TestMetadataModeLeavesThePayloadOut(t *testing.T) {
	h, endpoint := shop(t)
	h.Subscribe("shop", endpoint.URL, J{"payloadMode": "METADATA"})
	h.Publish("shop", 1)
	require.Contains(t, string(endpoint.Next().Body), `"payloads":[{"organizationId":"shop"}]`)
}

// Lanes go idle and wake all through this, on two workers, so a lost wake-up leaves an event behind.
func TestEveryEventFromManyPublishersArrivesOnce(t *testing.T) {
	if testing.Short() {
		t.Skip("puts two servers and two workers under load")
	}
	h, endpoint := shopWithTwoWorkers(t)
	servers := []*apptest.Hookhold{h, h.AddServer()}
	const stores, publishers, each = 40, 8, 40
	for i := range stores {
		h.Organization(fmt.Sprint("store", i), "shop")
		h.Subscribe(fmt.Sprint("store", i), endpoint.URL)
	}
	var publishing sync.WaitGroup
	for p := range publishers {
		publishing.Go(func() {
			for i := range each {
				n := p*each + i
				servers[p%2].Publish(fmt.Sprint("store", n*7%stores), n)
			}
		})
	}
	publishing.Wait()
	endpoint.Take(publishers * each)
	h.AwaitNotifications("status=DELIVERED", publishers*each)
	settle()
	require.ElementsMatch(t, apptest.Range(0, publishers*each), apptest.Numbers(endpoint.All()))
}

func TestAChangeHoldsForTheNextEventOnEveryProcess(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	other := h.AddServer()
	id := h.Subscribe("shop", endpoint.URL+"/0")
	for n := range 20 {
		other.Publish("shop", n)
		require.Equal(t, fmt.Sprint("/", n), endpoint.Next().URL.Path)
		h.Patch(id, J{"webhookUrl": fmt.Sprint(endpoint.URL, "/", n+1)})
	}
}

func TestASlowSendHoldsUpNeitherItsLaneNorOthers(t *testing.T) {
	h, endpoint := shop(t, "-delivery-timeout=5m")
	hanging := apptest.NewEndpoint(t)
	hanging.Handle(func(_ http.ResponseWriter, a apptest.Arrival) { hanging.Block(a, nil) })
	endpoint.Handle(func(_ http.ResponseWriter, a apptest.Arrival) {
		if a.N == 0 {
			endpoint.Block(a, nil)
		}
	})
	h.Subscribe("shop", hanging.URL)
	id := h.Subscribe("shop", endpoint.URL)

	h.PublishRange("shop", 0, 100)
	h.AwaitNotifications("status=DELIVERED&webhookId="+id, 99)
	h.Publish("shop", 100)
	h.AwaitNotifications("status=DELIVERED&webhookId="+id, 100)
}

func TestTestNotificationIsSignedAndStoredNowhere(t *testing.T) {
	h, endpoint := shop(t)
	id := h.Subscribe("shop", endpoint.URL, J{"status": "INACTIVE"})
	endpoint.Handle(func(w http.ResponseWriter, _ apptest.Arrival) { http.Error(w, "not today", http.StatusGone) })

	test := apptest.Read[struct {
		EventType, TransactionTraceID string
		Attempt                       apptest.Attempt
	}](h.Do("POST", "/notification-subscriptions/v1/webhooks/"+id, nil), http.StatusCreated)

	a := endpoint.Next()
	requireSigned(t, a, h.Secret(id))
	require.Equal(t, a.Header.Get("V-C-Transaction-Trace-Id"), test.TransactionTraceID)
	require.Equal(t, apptest.EventType, test.EventType)
	require.Equal(t, "HTTP_STATUS 410 not today\n", fmt.Sprint(test.Attempt.Cause, " ", test.Attempt.StatusCode, " ", test.Attempt.ResponseBody))
	require.Empty(t, h.Notifications(""))
	require.Equal(t, "REQUESTED", h.Subscription(id).StatusReason)
}

func TestManyHangingLanesAllGetToSend(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a great many subscriptions")
	}
	const lanes = 150
	h, endpoint := shop(t, "-max-subscriptions-per-product=200", "-delivery-timeout=2m")
	gate := make(chan struct{})
	defer close(gate)
	endpoint.Handle(func(_ http.ResponseWriter, a apptest.Arrival) { endpoint.Block(a, gate) })
	for range lanes {
		h.Subscribe("shop", endpoint.URL)
	}
	h.Publish("shop", 0)
	endpoint.Take(lanes)
	require.Empty(t, h.Failures(""))
}
