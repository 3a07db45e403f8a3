package api_test

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/testcert"
)

// reach is what an operation means to a key that is bound outside the organization "shop".
type reach int

const (
	// owned: it is about something of the shop's, so the key gets 404.
	owned reach = iota
	// listed: the key gets a list without the shop's rows.
	listed
	// shared: it is the same for everyone.
	shared
)

// sample is a request that succeeds. Its method and path are those in openapi.yaml.
// A {name} in the path or the body is filled in by fixtures.
type sample struct {
	body  string
	reach reach
}

const sampleEvent = `{"organizationId": "shop", "eventType": "` + apptest.EventType + `", "payload": {}}`

// samples has a row for each operationId. The tests of access and of odd values walk it, and fail if one is missing.
var samples = map[string]sample{
	"publishEvent":   {body: sampleEvent},
	"publishBatch":   {body: `{"events": [` + sampleEvent + `]}`},
	"listEvents":     {reach: listed},
	"explainEvent":   {},
	"erasePayload":   {},
	"republishEvent": {},
	"getEvent":       {},

	"createSubscription":    {body: `{"organizationId": "shop", "productId": "payments", "eventTypes": ["*"], "webhookUrl": "{url}"}`},
	"listSubscriptions":     {reach: listed},
	"getSubscription":       {},
	"updateSubscription":    {body: `{"name": "{fresh}"}`},
	"deleteSubscription":    {},
	"testSubscription":      {},
	"setSubscriptionStatus": {body: `{"status": "INACTIVE"}`},
	"getSecret":             {},
	"rotateSecret":          {},
	"listHistory":           {},

	"listNotifications":  {reach: listed},
	"getNotification":    {},
	"replayNotification": {},
	"listFailures":       {reach: listed},
	"startReplay":        {body: `{"webhookId": "{webhookId}", "since": "2020-01-01T00:00:00Z"}`},
	"listReplays":        {reach: listed},
	"getReplay":          {},
	"cancelReplay":       {},

	"createOrganization": {body: `{"organizationId": "{fresh}", "parentId": "shop"}`},
	"listOrganizations":  {reach: listed},
	"getOrganization":    {},
	"updateOrganization": {body: `{"name": "{fresh}"}`},

	"listProducts":        {reach: shared},
	"getProduct":          {reach: shared},
	"putProduct":          {reach: shared, body: `{"eventTypes": [{"eventName": "{fresh}"}]}`},
	"deleteProduct":       {reach: shared},
	"listEnabledProducts": {},

	"createAPIKey":     {body: `{"role": "viewer", "organizationId": "shop"}`},
	"listAPIKeys":      {reach: listed},
	"revokeAPIKey":     {},
	"createPortalLink": {body: `{"organizationId": "shop", "role": "admin"}`},
	"symmetricKey":     {body: `{"clientRequestAction": "CREATE", "keyInformation": {"organizationId": "shop"}}`},
	"asymmetricKey":    {body: `{"clientRequestAction": "STORE", "keyInformation": {"organizationId": "shop", "pub": "{certificate}"}}`},

	"getJWKS":          {reach: shared},
	"getPublicKey":     {reach: shared},
	"listSigningKeys":  {reach: shared},
	"rotateSigningKey": {reach: shared, body: `{"signsAfter": "1h"}`},
	"deleteSigningKey": {reach: shared},
	"reseal":           {reach: shared},

	"healthz": {reach: shared},
	"readyz":  {reach: shared},
}

func sampleOf(t *testing.T, o operation) sample {
	t.Helper()
	s, found := samples[o.OperationID]
	require.True(t, found, "add a row for %q to samples", o.OperationID)
	require.Equal(t, o.RequestBody != nil, s.body != "", "the sample of %s must have a body just if the operation does", o.OperationID)
	return s
}

// fixtures fills in samples with things of the shop's, which it makes on first need.
type fixtures struct {
	platform
	made     map[string]string
	count    int
	database func() *pgxpool.Pool
}

var placeholder = regexp.MustCompile(`\{\w+\}`)

func newFixtures(p platform) *fixtures {
	return &fixtures{platform: p, made: map[string]string{}, database: sync.OnceValue(p.Database)}
}

func (f *fixtures) fill(t *testing.T, template string) string {
	t.Helper()
	return placeholder.ReplaceAllStringFunc(template, func(name string) string {
		if f.made[name] == "" || name == "{fresh}" {
			f.made[name] = f.make(f.In(t), name)
		}
		return f.made[name]
	})
}

func (f *fixtures) make(c *apptest.Client, name string) string {
	f.count++
	fresh := fmt.Sprint("fresh", f.count)
	switch name {
	case "{fresh}":
		return fresh
	case "{url}":
		return f.endpoint.URL
	case "{organizationId}":
		return "shop"
	case "{webhookId}":
		return c.Subscribe("shop", f.endpoint.URL, J{"status": "INACTIVE"})
	case "{eventId}":
		return c.Publish("shop", 0).EventID
	case "{notificationId}":
		id := c.Subscribe("shop", f.endpoint.URL)
		c.Publish("shop", 0)
		return c.Notifications("webhookId=" + id)[0].NotificationID
	case "{keyId}":
		return create(c, "/v1/api-keys", J{"role": "viewer", "organizationId": "shop"})["keyId"].(string)
	case "{rejectedEventId}":
		id := c.Publish("shop", 0).EventID
		_, err := f.database().Exec(c.T.Context(), "UPDATE hookhold.events SET rejection = 'for the test' WHERE id = $1", id)
		require.NoError(c.T, err)
		return id
	case "{replayId}":
		id := c.Subscribe("shop", f.endpoint.URL, J{"status": "INACTIVE"})
		return apptest.Read[struct{ ReplayID string }](c.Do("POST", "/v1/replays", J{"webhookId": id, "since": "2020-01-01T00:00:00Z"}), http.StatusAccepted).ReplayID
	case "{kid}":
		return create(c, "/v1/signing-keys", J{})["kid"].(string)
	case "{certificate}":
		_, certificate := testcert.RSA()
		return certificate
	case "{productId}":
		c.Do("PUT", "/v1/products/"+fresh, J{"eventTypes": []J{{"eventName": fresh}}}).Expect(http.StatusOK)
		return fresh
	}
	require.FailNow(c.T, "add a case for "+name+" to fixtures.make")
	return ""
}

// call sends a sample, and forgets what it has used up.
func (f *fixtures) call(t *testing.T, token, method, path, body string) *apptest.Reply {
	t.Helper()
	var filled any
	if body != "" {
		filled = f.fill(t, body)
	}
	usesUp := method == http.MethodDelete || strings.HasSuffix(path, "/republish")
	path = strings.Replace(path, "{eventId}/republish", "{rejectedEventId}/republish", 1)
	reply := f.In(t).As(token).Do(method, f.fill(t, path), filled)
	if usesUp && reply.Status/100 == 2 {
		for _, name := range placeholder.FindAllString(path, -1) {
			delete(f.made, name)
		}
	}
	return reply
}
