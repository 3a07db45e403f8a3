package egress

import (
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/testkit/testcert"
)

// connectProxy passes on what each CONNECT asks for, but always tunnels to
// target, so that it dials nothing except the test's own listener.
func connectProxy(t *testing.T, target *httptest.Server) (*httptest.Server, <-chan string) {
	asked := make(chan string, 16)
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Proxy-Authorization") != "Basic dXNlcjpwQHNz" {
			w.WriteHeader(http.StatusProxyAuthRequired)
			return
		}
		asked <- r.Method + " " + r.RequestURI
		far, err := net.Dial("tcp", target.Listener.Addr().String())
		if err != nil {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		defer far.Close()
		near, _, err := http.NewResponseController(w).Hijack()
		if err != nil {
			return
		}
		defer near.Close()
		say(near, "HTTP/1.1 200 Connection established\r\n\r\n")
		go func() { _, _ = io.Copy(near, far) }()
		_, _ = io.Copy(far, near)
	}))
	t.Cleanup(server.Close)
	return server, asked
}

// proxied allows 127.0.0.2 only, which leaves out the proxy's own address.
func proxied(t *testing.T, proxyURL string) Config {
	u, err := url.Parse(named(proxyURL, "user:p%40ss@127.0.0.1"))
	require.NoError(t, err)
	return Config{Allow: prefixes("127.0.0.2/32"), AllowHTTP: true, Proxy: u}
}

func TestProxyIsGivenTheJudgedAddress(t *testing.T) {
	ca := testcert.NewCA(t)
	start := func(server *httptest.Server, scheme string, hosts ...string) {
		if scheme == "https" {
			startTLS(server, ca.Server(t, hosts...), &tls.Config{})
		} else {
			server.Start()
		}
	}
	for _, schemes := range [][2]string{{"http", "http"}, {"http", "https"}, {"https", "http"}, {"https", "https"}} {
		t.Run(schemes[0]+" proxy to "+schemes[1], func(t *testing.T) {
			target, requests := recorder(t)
			start(target, schemes[1], "mixed.test")
			_, port, _ := net.SplitHostPort(target.Listener.Addr().String())
			proxy, asked := connectProxy(t, target)
			start(proxy, schemes[0])
			cfg := proxied(t, proxy.URL)
			cfg.CAFile = ca.CertFile
			c := newClient(t, cfg)

			for range 2 {
				require.Empty(t, post(t, c, named(target.URL, "mixed.test")).Detail)
				r := <-requests
				require.Equal(t, "mixed.test:"+port, r.Host)
				require.Empty(t, r.Header.Get("Proxy-Authorization"))
				if r.TLS != nil {
					require.Equal(t, "mixed.test", r.TLS.ServerName)
				}
			}
			require.Equal(t, "CONNECT 127.0.0.2:"+port, <-asked)

			require.Equal(t, model.CauseBlockedAddress, post(t, c, named(target.URL, "shop.test")).Cause)
			require.Equal(t, model.CauseDNS, post(t, c, named(target.URL, "unknown.test")).Cause)
			require.Empty(t, asked, "one tunnel serves both calls, and refused calls open none")
		})
	}
}

func TestProxyFailures(t *testing.T) {
	target, _ := recorder(t)
	target.Start()
	proxy, _ := connectProxy(t, target)
	proxy.Start()
	url := named(target.URL, "127.0.0.2")

	cfg := proxied(t, proxy.URL)
	cfg.Proxy.User = nil
	require.Equal(t, Result{Cause: model.CauseConnection, Detail: "egress proxy: CONNECT was answered with status 407"}, post(t, newClient(t, cfg), url))

	closedByPeer := make(chan struct{})
	cfg = proxied(t, rawServer(t, func(c net.Conn) {
		stall(c)
		close(closedByPeer)
	}))
	cfg.Timeout = 200 * time.Millisecond
	require.Equal(t, model.CauseTimeout, post(t, newClient(t, cfg), url).Cause)
	<-closedByPeer // the abandoned dial ends too
}
