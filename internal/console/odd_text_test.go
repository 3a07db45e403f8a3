package console_test

import (
	"encoding/csv"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

var oddTexts = []string{
	"a\x00b", "\xff\xfe", strings.Repeat("é", 900), "'\"\\%_\r\n<b>\u202e", "-1", "NaN", "99999999999999999999", "0000-01-01T00:00", "9999-12-31",
	"00000000-0000-0000-0000-000000000000",
}

// markup would add an element, an attribute or a formula wherever it was not kept as text.
const markup = `=1+1 "'><script id=injected>alert(1)</script></textarea></title></pre><img id=injected src=x>`

func TestOddText(t *testing.T) {
	if testing.Short() {
		t.Skip("tries every odd text in every field of every form")
	}
	t.Parallel()
	h := apptest.Start(t, "-max-subscriptions-per-product=1000")
	together(t, h, map[string]func(*testing.T, *apptest.Hookhold){"never gives a 500": testOddFields, "stays text": testMarkup})
}

func testOddFields(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("shop")
	o := newOutage(t, h, "shop", "")
	v, stranger := signedIn(t, h, h.Token), newVisitor(t, h)
	stranger.get("/console/sign-in")
	for _, e := range examples(t, h, o) {
		if e.method == http.MethodHead || e.pattern == "/console/sign-out" {
			continue
		}
		sender := v
		if e.least == "" {
			sender = stranger
		}
		try := func(id string, form url.Values) {
			answer := e.send(sender, id, form)
			require.Less(t, answer.status, 500, "%.300s with %.600s", answer.call, form.Encode())
		}
		for _, text := range oddTexts {
			if e.id != "" {
				try(url.PathEscape(text), e.form)
			}
			try(e.id, url.Values{text: {text}, "id": {text}})
			for name := range e.form {
				form := maps.Clone(e.form)
				form.Set(name, text)
				if name == "email" {
					form.Set("method", "email")
				}
				try(e.id, form)
			}
		}
	}
	for _, name := range []string{"webhookId", "since", "until", "status", "atMost"} {
		for _, text := range oddTexts {
			promise := url.Values{"webhookId": {o.webhookID}, "since": {"2020-01-01"}, "status": {"FAILED"}, "atMost": {"9"}}
			promise.Set(name, text)
			require.Less(t, v.post("/console/replays", url.Values{"plan": {promise.Encode()}}).status, 500, promise)
		}
	}
	v.get("/console/search?q=" + strings.Repeat("x", 5000)).expect(http.StatusBadRequest)
	v.send(http.MethodPost, "/console/subscriptions/new", "%zz").expect(http.StatusBadRequest)
	v.post("/console/subscriptions/new", url.Values{"name": {strings.Repeat("x", 256<<10)}}).expect(http.StatusRequestEntityTooLarge)
	v.get("/console/nowhere").expect(http.StatusNotFound)
	require.NotContains(t, h.Logs(), "a request failed")
}

func testMarkup(t *testing.T, h *apptest.Hookhold) {
	h.Do("POST", "/v1/organizations", J{"organizationId": "marked", "name": markup}).Expect(http.StatusCreated)
	o := newOutage(t, h, "marked", markup, J{"name": markup, "description": markup, "filter": "eventType != '</textarea><img id=injected>'"})
	eventID := h.Publish("marked", 2, J{"recordId": markup, "source": markup, "payload": J{"note": markup}}).EventID
	h.AwaitNotifications("status=FAILED&webhookId="+o.webhookID, 2)
	v, own := signedIn(t, h, h.Key("admin", "marked").Token), "/console/subscriptions/"+o.webhookID

	for _, answer := range []*page{
		v.get("/console"), v.get("/console/organizations"), v.get("/console/subscriptions"), v.get("/console/subscriptions/new"),
		v.get(own), v.get(own + "/edit"), v.post(own+"/test", nil), v.get("/console/events/" + eventID),
		v.get("/console/notifications"), v.get("/console/notifications/" + o.notificationID),
		v.get("/console/failures?webhookId=" + o.webhookID), v.get("/console/failures/replay"),
		v.get("/console/events"), v.get("/console/search?q=" + url.QueryEscape(markup[:40])),
	} {
		answer.expect(http.StatusOK).says("main", markup[:45])
		require.NotContains(t, answer.attributes("id"), "injected", answer.call)
		require.Len(t, answer.elements(func(node *html.Node) bool { return node.Data == "script" }), 1, answer.call)
	}

	export := v.get(v.get("/console/failures?eventId=" + eventID).link("Export CSV")).expect(http.StatusOK)
	rows, err := csv.NewReader(strings.NewReader(export.source)).ReadAll()
	require.NoError(t, err)
	require.Len(t, rows, 2, "the export keeps the page's filter")
	require.Equal(t, "'"+markup, rows[1][len(rows[1])-1])
	require.Equal(t, `attachment; filename="failures.csv"`, export.header.Get("Content-Disposition"))
}
