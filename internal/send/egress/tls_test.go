package egress

import (
	"crypto/tls"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/testkit/testcert"
)

func startTLS(server *httptest.Server, cert testcert.Cert, config *tls.Config) {
	config.Certificates = []tls.Certificate{cert.TLS}
	server.TLS = config
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
}

func TestServerCertificates(t *testing.T) {
	ca := testcert.NewCA(t)
	server, _ := recorder(t)
	startTLS(server, ca.Server(t), &tls.Config{})
	plain, _ := recorder(t)
	plain.Start()
	cfg := local()
	cfg.CAFile = ca.CertFile
	trusting := newClient(t, cfg)

	require.Equal(t, http.StatusOK, post(t, trusting, server.URL).StatusCode)
	for detail, result := range map[string]Result{
		"unknown authority":  post(t, newClient(t, local()), server.URL),
		"not shop.test":      post(t, trusting, named(server.URL, "shop.test")),
		"does not speak TLS": post(t, trusting, strings.Replace(plain.URL, "http", "https", 1)),
	} {
		require.Equal(t, model.CauseTLS, result.Cause, detail)
		require.Contains(t, result.Detail, detail)
	}
}

func TestMutualTLS(t *testing.T) {
	ca := testcert.NewCA(t)
	with := func(cert testcert.Cert) *Client {
		cfg := local()
		cfg.CAFile, cfg.ClientCert, cfg.ClientKey = ca.CertFile, cert.CertFile, cert.KeyFile
		return newClient(t, cfg)
	}
	for _, version := range []uint16{tls.VersionTLS12, tls.VersionTLS13} {
		t.Run(tls.VersionName(version), func(t *testing.T) {
			server, requests := recorder(t)
			startTLS(server, ca.Server(t), &tls.Config{ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: ca.Pool, MaxVersion: version})

			require.Equal(t, http.StatusOK, post(t, with(ca.Client(t, "hookhold")), server.URL).StatusCode)
			require.Equal(t, "hookhold", (<-requests).TLS.PeerCertificates[0].Subject.CommonName)

			// None, a stranger's, and one not made for clients.
			for _, cert := range []testcert.Cert{{}, testcert.NewCA(t).Client(t, "stranger"), ca.Server(t)} {
				c := with(cert)
				// With a large body the refusal races with a failing write.
				for _, size := range []int{0, 10, 8 << 10, 1 << 20} {
					result := c.Do(t.Context(), Request{http.MethodPost, server.URL, nil, make([]byte, size)})
					require.Equal(t, model.CauseTLS, result.Cause, result.Detail)
				}
			}
		})
	}
}

func TestNewNamesTheBadSetting(t *testing.T) {
	ca := testcert.NewCA(t)
	cert, missing := ca.Client(t, "hookhold"), filepath.Join(t.TempDir(), "missing.pem")
	for _, tc := range []struct {
		cfg  Config
		want string
	}{
		{Config{CAFile: missing}, "HOOKHOLD_CA_FILE"},
		{Config{CAFile: cert.KeyFile}, "HOOKHOLD_CA_FILE"},
		{Config{ClientCert: cert.CertFile}, "HOOKHOLD_CLIENT_KEY must be set"},
		{Config{ClientCert: missing, ClientKey: cert.KeyFile}, "HOOKHOLD_CLIENT_CERT:"},
		{Config{ClientCert: cert.CertFile, ClientKey: missing}, "HOOKHOLD_CLIENT_KEY:"},
		{Config{ClientCert: cert.CertFile, ClientKey: ca.KeyFile}, "HOOKHOLD_CLIENT_CERT and HOOKHOLD_CLIENT_KEY"},
		{Config{Proxy: &url.URL{Scheme: "socks5", Host: "proxy.test:1080"}}, "HOOKHOLD_EGRESS_PROXY"},
		{Config{Proxy: &url.URL{Scheme: "http"}}, "HOOKHOLD_EGRESS_PROXY"},
	} {
		_, err := New(tc.cfg)
		require.ErrorContains(t, err, tc.want)
	}
}
