package api_test

import (
	"cmp"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// refusal is a request that must be refused, with the field that the reply names and a part of its reason.
type refusal struct {
	request, field, hint string
	// status is 400 unless it is given.
	status int
}

func bad(request, field, hint string) refusal { return refusal{request, field, hint, 0} }

// inBodies is by method, path and body. In the body, %s stands for the request of a row.
var inBodies = map[string][]refusal{
	"POST /v1/events %s": {
		bad(``, "body", "empty"), bad(`null`, "body", "object"), bad(`[]`, "body", "object"), bad(`a=b`, "body", "invalid JSON"),
		bad(`{} {}`, "body", "exactly one"), bad("{\"source\": \"caf\xe9\"}", "body", "UTF-8"), bad(`{"source": "a"`, "body", "ends early"),
		bad("```json\n{}\n```", "body", "backticks"), bad(`{"payload": [NaN]}`, "payload", "finite"), bad(`{"payload": -Infinity}`, "payload", "finite"),
		bad(`{"organizationId": "SHOP", "eventType": "TRANSACTION", "payload": 1}`, "organizationId", "case"),
		bad(`{}`, "organizationId", "required"), bad(`{"organizationId": "shop"}`, "eventType", "required"),
		bad(`{"organizationId": "nobody", "eventType": "TRANSACTION", "payload": 1}`, "organizationId", "no such"),
		bad(`{"organizationId": "shop", "eventType": "no.such.type", "payload": 1}`, "eventType", "catalog"),
		bad(`{"organizationId": "shop", "eventType": "TRANSACTION", "payload": null}`, "payload", "required"),
	},
	`POST /v1/events {"organizationId": "shop", "eventType": "TRANSACTION", "payload": {}, %s}`: {
		bad(`"recordld": "1"`, "recordld", `"recordId"`), bad(`"PAYLOAD": 2`, "payload", "twice"), bad(`"source": "a\u0000"`, "source", "NUL"),
		bad(`"source": "\ud800"`, "source", "surrogate"), bad(`"orderingKey": `+sized(258), "orderingKey", "255"),
		bad(`"eventDate": "2025-01-01T00:00:00"`, "eventDate", "zone"), bad(`"eventDate": "2025-02-30T00:00:00Z"`, "eventDate", "RFC 3339"),
		bad(`"eventDate": 1735689600`, "eventDate", "RFC 3339"), bad(`"eventDate": "9999-12-31T23:59:59-01:00"`, "eventDate", "9999"),
		bad(`"eventDate": "0000-01-01T00:00:00Z"`, "eventDate", "0001"), bad(`"eventDate": "2025-01-01T00:00:00+24:00"`, "eventDate", "offset"),
	},
	"POST /v1/events/batch %s": {
		bad(`{"events": []}`, "events", "at least one"), bad(`{"events": {}}`, "events", "array"), bad(`{"events": [null]}`, "events[0].organizationId", "required"),
	},
	"POST " + webhooks + " %s": {
		bad(`{}`, "organizationId", "required"), bad(`{"organizationId": "nobody"}`, "organizationId", "no such"),
		bad(`{"organizationId": "shop", "webhookUrl": "{url}"}`, "products", "required"),
		bad(`{"organizationId": "shop", "productId": "cns", "eventTypes": ["*"]}`, "webhookUrl", "required"),
		bad(`{"organizationId": "shop", "productId": "cns", "webhookUrl": "{url}"}`, "eventTypes", "required"),
		bad(`{"organizationId": "till", "productId": "cns", "eventTypes": ["*"], "webhookUrl": "{url}", "status": "SUSPENDED"}`, "status", "ACTIVE or INACTIVE"),
		bad(`{"organizationId": "till", "productId": "cns", "eventTypes": ["*"], "webhookUrl": "{url}", "scopeData": "nobody"}`, "notificationScope.scopeData[0]", "no such"),
	},
	"PATCH " + webhooks + `/{webhookId} {"description": "must not be kept", %s}`: {
		bad(`"organizationId": "till"`, "organizationId", "cannot be changed"), bad(`"status": "ACTIVE"`, "status", "PUT"),
		bad(`"name": "a\nb"`, "name", "one line"), bad(`"webhookUrl": null`, "webhookUrl", "required"), bad(`"webhookUrl": "/hook"`, "webhookUrl", "absolute"),
		bad(`"webhookUrl": "{url}/a\r\nb"`, "webhookUrl", "control"), bad(`"healthCheckUrl": "{url}0000/"`, "healthCheckUrl", "port"),
		bad(`"products": []`, "products", "at least one"), bad(`"products": null`, "products", "at least one"),
		bad(`"products": [{"productId": "ECHECK", "eventTypes": ["*"]}]`, "products[0].productId", "did you mean eCheck"),
		bad(`"eventTypes": ["*", "invoicing*"]`, "eventTypes[1]", "pattern"), bad(`"notificationScope": "ALL"`, "notificationScope", "SELF"),
		bad(`"scopeData": "`+strings.Repeat("till,", 1001)+`"`, "notificationScope.scopeData", "1000"),
		bad(`"profile": "ACME"`, "profile", "CYBERSOURCE"), bad(`"ordered": "maybe"`, "ordered", "true or false"),
		bad(`"maxConcurrency": 0`, "maxConcurrency", "1 to 256"), bad(`"maxConcurrency": 1.5`, "maxConcurrency", "whole"),
		bad(`"maxConcurrency": 1e30`, "maxConcurrency", "whole"), bad(`"rateLimit": "NaN"`, "rateLimit", "number"), bad(`"rateLimit": -1`, "rateLimit", "from"),
		bad(`"retryPolicy": {"firstRetry": -1}`, "retryPolicy.firstRetry", "negative"), bad(`"retryPolicy": {"interval": "31d"}`, "retryPolicy.interval", "30d"),
		bad(`"retryPolicy": {"firstRetry": 1e99}`, "retryPolicy.firstRetry", "30 days"), bad(`"retryPolicy": {"intervall": 1}`, "retryPolicy.intervall", `"interval"`),
		bad(`"retryPolicy": {"numberOfRetries": 4294967297}`, "retryPolicy.numberOfRetries", "0 to 1000"),
		bad(`"securityPolicy": {"securityType": "oAuth"}`, "securityPolicy.config.oAuthURL", "required"),
		bad(`"securityPolicy": {"config": {"oAuthURL": "{url}"}}`, "securityPolicy.securityType", "oAuth"),
		bad(`"securityPolicy": {"securityType": "oAuth_JWT", "config": {"oAuthURL": "{url}"}}`, "securityPolicy.config.additionalConfig.client_id", "required"),
		bad(`"headers": {"X A": "1"}`, "headers", "name"), bad(`"headers": {"X-A": "1\r\nX-B: 2"}`, "headers.X-A", "one line"),
		bad(`"headers": {"x-a": "1", "X-A": "2"}`, "headers.X-A", "twice"), bad(`"headers": {"v-c-signature": "1"}`, "headers.V-C-Signature", "set by Hookhold"),
	},
	"PUT " + webhooks + "/{webhookId}/status %s": {bad(`{}`, "status", "ACTIVE or INACTIVE"), bad(`{"status": "SUSPENDED"}`, "status", "ACTIVE or INACTIVE")},
	"POST /v1/organizations %s": {
		bad(`{}`, "organizationId", "1 to 100"), bad(`{"organizationId": "a/b"}`, "organizationId", "letters"),
		bad(`{"organizationId": "new", "parentId": "nobody"}`, "parentId", "no such"), bad(`{"organizationId": "new", "parentId": "new"}`, "parentId", "cycle"),
		bad(`{"organizationId": "new", "products": ["cns", "cns", "nothing"]}`, "products[2]", "catalog"),
		{`{"organizationId": "shop"}`, "organizationId", "taken", http.StatusConflict},
		{`{"name": ` + sized(256<<10) + `}`, "body", "256 KiB", http.StatusRequestEntityTooLarge},
	},
	"PATCH /v1/organizations/shop %s": {bad(`{"organizationId": "store"}`, "organizationId", "cannot be changed")},
	"PUT /v1/products/cns %s": {
		bad(`{}`, "eventTypes", "1 to 1000"), bad(`{"eventTypes": ["a", "a"]}`, "eventTypes[1].eventName", "twice"),
		bad(`{"eventTypes": ["a.*"]}`, "eventTypes[0].eventName", "letters"), bad(`{"productId": "other", "eventTypes": ["a"]}`, "productId", "path"),
	},
	"POST /v1/api-keys %s": {
		bad(`{}`, "role", "required"), bad(`{"role": "root"}`, "role", "viewer"), bad(`{"role": "admin", "organizationId": "nobody"}`, "organizationId", "no such"),
		bad(`{"role": "admin", "expiresAt": "2001-01-01T00:00:00Z"}`, "expiresAt", "past"), bad(`{"role": "admin", "token": "mine"}`, "token", "unknown"),
	},
	`POST /kms/egress/v2/keys-sym {"clientRequestAction": "STORE", "keyInformation": {"organizationId": "shop", %s}}`: {
		bad(`"key": "s"`, "keyInformation.clientKeyId", "required"), bad(`"clientKeyId": "c"`, "keyInformation.key", "required"),
		bad(`"keyType": "sharedSecret"`, "keyInformation.keyType", "oAuthClientCredentials"), bad(`"expiryDuration": 1e15`, "keyInformation.expiryDuration", "3650"),
	},
}

var inURLs = []refusal{
	bad("/v1/events?limit=0", "limit", "1 to 1000"), bad("/v1/events?limit=1001", "limit", "1 to 1000"), bad("/v1/events?limit=-1", "limit", "1 to 1000"),
	bad("/v1/failures?format=csv&limit=-1", "limit", "1 to 1000"), bad("/v1/failures?format=xml", "format", "csv"), bad("/v1/failures?cause=LUCK", "cause", "TIMEOUT"),
	bad("/v1/events?cursor=AAAA", "cursor", "nextCursor"), bad("/v1/events?type=a", "type", "eventType"), bad("/v1/events?limit=1&LIMIT=1&limit=2", "limit", "twice"),
	bad("/v1/events?recordId=100%", "query", "escape"), bad("/v1/events?recordId=%00", "recordId", "NUL"), bad(webhooks+"?q=%FF", "q", "UTF-8"),
	bad("/v1/events?since=yesterday", "since", "RFC 3339"), bad("/v1/events?until=2025-01-01T00:00:00", "until", "zone"),
	bad("/v1/notifications?eventId=7", "eventId", "UUID"), bad("/v1/notifications?status=LOST", "status", "HELD"), bad(webhooks+"?status=DELETED", "status", "ACTIVE"),
	{"/v1/notifications?webhookId=" + noSuchID, "webhookId", "no such", http.StatusNotFound},
	{"/v1/events?organizationId=nobody", "organizationId", "no such", http.StatusNotFound},
	{"/v1/events/" + noSuchID, "eventId", "no such", http.StatusNotFound},
	{"/v1/notifications/" + noSuchID, "notificationId", "no such", http.StatusNotFound},
}

func TestBadInputIsRefusedByNameAndStoresNothing(t *testing.T) {
	p := start(t)
	f, stored := newFixtures(p), p.fingerprint()
	f.fill(t, "{webhookId}")
	check := func(name string, r refusal, send func(*testing.T, *apptest.Client) *apptest.Reply) {
		p.run(name+" "+r.field, func(t *testing.T, c *apptest.Client) {
			before := stored(t)
			require.Contains(t, send(t, c).Refused(cmp.Or(r.status, http.StatusBadRequest), r.field), r.hint)
			require.Equal(t, before, stored(t), "something was stored")
		})
	}

	for route, refusals := range inBodies {
		parts := strings.SplitN(route, " ", 3)
		for _, r := range refusals {
			check(parts[0]+" "+parts[1], r, func(t *testing.T, c *apptest.Client) *apptest.Reply {
				return c.Do(parts[0], f.fill(t, parts[1]), f.fill(t, strings.Replace(parts[2], "%s", r.request, 1)))
			})
		}
	}
	for _, r := range inURLs {
		check("GET", r, func(_ *testing.T, c *apptest.Client) *apptest.Reply { return c.Do("GET", r.request, nil) })
	}

	keyed := text(t, apptest.NewEvent("shop", 1, J{"idempotencyKey": "one"}))
	for _, row := range []struct {
		path, body, header string
		refusal
	}{
		{events, sampleEvent, "Content-Encoding", bad("gzip", "Content-Encoding", "uncompressed")},
		{events, sampleEvent, "Idempotency-Key", bad("caf\xe9", "idempotencyKey", "UTF-8")},
		{events, sampleEvent, "Idempotency-Key", bad(strings.Repeat("k", 256), "idempotencyKey", "255")},
		{events, keyed, "Idempotency-Key", bad("two", "idempotencyKey", "differs")},
		{batch, batchOf(sampleEvent), "Idempotency-Key", bad("one", "Idempotency-Key", "each event")},
	} {
		check("header", row.refusal, func(_ *testing.T, c *apptest.Client) *apptest.Reply {
			return c.Do("POST", row.path, row.body, row.header, row.request)
		})
	}
}
