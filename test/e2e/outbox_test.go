package e2e

import (
	"net/http"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

const publishSQL = "SELECT hookhold.publish($1, $2, $3::text::json, $4)"

// begin opens a transaction on a connection of its own.
func begin(t *testing.T, h *apptest.Hookhold) pgx.Tx {
	t.Helper()
	tx, err := h.Database().Begin(t.Context())
	require.NoError(t, err)
	t.Cleanup(func() { _ = tx.Rollback(t.Context()) })
	return tx
}

func publishIn(t *testing.T, tx pgx.Tx, eventType, payload, key string) (eventID string) {
	t.Helper()
	require.NoError(t, tx.QueryRow(t.Context(), publishSQL, "shop", eventType, payload, key).Scan(&eventID))
	return eventID
}

func TestPublishingInSQLFollowsTheCallersTransaction(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.Subscribe("shop", endpoint.URL)
	open, undone, quick := begin(t, h), begin(t, h), begin(t, h)
	const payload = `{"n": 1,  "n":1, "nul": "\u0000", "price": 1.50}`
	id := publishIn(t, open, apptest.EventType, payload, "slow")
	publishIn(t, undone, apptest.EventType, `{"n": 2}`, "")
	require.NoError(t, undone.Rollback(t.Context()))

	// The open transaction holds up neither kind of publisher.
	h.Publish("shop", 3)
	require.Equal(t, 3, endpoint.Next().N)
	publishIn(t, quick, apptest.EventType, `{"n": 4}`, "")
	require.NoError(t, quick.Commit(t.Context()))
	require.Equal(t, 4, endpoint.Next().N)

	require.Equal(t, id, publishIn(t, open, apptest.EventType, payload, "slow"))
	require.NoError(t, open.Commit(t.Context()))
	require.Contains(t, string(endpoint.Next().Body), `"data":`+payload+`,`)
	h.AwaitNotifications("status=DELIVERED&eventId="+id, 1)
	require.Equal(t, id, publishIn(t, begin(t, h), apptest.EventType, payload, "slow"))
	require.Len(t, events(h, ""), 3)
}

func TestABadArgumentRaisesAtTheCall(t *testing.T) {
	h, _ := shop(t, "-worker=false")
	h.Publish("shop", 1, J{"idempotencyKey": "used"})
	h.Publish("shop", 1, J{"idempotencyKey": "labelled", "recordId": "r"})
	database := h.Database()
	nested := func(levels int) string {
		return strings.Repeat(`{"]\"\\":[`, levels/2) + strings.Repeat("]}", levels/2)
	}
	call := func(args ...any) error { _, err := database.Exec(t.Context(), publishSQL, args...); return err }
	require.NoError(t, call("shop", apptest.EventType, nested(100), nil))
	require.NoError(t, call(" shop ", apptest.EventType, `["`+strings.Repeat("[", 200)+`"]`, nil))
	for want, args := range map[string][]any{
		"organization_id 'shoop' is not":  {"shoop", apptest.EventType, "{}", nil},
		"organization_id NULL is not":     {nil, apptest.EventType, "{}", nil},
		"event_type 'nope' is not":        {"shop", "nope", "{}", nil},
		"event_type 'key.expiring' is no": {"shop", "key.expiring", "{}", nil},
		"several products":                {"shop", "risk.profile.decision.reject", "{}", nil},
		"payload is required":             {"shop", apptest.EventType, nil, nil},
		"larger than 1 MiB":               {"shop", apptest.EventType, `"` + strings.Repeat("é", 1<<19) + `"`, nil},
		"nested more than 100":            {"shop", apptest.EventType, "[" + nested(100) + "]", nil},
		"idempotency_key is too long":     {"shop", apptest.EventType, "{}", strings.Repeat("k", 256)},
		"other content":                   {"shop", apptest.EventType, `{"n":1}`, "labelled"},
		"already used":                    {"shop", apptest.EventType, "{}", "used"},
	} {
		require.ErrorContains(t, call(args...), want)
	}
}

func TestOneGrantLetsARolePublishAndNothingElse(t *testing.T) {
	h, endpoint := shop(t)
	h.Subscribe("shop", endpoint.URL, J{"products": []J{{"productId": "decisionManager", "eventTypes": []string{"*"}}}})
	database := h.Database()
	as := func(sql string) error {
		return pgx.BeginFunc(t.Context(), database, func(tx pgx.Tx) error {
			_, err := tx.Exec(t.Context(), "SET LOCAL ROLE "+pgx.Identifier{database.Config().ConnConfig.Database}.Sanitize()+"; "+sql)
			return err
		})
	}
	role := pgx.Identifier{database.Config().ConnConfig.Database}.Sanitize()
	_, err := database.Exec(t.Context(), "CREATE ROLE "+role)
	require.NoError(t, err)
	const publish = `SELECT hookhold.publish_event('shop', 'risk.profile.decision.reject', '{"n": 5}', product_id => 'decisionManager', record_id => 'case-5')`
	require.ErrorContains(t, as(publish), "permission denied for function")

	_, err = database.Exec(t.Context(), "GRANT EXECUTE ON FUNCTION hookhold.publish, hookhold.publish_event TO "+role)
	require.NoError(t, err)
	require.NoError(t, as(publish))
	require.NoError(t, as(`SELECT hookhold.publish('shop', '`+apptest.EventType+`', '{}')`))
	require.Equal(t, 5, endpoint.Next().N)
	require.Len(t, events(h, "recordId=case-5"), 1)
	require.ErrorContains(t, as("SELECT FROM hookhold.events"), "permission denied for table")
}

func TestWhatIsJudgedLaterIsKeptShownAndCanBeRepublished(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.Subscribe("shop", endpoint.URL, putOrders(h, "string"))
	one, rival := begin(t, h), begin(t, h)
	mismatch := publishIn(t, one, "order.paid", `{"n": 1}`, "")
	publishIn(t, one, apptest.EventType, `{"n": 2}`, "key")
	conflict := publishIn(t, rival, apptest.EventType, `{"n": 3}`, "key")
	require.NoError(t, one.Commit(t.Context()))
	require.NoError(t, rival.Commit(t.Context()))

	var rejected []event
	apptest.Await(t, "both are shown", func() bool { rejected = events(h, "rejected=true"); return len(rejected) == 2 })
	why := map[string]string{rejected[0].EventID: rejected[0].Rejection, rejected[1].EventID: rejected[1].Rejection}
	require.Contains(t, why[mismatch], "payload.n: does not match")
	require.Contains(t, why[conflict], "idempotencyKey: was already used")
	require.Empty(t, endpoint.All())

	putOrders(h, "integer")
	h.Do("POST", "/v1/events/"+mismatch+"/republish", nil).Expect(http.StatusAccepted)
	require.Equal(t, 1, endpoint.Next().N)
	h.AwaitNotifications("eventId="+mismatch, 1)
	h.Do("POST", "/v1/events/"+mismatch+"/republish", nil).Expect(http.StatusConflict)
}
