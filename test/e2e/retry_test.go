package e2e

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestRetriesFollowThePolicyAndAreNeverEarly(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		policy J
		waits  []time.Duration
	}{
		"arithmetic":  {J{"firstRetry": "100ms", "interval": "400ms", "numberOfRetries": 3}, []time.Duration{100 * ms, 400 * ms, 400 * ms}},
		"exponential": {J{"algorithm": "EXPONENTIAL", "firstRetry": "100ms", "jitter": 0, "maxInterval": "500ms", "numberOfRetries": 4}, []time.Duration{100 * ms, 200 * ms, 400 * ms, 500 * ms}},
		"geometric":   {J{"algorithm": "GEOMETRIC", "firstRetry": "50ms", "interval": 4, "numberOfRetries": 3}, []time.Duration{50 * ms, 200 * ms, 800 * ms}},
		"repeated": {
			J{"firstRetry": "50ms", "interval": "100ms", "numberOfRetries": 2, "repeatSequenceCount": 1, "repeatSequenceWaitTime": "500ms"},
			[]time.Duration{50 * ms, 100 * ms, 550 * ms, 100 * ms},
		},
	} {
		t.Run(name, func(t *testing.T) {
			h, endpoint := shop(t)
			secret := h.Secret(h.Subscribe("shop", endpoint.Answer(http.StatusForbidden).URL, J{"retryPolicy": c.policy}))
			h.Publish("shop", 1)

			failed := h.AwaitNotifications("status=FAILED", 1)[0]
			arrivals := endpoint.All()
			require.Len(t, arrivals, len(c.waits)+1)
			require.Equal(t, len(arrivals), failed.AttemptCount)
			traces := map[string]bool{}
			for i, a := range arrivals {
				require.Equal(t, failed.NotificationID, a.NotificationID)
				require.Equal(t, i, a.RetryNumber)
				requireSigned(t, a, secret)
				traces[a.Header.Get("V-C-Transaction-Trace-Id")] = true
				if i > 0 {
					require.Equal(t, "RETRY", a.Header.Get("V-C-Request-Type"))
					require.GreaterOrEqual(t, a.At.Sub(arrivals[i-1].At), c.waits[i-1])
				}
			}
			require.Len(t, traces, len(arrivals))
			require.Len(t, h.Failures(""), len(arrivals))
		})
	}
}

func TestANewEventDoesNotWaitForARetryNorHastenIt(t *testing.T) {
	h, endpoint := shop(t)
	h.Subscribe("shop", endpoint.Answer(http.StatusInternalServerError).URL, retries(3, "1h", false))
	h.Publish("shop", 1)
	waiting := h.Notification(h.AwaitNotifications("status=RETRYING", 1)[0].NotificationID)
	require.WithinRange(t, *waiting.NextAttemptAt, waiting.Attempts[0].AttemptedAt.Add(time.Hour), time.Now().Add(time.Hour))
	settle()

	endpoint.Answer(http.StatusNoContent)
	h.Publish("shop", 2)
	h.AwaitNotifications("status=DELIVERED", 1)
	settle()
	require.Equal(t, []int{1, 2}, apptest.Numbers(endpoint.All()))
}

func TestEachKindOfFailureIsLoggedAndRetriedOnItsOwn(t *testing.T) {
	h, healthy := shop(t, "-delivery-timeout=2s")
	hanging := apptest.NewEndpoint(t)
	hanging.Handle(func(_ http.ResponseWriter, a apptest.Arrival) { hanging.Block(a, nil) })
	redirecting := apptest.NewEndpoint(t).Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		http.Redirect(w, a.Request, healthy.URL, http.StatusTemporaryRedirect)
	})
	dropping := apptest.NewEndpoint(t).Handle(func(http.ResponseWriter, apptest.Arrival) { panic(http.ErrAbortHandler) })
	causes := map[string]string{}
	for cause, url := range map[string]string{
		"TIMEOUT": hanging.URL, "HTTP_STATUS": redirecting.URL, "CONNECTION": dropping.URL,
		"DNS": "http://merchant.invalid/", "TLS": strings.Replace(redirecting.URL, "http:", "https:", 1),
	} {
		causes[cause] = h.Subscribe("shop", url, retries(1, "10ms", false))
	}
	h.Subscribe("shop", healthy.URL)
	h.Publish("shop", 1)

	h.AwaitNotifications("status=FAILED", len(causes))
	for cause, id := range causes {
		failures := h.Failures("webhookId=" + id)
		require.Len(t, failures, 2, cause)
		require.Equal(t, cause, failures[0].Cause)
	}
	require.Len(t, healthy.All(), 1)
}

