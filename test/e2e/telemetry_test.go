package e2e

import (
	"cmp"
	"encoding/hex"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	otlp "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	otlptrace "go.opentelemetry.io/proto/otlp/trace/v1"
	"google.golang.org/protobuf/proto"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// exportedSpan is a span as an OTLP receiver got it.
type exportedSpan struct {
	*otlptrace.Span
	service string
}

func (s exportedSpan) attributes() J {
	all := J{}
	for _, a := range s.Attributes {
		all[a.Key] = a.Value.GetIntValue()
		if text := a.Value.GetStringValue(); text != "" {
			all[a.Key] = text
		}
	}
	return all
}

// exportedTrace decodes what a receiver got, and returns one trace's spans in the order that they ended.
func exportedTrace(t *testing.T, receiver *apptest.Endpoint, traceID string) (spans []exportedSpan) {
	t.Helper()
	for _, arrival := range receiver.All() {
		require.Equal(t, "/v1/traces", arrival.URL.Path)
		var export otlp.ExportTraceServiceRequest
		require.NoError(t, proto.Unmarshal(arrival.Body, &export))
		for _, process := range export.ResourceSpans {
			var service string
			for _, a := range process.Resource.Attributes {
				if a.Key == "service.name" {
					service = a.Value.GetStringValue()
				}
			}
			for _, scope := range process.ScopeSpans {
				for _, span := range scope.Spans {
					if hex.EncodeToString(span.TraceId) == traceID {
						spans = append(spans, exportedSpan{span, service})
					}
				}
			}
		}
	}
	slices.SortFunc(spans, func(a, b exportedSpan) int { return cmp.Compare(a.EndTimeUnixNano, b.EndTimeUnixNano) })
	return spans
}

// The OTEL_* variables belong to the whole process, so this test is not parallel.
func TestOneTraceRunsFromThePublisherToEachAttempt(t *testing.T) {
	const overHTTP, inSQL, callerSpan = "0af7651916cd43dd8448eb211c80319c", "4bf92f3577b34da6a3ce929d0e0e4736", "b7ad6b7169203331"
	receiver := apptest.NewEndpoint(t)
	t.Setenv("OTEL_EXPORTER_OTLP_ENDPOINT", receiver.URL)
	h := apptest.Start(t, "-worker=false")
	h.Organizations("shop")
	endpoint := apptest.NewEndpoint(t).Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if a.RetryNumber == 0 {
			http.Error(w, "private-answer", http.StatusInternalServerError)
		}
	})
	url := strings.Replace(endpoint.URL, "//", "//user:private-password@", 1) + "/private-path?token=private-query"
	id := h.Subscribe("shop", url, retries(1, "50ms", false), J{"headers": J{"X-Key": "private-header"}})
	secret := h.Secret(id)

	events := map[string]string{}
	events[overHTTP] = apptest.Read[apptest.Receipt](h.Do("POST", "/v1/events", apptest.NewEvent("shop", 1, J{"payload": J{"card": "private-payload"}}),
		"Traceparent", "00-"+overHTTP+"-"+callerSpan+"-01"), http.StatusAccepted).EventID
	var eventID string
	require.NoError(t, h.Database().QueryRow(t.Context(), `SELECT hookhold.publish_event('shop', $1, '{"card": "private-payload"}', traceparent => $2)`,
		apptest.EventType, "00-"+inSQL+"-"+callerSpan+"-01").Scan(&eventID))
	events[inSQL] = eventID
	h.Do("GET", "/v1/events?recordId=private-search", nil).Expect(http.StatusOK)

	noWorkerUntil := uint64(time.Now().UnixNano())
	worker := h.AddWorker()
	h.AwaitNotifications("status=DELIVERED", 2)
	notifications := map[string]apptest.Notification{}
	for traceID, eventID := range events {
		notifications[traceID] = h.Notification(h.Notifications("eventId=" + eventID)[0].NotificationID)
	}
	// The error of a failed connection names the address.
	hangsUp := apptest.NewEndpoint(t).Handle(func(http.ResponseWriter, apptest.Arrival) { panic(http.ErrAbortHandler) })
	h.Do("POST", apptest.Webhooks+"/"+h.Subscribe("shop", hangsUp.URL+"/private-path"), nil).Expect(http.StatusCreated)
	// Stopping sends what is buffered.
	worker.Stop()
	h.Stop()

	for traceID, n := range notifications {
		spans, parent := exportedTrace(t, receiver, traceID), callerSpan
		if traceID == overHTTP {
			call := spans[0]
			require.Equal(t, []string{"hookhold-server", "POST /v1/events", callerSpan}, []string{call.service, call.Name, hex.EncodeToString(call.ParentSpanId)})
			spans, parent = spans[1:], hex.EncodeToString(call.SpanId)
		}
		require.Len(t, spans, 3)
		for i, name := range []string{"queued", "attempt", "attempt"} {
			require.Equal(t, []string{"hookhold-worker", name, parent}, []string{spans[i].service, spans[i].Name, hex.EncodeToString(spans[i].ParentSpanId)})
			require.Subset(t, spans[i].attributes(), J{"hookhold.event_id": n.EventID, "hookhold.notification_id": n.NotificationID, "hookhold.webhook_id": id})
		}
		queued, first, retry := spans[0], spans[1], spans[2]
		require.Less(t, queued.StartTimeUnixNano, noWorkerUntil)
		require.Greater(t, queued.EndTimeUnixNano, noWorkerUntil)
		require.Equal(t, first.StartTimeUnixNano, queued.EndTimeUnixNano)
		require.Equal(t, otlptrace.Status_STATUS_CODE_ERROR, first.Status.GetCode())
		require.Subset(t, first.attributes(), J{"hookhold.retry_number": int64(0), "http.response.status_code": int64(500), "error.type": "HTTP_STATUS"})
		require.Equal(t, otlptrace.Status_STATUS_CODE_UNSET, retry.Status.GetCode())
		require.Subset(t, retry.attributes(), J{"hookhold.retry_number": int64(1), "hookhold.transaction_trace_id": n.Attempts[1].TransactionTraceID})
	}

	// Protobuf keeps text as it is, so this covers every name, attribute, event and status of every span.
	var exported string
	for _, arrival := range receiver.All() {
		exported += string(arrival.Body)
	}
	require.Contains(t, exported, "CONNECTION")
	for _, private := range []string{"private-", "recordId=", secret, apptest.AdminToken, endpoint.URL[len("http://"):], hangsUp.URL[len("http://"):]} {
		require.NotContains(t, exported, private)
	}
	require.Empty(t, endpoint.Next().Header.Get("Traceparent"))
}

