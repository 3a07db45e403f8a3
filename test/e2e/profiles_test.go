package e2e

import (
	"context"
	"encoding/json"
	"net/http"
	"testing"

	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/lestrrat-go/jwx/v3/jwe"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/testcert"
	"github.com/hookhold/hookhold/verify"
)

func platformKeys(h *apptest.Hookhold) *verify.KeySet {
	return verify.NewKeySet(h.URL+"/.well-known/jwks.json", nil)
}

// verifyAs checks a request as a merchant on that profile would.
func verifyAs(profile string, v verify.Verifier, a apptest.Arrival) error {
	ctx := context.Background()
	switch profile {
	case "VERIFONE":
		return v.Verifone(ctx, a.Header, a.Body)
	case "PAYWORKS":
		return v.Payworks(ctx, a.Header, a.Body)
	case "SIGNED_MESSAGE":
		return v.SignedMessage(ctx, a.Header, a.Body)
	case "STANDARD":
		return v.Standard(a.Header, a.Body)
	default:
		return v.Cybersource(a.Header, a.Body)
	}
}

func TestEachProfileIsSignedAndHasItsOwnSuccessCodesAndRetries(t *testing.T) {
	h, _ := shopWithTwoWorkers(t)
	const payload = `{"b": 1.50, "a":"<\u00e9>"}`
	for profile, c := range map[string]struct {
		hasSecret bool
		// after204 is what an answer of 204 leads to, and firstRetry the default's first wait.
		after204, firstRetry string
	}{
		"CYBERSOURCE": {true, "DELIVERED", "1"}, "VERIFONE": {false, "DELIVERED", "1"}, "PAYWORKS": {false, "RETRYING", `"30s"`},
		"SIGNED_MESSAGE": {true, "RETRYING", "1"}, "STANDARD": {true, "DELIVERED", "1"},
	} {
		h.Organizations(profile)
		endpoint := apptest.NewEndpoint(t).Answer(http.StatusNoContent)
		id := h.Subscribe(profile, endpoint.URL, J{"profile": profile})
		v := verify.Verifier{Keys: platformKeys(h)}
		if c.hasSecret {
			v.Secrets = []string{h.Secret(id)}
		} else {
			require.Contains(t, h.Do("GET", apptest.Webhooks+"/"+id+"/secret", nil).Refused(http.StatusConflict, "profile"), "jwks.json")
		}
		h.Do("POST", "/v1/events", `{"organizationId":"`+profile+`","eventType":"`+apptest.EventType+`","payload":`+payload+`}`).Expect(http.StatusAccepted)

		a := endpoint.Next()
		require.NoError(t, verifyAs(profile, v, a), profile)
		require.Contains(t, string(a.Body), payload)
		h.AwaitNotifications("webhookId="+id+"&status="+c.after204, 1)
		shown := apptest.Read[struct {
			RetryPolicy struct{ FirstRetry json.RawMessage }
		}](h.Do("GET", apptest.Webhooks+"/"+id, nil), http.StatusOK)
		require.Equal(t, c.firstRetry, string(shown.RetryPolicy.FirstRetry))

		h.Patch(id, J{"payloadMode": "METADATA"})
		h.Publish(profile, 1, J{"payload": J{"card": "4111111111111111"}})
		a = endpoint.Next()
		require.NoError(t, verifyAs(profile, v, a), profile)
		require.NotContains(t, string(a.Body), "4111111111111111")
	}
}

func TestChangingTheProfileMakesASecretInItsForm(t *testing.T) {
	h, endpoint := shop(t)
	id := h.Subscribe("shop", endpoint.URL, J{"profile": "SIGNED_MESSAGE"})
	h.Patch(id, J{"profile": "STANDARD"})
	secret := h.Secret(id)
	h.Patch(id, J{"name": "renamed"})
	h.Publish("shop", 1)

	theirs, err := standardwebhooks.NewWebhook(secret)
	require.NoError(t, err)
	a := endpoint.Next()
	require.NoError(t, theirs.Verify(a.Body, a.Header))
}

func TestAPayloadWithNoCanonicalFormFailsOnlyItsVerifoneNotification(t *testing.T) {
	h, endpoint := shop(t)
	verifone := h.Subscribe("shop", endpoint.URL, J{"profile": "VERIFONE"}, retries(5, "1h", true))
	h.Subscribe("shop", endpoint.URL)
	h.Publish("shop", 0, J{"payload": json.RawMessage(`{"a":1,"a":2}`)})

	failed := h.Notification(h.AwaitNotifications("status=FAILED", 1)[0].NotificationID)
	require.Equal(t, verifone, failed.WebhookID)
	require.Len(t, failed.Attempts, 1)
	require.Equal(t, "ENCODING", failed.Attempts[0].Cause)
	h.Publish("shop", 1)
	h.AwaitNotifications("status=DELIVERED", 3)
	require.Equal(t, "ACTIVE", h.Subscription(verifone).Status)
}

func TestAnEncryptedTypeNeverGoesInClear(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.Do("PUT", "/v1/products/vault", J{"eventTypes": []J{{"eventName": "card.stored", "payloadEncryption": true}}}).Expect(http.StatusOK)
	vault := J{"products": []J{{"productId": "vault", "eventTypes": []string{"card.stored"}}}}
	id := h.Subscribe("shop", endpoint.URL, vault, retries(1000, "200ms", false))
	h.Subscribe("shop", endpoint.URL, vault, J{"profile": "STANDARD"})
	h.Publish("shop", 0, J{"eventType": "card.stored", "payload": J{"pan": "4111111111111111"}})

	h.AwaitNotifications("status=FAILED", 1)
	h.AwaitNotifications("status=RETRYING", 1)
	failure := h.Failures("webhookId=" + id)[0]
	require.Equal(t, "ENCODING", failure.Cause)
	require.Contains(t, failure.Detail, "keys-asym")
	require.Empty(t, endpoint.All())

	store := func(pub string) *apptest.Reply {
		return h.Do("POST", "/kms/egress/v2/keys-asym", J{"clientRequestAction": "STORE", "keyInformation": J{"organizationId": "shop", "pub": pub}})
	}
	store("bm90IGEgY2VydGlmaWNhdGU=").Refused(http.StatusBadRequest, "keyInformation.pub")
	key, certificate := testcert.RSA()
	store("-----BEGIN CERTIFICATE-----\r\n" + certificate + "\r\n-----END CERTIFICATE-----\r\n").Expect(http.StatusCreated)
	store(certificate).Expect(http.StatusCreated)

	a := endpoint.Next()
	requireSigned(t, a, h.Secret(id))
	require.NotContains(t, string(a.Body), "4111111111111111")
	var body struct{ EncData string }
	require.NoError(t, json.Unmarshal(a.Body, &body))
	opened, err := jwe.Decrypt([]byte(body.EncData), jwe.WithKey(jwa.RSA_OAEP_256(), key))
	require.NoError(t, err)
	require.Contains(t, string(opened), `"data":{"pan":"4111111111111111"}`)
}
