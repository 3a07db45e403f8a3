package api_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// These requests have the field names, spellings and value forms of the examples in the provider's guides.
const (
	guideTopic = `"products": [{"productId": "payByLink", "eventTypes": ["payByLink.merchant.payment"]}]`
	guideKey   = `"securityPolicy": {"securityType": "KEY"}`
	guideOAuth = `"securityPolicy": {"securityType": "oAuth",
		"config": {"oAuthTokenExpiry": 365, "oAuthURL": "{url}/token", "oAuthTokenType": "Bearer"}}`
	guideClaims = `"additionalConfig": {"aud": "tokens.shop.test", "client_id": "0A1B2C3D-0000-0000-0000-4E5F6A7B8C9D",
		"keyId": "k-0000-aB3", "scope": "shop:hooks:write"}`
	guideJWT = `"securityPolicy": {"securityType": "oAuth_JWT",
		"config": {"oAuthTokenExpiry": "365", "oAuthURL": "{url}/token", "oAuthTokenType": "Bearer", ` + guideClaims + `}}`
	guideOlderJWT = `"productId": "terminalManagement", "eventTypes": ["terminalManagement.assignment.update"],
		"healthCheckUrl": "{url}/health", "notificationScope": "SELF",
		"securityPolicy": {"securityType": "oAuth_JWT", "proxyType": "external",
			"config": {"oAuthTokenExpiry": 365, "oAuthURL": "{url}/token", "oAuthTokenType": "Bearer", ` + guideClaims + `}}`
	guideFlat = `"productId": "tokenManagement", "eventTypes": ["tms.networktoken.provisioned"],
		"healthCheckUrl": "{url}/health", "notificationScope": "SELF",
		"retryPolicy": {"algorithm": "ARITHMETIC", "firstRetry": 1, "interval": 1, "numberOfRetries": 3,
			"deactivateFlag": "false", "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0},
		"securityPolicy": {"securityType": "KEY", "proxyType": "external"}`
	guideRetries = `"retryPolicy": {"firstRetry": "2", "interval": "5", "numberOfRetries": "4", "deactivateFlag": "false",
		"repeatSequenceCount": "1", "repeatSequenceWaitTime": "0"}`
	guidePatch = `{"name": "Rejections", "description": "Orders that were turned down.",
		"products": [{"productId": "decisionManager", "eventTypes": ["risk.profile.decision.reject"]}],
		"webhookUrl": "{url}/rejected", "healthCheckUrl": "{url}/health", "notificationScope": {"scope": "CUSTOM"}}`
)

func guideRequest(parts ...string) string {
	return `{"name": "Shop hook", "description": "", "organizationId": "shop", "webhookUrl": "{url}/hook", ` + strings.Join(parts, ", ") + "}"
}

func guideProduct(productID, prefix, names string) J {
	return topic(productID, strings.Fields(prefix+strings.ReplaceAll(names, " ", " "+prefix))...)
}

var guideProducts = []J{
	guideProduct("alternativePaymentMethods", "payments.", "payments.updated"),
	guideProduct("eCheck", "payments.", "credits.accepted credits.failed payments.accepted payments.failed voids.accepted voids.failed"),
	guideProduct("fraudManagementEssentials", "risk.", "casemanagement.decision.accept casemanagement.addnote profile.decision.reject "+
		"casemanagement.decision.reject profile.decision.monitor profile.decision.review"),
	guideProduct("customerInvoicing", "invoicing.customer.invoice.", "send cancel paid partial-payment reminder overdue-reminder"),
	guideProduct("payments", "payments.capture.status.", "accepted updated"),
	guideProduct("payByLink", "payByLink.", "merchant.payment"),
	guideProduct("payByLink", "payByLink.", "customer.payment"),
	guideProduct("recurringBilling", "rbs.subscriptions.charge.", "failed pre-notified created"),
	guideProduct("tokenManagement", "tms.networktoken.", "updated provisioned binding"),
	guideProduct("tokenManagement", "tms.", "networktoken.provisioned networktoken.updated token.pan_updated token.created token.updated"),
	guideProduct("terminalManagement", "terminalManagement.", "status.update assignment.update reAssignment.update"),
	guideProduct("cns", "cns.", "report.keyExpiration.detail"),
}

