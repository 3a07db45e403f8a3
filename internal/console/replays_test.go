package console_test

import (
	"net/http"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

const replaysPath = "/console/replays"

func testReplayAll(t *testing.T, h *apptest.Hookhold) {
	const reminder = "invoicing.customer.invoice.reminder"
	h.Organizations("all")
	both := J{"products": []J{{"productId": apptest.Product, "eventTypes": []string{"*"}}}}
	orders, ledger := apptest.NewEndpoint(t).Answer(http.StatusBadGateway), apptest.NewEndpoint(t).Answer(http.StatusBadGateway)
	h.Subscribe("all", orders.URL, noRetries, both, J{"name": "Orders"})
	h.Subscribe("all", ledger.URL, both, J{"name": "Ledger", "filter": "payload.n == 1", "retryPolicy": J{"firstRetry": "1h"}})
	// The filter picks 1 and 3. Event 2 lies between them, and 0 and 4 outside.
	for n, eventType := range []string{reminder, apptest.EventType, reminder, apptest.EventType, reminder} {
		h.Publish("all", n, J{"eventType": eventType})
		h.AwaitNotifications("status=FAILED&organizationId=all", n+1)
	}
	h.AwaitNotifications("status=RETRYING&organizationId=all", 1)
	orders.Answer(http.StatusOK).Take(5)
	ledger.Answer(http.StatusOK).Take(1)

	v := signedIn(t, h, h.Key("admin", "all").Token)
	log := v.get("/console/failures?eventType=" + apptest.EventType)
	plan := v.get(log.link("Replay all")).says("plan", "This sends 4 notifications to 2 subscriptions.", "Includes 1 outside your filter")
	v.get(replaysPath).says("main", "No replays")

	started := v.post(replaysPath, plan.form(replaysPath))
	require.ElementsMatch(t, []int{1, 2, 3}, apptest.Numbers(orders.Take(3)))
	require.Equal(t, 1, ledger.Next().N)
	apptest.Await(t, "the replays are over", func() bool { return len(started.follow().attributes("data-live")) == 0 })
	started.follow().says("replays", "Orders all 3 of 3 in line Completed", "Ledger all 1 of 1 in line Completed")
	h.AwaitNotifications("status=DELIVERED&organizationId=all", 4)
	require.Len(t, h.Notifications("status=FAILED&organizationId=all"), 2)
	v.get(log.link("Replay all")).says("main", "Nothing to replay")
}

func testReplayKeepsItsWord(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("word")
	endpoint := apptest.NewEndpoint(t)
	id := h.Subscribe("word", endpoint.URL, noRetries)
	h.Publish("word", 1)
	delivered := h.AwaitNotifications("status=DELIVERED&webhookId="+id, 1)[0]
	endpoint.Answer(http.StatusBadGateway)
	h.Publish("word", 2)
	h.AwaitNotifications("status=FAILED&webhookId="+id, 1)
	gate := make(chan struct{})
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		endpoint.Block(a, gate)
		w.WriteHeader(http.StatusBadGateway)
	})
	h.Publish("word", 3)

	v := signedIn(t, h, h.Key("admin", "word").Token)
	plan := v.get("/console/subscriptions/"+id+"/replay").says("plan", "This sends 1 notification", "at most 2 in all")

	// One that had been delivered now fails too, which the plan could not have known.
	close(gate)
	v.post("/console/notifications/"+delivered.NotificationID+"/replay", nil).follow()
	h.AwaitNotifications("status=FAILED&webhookId="+id, 3)
	again := v.post(replaysPath, plan.form(replaysPath)).expect(http.StatusConflict).says("main", "nothing was started", "This sends 3 notifications")
	v.get(replaysPath).says("main", "No replays")
	v.post(replaysPath, again.form(replaysPath)).follow().says("replays", "of 3 in line")
}

func testStopReplay(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("stop")
	o := newOutage(t, h, "stop", "", J{"maxConcurrency": 1})
	h.PublishRange("stop", 0, 9)
	h.AwaitNotifications("status=FAILED&webhookId="+o.webhookID, 10)
	h.SetStatus(o.webhookID, "INACTIVE")

	v := signedIn(t, h, h.Key("admin", "stop").Token)
	plan := v.get("/console/failures/replay").says("plan", "This sends 10 notifications", "they will be held")
	started := v.post(replaysPath, plan.form(replaysPath))
	h.AwaitNotifications("status=HELD&webhookId="+o.webhookID, 4)
	running := started.follow().says("replays", "4 of 10 in line Running")
	require.Contains(t, running.source, `value="40"`)
	actions := running.attributes("action")
	v.post(actions[len(actions)-1], nil).follow().says("replays", "4 of 10 in line Cancelled")
}

func testReplayLongLog(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("long")
	o := newOutage(t, h, "long", "")
	h.Publish("long", 2)
	newer := h.AwaitNotifications("status=FAILED&webhookId="+o.webhookID, 2)[0]
	// The newer gets more attempts than a plan reads, so it never comes to the older. Real ones would take too long.
	ids := make([]uuid.UUID, 3000)
	for i := range ids {
		ids[i] = model.NewID()
	}
	_, err := h.Database().Exec(t.Context(), `
		INSERT INTO hookhold.attempts (id, notification_id, subscription_id, retry_number, cause, detail, request, status_code, response_body, duration_ms, attempted_at)
		SELECT unnest($1::uuid[]), $2, $3, 1, 'TIMEOUT', '', '', 0, '', 1, now()`, ids, newer.NotificationID, o.webhookID)
	require.NoError(t, err)

	v := signedIn(t, h, h.Key("admin", "long").Token)
	log := v.get("/console/failures").says("main", "Timeout 1,000+")
	v.get(log.link("Replay all")).says("main", "may concern more subscriptions", "This sends 2 notifications", "whatever their cause or type")
}
