package api_test

import (
	"fmt"
	"maps"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// elaborate is a subscription in which nothing is at its default.
func elaborate(url string) J {
	return apptest.NewSubscription("shop", url, J{
		"name": "Ledger", "description": "Books each payment.", "healthCheckUrl": url + "/health",
		"products":          []J{topic(apptest.Product, apptest.EventType), topic("payments", "*")},
		"notificationScope": J{"scope": "CUSTOM", "scopeData": []string{"till"}},
		"payloadMode":       "METADATA", "maxConcurrency": 4, "rateLimit": 2.5, "ordered": true,
		"securityPolicy": J{"securityType": "oAuth", "config": J{"oAuthURL": url + "/token", "additionalConfig": J{"aud": "ledger", "scope": "write"}}},
		"retryPolicy": J{
			"algorithm": "EXPONENTIAL", "firstRetry": "30s", "interval": 7, "numberOfRetries": 9, "deactivateFlag": true,
			"repeatSequenceCount": 2, "repeatSequenceWaitTime": 60, "multiplier": 3, "maxInterval": 90, "jitter": 0.25,
		},
	})
}

// put sets the value at a path such as "retryPolicy.interval".
func put(object map[string]any, path string, value any) {
	name, rest, nested := strings.Cut(path, ".")
	if !nested {
		object[name] = value
		return
	}
	inner, _ := object[name].(map[string]any)
	if inner == nil {
		inner = map[string]any{}
		object[name] = inner
	}
	put(inner, rest, value)
}

// requireOnly fails unless a subscription differs from what it was in just these paths. Nil is absent.
func requireOnly(t *testing.T, before, after, changes J) {
	t.Helper()
	for path, value := range changes {
		requireFields(t, after, J{path: value})
		put(before, path, nil)
		put(after, path, nil)
	}
	after["updatedOn"] = before["updatedOn"]
	require.Equal(t, before, after)
}

func TestEditingSubscriptions(t *testing.T) {
	p := start(t, "-max-subscriptions-per-product=100")
	url := p.endpoint.URL
	fresh := func(c *apptest.Client) (string, J) {
		created := create(c, webhooks, elaborate(url))
		return fmt.Sprint(webhooks, "/", created["webhookId"]), created
	}

	plain := create(p.Client, webhooks, apptest.NewSubscription("shop", url))
	type edit struct{ request, changes J }
	edits := []edit{
		{J{}, J{}},
		{J{"name": "Books", "ordered": false}, J{"name": "Books", "ordered": false}},
		{J{"retryPolicy": J{}}, J{}},
		{J{"retryPolicy": J{"numberOfRetries": 0}}, J{"retryPolicy.numberOfRetries": 0}},
		{J{"retryPolicy": J{"interval": "90s", "firstRetry": "120s"}}, J{"retryPolicy.interval": "1m30s", "retryPolicy.firstRetry": 2}},
		{J{"deactivateflag": false}, J{"retryPolicy.deactivateFlag": false}},
		{J{"securityPolicy": J{"config": J{"additionalConfig": J{"aud": "books"}}}}, J{"securityPolicy.config.additionalConfig.aud": "books"}},
		{J{"securityPolicy": J{"securityType": "KEY"}}, J{"securityPolicy": plain["securityPolicy"]}},
		{J{"securityPolicy": J{"securityType": nil}}, J{"securityPolicy": plain["securityPolicy"]}},
		{J{"scopeData": []string{"rival"}}, J{"scopeData": []string{"rival"}}},
		{J{"notificationScope": "CUSTOM"}, J{}},
		{J{"notificationScope": nil}, J{"notificationScope": "DESCENDANTS", "scopeData": []string{}}},
		{J{"notificationScope": J{"scope": nil}}, J{"notificationScope": "DESCENDANTS", "scopeData": []string{}}},
		{J{"eventTypes": []string{"*"}}, J{"eventTypes": []string{"*"}, "products": []J{topic(apptest.Product, "*"), topic("payments", "*")}}},
		{topic("cns", "*"), J{"productId": "cns", "eventTypes": []string{"*"}, "products": []J{topic("cns", "*")}}},
	}
	resettable := strings.Fields(`name description healthCheckUrl scopeData profile payloadMode maxConcurrency rateLimit ordered
		retryPolicy securityPolicy securityPolicy.config.additionalConfig securityPolicy.config.additionalConfig.aud`)
	for field := range plain["retryPolicy"].(map[string]any) {
		resettable = append(resettable, "retryPolicy."+field)
	}
	for _, path := range resettable {
		request := J{}
		put(request, path, nil)
		edits = append(edits, edit{request, J{path: at(plain, path)}})
	}
	for _, e := range edits {
		p.run(text(t, e.request), func(t *testing.T, c *apptest.Client) {
			path, before := fresh(c)
			after := patch(c, path, e.request)
			require.Equal(t, after, get(c, path))
			requireOnly(t, before, after, e.changes)
		})
	}

	p.run("null for a whole config forgets the token URL, which oAuth needs", func(_ *testing.T, c *apptest.Client) {
		path, _ := fresh(c)
		c.Do("PATCH", path, J{"securityPolicy": J{"config": nil}}).Refused(http.StatusBadRequest, "securityPolicy.config.oAuthURL")
	})

	p.run("a reply can be sent back", func(t *testing.T, c *apptest.Client) {
		path, read := fresh(c)
		require.Equal(t, read, patch(c, path, text(t, read)))
		c.SetStatus(read["webhookId"].(string), "INACTIVE")
		require.Equal(t, "INACTIVE", patch(c, path, text(t, read))["status"], "a status that is out of date changes nothing")

		copied := create(c, webhooks, text(t, read))
		require.NotEqual(t, read["webhookId"], copied["webhookId"])
		requireOnly(t, read, copied, J{"webhookId": copied["webhookId"], "createdOn": copied["createdOn"]})

		suspended := create(c, webhooks, apptest.NewSubscription("shop", url, J{"status": nil, "healthCheckUrl": url}))
		requireFields(t, create(c, webhooks, text(t, suspended)), J{"status": "SUSPENDED", "statusReason": "AWAITING_PROBE"})
	})

	edited := []J{topic("cns", "*"), topic("payments", "*")}
	for form, change := range map[string]J{"products": {"products": edited}, "the flat pair": edited[0]} {
		p.run("a reply can be sent back with only "+form+" edited", func(t *testing.T, c *apptest.Client) {
			path, read := fresh(c)
			maps.Copy(read, change)
			want := J{"products": edited, "productId": "cns"}
			requireFields(t, create(c, webhooks, text(t, read)), want)
			elsewhere := maps.Clone(read)
			maps.Copy(elsewhere, J{"organizationId": "rival", "scopeData": nil})
			// With the original out of reach, nothing tells which form was edited.
			c.Key("admin", "rival").Do("POST", webhooks, text(t, elsewhere)).Refused(http.StatusBadRequest, "products")
			c.SetStatus(read["webhookId"].(string), "INACTIVE")
			requireFields(t, patch(c, path, text(t, read)), want)

			// Now it is the form that was left alone which differs from what is stored.
			c.Do("PATCH", path, text(t, read)).Refused(http.StatusConflict, "products")
			requireFields(t, get(c, path), want)

			read = get(c, path)
			read["eventTypes"] = []string{"cns.*"}
			requireFields(t, patch(c, path, text(t, read)), J{"products": []J{topic("cns", "cns.*"), edited[1]}})
		})
	}

	p.run("two forms that are both edited must agree", func(t *testing.T, c *apptest.Client) {
		path, read := fresh(c)
		maps.Copy(read, J{"products": edited, "eventTypes": []string{"*"}})
		c.Do("PATCH", path, text(t, read)).Refused(http.StatusBadRequest, "products")
		c.Do("POST", webhooks, text(t, read)).Refused(http.StatusBadRequest, "products")
	})

	p.run("secrets are masked, and a mask sent back keeps them", func(t *testing.T, c *apptest.Client) {
		login := func(userinfo, url string) string { return strings.Replace(url, "://", "://"+userinfo+"@", 1) }
		id := c.Subscribe("shop", login("ann:hunter2", url)+"?v=1", J{"headers": J{"x-token": "t0ps3cret", "X-Old": "1"}})
		path := webhooks + "/" + id
		read := get(c, path)
		requireFields(t, read, J{"webhookUrl": login("****", url) + "?v=1", "headers": J{"X-Token": "****", "X-Old": "****"}})
		require.Equal(t, read, patch(c, path, text(t, read)))
		c.Do("POST", webhooks, text(t, read)).Refused(http.StatusBadRequest, "webhookUrl")

		c.Patch(id, J{"webhookUrl": login("****", url) + "?v=2", "headers": J{"X-Token": "****", "X-Old": nil, "X-New": "2"}})
		require.NotContains(t, text(t, create(c, path, nil)), "t0ps3cret")
		arrival := p.endpoint.Next()
		user, password, _ := arrival.BasicAuth()
		require.Equal(t, []string{"ann", "hunter2", "v=2", "t0ps3cret", "2"},
			[]string{user, password, arrival.URL.RawQuery, arrival.Header.Get("X-Token"), arrival.Header.Get("X-New")})
		require.NotContains(t, arrival.Header, "X-Old")

		c.Do("PATCH", path, J{"webhookUrl": login("****", apptest.NewEndpoint(t).URL)}).Refused(http.StatusBadRequest, "webhookUrl")
		c.Do("PATCH", path, J{"headers": J{"X-Other": "****"}}).Refused(http.StatusBadRequest, "headers.X-Other")
		requireFields(t, patch(c, path, J{"headers": nil}), J{"headers": nil})
	})
}
