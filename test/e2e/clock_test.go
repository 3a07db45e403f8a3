package e2e

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

func TestTimeLimitsFollowTheDatabasesClock(t *testing.T) {
	t.Parallel()
	for name, ahead := range map[string]time.Duration{"the worker is behind": time.Hour, "the worker is ahead": -time.Hour} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			h := apptest.StartOn(t, pgtest.SkewedDatabase(t, ahead), config.Server, "-hold-limit=2s", "-retention=1s")
			h.Organizations("shop")
			now := func() time.Time { return time.Now().Add(ahead) }
			// The steps share a process, since a skewed database is slow to set up.
			holdLimitFollows(t, h, now)
			probesAndRetentionFollow(t, h)
			keysFollow(t, h, now)
			require.Contains(t, h.Logs(), "clock differs from the database's")
		})
	}
}

func holdLimitFollows(t *testing.T, h *apptest.Hookhold, now func() time.Time) {
	down := apptest.NewEndpoint(t).Answer(http.StatusServiceUnavailable)
	held := h.Subscribe("shop", down.URL, J{"status": nil, "healthCheckUrl": down.URL, "filter": "payload.n < 3"})
	published := now()
	h.Publish("shop", 1)
	database := h.Database()
	_, err := database.Exec(t.Context(), publishSQL, "shop", apptest.EventType, `{"n": 2}`, nil)
	require.NoError(t, err)

	h.AwaitNotifications("status=FAILED", 2)
	for _, failure := range h.Failures("webhookId=" + held) {
		require.WithinRange(t, failure.AttemptedAt, published.Add(time.Second), now().Add(time.Minute))
	}
	var oldest, newest time.Time
	require.NoError(t, database.QueryRow(t.Context(), `
		SELECT min(created_at), max(created_at)
		FROM (SELECT created_at FROM hookhold.events UNION ALL SELECT created_at FROM hookhold.notifications) stored`).Scan(&oldest, &newest))
	require.WithinRange(t, oldest, published.Add(-time.Minute), now())
	require.WithinRange(t, newest, published.Add(-time.Minute), now())
}

func probesAndRetentionFollow(t *testing.T, h *apptest.Hookhold) {
	endpoint, probed := apptest.NewEndpoint(t), apptest.NewEndpoint(t).Answer(http.StatusServiceUnavailable)
	id := h.Subscribe("shop", endpoint.URL, J{"status": nil, "healthCheckUrl": probed.URL, "filter": "payload.n == 3"})
	probed.Take(3)
	probed.Answer(http.StatusOK)
	h.AwaitStatus(id, "ACTIVE")
	h.Publish("shop", 3, J{"recordId": "brief"})
	require.Equal(t, 3, endpoint.Next().N)
	apptest.Await(t, "the event is purged", func() bool { return len(events(h, "recordId=brief")) == 0 })
}

func keysFollow(t *testing.T, h *apptest.Hookhold, now func() time.Time) {
	pager := apptest.NewEndpoint(t).Answer(http.StatusInternalServerError)
	id := h.Subscribe("shop", pager.URL, builtIn("key.expiring"), J{"profile": "STANDARD"}, retries(0, "0s", false))
	h.Do("POST", "/v1/api-keys", J{"role": "viewer", "expiresAt": now().Add(-30 * time.Minute)}).Refused(http.StatusBadRequest, "expiresAt")
	key := apptest.Read[struct{ KeyID, Token string }](
		h.Do("POST", "/v1/api-keys", J{"role": "viewer", "expiresAt": now().Add(30 * time.Minute)}), http.StatusCreated)
	h.As(key.Token).Do("GET", "/v1/events", nil).Expect(http.StatusOK)

	alert := pager.Next()
	require.Contains(t, string(alert.Body), key.KeyID)
	// A signature's time is for the merchant's clock, not for ours.
	signedAt, err := time.ParseDuration(alert.Header.Get("Webhook-Timestamp") + "s")
	require.NoError(t, err)
	require.WithinDuration(t, alert.At, time.Unix(0, 0).Add(signedAt), time.Minute)

	link := apptest.Read[struct {
		URL       string
		ExpiresAt time.Time
	}](h.Do("POST", "/v1/portal-links", J{"organizationId": "shop"}), http.StatusCreated)
	require.WithinDuration(t, now().Add(10*time.Minute), link.ExpiresAt, time.Minute)
	var stored time.Time
	require.NoError(t, h.Database().QueryRow(t.Context(), "SELECT expires_at FROM hookhold.sessions").Scan(&stored))
	require.WithinDuration(t, link.ExpiresAt, stored, time.Minute)

	// A failed notification is never purged, so its attempt stays to be seen.
	h.AwaitNotifications("status=FAILED&webhookId="+id, 1)
	failure := h.Failures("webhookId=" + id + "&since=" + now().Add(-10*time.Minute).UTC().Format(time.RFC3339))
	require.Len(t, failure, 1)
	require.WithinDuration(t, now(), failure[0].AttemptedAt, 10*time.Minute)
}