// The subscription is made while its address is allowed, and the worker allows only another part of loopback.
func TestTheGuardJudgesEveryCallWhenItIsMade(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	id := h.Subscribe("shop", endpoint.URL, retries(0, "0s", false))
	probed := h.Subscribe("shop", endpoint.URL, retries(0, "0s", true), J{"healthCheckUrl": endpoint.URL})
	h.AddWorker("-egress-allow=127.9.9.9")
	h.AwaitStatus(probed, "SUSPENDED")
	h.Publish("shop", 1)

	h.AwaitNotifications("status=FAILED", 1)
	require.Equal(t, "BLOCKED_ADDRESS", h.Failures("webhookId=" + id)[0].Cause)
	require.Contains(t, h.History(probed)[0].Detail, "BLOCKED_ADDRESS")
	test := apptest.Read[struct{ Attempt apptest.Attempt }](h.AddServer("-egress-allow=127.9.9.9").Do("POST", apptest.Webhooks+"/"+id, nil), http.StatusCreated)
	require.Equal(t, "BLOCKED_ADDRESS", test.Attempt.Cause)
	require.Empty(t, endpoint.All())
}

func TestAnyAnswerIsRecordedOnce(t *testing.T) {
	h, endpoint := shop(t)
	answers := [][]byte{[]byte("a\x00b\xff\xfe"), []byte(strings.Repeat("é", 1<<20))}
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) { _, _ = w.Write(answers[a.N]) })
	h.Subscribe("shop", endpoint.URL)
	h.PublishRange("shop", 0, 2)

	delivered := h.AwaitNotifications("status=DELIVERED", 2)
	require.Equal(t, strings.Repeat("é", 2048), h.Notification(delivered[0].NotificationID).Attempts[0].ResponseBody)
	require.Equal(t, "a\uFFFDb\uFFFD", h.Notification(delivered[1].NotificationID).Attempts[0].ResponseBody)
	require.Len(t, endpoint.All(), 2)
}

func TestReplayKeepsTheIDAndRenewsTheBudget(t *testing.T) {
	h, endpoint := shop(t)
	h.Subscribe("shop", endpoint.Answer(http.StatusBadRequest).URL, retries(2, "10ms", false))
	h.Publish("shop", 1)
	id := h.AwaitNotifications("status=FAILED", 1)[0].NotificationID

	h.Do("POST", "/v1/notifications/"+id+"/replay", nil).Expect(http.StatusAccepted)
	require.Equal(t, 6, h.AwaitNotifications("status=FAILED", 1)[0].AttemptCount)

	endpoint.Answer(http.StatusOK)
	h.Do("POST", "/v1/notifications/"+id+"/replay", nil).Expect(http.StatusAccepted)
	require.Equal(t, 7, h.AwaitNotifications("status=DELIVERED", 1)[0].AttemptCount)
	for _, a := range endpoint.All() {
		require.Equal(t, id, a.NotificationID)
	}
}

func TestReplayDuringASendIsNotUndoneByItsResult(t *testing.T) {
	h, endpoint := shop(t)
	gate := make(chan struct{})
	endpoint.Handle(func(_ http.ResponseWriter, a apptest.Arrival) { endpoint.Block(a, gate) })
	h.Subscribe("shop", endpoint.URL)
	h.Publish("shop", 1)

	h.Do("POST", "/v1/notifications/"+endpoint.Next().NotificationID+"/replay", nil).Expect(http.StatusAccepted)
	close(gate)
	require.Equal(t, 2, h.AwaitNotifications("status=DELIVERED", 1)[0].AttemptCount)
}
