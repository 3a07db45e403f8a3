package e2e

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestTheLogShowsEachRequestAsSentAndStoresItSmall(t *testing.T) {
	h, _ := shop(t)
	for profile, c := range map[string]struct{ headers, maxBytes int }{
		"CYBERSOURCE": {9, 90}, "STANDARD": {4, 65}, "SIGNED_MESSAGE": {2, 65}, "PAYWORKS": {2, 25}, "VERIFONE": {2, 380},
	} {
		// The subscriber is not the event's organization, so that one cannot be shown for the other.
		h.Organizations(profile)
		h.Organization("below-"+profile, profile)
		endpoint := apptest.NewEndpoint(t).Answer(http.StatusInternalServerError)
		id := h.Subscribe(profile, endpoint.URL, J{"profile": profile, "notificationScope": "DESCENDANTS"})
		h.Publish("below-"+profile, 0)
		sent := endpoint.Next()

		var failures []apptest.Attempt
		apptest.Await(t, "the failure", func() bool { failures = h.Failures("webhookId=" + id); return len(failures) > 0 })
		first := failures[len(failures)-1]
		require.Equal(t, first.Request, h.Notification(first.NotificationID).Attempts[0].Request)
		lines := strings.Split(first.Request, "\n")
		require.Equal(t, "POST "+endpoint.URL, lines[0])
		require.Len(t, lines[1:], c.headers, profile)
		for _, line := range lines[1:] {
			if name, value, _ := strings.Cut(line, ": "); name != "Authorization" {
				require.Equal(t, sent.Header.Get(name), value, name)
			}
		}

		var stored int
		require.NoError(t, h.Database().QueryRow(t.Context(),
			"SELECT length(request) + length(packed_request) FROM hookhold.attempts WHERE id = $1", first.TransactionTraceID).Scan(&stored))
		require.LessOrEqual(t, stored, c.maxBytes, profile)
	}
}
