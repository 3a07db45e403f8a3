package console_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/mailtest"
)

const newPath = "/console/subscriptions/new"

func TestSubscriptions(t *testing.T) {
	t.Parallel()
	mail := mailtest.Start(t, mailtest.Options{})
	together(t, apptest.Start(t, "-smtp-url="+mail.URL, "-mail-from=hooks@platform.example"), map[string]func(*testing.T, *apptest.Hookhold){
		"life": testLife, "edits lose nothing": testEditsLoseNothing, "refusals": testRefusals, "picker": testPicker, "search": testSubscriptionSearch,
	})
}

func stored(h *apptest.Hookhold, id string) J {
	return apptest.Read[J](h.Do("GET", apptest.Webhooks+"/"+id, nil), http.StatusOK)
}

func newForm(v *visitor, destination string) url.Values {
	form := v.get(newPath).form(newPath)
	form.Set("topic", apptest.Product+" "+apptest.EventType)
	form.Set("webhookUrl", destination)
	return form
}

func testLife(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("life")
	endpoint, v := apptest.NewEndpoint(t), signedIn(t, h, h.Key("admin", "life").Token)
	form := newForm(v, endpoint.URL)
	form.Set("profile", "PAYWORKS")
	created := v.post(newPath, form)
	created.follow().says("main", "was created", "Active", "over 3 d").says("secret", "no shared secret")
	own, _, _ := strings.Cut(created.header.Get("Location"), "?")
	id := strings.TrimPrefix(own, "/console/subscriptions/")

	form = v.get(own + "/edit").form(own + "/edit")
	form.Set("profile", "STANDARD")
	v.post(own+"/edit", form).follow().says("history", "Changed profile, retryPolicy")
	v.post(own+"/test", nil).says("test", "The test was accepted", "HTTP 200", "POST "+endpoint.URL)
	first := h.Secret(id)
	require.Equal(t, first, v.post(own+"/secret", nil).text("secret-text"))
	v.post(own+"/secret/rotate", nil).follow().says("history", "Secret rotated")
	require.NotEqual(t, first, h.Secret(id))

	form.Set("method", "email")
	form.Set("email", "ops@shop.example")
	v.post(own+"/edit", form).follow().says("main", "ops@shop.example", "Plain text")
	require.Empty(t, stored(h, id)["webhookUrl"])

	v.post(own+"/delete", nil).expect(http.StatusConflict).says("main", "deactivate the subscription before you delete it")
	v.post(own+"/disable", nil).follow().says("history", "Active → Inactive Someone asked for this.")
	v.post(own+"/enable", nil).follow().says("history", "Inactive → Active")
	v.post(own+"/disable", nil).follow()
	deleted := v.post(own+"/delete", nil).follow().says("history", "Deleted")
	require.Empty(t, deleted.attributes("formaction"))
	h.Do("GET", apptest.Webhooks+"/"+id, nil).Expect(http.StatusNotFound)
}

func testEditsLoseNothing(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("keeper", "keeper-store")
	h.Organizations("granted")
	endpoint, v := apptest.NewEndpoint(t), signedIn(t, h, h.Key("admin", "keeper").Token)
	withPassword := strings.Replace(endpoint.URL, "://", "://user:pass@", 1)
	for _, settings := range []J{
		{
			"description": "one\ntwo", "webhookUrl": withPassword, "headers": J{"X-Tenant": "blue"}, "ordered": true, "rateLimit": 0.25,
			"filter": "payload.n > 0 &&\n payload.n < 9", "notificationScope": J{"scope": "CUSTOM", "scopeData": []string{"keeper-store", "granted"}},
			"retryPolicy": J{"algorithm": "GEOMETRIC", "interval": 1.5, "firstRetry": "1500ms", "jitter": 0.33, "deactivateFlag": true},
			"products": []J{
				{"productId": "verifoneTransactions", "eventTypes": []string{"TxnVoidApproved", "TxnSaleApproved"}},
				{"productId": apptest.Product, "eventTypes": []string{"invoicing.customer.*"}}, {"productId": "eCheck", "eventTypes": []string{"*"}},
			},
		},
		{
			"status": "INACTIVE", "healthCheckUrl": withPassword, "payloadMode": "METADATA", "profile": "STANDARD", "description": "one\r\ntwo",
			"securityPolicy": J{"securityType": "oAuth_JWT", "config": J{"oAuthURL": withPassword, "additionalConfig": J{"client_id": "c", "aud": "a"}}},
		},
		{"webhookUrl": nil, "email": "ops@shop.example", "status": "INACTIVE", "healthCheckUrl": endpoint.URL, "notificationScope": "SELF"},
	} {
		id := h.Subscribe("keeper", endpoint.URL, settings)
		edit := "/console/subscriptions/" + id + "/edit"
		shown := v.get(edit)
		require.NotContains(t, shown.source, "user:pass")
		form := shown.form(edit)
		form.Set("name", "Renamed")
		v.post(edit, form).follow()
		// The history compares the secrets too.
		require.Equal(t, "changed name", h.History(id)[0].Detail)
	}
}

