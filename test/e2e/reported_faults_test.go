package e2e

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestASuccessWhoseRecordCannotBeStoredIsNotSentAgain(t *testing.T) {
	h, endpoint := shop(t)
	refused, other := h.Subscribe("shop", endpoint.URL), apptest.NewEndpoint(t)
	healthy := h.Subscribe("shop", other.URL)
	database := h.Database()
	// A sequence counts the refusals, since it alone is not rolled back with them.
	_, err := database.Exec(t.Context(), `
		CREATE SEQUENCE refusals;
		CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM nextval('refusals'); RAISE 'not now'; END $$;
		CREATE TRIGGER refuse BEFORE INSERT ON hookhold.attempts FOR EACH ROW WHEN (NEW.subscription_id = '`+refused+`') EXECUTE FUNCTION refuse()`)
	require.NoError(t, err)
	h.Publish("shop", 1)
	h.AwaitNotifications("status=DELIVERED&webhookId="+healthy, 1)
	apptest.Await(t, "storing it has failed several times", func() bool {
		var refusals int
		return database.QueryRow(t.Context(), "SELECT last_value FROM refusals").Scan(&refusals) == nil && refusals >= 5
	})

	_, err = database.Exec(t.Context(), "DROP TRIGGER refuse ON hookhold.attempts")
	require.NoError(t, err)
	require.Equal(t, 1, h.AwaitNotifications("status=DELIVERED&webhookId="+refused, 1)[0].AttemptCount)
	require.Len(t, endpoint.All(), 1)
}

func TestAnEventThatPostgresRefusesFailsAlone(t *testing.T) {
	h, _ := shop(t, "-worker=false")
	_, err := h.Database().Exec(t.Context(), "ALTER TABLE hookhold.events ADD CHECK (record_id <> 'poison')")
	require.NoError(t, err)
	statuses := make(chan int)
	for n := range 40 {
		go func() {
			statuses <- h.Do("POST", "/v1/events", apptest.NewEvent("shop", n, J{"recordId": []string{"poison", "a", "b", "c"}[n%4], "payload": "payload-s3cret"})).Status
		}()
	}
	counts := map[int]int{}
	for range 40 {
		counts[<-statuses]++
	}
	require.Equal(t, map[int]int{http.StatusAccepted: 30, http.StatusInternalServerError: 10}, counts)
	require.Len(t, events(h, ""), 30)
	require.NotContains(t, h.Logs(), "Failing row")
}

func TestOddAnswersAreRecordedOnceInBoundedTime(t *testing.T) {
	h, endpoint := shop(t)
	raw := func(answer string) func(http.ResponseWriter, apptest.Arrival) {
		return func(w http.ResponseWriter, _ apptest.Arrival) {
			conn, _, _ := http.NewResponseController(w).Hijack()
			_, _ = conn.Write([]byte(answer))
			_ = conn.Close()
		}
	}
	cases := []struct {
		answer func(http.ResponseWriter, apptest.Arrival)
		cause  string
	}{
		{raw("HTTP/1.1 200 OK\r\nContent-Length: 999\r\n\r\ncut short"), ""},
		{raw("HTTP/1.1 200 \x00\xff\r\nContent-Encoding: gzip\r\nConnection: close\r\n\r\nnot gzip"), ""},
		{raw("HTTP/1.1 999 Whatever\r\nRetry-After: soon\r\nConnection: close\r\n\r\n"), "HTTP_STATUS"},
		{raw("\x00\xff\xfe not HTTP\r\n\r\n"), "CONNECTION"},
		{raw("HTTP/1.1 200 OK\r\nX-Long: " + strings.Repeat("a", 1<<20) + "\r\n\r\n"), "CONNECTION"},
		{func(w http.ResponseWriter, a apptest.Arrival) {
			_ = http.NewResponseController(w).Flush()
			endpoint.Block(a, nil)
		}, ""},
		{func(w http.ResponseWriter, _ apptest.Arrival) {
			// As good as endless: the sender hangs up long before.
			for i, err := 0, error(nil); err == nil && i < 1<<14; i++ {
				_, err = w.Write(make([]byte, 1<<16))
			}
		}, ""},
	}
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) { cases[a.N].answer(w, a) })
	h.Subscribe("shop", endpoint.URL, retries(0, "0s", false))
	for n, c := range cases {
		id := h.Publish("shop", n).EventID
		status := map[bool]string{true: "DELIVERED", false: "FAILED"}[c.cause == ""]
		attempts := h.Notification(h.AwaitNotifications("eventId="+id+"&status="+status, 1)[0].NotificationID).Attempts
		require.Len(t, attempts, 1)
		require.Equal(t, c.cause, attempts[0].Cause, "case %d", n)
	}
	require.Equal(t, apptest.Range(0, len(cases)), apptest.Numbers(endpoint.All()))
}

func TestAnyValidURLWorksAtOnceAndItsCredentialsStayOutOfTheLog(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	worker := h.AddWorker()
	host := strings.TrimPrefix(endpoint.Answer(http.StatusBadRequest).URL, "http://")
	port := host[strings.LastIndex(host, ":"):]
	for url, want := range map[string]string{
		"http://" + host:                                          "/",
		"HTTP://LOCALHOST" + port + "/Hook#part":                  "/Hook",
		"http://" + host + "/a%2Fb/../c;v=1?x=%20+&s3cret":        "/a%2Fb/../c;v=1?x=%20+&s3cret",
		"http://" + host + "/café bar?q=ü":                        "/caf%C3%A9%20bar?q=%C3%BC",
		"http://me:p%40ss-s3cret@" + host + "?next=a@b":           "/?next=a@b",
		"http://s3cret@" + host + "/" + strings.Repeat("x", 1900): "/" + strings.Repeat("x", 1900),
	} {
		id := h.Subscribe("shop", url, retries(0, "0s", false))
		require.Equal(t, 1, h.Publish("shop", 0).Notifications, "a subscription made a moment ago gets the next event")
		require.Equal(t, want, endpoint.Next().RequestURI)
		h.AwaitNotifications("status=FAILED&webhookId="+id, 1)
		h.Do("DELETE", apptest.Webhooks+"/"+id, nil).Expect(http.StatusOK)
	}
	h.Subscribe("shop", "http://me:s3cret@merchant.invalid/?token=s3cret", retries(0, "0s", false))
	h.Publish("shop", 0)
	h.AwaitNotifications("status=FAILED", 7)
	require.NotContains(t, string(h.Do("GET", "/v1/failures", nil).Body)+h.Logs()+worker.Logs(), "s3cret")
}
