package api_test

import (
	"encoding/binary"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestRequestsAreReadAsPeopleWriteThem(t *testing.T) {
	p := start(t)
	url := p.endpoint.URL

	p.run("in a body", func(t *testing.T, c *apptest.Client) {
		plain := create(c, webhooks, elaborate(url))
		sloppy := "\uFEFF" + strings.ReplaceAll(`{"OrganizationID": " shop ", "NAME": "Ledger", "description": "Books each payment.",
			"webhookurl": " {url}\n", "HealthCheckURL": "\u00a0{url}/health", "status": "active",
			"Products": [{"productID": " customerInvoicing", "eventtypes": "invoicing.customer.invoice.paid, "}, {"productId": "payments", "eventTypes": "*"}],
			"notificationScope": {"Scope": "custom", "scopeData": " till ,"}, "profile": "CyberSource",
			"payloadMode": "metadata", "maxConcurrency": "4", "rateLimit": " 2.5", "ordered": "TRUE",
			"securityPolicy": {"securityType": "OAUTH", "config": {"oauthurl": "{url}/token ", "additionalConfig": {"AUD": "ledger", "scope": "write"}}},
			"retryPolicy": {"algorithm": "exponential", "firstRetry": 0.5, "interval": "7", "numberOfRetries": 9.0, "deactivateflag": "true",
				"repeatSequenceCount": "2", "repeatSequenceWaitTime": "1h", "multiplier": "3", "maxInterval": "1h30m", "jitter": ".25"}}`+"\r\n", "{url}", url)
		wide, err := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune(sloppy)))
		require.NoError(t, err)
		for _, body := range []string{sloppy, string(wide)} {
			// curl -d sends this type unless it is told otherwise.
			created := apptest.Read[J](c.Do("POST", webhooks, body, "Content-Type", "application/x-www-form-urlencoded"), http.StatusCreated)
			requireOnly(t, get(c, fmt.Sprint(webhooks, "/", plain["webhookId"])), created, J{"webhookId": created["webhookId"], "createdOn": created["createdOn"]})
		}

		status := c.Do("PUT", fmt.Sprint(webhooks, "/", plain["webhookId"], "/status"), `{"Status": " inactive "}`)
		require.Equal(t, J{"status": "INACTIVE"}, apptest.Read[J](status, http.StatusOK))
		requireFields(t, create(c, apiKeys, `{"ROLE": "Viewer", "organizationid": " shop"}`), J{"role": "viewer", "organizationId": "shop"})
		requireFields(t, create(c, organizations, `{"organizationId": 1042, "products": "cns, payments"}`),
			J{"organizationId": "1042", "products": []string{"cns", "payments"}})
		requireFields(t, create(c, "/kms/egress/v2/keys-sym", `{"clientrequestaction": "create", "keyInformation": {"organizationId": "shop ", "keyType": "SHAREDSECRET"}}`),
			J{"keyInformation.keyType": "sharedSecret"})
	})

	p.run("in a time", func(t *testing.T, c *apptest.Client) {
		for _, written := range []string{
			"2025-06-01T12:00:00Z", "2025-06-01t12:00:00.000z", "2025-06-01 17:45:00+05:45", "2025-05-31T23:00:00-13:00", "2025-06-01T12:00:00+0000",
		} {
			body := text(t, apptest.NewEvent(" rival ", 1, J{"eventDate": written}))
			receipt := apptest.Read[apptest.Receipt](c.Do("POST", events, body), http.StatusAccepted)
			require.Equal(t, "2025-06-01T12:00:00Z", get(c, events+"/"+receipt.EventID)["eventDate"], written)
		}
	})

	p.run("in a path, a query and a header", func(t *testing.T, c *apptest.Client) {
		c.Organization("eu:shop@1", "")
		id := c.Subscribe("eu:shop@1", url)
		receipt := c.Publish("eu:shop@1", 1)
		// The last is the zero-width space that comes along with an id copied from a web page.
		for _, written := range []string{strings.ToUpper(id), "%20" + id + "%20", id + "%E2%80%8B"} {
			require.Equal(t, id, get(c, webhooks+"/"+written+"/")["webhookId"])
			require.Len(t, c.Notifications("WEBHOOKID="+written+"&Status=pending&eventId="), 1)
		}
		require.Equal(t, "eu:shop@1", get(c, organizations+"/eu%3Ashop%401")["organizationId"])
		// An unescaped plus arrives as a space.
		found := apptest.All[J](c, events+"?organizationId=+eu:shop@1+&since=2020-01-01T00:00:00+01:00")
		require.Equal(t, []string{receipt.EventID}, column(found, "eventId"))
		c.Do("GET", products, nil, "Authorization", "bearer  "+c.Token).Expect(http.StatusOK)
	})

	p.run("with the read-only fields of a reply", func(t *testing.T, c *apptest.Client) {
		const trace = "00-0123456789abcdef0123456789abcdef-0123456789abcdef-01"
		first := apptest.Read[apptest.Receipt](c.Do("POST", events, apptest.NewEvent("rival", 5), "Traceparent", trace), http.StatusAccepted)
		event := get(c, events+"/"+first.EventID)
		require.Equal(t, trace, event["traceparent"])
		second := apptest.Read[apptest.Receipt](c.Do("POST", events, text(t, event)), http.StatusAccepted)
		require.NotEqual(t, first.EventID, second.EventID)
		requireFields(t, get(c, events+"/"+second.EventID), J{"payload": event["payload"], "eventDate": event["eventDate"]})

		old := create(c, apiKeys, J{"role": "admin", "organizationId": "till"})["keyId"].(string)
		c.Do("DELETE", apiKeys+"/"+old, nil).Expect(http.StatusOK)
		renewed := create(c, apiKeys, text(t, apptest.All[J](c, apiKeys+"?organizationId=till")[0]))
		requireFields(t, renewed, J{"role": "admin", "organizationId": "till", "revokedAt": nil})

		organization := get(c, organizations+"/till")
		organization["organizationId"] = "till2"
		requireFields(t, create(c, organizations, text(t, organization)), J{"lineage": []string{"reseller", "shop", "till2"}})

		theirs := apptest.NewSubscription("shop", url, J{"webhookId": noSuchID, "createdOn": "2022-01-02 03:04:05.678", "version": "3", "deliveryType": "nrtdCentral"})
		require.NotEqual(t, noSuchID, create(c, webhooks, text(t, theirs))["webhookId"])
	})

	p.run("and a wrong route or method says what there is", func(t *testing.T, c *apptest.Client) {
		for _, method := range []string{"GET", "PURGE"} {
			require.Equal(t, "NOT_FOUND", apptest.Read[J](c.Do(method, "/v1/nothing", nil), http.StatusNotFound)["reason"])
		}
		reply := c.Do("PUT", webhooks+"/"+noSuchID, J{})
		require.Equal(t, "METHOD_NOT_ALLOWED", apptest.Read[J](reply, http.StatusMethodNotAllowed)["reason"])
		require.Equal(t, "GET, POST, PATCH, DELETE", reply.Header.Get("Allow"))
	})
}
