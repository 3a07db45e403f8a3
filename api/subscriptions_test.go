package api_test

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

var nextLink = regexp.MustCompile(`^<(.+)>; rel="next"$`)

// names follows the Link headers of a list of subscriptions to its end.
func names(c *apptest.Client, path string) (all []string, requests int) {
	c.T.Helper()
	for {
		reply := c.Do("GET", path, nil)
		all, requests = append(all, column(apptest.Read[[]J](reply, http.StatusOK), "name")...), requests+1
		next := nextLink.FindStringSubmatch(reply.Header.Get("Link"))
		if next == nil {
			return all, requests
		}
		path = next[1]
	}
}

func TestSubscriptions(t *testing.T) {
	p := start(t, "-max-subscriptions-per-product=3", "-delete-requires-inactive=true")
	url := p.endpoint.URL

	p.run("are listed by every filter", func(t *testing.T, c *apptest.Client) {
		c.Subscribe("reseller", url+"/Ledger", J{"name": "paid"})
		c.Subscribe("shop", url, J{"name": "all_100%", "products": []J{topic(apptest.Product, "*")}, "status": "INACTIVE"})
		c.Subscribe("shop", url, J{"name": "two", "products": []J{topic("eCheck", "payments.voids.*"), topic(apptest.Product, "invoicing.customer.invoice.send")}})
		c.Subscribe("till", strings.Replace(url, "://", "://user:hunter2@", 1), J{"name": "probed", "status": nil, "healthCheckUrl": url})
		for query, want := range map[string]string{
			"":                                  "probed two all_100% paid",
			"organizationId=shop":               "two all_100%",
			"organizationId=rival":              "",
			"productId=eCheck":                  "two",
			"eventType=" + apptest.EventType:    "probed all_100% paid",
			"eventType=payments.voids.failed":   "two",
			"eventType=payments.credits.failed": "",
			"productId=eCheck&eventType=invoicing.customer.invoice.send": "",
			"status=ACTIVE":                       "two paid",
			"status=suspended":                    "probed",
			"status=INACTIVE&organizationId=shop": "all_100%",
			"q=ledger":                            "paid",
			"q=TWO":                               "two",
			"q=%25":                               "all_100%",
			"q=_":                                 "all_100%",
			"q=hunter2":                           "",
		} {
			found, requests := names(c, webhooks+"?limit=1&"+query)
			require.Equal(t, want, strings.Join(found, " "), query)
			require.Equal(t, max(len(found), 1), requests, query)
		}
		reply := c.Do("GET", "/notification-subscriptions/v1/webhooks?limit=3&CURSOR=", nil)
		require.Regexp(t, `^</notification-subscriptions/v1/webhooks\?cursor=[\w-]+&limit=3>`, reply.Header.Get("Link"))
	})

	p.run("are limited for each product of an organization", func(t *testing.T, c *apptest.Client) {
		c.Organizations("busy", "branch")
		request, statuses := apptest.NewSubscription("busy", url, J{"status": "INACTIVE"}), make([]int, 6)
		var together sync.WaitGroup
		for i := range statuses {
			together.Go(func() { statuses[i] = c.Do("POST", webhooks, request).Status })
		}
		together.Wait()
		require.ElementsMatch(t, []int{201, 201, 201, 409, 409, 409}, statuses)
		full := apptest.Read[[]J](c.Do("GET", webhooks+"?organizationId=busy", nil), http.StatusOK)[0]["webhookId"].(string)

		c.Subscribe("branch", url)
		c.Patch(full, J{"eventTypes": []string{"*"}})
		other := c.Subscribe("busy", url, J{"products": []J{topic("payments", "*")}})
		both := J{"products": []J{topic("payments", "*"), topic(apptest.Product, "*")}}
		c.Do("PATCH", webhooks+"/"+other, both).Refused(http.StatusConflict, "products[1].productId")
		c.Do("DELETE", webhooks+"/"+full, nil).Expect(http.StatusOK)
		c.Patch(other, both)
	})

	p.run("must be inactive to be deleted, if that is set", func(t *testing.T, c *apptest.Client) {
		for _, start := range []J{{}, {"status": nil, "healthCheckUrl": url}} {
			id := c.Subscribe("rival", url, start)
			path := webhooks + "/" + id
			require.Contains(t, c.Do("DELETE", path, nil).Refused(http.StatusConflict, "status"), "deactivate")
			c.SetStatus(id, "INACTIVE")
			c.Do("DELETE", path, nil).Expect(http.StatusOK)

			for _, gone := range []*apptest.Reply{
				c.Do("DELETE", path, nil), c.Do("POST", path, nil), c.Do("PATCH", path, J{}),
				c.Do("GET", path+"/secret", nil), c.Do("PUT", path+"/status", J{"status": "ACTIVE"}),
			} {
				gone.Refused(http.StatusNotFound, "webhookId")
			}
		}
		left, _ := names(c, webhooks+"?organizationId=rival")
		require.Empty(t, left)
	})

	p.run("list only organizations below them, unless an operator does", func(t *testing.T, c *apptest.Client) {
		c.Organization("sister", "reseller")
		admin := c.Key("admin", "reseller")
		path := webhooks + "/" + c.Subscribe("shop", url, J{"products": []J{topic("cns", "*")}})
		listing := func(ids ...string) J { return J{"notificationScope": J{"scope": "CUSTOM", "scopeData": ids}} }
		const second = "notificationScope.scopeData[1]"

		requireFields(t, patch(admin, path, listing("till", "shop", "till")), J{"scopeData": []string{"till", "shop"}})
		admin.Do("PATCH", path, listing("till", "sister")).Refused(http.StatusForbidden, second)
		admin.Do("PATCH", path, listing("till", "reseller")).Refused(http.StatusForbidden, second)
		admin.Do("PATCH", path, listing("till", "rival")).Refused(http.StatusNotFound, second)
		admin.Do("PATCH", path, listing("till", "nobody")).Refused(http.StatusNotFound, second)
		c.Key("admin", "").Do("PATCH", path, listing("till", "rival")).Refused(http.StatusForbidden, second)
		c.Key("operator", "reseller").Do("PATCH", path, listing("till", "rival")).Refused(http.StatusNotFound, second)
		c.Do("PATCH", path, listing("till", "nobody")).Refused(http.StatusBadRequest, second)

		patch(c, path, listing("rival"))
		requireFields(t, patch(admin, path, listing("till", "rival")), J{"scopeData": []string{"till", "rival"}})
		requireFields(t, patch(admin, path, J{"notificationScope": "SELF"}), J{"scopeData": []string{}})
		admin.Do("PATCH", path, listing("till", "rival")).Refused(http.StatusNotFound, second)
	})

	p.run("have a history of who changed what", func(t *testing.T, c *apptest.Client) {
		key := create(c, apiKeys, J{"role": "admin"})
		admin, actor := c.As(key["token"].(string)), fmt.Sprint("key ", key["keyId"])
		id := c.Subscribe("till", url)
		admin.Patch(id, J{"name": "renamed", "headers": J{"X-Token": "hunter2"}})
		admin.Patch(id, J{"name": "renamed"})
		admin.SetStatus(id, "ACTIVE")
		admin.SetStatus(id, "INACTIVE")
		c.Do("DELETE", webhooks+"/"+id, nil).Expect(http.StatusOK)

		history := c.History(id)
		slices.Reverse(history)
		require.Equal(t, []apptest.HistoryEntry{
			{Actor: "admin token", Action: "CREATED", Status: "ACTIVE", Reason: "REQUESTED"},
			{Actor: actor, Action: "EDITED", Status: "ACTIVE", Reason: "REQUESTED", Detail: "changed name, headers"},
			{Actor: actor, Action: "STATUS_CHANGED", PreviousStatus: "ACTIVE", Status: "INACTIVE", Reason: "REQUESTED"},
			{Actor: "admin token", Action: "DELETED", PreviousStatus: "INACTIVE", Status: "DELETED", Reason: "REQUESTED"},
		}, history)
		require.Equal(t, []string{"DELETED", "STATUS_CHANGED", "EDITED", "CREATED"}, column(pages(c, webhooks+"/"+id+"/history?", "1"), "action"))
	})
}
