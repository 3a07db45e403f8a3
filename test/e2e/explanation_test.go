package e2e

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestAnEventIsFoundAndExplainedForEverySubscription(t *testing.T) {
	h, endpoint := shop(t)
	h.Organization("store", "shop")
	h.Organization("neighbour", "shop")
	h.Do("POST", "/v1/organizations", J{"organizationId": "till", "parentId": "store", "products": []string{"payments"}}).Expect(http.StatusCreated)
	subscribe := func(organization string, changes ...J) string {
		return h.Subscribe(organization, endpoint.URL, changes...)
	}
	changed, got := subscribe("store", J{"notificationScope": "SELF"}), subscribe("store")
	want := map[string]string{
		got: "NOTIFIED", changed: "CHANGED",
		subscribe("shop", J{"notificationScope": "SELF"}):      "SCOPE",
		subscribe("neighbour"):                                 "SCOPE",
		subscribe("shop", builtIn("key.expiring")):             "TYPE",
		subscribe("till"):                                      "PRODUCT_DISABLED",
		subscribe("shop", J{"status": "INACTIVE"}):             "INACTIVE",
		subscribe("shop", J{"filter": "payload.n > 5"}):        "FILTER",
		subscribe("shop", J{"filter": "payload.missing == 1"}): "FILTER",
	}
	const traceID = "4bf92f3577b34da6a3ce929d0e0e4736"
	id := apptest.Read[apptest.Receipt](h.Do("POST", "/v1/events", apptest.NewEvent("till", 1), "traceparent", "00-"+traceID+"-00f067aa0ba902b7-01"), http.StatusAccepted).EventID
	h.Publish("till", 2)
	want[subscribe("shop")] = "CREATED_LATER"
	h.Patch(changed, J{"notificationScope": "DESCENDANTS"})

	require.Equal(t, []event{{EventID: id, EventType: apptest.EventType, Notifications: 1}}, events(h, "traceId="+traceID))
	verdicts := func(c *apptest.Client, query string) map[string]string {
		found := map[string]string{}
		for _, item := range apptest.Read[apptest.Page[struct{ WebhookID, Verdict string }]](c.Do("GET", "/v1/events/"+id+"/explanation"+query, nil), http.StatusOK).Items {
			found[item.WebhookID] = item.Verdict
		}
		return found
	}
	require.Equal(t, want, verdicts(h.Client, ""))
	require.Equal(t, map[string]string{got: "NOTIFIED"}, verdicts(h.Client, "?webhookId="+got))
	require.Len(t, verdicts(h.Key("viewer", "store"), ""), 3, "a merchant sees only its own subscriptions")
}
