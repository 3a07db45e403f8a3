package client_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func behindProxy(t *testing.T, status int, header, value string) (*client.Client, *apptest.Endpoint) {
	t.Helper()
	proxy := apptest.NewEndpoint(t).Handle(func(w http.ResponseWriter, _ apptest.Arrival) {
		w.Header().Set(header, value)
		http.Error(w, "<html>", status)
	})
	c, err := client.New(proxy.URL+"/prefix/", "token", client.WithHTTPClient(&http.Client{Timeout: apptest.Patience}))
	require.NoError(t, err)
	return c, proxy
}

func TestAProxysRefusalKeepsItsStatusAndWait(t *testing.T) {
	for value, want := range map[string]time.Duration{
		"7": 7 * time.Second, "soon": 0, "-1": 0, time.Now().Add(time.Hour).UTC().Format(http.TimeFormat): time.Hour,
	} {
		c, proxy := behindProxy(t, http.StatusTooManyRequests, "Retry-After", value)
		_, err := c.GetOrganization(t.Context(), "a/b?")

		var refusal *client.Error
		require.ErrorAs(t, err, &refusal)
		require.Equal(t, http.StatusTooManyRequests, refusal.StatusCode)
		require.Empty(t, refusal.Reason)
		require.InDelta(t, want, refusal.RetryAfter, float64(want/60))
		require.Contains(t, proxy.Next().RequestURI, "/prefix/v1/organizations/a%2Fb%3F")
	}
}

func TestOnlyTheAPIsAnswerIsASuccess(t *testing.T) {
	c, _ := behindProxy(t, http.StatusMovedPermanently, "Location", "/moved")
	_, err := c.PublishEvent(t.Context(), client.NewEvent{})
	require.EqualError(t, err, "hookhold: the server redirects to /moved: change the server's URL to match (HTTP 301)")

	c, _ = behindProxy(t, http.StatusOK, "Server", "other")
	_, err = c.PublishEvent(t.Context(), client.NewEvent{})
	require.ErrorContains(t, err, "the reply is not the API's")
}

func TestAnEmptyIDReachesNoOtherRoute(t *testing.T) {
	_, err := connect().TestSubscription(t.Context(), "")
	require.EqualError(t, err, `hookhold: webhookId is required, and "" is not one`)
}

func TestNewRefusesWhatIsNoURL(t *testing.T) {
	for _, url := range []string{"", "127.0.0.1:8080", "localhost:8080", "ftp://127.0.0.1", "http://127.0.0.1?a=b"} {
		_, err := client.New(url, "")
		require.ErrorContains(t, err, "must look like", url)
	}
}
