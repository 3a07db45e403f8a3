package api_test

import (
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

const products = "/v1/products"

// productIDs leaves out the built-in product, which no setting adds or removes.
func productIDs(list []J) []string {
	return slices.DeleteFunc(column(list, "productId"), func(id string) bool { return id == model.BuiltInProduct })
}

// putProduct stores a product with these event types.
func putProduct(c *apptest.Client, id string, eventTypes ...string) {
	c.T.Helper()
	c.Do("PUT", products+"/"+id, text(c.T, J{"eventTypes": eventTypes})).Expect(http.StatusOK)
}

func TestProducts(t *testing.T) {
	p := start(t, "-example-catalog=false")
	url := p.endpoint.URL

	p.run("are replaced whole, and listed newest first", func(t *testing.T, c *apptest.Client) {
		types := []J{
			{"eventName": "card.lost", "description": "Reported by its holder.", "payloadEncryption": true},
			{"eventName": "card.found", "description": "", "payloadEncryption": false},
		}
		stored := apptest.Read[J](c.Do("PUT", products+"/cards", J{"productName": "Cards", "eventTypes": types}), http.StatusOK)
		requireFields(t, stored, J{"productId": "cards", "productName": "Cards", "eventTypes": types})
		require.Equal(t, stored, apptest.Read[J](c.Do("PUT", products+"/cards", get(c, products+"/cards")), http.StatusOK))

		putProduct(c, "loans", "loan.repaid")
		putProduct(c, "cards", "card.found")
		requireFields(t, get(c, products+"/cards"), J{"productName": "cards", "eventTypes": types[1:]})
		require.Equal(t, []string{"loans", "cards"}, productIDs(pages(c, products+"?", "1")))
		c.Do("POST", "/v1/events", apptest.NewEvent("shop", 1, J{"eventType": "card.lost"})).Refused(http.StatusBadRequest, "eventType")
	})

	p.run("that share an event type must be named", func(t *testing.T, c *apptest.Client) {
		putProduct(c, "online", "order.paid", "cart.left")
		putProduct(c, "counter", "order.paid")
		id := c.Subscribe("shop", url, J{"products": []J{topic("counter", "order.paid")}})
		event := func(eventType string, productID any) J { return J{"eventType": eventType, "productId": productID} }

		reason := c.Do("POST", "/v1/events", apptest.NewEvent("shop", 1, event("order.paid", nil))).Refused(http.StatusBadRequest, "productId")
		require.Contains(t, reason, "counter, online")
		c.Do("POST", "/v1/events", apptest.NewEvent("shop", 1, event("cart.left", "counter"))).Refused(http.StatusBadRequest, "productId")
		require.Zero(t, c.Publish("shop", 1, event("order.paid", "online")).Notifications)
		require.Equal(t, 1, c.Publish("shop", 1, event("order.paid", "counter")).Notifications)
		require.Equal(t, "online", get(c, "/v1/events/"+c.Publish("shop", 1, event("cart.left", nil)).EventID)["productId"])
		require.Len(t, c.Notifications("webhookId="+id), 1)
	})

	p.run("that lose a type leave its subscriptions to be found and edited", func(t *testing.T, c *apptest.Client) {
		putProduct(c, "tabs", "tab.opened", "tab.closed")
		id := c.Subscribe("shop", url, J{"products": []J{topic("tabs", "tab.opened")}})
		putProduct(c, "tabs", "tab.closed")
		read := get(c, webhooks+"/"+id)
		read["name"] = "outdated"
		patch(c, webhooks+"/"+id, text(t, read))
		found, _ := names(c, webhooks+"?eventType=tab.opened")
		require.Equal(t, []string{"outdated"}, found)
	})

	p.run("are deleted only when nobody subscribes", func(t *testing.T, c *apptest.Client) {
		putProduct(c, "gifts", "gift.sent")
		id := c.Subscribe("shop", url, J{"products": []J{topic("gifts", "*")}})
		event := c.Publish("shop", 1, J{"eventType": "gift.sent"})
		c.Do("DELETE", products+"/gifts", nil).Refused(http.StatusConflict, "productId")
		c.Do("DELETE", webhooks+"/"+id, nil).Expect(http.StatusOK)
		c.Do("DELETE", products+"/gifts", nil).Expect(http.StatusOK)
		c.Do("DELETE", products+"/gifts", nil).Refused(http.StatusNotFound, "productId")
		c.Do("GET", products+"/gifts", nil).Refused(http.StatusNotFound, "productId")
		require.Equal(t, "gifts", get(c, "/v1/events/"+event.EventID)["productId"])
	})

	p.run("cannot take the id of the built-in one", func(_ *testing.T, c *apptest.Client) {
		c.Do("PUT", products+"/hookhold", `{"eventTypes": ["mine"]}`).Refused(http.StatusConflict, "productId")
		c.Do("DELETE", products+"/hookhold", nil).Refused(http.StatusConflict, "productId")
	})
}
