package e2e

import (
	"fmt"
	"net/http"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

type event struct {
	EventID, EventType, Rejection string
	Notifications                 int
}

func events(h *apptest.Hookhold, query string) []event {
	h.T.Helper()
	return apptest.All[event](h.Client, "/v1/events?"+query)
}

func TestRepeatsThatRaceAcrossServersMakeOneEvent(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	servers := []*apptest.Hookhold{h, h.AddServer()}
	h.Subscribe("shop", endpoint.URL)
	const keys, racers = 30, 6
	var receipts [racers][keys]apptest.Receipt
	var racing sync.WaitGroup
	for racer := range racers {
		racing.Go(func() {
			for n := range keys {
				receipts[racer][n] = servers[racer%2].Publish("shop", n, J{"idempotencyKey": fmt.Sprint("key", n)})
			}
		})
	}
	racing.Wait()
	for racer := range racers {
		require.Equal(t, receipts[0], receipts[racer])
	}
	h.AwaitNotifications("status=DELIVERED", keys)
	require.Len(t, events(h, ""), keys)

	byHeader := h.Do("POST", "/v1/events", apptest.NewEvent("shop", 0), "Idempotency-Key", "key0")
	require.Equal(t, receipts[0][0], apptest.Read[apptest.Receipt](byHeader, http.StatusAccepted))
	h.Do("POST", "/v1/events", apptest.NewEvent("shop", 1), "Idempotency-Key", "key0").Refused(http.StatusConflict, "idempotencyKey")
	h.Organizations("other")
	require.NotEqual(t, receipts[0][0].EventID, h.Publish("other", 1, J{"idempotencyKey": "key0"}).EventID, "keys are per organization")
}

// Each change comes just after a publish, while the server still remembers the key and the routes.
func TestAKeyInUseMeetsEveryChangeAtOnce(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	h.Organization("rival", "")
	h.Organization("till", "shop")
	other := h.AddServer()
	for _, body := range []any{apptest.NewEvent("shop", 0), apptest.NewEvent("nobody", 0), "{"} {
		key := apptest.Read[struct{ KeyID, Token string }](h.Do("POST", "/v1/api-keys", J{"role": "publisher", "organizationId": "shop"}), http.StatusCreated)
		publisher := h.As(key.Token)
		require.Zero(t, publisher.Publish("till", 0).Notifications)
		id := other.Subscribe("shop", endpoint.URL)
		require.Equal(t, 1, publisher.Publish("till", 0).Notifications)
		other.Do("PATCH", "/v1/organizations/till", J{"parentId": "rival"}).Expect(http.StatusOK)
		publisher.Do("POST", "/v1/events", apptest.NewEvent("till", 0)).Refused(http.StatusNotFound, "organizationId")
		other.Do("PATCH", "/v1/organizations/till", J{"parentId": "shop"}).Expect(http.StatusOK)
		other.SetStatus(id, "INACTIVE")
		require.Zero(t, publisher.Publish("till", 0).Notifications)

		other.Do("DELETE", "/v1/api-keys/"+key.KeyID, nil).Expect(http.StatusOK)
		publisher.Do("POST", "/v1/events", body).Expect(http.StatusUnauthorized)
	}
	require.Len(t, events(h, ""), 9)
}

func TestARepeatGetsTheFirstAnswerAfterTheCatalogChanged(t *testing.T) {
	h, _ := shop(t, "-worker=false")
	put := func(product string, eventType J) {
		h.Do("PUT", "/v1/products/"+product, J{"eventTypes": []J{eventType}}).Expect(http.StatusOK)
	}
	put("orders", J{"eventName": "paid"})
	event := J{"eventType": "paid", "idempotencyKey": "k"}
	first := h.Publish("shop", 1, event)
	for _, change := range []struct {
		product   string
		eventType J
		field     string
	}{
		{"orders", J{"eventName": "paid", "schema": J{"type": "string"}}, "payload"},
		{"refunds", J{"eventName": "paid"}, "productId"},
	} {
		put(change.product, change.eventType)
		require.Equal(t, first, h.Publish("shop", 1, event))
		h.Do("POST", "/v1/events", apptest.NewEvent("shop", 2, event)).Refused(http.StatusBadRequest, change.field)
	}
	require.Len(t, events(h, ""), 1)
}

func TestABatchIsAllOrNothing(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.Subscribe("shop", endpoint.URL)
	keyed := func(n int, key string) J { return apptest.NewEvent("shop", n, J{"idempotencyKey": key}) }
	batch := func(events ...J) *apptest.Reply { return h.Do("POST", "/v1/events/batch", J{"events": events}) }
	first := h.Publish("shop", 0, J{"idempotencyKey": "a"})

	batch(keyed(1, "b"), apptest.NewEvent("nowhere", 2)).Refused(http.StatusBadRequest, "events[1].organizationId")
	batch(keyed(1, "b"), keyed(2, "a")).Refused(http.StatusConflict, "events[1].idempotencyKey")
	batch(keyed(1, "b"), keyed(2, "b")).Refused(http.StatusConflict, "events[1].idempotencyKey")
	require.Len(t, events(h, ""), 1)

	receipts := apptest.Read[apptest.Page[apptest.Receipt]](batch(keyed(0, "a"), keyed(3, "b"), keyed(3, "b")), http.StatusAccepted).Items
	require.Equal(t, []apptest.Receipt{first, receipts[1], receipts[1]}, receipts)
	h.PublishRange("shop", 4, 1004)
	require.ElementsMatch(t, append([]int{0}, apptest.Range(3, 1004)...), apptest.Numbers(endpoint.Take(1002)))
}

// putOrders adds a product whose one event type has a schema that wants "n" to be of this type.
func putOrders(h *apptest.Hookhold, typeOfN string) (subscription J) {
	h.Do("PUT", "/v1/products/orders", J{"eventTypes": []J{{
		"eventName": "order.paid", "schema": J{"required": []string{"n"}, "properties": J{"n": J{"type": typeOfN}}},
	}}}).Expect(http.StatusOK)
	return J{"products": []J{{"productId": "orders", "eventTypes": []string{"*"}}}}
}

func TestASchemaIsEnforcedAtPublish(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.Subscribe("shop", endpoint.URL, putOrders(h, "integer"))
	h.Do("POST", "/v1/events", apptest.NewEvent("shop", 0, J{"eventType": "order.paid", "payload": J{"n": "7"}})).Refused(http.StatusBadRequest, "payload.n")
	h.Publish("shop", 7, J{"eventType": "order.paid"})
	require.Equal(t, 7, endpoint.Next().N)

	h.Do("PUT", "/v1/products/orders", J{"eventTypes": []J{{"eventName": "order.paid", "schema": J{"$ref": endpoint.URL + "/schema"}}}}).
		Refused(http.StatusBadRequest, "eventTypes[0].schema")
	require.Len(t, endpoint.All(), 1)
}

func TestWildcardsCoverTypesAddedLater(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	put := func(names ...string) {
		var types []J
		for _, name := range names {
			types = append(types, J{"eventName": name})
		}
		h.Do("PUT", "/v1/products/orders", J{"eventTypes": types}).Expect(http.StatusOK)
	}
	put("order.paid")
	h.Subscribe("shop", endpoint.URL, J{"products": []J{{"productId": "orders", "eventTypes": []string{"order.*", "order.paid"}}}})
	put("order.paid", "order.item.added", "orderly", "order")
	for n, name := range []string{"order.paid", "order.item.added", "orderly", "order", apptest.EventType} {
		require.Equal(t, n < 2, h.Publish("shop", n, J{"eventType": name}).Notifications == 1, name)
	}
	require.ElementsMatch(t, []int{0, 1}, apptest.Numbers(endpoint.Take(2)))
}

func TestAFilterThatFailsDoesNotMatchAndIsCounted(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.Do("POST", apptest.Webhooks, apptest.NewSubscription("shop", endpoint.URL, J{"filter": "payload.n >"})).Refused(http.StatusBadRequest, "filter")
	id := h.Subscribe("shop", endpoint.URL, J{"filter": `payload.n % 2 == 0 && organizationId == "shop"`})
	h.PublishRange("shop", 0, 6)
	odd := h.PublishRange("shop", 0, 3, J{"payload": J{"other": 1}})
	require.Zero(t, odd[0].Notifications)
	require.ElementsMatch(t, []int{0, 2, 4}, apptest.Numbers(endpoint.Take(3)))

	type errors struct {
		Count                  int
		LastError, LastEventID string
	}
	shown := func() errors {
		return apptest.Read[struct{ FilterErrors errors }](h.Key("viewer", "shop").Do("GET", apptest.Webhooks+"/"+id, nil), http.StatusOK).FilterErrors
	}
	require.Equal(t, errors{3, "no such key: n", odd[2].EventID}, shown())
	h.Patch(id, J{"filter": "has(payload.n)"})
	require.Zero(t, shown())
}
