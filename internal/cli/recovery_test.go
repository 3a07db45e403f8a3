package cli

import (
	"encoding/csv"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

var noRetries = apptest.J{"retryPolicy": apptest.J{"numberOfRetries": 0}}

func TestRecovering(t *testing.T) {
	t.Parallel()
	h := apptest.Start(t)
	h.Organization("down", "")
	h.Organization("slow", "")

	t.Run("list, explain and replay", func(t *testing.T) {
		const answer = "no\x1b[2J\u009b"
		u := userOf(t, h)
		endpoint := apptest.NewEndpoint(t).Handle(func(w http.ResponseWriter, _ apptest.Arrival) {
			w.WriteHeader(http.StatusBadGateway)
			_, _ = io.WriteString(w, answer)
		})
		id := h.Subscribe("down", endpoint.URL, noRetries)
		receipts := h.PublishRange("down", 0, 3)
		failed := h.AwaitNotifications("status=FAILED&webhookId="+id, 3)

		require.Equal(t, 3, strings.Count(u.run("failures", "list", "--since", "2h"), `FAILED  HTTP_STATUS 502  no\x1b[2J\u009b`))
		require.Empty(t, u.run("failures", "list", "--cause", "timeout"))
		require.Empty(t, u.run("failures", "list", "--until", "2h"))
		failures := runJSON[[]client.Failure](u, "failures", "list", "--webhook", id, "--limit", "2")
		require.Len(t, failures, 2)
		require.Equal(t, answer, failures[0].ResponseBody)
		rows, err := csv.NewReader(strings.NewReader(u.run("failures", "list", "--csv"))).ReadAll()
		require.NoError(t, err)
		require.Len(t, rows, 4)
		require.Contains(t, rows[1], clean(answer))
		u.exits(exitInvalid, "failures", "list", "--csv", "--webhook", "nonsense")

		require.Regexp(t, id+".*NOTIFIED FAILED", u.run("explain", receipts[0].EventID))

		endpoint.Answer(http.StatusOK)
		u.run("replay", failed[0].NotificationID)
		require.Contains(t, u.run("replay", "--webhook", id, "--since", "1h"), "is COMPLETED: 2 of 2 back in line, 0 skipped.")
		h.AwaitNotifications("status=DELIVERED&webhookId="+id, 3)
	})

	t.Run("a replay that waits can be left, watched and cancelled", func(t *testing.T) {
		u := userOf(t, h)
		id := h.Subscribe("down", apptest.NewEndpoint(t).URL, apptest.J{"maxConcurrency": 1, "status": "INACTIVE"})
		h.PublishRange("down", 0, 6)
		h.Patch(id, apptest.J{"rateLimit": 0.001})
		h.SetStatus(id, "ACTIVE")
		replay := runJSON[client.Replay](u, "replay", "--webhook", id, "--since", "1h", "--include-missed", "--status", "", "--no-wait")
		require.Equal(t, 6, replay.Total)

		watch := u.start(nil, "replay", "watch", replay.ReplayID)
		watch.await(&watch.stderr, "is running")
		u.run("replay", "cancel", replay.ReplayID)
		require.Equal(t, exitOther, watch.wait())
		require.Contains(t, watch.stdout.String(), "is CANCELLED")
	})

	t.Run("tail shows an attempt that ends after a newer one, and each once", func(t *testing.T) {
		gate := make(chan struct{})
		slow, quick := apptest.NewEndpoint(t), apptest.NewEndpoint(t).Answer(http.StatusTeapot)
		slow.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
			slow.Block(a, gate)
			w.WriteHeader(http.StatusBadGateway)
		})
		h.Subscribe("slow", slow.URL, noRetries, apptest.J{"filter": "payload.n == 100"})
		h.Subscribe("slow", quick.URL, noRetries, apptest.J{"filter": "payload.n != 100"})
		h.Publish("slow", 100)
		late := slow.Next()
		h.PublishRange("slow", 0, backlog+2)
		h.AwaitNotifications("status=FAILED&organizationId=slow", backlog+2)

		// The third request is the first poll after the start.
		proxy := newProxy(t, h, []int{202, 202, 502})
		tail := userOf(t, h).via(proxy.URL).start(nil, "failures", "tail", "--organization", "slow", "--interval", "10ms", "--json")
		tail.await(&tail.stderr, "Still trying")
		close(gate)
		tail.await(&tail.stdout, late.NotificationID)
		tail.await(&tail.stdout, h.Publish("slow", 101).EventID)
		tail.interrupt()
		require.Equal(t, exitOK, tail.wait())
		require.Len(t, jsonLines[client.Failure](t, tail.stdout.String()), backlog+2)
	})
}