func testRefusals(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("refused")
	endpoint, v := apptest.NewEndpoint(t), signedIn(t, h, h.Key("admin", "refused").Token)
	for _, c := range []struct{ field, value, shownIn, reason string }{
		{"webhookUrl", "ftp://shop.example", "webhookUrl-note", "Endpoint URL"},
		{"webhookUrl", "", "webhookUrl-note", "Endpoint URL is required"},
		{"filter", "payload.n >", "filter-note", "Filter"},
		{"name", strings.Repeat("n", 256), "name-note", "Name is too long"},
		{"firstRetry", "soon", "firstRetry-note", "First retry after must be a number of minutes"},
		{"numberOfRetries", "1001", "numberOfRetries-note", "Retries must be from 0 to 1000"},
		{"maxConcurrency", "0", "maxConcurrency-note", "Requests at once must be from 1 to 256"},
		{"topic", apptest.Product + " lost", "main", "The choice of events matches no event type"},
	} {
		form := newForm(v, endpoint.URL)
		form.Set("retries", "custom")
		form.Set("description", "typed with care")
		form.Set(c.field, c.value)
		again := v.post(newPath, form).expect(http.StatusBadRequest).says(c.shownIn, c.reason)
		require.Equal(t, form, again.form(newPath), "what was typed is kept")
	}
	v.get("/console/subscriptions").says("main", "No subscriptions yet")
}

func testPicker(t *testing.T, h *apptest.Hookhold) {
	h.Do("POST", "/v1/organizations", J{"organizationId": "chain", "products": []string{"eCheck"}}).Expect(http.StatusCreated)
	for i := range 12 {
		h.Organization(fmt.Sprintf("chain-%02d", i), "chain")
	}
	v := signedIn(t, h, h.Token)
	form := newForm(v, "")
	form.Set("preview", "on")
	form.Set("findOwner", "chain")
	form.Set("organizationId", "chain-00")
	shown := v.post(newPath, form).expect(http.StatusOK).says("not-enabled", "Invoicing is not enabled").says("preview", "Up to 4 attempts over 3 min.")
	require.Equal(t, "chain-00 chain chain-11 chain-10 chain-09 chain-08 chain-07 chain-06 chain-05 chain-04 There are more. Search by name or id.",
		shown.text("organizationId-choices"))
	require.Equal(t, "chain-00", shown.form(newPath).Get("organizationId"))
}

func testSubscriptionSearch(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("sought")
	endpoint, v := apptest.NewEndpoint(t), signedIn(t, h, h.Key("viewer", "sought").Token)
	h.Subscribe("sought", endpoint.URL+"/ledger", J{"name": "Alpha"})
	h.Subscribe("sought", "", J{"name": "Beta", "webhookUrl": nil, "email": "books@shop.example", "status": "INACTIVE",
		"products": []J{{"productId": "verifoneTransactions", "eventTypes": []string{"*"}}}})
	for query, want := range map[string]string{
		"q=alp": "Alpha", "q=LEDGER": "Alpha", "q=books@": "Beta", "status=INACTIVE": "Beta", "eventType=TxnSaleApproved": "Beta", "q=zzz": "Nothing matches",
	} {
		text := v.get("/console/subscriptions?" + query).text("main")
		for _, phrase := range []string{"Alpha", "Beta", "Nothing matches"} {
			require.Equal(t, phrase == want, strings.Contains(text, phrase), "%s: %s", query, phrase)
		}
	}
}
