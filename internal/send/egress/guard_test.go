package egress

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestCheckURL(t *testing.T) {
	c := newClient(t, Config{})
	longest := "https://shop.test/" + strings.Repeat("a", maxURLBytes-len("https://shop.test/"))
	for _, url := range []string{
		"https://shop.test", "HTTPS://Shop.Test.:8443/a", "https://shop.test:/", "https://my_shop.test?a=b",
		"https://11.0.0.1/", "https://[2600::1]:65535/", "https://bücher.test/ü b?q=ü b#100%",
		"https://user:p@ß word@shop.test/", "https://1.2.3.shop0x/", "https://localhost.shop.test/", longest,
	} {
		require.NoError(t, c.CheckURL(url), url)
	}
	for reason, urls := range map[string][]string{
		"absolute":            {"", "shop.test/secret", "//shop.test", "ftp://shop.test", "https:shop.test", "/a?b=https://shop.test"},
		"HOOKHOLD_ALLOW_HTTP": {"http://shop.test/secret", "HTTP://shop.test"},
		"2048":                {longest + "a"},
		"control":             {"https://shop.test/\n", "https://shop.test/#\x00", "https://shop.test/\u0085", "https://shop.test/\xff"},
		"port":                {"https://shop.test:0", "https://shop.test:65536", "https://shop.test:secret"},
		"host": {
			"https://", "https:///secret", "https://:443", "https://secret@", "https://a..test", "https://a b.test", "https://*.test",
			"https://::1/", "https://[shop.test]/", "https://[::1", "https://" + strings.Repeat("a", 64) + ".test",
		},
		"four decimal numbers": {
			"https://2130706433", "https://0x7f.1", "https://0X7F000001", "https://127.1", "https://0177.0.0.1",
			"https://127.0.0.1.", "https://1.2.3.4.5", "https://256.0.0.1",
		},
		"HOOKHOLD_EGRESS_ALLOW": {
			"https://127.0.0.1/secret", "https://10.0.0.1", "https://169.254.0.1", "https://0.0.0.0", "https://[::1]",
			"https://[::ffff:10.0.0.1]", "https://[fe80::1%25eth0]", "https://LocalHost.", "https://a.localhost:8443",
			"https://１２７。０。０。１", "https://shop.test@127.0.0.1",
		},
	} {
		for _, url := range urls {
			err := c.CheckURL(url)
			require.ErrorContains(t, err, reason, url)
			require.NotContains(t, err.Error(), "secret")
			require.NotContains(t, err.Error(), "shop.test")
		}
	}
}

func TestCheckURLFollowsTheSettings(t *testing.T) {
	c := newClient(t, local())
	require.NoError(t, c.CheckURL("http://127.0.0.1:9000"))
	require.NoError(t, c.CheckURL("http://localhost:9000"))
	require.Error(t, c.CheckURL("http://127.0.0.2:9000"))
	require.Error(t, c.CheckURL("http://2130706433:9000"))
}

func TestRefusedCallsNeverArrive(t *testing.T) {
	server, requests := recorder(t)
	server.Start()
	elsewhere := Config{Allow: prefixes("127.0.0.2/32"), AllowHTTP: true}
	for name, tc := range map[string]struct {
		cfg      Config
		url, fix string
	}{
		"literal":      {elsewhere, server.URL, "HOOKHOLD_EGRESS_ALLOW"},
		"mapped":       {elsewhere, named(server.URL, "[::ffff:127.0.0.1]"), "HOOKHOLD_EGRESS_ALLOW"},
		"at dial time": {elsewhere, named(server.URL, "shop.test"), "HOOKHOLD_EGRESS_ALLOW"},
		"plain http":   {Config{Allow: local().Allow}, server.URL, "HOOKHOLD_ALLOW_HTTP"},
	} {
		t.Run(name, func(t *testing.T) {
			c := newClient(t, tc.cfg)
			result := post(t, c, tc.url)
			require.Equal(t, model.CauseBlockedAddress, result.Cause)
			require.Contains(t, result.Detail, tc.fix)
			require.NotContains(t, result.Detail, "127.")

			_, err := c.HTTPClient().Get(tc.url) //nolint:bodyclose // there is no answer
			cause, detail := Classify(err)
			require.Equal(t, result, Result{Cause: cause, Detail: detail})
			require.Empty(t, requests)
		})
	}
}

func TestOnlyTheAllowedAddressOfANameIsDialled(t *testing.T) {
	server, _ := recorder(t)
	server.Start()
	c, url := newClient(t, local()), named(server.URL, "mixed.test")
	require.Equal(t, http.StatusOK, post(t, c, url).StatusCode)

	server.Close()
	require.Equal(t, model.CauseConnection, post(t, c, url).Cause)
}