// awaitMetrics waits until a process serves all these lines, and returns all that it serves.
func awaitMetrics(t *testing.T, h *apptest.Hookhold, want ...string) (lines []string) {
	t.Helper()
	apptest.Await(t, "the metrics show "+strings.Join(want, ", "), func() bool {
		response, err := http.Get(h.MetricsURL + "/metrics")
		require.NoError(t, err)
		defer response.Body.Close()
		text, err := io.ReadAll(response.Body)
		require.NoError(t, err)
		lines = strings.Split(string(text), "\n")
		return !slices.ContainsFunc(want, func(line string) bool { return !slices.Contains(lines, line) })
	})
	return lines
}

func TestMetricsFollowABacklogUntilItIsDelivered(t *testing.T) {
	h, endpoint := shop(t, "-worker=false", "-metrics-listen=127.0.0.1:0")
	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if a.N == 0 && a.RetryNumber == 0 {
			w.WriteHeader(http.StatusInternalServerError)
		}
	})
	h.Subscribe("shop", endpoint.URL, retries(1, "10ms", false))
	paused := h.Subscribe("shop", endpoint.URL)
	h.PublishRange("shop", 0, 2)
	h.SetStatus(paused, "INACTIVE")
	h.Publish("shop", 2)
	stalled := awaitMetrics(t, h, `hookhold_events_published_total 3`, `hookhold_database_up 1`,
		`hookhold_backlog_notifications{state="waiting"} 3`, `hookhold_backlog_notifications{state="held"} 2`,
		`hookhold_subscriptions{status="ACTIVE"} 1`, `hookhold_subscriptions{status="INACTIVE"} 1`, `hookhold_subscriptions{status="SUSPENDED"} 0`)
	idle := []string{`hookhold_queue_delay_seconds 0`, `hookhold_backlog_oldest_age_seconds{state="waiting"} 0`}
	require.NotContains(t, stalled, idle[0])
	require.NotContains(t, stalled, idle[1])

	worker := h.AddWorker()
	awaitMetrics(t, worker, `hookhold_events_published_total 0`,
		`hookhold_attempts_total{cause="NONE",outcome="success"} 3`, `hookhold_attempts_total{cause="HTTP_STATUS",outcome="failure"} 1`,
		`hookhold_attempt_duration_seconds_count{outcome="success"} 3`, `hookhold_attempt_duration_seconds_count{outcome="failure"} 1`,
		`hookhold_delivery_latency_seconds_count{attempt="first"} 2`, `hookhold_delivery_latency_seconds_count{attempt="retry"} 1`)
	for _, process := range []*apptest.Hookhold{h, worker} {
		awaitMetrics(t, process, append(idle, `hookhold_backlog_notifications{state="waiting"} 0`, `hookhold_backlog_notifications{state="held"} 2`)...)
	}
}
