package console_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestLogs(t *testing.T) {
	t.Parallel()
	together(t, apptest.Start(t), map[string]func(*testing.T, *apptest.Hookhold){
		"search": testSearch, "why not": testWhyNot, "failure log": testFailureLog, "overview": testOverview, "rejected event": testRejectedEvent,
		"replay all": testReplayAll, "never more than it says": testReplayKeepsItsWord, "stop a replay": testStopReplay,
		"replay a long log": testReplayLongLog,
	})
}

func testSearch(t *testing.T, h *apptest.Hookhold) {
	const traceID = "4bf92f3577b34da6a3ce929d0e0e4736"
	h.Organizations("found")
	o := newOutage(t, h, "found", "")
	traced := apptest.Read[apptest.Receipt](
		h.Do("POST", "/v1/events", apptest.NewEvent("found", 2), "traceparent", "00-"+traceID+"-00f067aa0ba902b7-01"), http.StatusAccepted)
	attemptID := h.Notification(o.notificationID).Attempts[0].TransactionTraceID
	v := signedIn(t, h, h.Key("viewer", "found").Token)
	for text, want := range map[string]string{
		"found-order": "/events/" + o.eventID, strings.ToUpper(o.eventID): "/events/" + o.eventID, traceID: "/events/" + traced.EventID,
		o.webhookID: "/subscriptions/" + o.webhookID, o.notificationID: "/notifications/" + o.notificationID,
		attemptID: "/notifications/" + o.notificationID + "?attempt=" + attemptID,
	} {
		require.Equal(t, "/console"+want, v.get("/console/search?q="+url.QueryEscape(" "+text+"\n")).header.Get("Location"), text)
	}
	h.Publish("found", 3, J{"recordId": "found-order"})
	v.get("/console/search?q=found-order").expect(http.StatusOK).says("main", "the newest 2")
	v.get("/console/search?q=unheard-of").expect(http.StatusOK).says("main", "Nothing was found")
}

func testWhyNot(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("why", "why-store")
	endpoint := apptest.NewEndpoint(t)
	h.Subscribe("why", endpoint.URL, J{"name": "Own", "notificationScope": "SELF"})
	h.Subscribe("why", endpoint.URL, J{"name": "Checks", "products": []J{{"productId": "eCheck", "eventTypes": []string{"*"}}}})
	h.Subscribe("why", endpoint.URL, J{"name": "Large", "filter": "payload.n > 100"})
	paused := h.Subscribe("why", endpoint.URL, J{"name": "Paused", "status": "INACTIVE"})
	o := newOutage(t, h, "why-store", "upstream is down", J{"name": "Orders"})

	v := signedIn(t, h, h.Key("admin", "why").Token)
	event := v.get("/console/events/"+o.eventID).says("notified", "Orders", "Failed").says("payload", `"n": 1`).
		says("others", "Own why Out of scope", "Checks why Other event types", "Large why Filtered out", "Paused why Inactive")
	v.get(event.link("See attempts")).says("main", "Attempt 1 HTTP 502", "POST "+o.endpoint.URL+"/hooks", "Status 502 upstream is down", "Took")

	h.SetStatus(paused, "ACTIVE")
	plan := v.get(event.link("Replay what it missed")).says("plan", "This sends 1 notification to 1 subscription.", "Missed")
	v.post("/console/replays", plan.form("/console/replays")).follow()
	require.Equal(t, 1, endpoint.Next().N)
}

func testFailureLog(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("logged")
	o := newOutage(t, h, "logged", "")
	h.PublishRange("logged", 0, 54)
	h.AwaitNotifications("status=FAILED&organizationId=logged", 55)
	o.endpoint.Handle(func(http.ResponseWriter, apptest.Arrival) { panic(http.ErrAbortHandler) })
	h.Publish("logged", 99)
	h.AwaitNotifications("status=FAILED&organizationId=logged", 56)

	v := signedIn(t, h, h.Token)
	all := v.get("/console/failures?organizationId=logged&since=2020-01-01T01:00:00%2B01:00").says("main", "All causes 56 HTTP status 55 Connection 1")
	require.Equal(t, "2020-01-01T00:00:00", all.form("/console/failures").Get("since"))
	require.Equal(t, "/console/failures?cause=HTTP_STATUS&organizationId=logged&since=2020-01-01T00%3A00%3A00", all.link("HTTP status"))
	first := v.get(all.link("HTTP status"))
	require.Equal(t, 50, strings.Count(first.text("main"), "HTTP 502"))
	require.Equal(t, 5, strings.Count(v.get(first.link("Older")).text("main"), "First try"))
	require.Equal(t, 1, strings.Count(v.get(all.link("Connection")).text("main"), "First try"))
	v.get("/console/failures?until=yesterday").expect(http.StatusBadRequest).says("until-note", "must be a date and time")
}

func testOverview(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("viewed")
	h.Subscribe("viewed", apptest.NewEndpoint(t).URL)
	down := apptest.NewEndpoint(t).Answer(http.StatusInternalServerError)
	h.Subscribe("viewed", down.URL, J{"name": "Ledger", "healthCheckUrl": down.URL, "status": nil})
	newOutage(t, h, "viewed", "", J{"name": "Orders"})

	v := signedIn(t, h, h.Key("viewer", "viewed").Token)
	for _, span := range []string{"1h", "24h", "7d"} {
		var overview *page
		apptest.Await(t, "the attempts are counted", func() bool {
			overview = v.get("/console?span=" + span)
			return overview.text("delivered") == "1" && overview.text("failed") == "1"
		})
		overview.says("held", "1").says("backlog", "0").says("main", "50% of attempts", "The charts as a table")
		require.Regexp(t, "Ledger viewed Suspended .* Orders viewed Failing HTTP 502", overview.text("trouble"))
		require.Contains(t, strings.Join(overview.attributes("aria-label"), "|"), "Failed attempts: 1 in all. The most was 1")
	}
}

func testRejectedEvent(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("strict")
	product := func(schema J) {
		h.Do("PUT", "/v1/products/strict", J{"eventTypes": []J{{"eventName": "strict.made", "schema": schema}}}).Expect(http.StatusOK)
	}
	product(J{"required": []string{"amount"}})
	endpoint := apptest.NewEndpoint(t)
	h.Subscribe("strict", endpoint.URL, J{"products": []J{{"productId": "strict", "eventTypes": []string{"*"}}}})
	var id string
	require.NoError(t, h.Database().QueryRow(t.Context(), `SELECT hookhold.publish('strict', 'strict.made', '{"n": 7}')::text`).Scan(&id))

	v, own := signedIn(t, h, h.Token), "/console/events/"+id
	apptest.Await(t, "the event is judged", func() bool { return v.get(own).status == http.StatusOK })
	v.get(own).says("main", "It was rejected", "amount", "Publish again")
	product(J{"type": "object"})
	v.post(own+"/republish", nil).follow().says("main", "judged again")
	require.Equal(t, 7, endpoint.Next().N)
}
