package egress

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestURLsOnTheWire(t *testing.T) {
	server, requests := recorder(t)
	server.Start()
	port := strings.TrimPrefix(server.URL, "http://127.0.0.1")
	c := newClient(t, local())
	for _, tc := range []struct{ origin, rest, host, uri, auth string }{
		{"HTTP://Shop.Test", "", "shop.test", "/", ""},
		{"http://Bücher.test", "?a=b", "xn--bcher-kva.test", "/?a=b", ""},
		{"http://[::ffff:127.0.0.1]", "//a/../b?", "[::ffff:127.0.0.1]", "//a/../b?", ""},
		{"http://shop.test", "/a%2fb/%41 ü|[1]?q=%2f+ü b&r=@#100%", "shop.test", "/a%2fb/%41%20%C3%BC%7C[1]?q=%2f+%C3%BC%20b&r=@", ""},
		{"http://shop.test", "/100%/%4", "shop.test", "/100%25/%254", ""},
		{"http://user:p%40ss@shop.test", "/", "shop.test", "/", "Basic dXNlcjpwQHNz"},
	} {
		url := tc.origin + port + tc.rest
		require.NoError(t, c.CheckURL(url))
		require.Empty(t, post(t, c, url).Detail, url)
		r := <-requests
		require.Equal(t, tc.host+port, r.Host)
		require.Equal(t, tc.uri, r.RequestURI)
		require.Equal(t, tc.auth, r.Header.Get("Authorization"))
	}
}

func TestIPv6Literal(t *testing.T) {
	listener, err := net.Listen("tcp", "[::1]:0")
	if err != nil {
		t.Skip("no IPv6 loopback")
	}
	server, _ := recorder(t)
	server.Listener.Close()
	server.Listener = listener
	server.Start()
	c := newClient(t, Config{Allow: prefixes("::1/128"), AllowHTTP: true})
	require.Equal(t, http.StatusOK, post(t, c, server.URL).StatusCode)
}

func TestHeadersOnTheWire(t *testing.T) {
	server, requests := recorder(t)
	server.Start()
	cfg := local()
	cfg.UserAgent = "Hookhold/1"
	c := newClient(t, cfg)

	header := http.Header{"authorization": {"Bearer t"}, "Idempotency-Key": {"k"}, "content-length": {"0"}, "host": {"other.test"}}
	before := header.Clone()
	result := c.Do(t.Context(), Request{http.MethodPost, named(server.URL, "user:pass@shop.test"), header, []byte("{}")})
	require.Equal(t, http.StatusOK, result.StatusCode)
	require.Equal(t, before, header)
	require.Equal(t, http.Header{
		"Authorization": {"Bearer t"}, "Idempotency-Key": {"k"}, "Content-Length": {"2"}, "User-Agent": {"Hookhold/1"},
	}, (<-requests).Header)

	result = c.Do(t.Context(), Request{URL: server.URL, Header: http.Header{"A": {"b\r\nC: d"}}})
	require.Equal(t, errBadHeader.detail, result.Detail)
	require.Empty(t, requests)
}

func TestLargeBodyArrivesWhole(t *testing.T) {
	got := make(chan []byte, 1)
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		got <- body
	}))
	defer server.Close()
	body := []byte(strings.Repeat("0123456789", 100_000))
	require.Empty(t, newClient(t, local()).Do(t.Context(), Request{http.MethodPost, server.URL, nil, body}).Cause)
	require.Equal(t, body, <-got)
}

func TestRedirectsAndProxyVariablesAreIgnored(t *testing.T) {
	elsewhere, requests := recorder(t)
	elsewhere.Start()
	t.Setenv("HTTP_PROXY", elsewhere.URL)
	server := httptest.NewServer(http.RedirectHandler(elsewhere.URL, http.StatusTemporaryRedirect))
	defer server.Close()
	c, url := newClient(t, local()), named(server.URL, "shop.test")

	require.Equal(t, http.StatusTemporaryRedirect, post(t, c, url).StatusCode)
	resp, err := c.HTTPClient().Get(url)
	require.NoError(t, err)
	defer resp.Body.Close()
	require.Equal(t, http.StatusTemporaryRedirect, resp.StatusCode)
	require.Empty(t, requests)
}

func TestRetryAfter(t *testing.T) {
	now := time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)
	for value, want := range map[string]time.Duration{
		"": 0, "0": 0, "-5": 0, "1.5": 0, "soon": 0, "99999999999999999999x": 0,
		" 120 ": 2 * time.Minute, "3601": time.Hour, "99999999999999999999999": time.Hour,
		"Sun, 01 Mar 2026 12:00:30 GMT":  30 * time.Second,
		"Sunday, 01-Mar-26 12:00:30 GMT": 30 * time.Second,
		"Sun, 01 Mar 2026 11:59:59 GMT":  0,
		"Fri, 31 Dec 9999 23:59:59 GMT":  time.Hour,
	} {
		require.Equal(t, want, RetryAfter(http.Header{"Retry-After": {value}}, now), value)
	}
	require.Zero(t, RetryAfter(nil, now))
}
