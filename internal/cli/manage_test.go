package cli

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestManaging(t *testing.T) {
	t.Parallel()
	h := apptest.Start(t)
	h.Organizations("shop")
	endpoint := apptest.NewEndpoint(t)

	t.Run("organizations", func(t *testing.T) {
		u := userOf(t, h)
		u.run("organizations", "create", "x-reseller", "--products", "payments, customerInvoicing", "--name", "Reseller")
		u.run("organizations", "create", "x-b", "--parent", "x-reseller")
		u.run("organizations", "create", "x-a", "--parent", "x-reseller")
		u.run("organizations", "create", "x-store")
		require.Contains(t, u.run("organizations", "move", "x-store", "x-a"), "x-reseller > x-a > x-store")
		u.run("organizations", "update", "x-reseller", "--products", "")
		require.Equal(t, `ORGANIZATION   NAME      PARENT      PRODUCTS
x-reseller     Reseller  -           all
├─ x-a         -         x-reseller  all
│  └─ x-store  -         x-a         all
└─ x-b         -         x-reseller  all
`, u.run("organizations", "list", "--tree", "--search", "x-"))

		require.JSONEq(t, string(h.Do("GET", "/v1/organizations/shop", nil).Body), u.run("organizations", "get", "shop", "--json"))
		require.Equal(t, "[]\n", u.run("organizations", "list", "--parent", "x-b", "--json"))
		u.refused(exitOK, "For all, add --limit 0", "organizations", "list", "--limit", "2")
		u.refused(exitConflict, "organizationId", "organizations", "create", "shop")
		u.refused(exitNotFound, "organization", "organizations", "get", "nobody")
	})

	t.Run("products", func(t *testing.T) {
		u := userOf(t, h)
		file := encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "\r\n{\"ProductName\": \"Café\",\r\n\"eventTypes\": [{\"eventName\": \"tea.made\"}]}\r\n")
		u.run("products", "put", "cafe", "--file", tempFile(t, file))
		require.Equal(t, client.Product{ProductID: "cafe", ProductName: "Café", EventTypes: []client.EventType{{EventName: "tea.made"}}},
			runJSON[client.Product](u, "products", "get", "cafe"))
		require.Contains(t, u.run("products", "list"), "1: tea.made")
		u.typing("{\n\"eventTypes\": [],}").refused(exitInvalid, "standard input: invalid JSON at line 2", "products", "put", "cafe", "-f", "-")
		u.run("products", "delete", "cafe")
		u.exits(exitNotFound, "products", "get", "cafe")
	})

	t.Run("keys", func(t *testing.T) {
		u := userOf(t, h)
		key := runJSON[client.APIKey](u, "keys", "create", "--role", "Viewer", "--organization", "shop", "--expires", "90d")
		require.WithinDuration(t, time.Now().Add(90*24*time.Hour), key.ExpiresAt, time.Minute)
		require.Contains(t, u.run("keys", "list", "--organization", "shop"), key.KeyID)
		u.as(key.Token).run("organizations", "get", "shop")
		u.as(key.Token).exits(exitDenied, "keys", "list")
		u.run("keys", "revoke", key.KeyID)
		u.as(key.Token).refused(exitDenied, "HOOKHOLD_TOKEN was refused", "products", "list")
		u.as("").refused(exitDenied, "HOOKHOLD_TOKEN is not set", "products", "list")
	})

	t.Run("subscriptions", func(t *testing.T) {
		u := userOf(t, h)
		sub := runJSON[client.Subscription](u, "subscriptions", "create", "--organization", "shop", "--url", endpoint.URL,
			"--event", apptest.EventType, "--event", "subscription.suspended", "--name", "Back office", "--header", "X-Team: a:b",
			"--retries", "0", "--first-retry", "30s", "--hold", "--ordered", "--filter", "true", "--profile", "signed-message")
		id := sub.WebhookID
		require.Equal(t, client.SubscriptionStatusActive, sub.Status)
		require.Equal(t, "customerInvoicing: "+apptest.EventType+"; hookhold: subscription.suspended", topics(sub))
		require.Equal(t, "none; holds while the endpoint is down", retries(sub.RetryPolicy))

		sub = runJSON[client.Subscription](u, "subscriptions", "update", id, "--filter", "", "--ordered=false", "--retries", "2")
		require.Equal(t, []string{"Back office", "", "16 at once"}, []string{sub.Name, sub.Filter, flow(sub)})
		require.Contains(t, u.run("subscriptions", "get", id), "2, after 30s and then 2 times as long each")

		shown := u.run("subscriptions", "get", id, "--json")
		require.JSONEq(t, string(h.Do("GET", apptest.Webhooks+"/"+id, nil).Body), shown)
		u.typing(strings.Replace(shown, "Back office", "Front office", 1)).run("subscriptions", "update", id, "--file", "-")
		require.Contains(t, u.run("subscriptions", "list", "--search", "front", "--status", "active"), id)

		require.Contains(t, u.run("subscriptions", "test", id), "delivered")
		require.Equal(t, "a:b", endpoint.Next().Header.Get("X-Team"))
		endpoint.Answer(http.StatusTeapot)
		stdout, _ := u.exits(exitNotDelivered, "subscriptions", "test", id)
		require.Contains(t, stdout, "418")

		old := u.run("subscriptions", "secret", id)
		require.Equal(t, h.Secret(id)+"\n", old)
		require.NotEqual(t, old, u.run("subscriptions", "rotate", id))
		u.run("subscriptions", "disable", id)
		u.run("subscriptions", "enable", id)
		require.Contains(t, u.run("subscriptions", "history", id, "--limit", "1"), "INACTIVE > ACTIVE")
		u.run("subscriptions", "delete", id)
		u.exits(exitNotFound, "subscriptions", "get", id)
	})

	t.Run("a subscription from a file is as the API makes it", func(t *testing.T) {
		file := `{"organizationId": "shop", "productId": "payments", "eventTypes": "*", "webhookUrl": "` + endpoint.URL + `"}`
		userOf(t, h).typing("\uFEFF"+file).refused(exitOK, "until you run 'hookhold subscriptions enable", "subscriptions", "create", "-f", "-")
	})

	t.Run("advice names commands, not routes", func(t *testing.T) {
		userOf(t, h).refused(exitInvalid, "'hookhold products get payments' lists them",
			"subscriptions", "create", "--organization", "shop", "--url", endpoint.URL, "--product", "payments", "--event", "none")
	})
}
