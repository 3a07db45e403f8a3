package console_test

import (
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/console"
	"github.com/hookhold/hookhold/internal/service"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// example is a sound request for a route, about things in the organization "shop".
type example struct {
	method, pattern string
	// least is the lowest role that may make it, or empty if it needs no session.
	least string
	id    string
	// form has every field that the route reads.
	form url.Values
	// status is the answer to someone who may.
	status int
	// owned: it names something, so from outside the subtree it is a 404.
	owned bool
}

func (e example) path(id string) string {
	return strings.NewReplacer("{id}", id, "{name}", id).Replace(e.pattern)
}

func (e example) send(v *visitor, id string, form url.Values) *page {
	v.t.Helper()
	if e.method == http.MethodPost {
		return v.post(e.path(id), form)
	}
	return v.send(e.method, e.path(id)+"?"+form.Encode(), "")
}

func fields(names ...string) url.Values {
	values := url.Values{}
	for _, name := range names {
		values.Set(name, "")
	}
	return values
}

// examples has one for every route of the router. A route that has none fails the test.
func examples(t *testing.T, h *apptest.Hookhold, o outage) (all []example) {
	spare := h.Subscribe("shop", o.endpoint.URL)
	replay := apptest.Read[struct{ ReplayID string }](
		h.Do("POST", "/v1/replays", J{"webhookId": spare, "since": time.Now().Add(-time.Hour)}), http.StatusAccepted).ReplayID
	edit := "/console/subscriptions/" + spare + "/edit"
	settings := signedIn(t, h, h.Token).get(edit).form(edit)
	settings.Set("organizationId", "shop")
	settings.Set("retries", "custom")
	for name := range fields("description", "filter", "scopeData", "findOwner", "preview", "start", "ordered", "deactivateFlag") {
		settings.Set(name, "")
	}
	settings.Set("notificationScope", "CUSTOM")
	settings.Set("scopeData", "shop")
	plan := url.Values{"plan": {"atMost=0&status=FAILED&since=2020-01-01&until=2020-01-02&webhookId=" + spare}}
	log := fields("webhookId", "organizationId", "eventId", "eventType", "recordId", "rejected", "since", "until", "status", "cause", "cursor")

	known := map[string]example{
		"GET /assets/{name}": {id: "console.css", form: fields("v"), status: 200},
		"GET /sign-in":       {form: fields("next", "done"), status: 200},
		"POST /sign-in":      {form: fields("token", "next"), status: 401},
		"GET /enter":         {form: fields("link", "next"), status: 401},
		"POST /sign-out":     {least: "viewer", status: 303},

		"GET ":               {least: "viewer", form: fields("span"), status: 200},
		"GET /search":        {least: "viewer", form: url.Values{"q": {"o"}}, status: 200},
		"GET /organizations": {least: "viewer", form: fields("q", "cursor"), status: 200},

		"GET /subscriptions":                     {least: "viewer", form: fields("q", "organizationId", "eventType", "status", "cursor"), status: 200},
		"GET /subscriptions/new":                 {least: "admin", form: fields("organizationId"), status: 200},
		"POST /subscriptions/new":                {least: "admin", form: settings, status: 303, owned: true},
		"GET /subscriptions/{id}":                {least: "viewer", id: o.webhookID, form: fields("cursor", "done"), status: 200, owned: true},
		"GET /subscriptions/{id}/edit":           {least: "admin", id: o.webhookID, status: 200, owned: true},
		"POST /subscriptions/{id}/edit":          {least: "admin", id: spare, form: settings, status: 303, owned: true},
		"POST /subscriptions/{id}/enable":        {least: "admin", id: spare, status: 303, owned: true},
		"POST /subscriptions/{id}/disable":       {least: "admin", id: spare, status: 303, owned: true},
		"POST /subscriptions/{id}/delete":        {least: "admin", id: o.webhookID, status: 409, owned: true},
		"POST /subscriptions/{id}/test":          {least: "admin", id: spare, status: 200, owned: true},
		"POST /subscriptions/{id}/secret":        {least: "admin", id: o.webhookID, status: 200, owned: true},
		"POST /subscriptions/{id}/secret/rotate": {least: "admin", id: spare, status: 303, owned: true},
		"GET /subscriptions/{id}/replay": {least: "admin", id: o.webhookID, status: 200, owned: true,
			form: url.Values{"since": {"2020-01-01"}, "until": {""}, "status": {"FAILED"}, "includeMissed": {"on"}}},

		"GET /events":                     {least: "viewer", form: log, status: 200},
		"GET /events/{id}":                {least: "viewer", id: o.eventID, form: fields("webhookId"), status: 200, owned: true},
		"POST /events/{id}/republish":     {least: "operator", id: o.eventID, status: 409, owned: true},
		"GET /notifications":              {least: "viewer", form: log, status: 200},
		"GET /notifications/{id}":         {least: "viewer", id: o.notificationID, form: fields("attempt"), status: 200, owned: true},
		"POST /notifications/{id}/replay": {least: "admin", id: o.notificationID, status: 303, owned: true},

		"GET /failures":             {least: "viewer", form: log, status: 200},
		"GET /failures/export":      {least: "viewer", form: log, status: 200},
		"GET /failures/replay":      {least: "admin", form: log, status: 200},
		"GET /replays":              {least: "viewer", form: fields("webhookId", "cursor"), status: 200},
		"POST /replays":             {least: "admin", form: plan, status: 303, owned: true},
		"POST /replays/{id}/cancel": {least: "admin", id: replay, status: 303, owned: true},
	}
	router := console.New(&service.Service{}, nil, slog.New(slog.DiscardHandler)).(chi.Routes)
	require.NoError(t, chi.Walk(router, func(method, pattern string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		e, found := known[strings.Replace(method, "HEAD", "GET", 1)+" "+strings.TrimPrefix(pattern, "/console")]
		require.True(t, found, "say who may %s %s", method, pattern)
		if e.method, e.pattern = method, pattern; method == http.MethodHead && pattern == "/console/enter" {
			e.status = http.StatusOK
		}
		all = append(all, e)
		return nil
	}))
	require.Greater(t, len(all), len(known))
	return all
}