func TestTheProvidersExamples(t *testing.T) {
	p := start(t)
	url, token := p.endpoint.URL, p.Key("admin", "shop").Token
	fill := strings.NewReplacer("{url}", url).Replace
	// The provider's merchants hold a key of their own organization.
	run := func(name string, test func(*testing.T, *apptest.Client)) {
		t.Run(name, func(t *testing.T) { test(t, p.In(t).As(token)) })
	}

	for _, version := range []string{"v2", "v1"} {
		provider := "/notification-subscriptions/" + version
		for _, example := range []struct {
			name, body string
			want       J
		}{
			{"KEY", guideRequest(guideTopic, guideKey), J{
				"status": "INACTIVE", "notificationScope": "DESCENDANTS", "productId": "payByLink", "eventTypes": []string{"payByLink.merchant.payment"},
				"securityPolicy":        J{"securityType": "KEY", "digitalSignatureEnabled": "yes"},
				"retryPolicy.algorithm": "ARITHMETIC", "retryPolicy.firstRetry": 1, "retryPolicy.interval": 1, "retryPolicy.numberOfRetries": 3,
			}},
			{"oAuth", guideRequest(guideTopic, guideOAuth), J{"securityPolicy.securityType": "oAuth", "securityPolicy.config.oAuthURL": url + "/token"}},
			{"oAuth_JWT", guideRequest(guideTopic, guideJWT), J{"securityPolicy.config.additionalConfig.scope": "shop:hooks:write"}},
			{"flat oAuth_JWT", guideRequest(guideOlderJWT), J{"securityPolicy.config.additionalConfig.keyId": "k-0000-aB3", "notificationScope": "SELF"}},
			{"flat KEY", guideRequest(guideFlat), J{"status": "SUSPENDED", "products": []J{topic("tokenManagement", "tms.networktoken.provisioned")}}},
			{"retries", guideRequest(guideTopic, guideRetries), J{
				"retryPolicy.firstRetry": 2, "retryPolicy.interval": 5, "retryPolicy.numberOfRetries": 4, "retryPolicy.repeatSequenceCount": 1,
			}},
			{"spellings in the text", guideRequest(guideTopic, strings.Replace(guideJWT, "oAuthURL", "oAuthUrl", 1),
				`"healthCheckurl": "{url}/health", "deactivateflag": true, "notificationScope": "DESCENDENTS"`), J{
				"healthCheckUrl": url + "/health", "retryPolicy.deactivateFlag": true, "notificationScope": "DESCENDANTS",
			}},
			{"scopeData alone", guideRequest(guideTopic, `"notificationScope": {"scopeData": "shop,till"}`), J{
				"notificationScope": "CUSTOM", "scopeData": []string{"shop", "till"},
			}},
		} {
			run(version+" create "+example.name, func(t *testing.T, c *apptest.Client) {
				created := create(c, provider+"/webhooks", fill(example.body))
				requireFields(t, created, example.want)
				require.Equal(t, created, get(c, fmt.Sprint(provider, "/webhooks/", created["webhookId"])))
			})
		}

		run(version+" manage", func(t *testing.T, c *apptest.Client) {
			id := create(c, provider+"/webhooks", fill(guideRequest(guideFlat)))["webhookId"].(string)
			path := provider + "/webhooks/" + id
			list := c.Do("GET", provider+"/webhooks?organizationId=shop&productId=tokenManagement&eventType=tms.networktoken.provisioned", nil)
			require.Equal(t, id, apptest.Read[[]J](list, http.StatusOK)[0]["webhookId"])
			requireFields(t, create(c, path, nil), J{
				"eventType": "tms.networktoken.provisioned", "productId": "tokenManagement", "organizationId": "shop",
				"requestType": "NEW", "retryNumber": "0", "webhookId": id, "attempt.statusCode": http.StatusOK,
			})
			requireFields(t, patch(c, path, fill(guidePatch)), J{
				"name": "Rejections", "productId": "decisionManager", "webhookUrl": url + "/rejected", "notificationScope": "CUSTOM",
			})
			for _, status := range []string{"ACTIVE", "INACTIVE"} {
				require.Equal(t, J{"status": status}, apptest.Read[J](c.Do("PUT", path+"/status", J{"status": status}), http.StatusOK))
				require.Equal(t, status, get(c, path)["status"])
			}
			require.JSONEq(t, `{"status": "successfully deleted"}`, string(c.Do("DELETE", path, nil).Expect(http.StatusOK).Body))
			c.Do("GET", path, nil).Refused(http.StatusNotFound, "webhookId")
		})

		run(version+" products", func(t *testing.T, c *apptest.Client) {
			enabled := column(apptest.Read[[]J](c.Do("GET", provider+"/products/shop", nil), http.StatusOK), "productId")
			for _, product := range guideProducts {
				require.Contains(t, enabled, product["productId"])
				created := create(c, provider+"/webhooks", fill(guideRequest(`"products": [`+text(t, product)+`]`, guideKey)))
				requireFields(t, created, J{"products": []J{product}})
			}
		})
	}

	run("keys-sym CREATE", func(t *testing.T, c *apptest.Client) {
		const request = `{"clientRequestAction": "CREATE",
			"keyInformation": {"provider": "nrtd", "tenant": "till", "keyType": "sharedSecret", "organizationId": "till"}}`
		first := create(c, "/kms/egress/v2/keys-sym", request)
		requireFields(t, first, J{"status": "SUCCESS", "keyInformation.tenant": "till", "keyInformation.keyType": "sharedSecret"})
		require.Equal(t, first["keyInformation"], create(c, "/kms/egress/v2/keys-sym", request)["keyInformation"])
		require.Equal(t, at(first, "keyInformation.key"), c.Secret(c.Subscribe("till", url)))
	})

	run("keys-sym STORE", func(t *testing.T, c *apptest.Client) {
		stored := create(c, "/kms/egress/v2/keys-sym", `{"clientRequestAction": "STORE", "keyInformation": {"provider": "shop", "tenant": "nrtd",
			"keyType": "oAuthClientCredentials", "organizationId": "shop", "clientKeyId": "shop login", "key": "shop password", "expiryDuration": "365"}}`)
		requireFields(t, stored, J{"status": "SUCCESS", "keyInformation.clientKeyId": "shop login", "keyInformation.key": nil})
		require.WithinDuration(t, time.Now().Add(365*24*time.Hour), timeAt(t, stored, "keyInformation.expirationDate"), time.Minute)
	})

	run("a stray colon after the port", func(t *testing.T, c *apptest.Client) {
		path := webhooks + "/" + c.Subscribe("shop", url)
		for field, suffix := range map[string]string{"webhookUrl": "/rejected", "healthCheckUrl": "/health"} {
			body := fill(strings.Replace(guidePatch, "{url}"+suffix, "{url}:"+suffix, 1))
			require.Contains(t, c.Do("PATCH", path, body).Refused(http.StatusBadRequest, field), "port")
		}
	})

	run("a comma inside the quotes", func(t *testing.T, c *apptest.Client) {
		body := guideRequest(`"products": [{"productId": "tokenManagement",
			"eventTypes": ["tms.networktoken.updated", "tms.networktoken.provisioned," "tms.networktoken.binding"]}]`, guideKey)
		reason := c.Do("POST", webhooks, fill(body)).Refused(http.StatusBadRequest, "products[0].eventTypes[2]")
		require.Regexp(t, `line 2, column \d+.*missing comma`, reason)
	})
}
