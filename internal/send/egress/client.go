// Package egress makes every outbound HTTP call: deliveries, health probes and
// OAuth token requests. Merchants choose the URLs, so it guards against server-side
// request forgery by checking each address as it is dialled, and it bounds each
// response in time and size.
package egress

import (
	"cmp"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"time"
)

const (
	defaultTimeout   = 15 * time.Second
	defaultUserAgent = "Hookhold"
)

// Config sets up a Client. The zero value calls public https URLs only.
type Config struct {
	// Allow lists the non-public ranges that may be called all the same.
	Allow []netip.Prefix

	// AllowHTTP permits plain http URLs.
	AllowHTTP bool

	// Timeout is one deadline for a whole call, body included. An earlier
	// context deadline also counts as TIMEOUT. The default is 15 seconds.
	Timeout time.Duration

	// CAFile is a PEM file of roots to trust besides the system's. ClientCert
	// and ClientKey are the PEM files presented to servers that ask for mutual TLS.
	CAFile, ClientCert, ClientKey string

	// Proxy is an http or https proxy that every call is tunnelled through. Its
	// own address is trusted; the target's is still checked.
	Proxy *url.URL

	// UserAgent is sent unless a request has its own. The default is "Hookhold".
	UserAgent string

	// Resolver looks up host names. Nil means the system's.
	Resolver *net.Resolver
}

// Client is the guarded HTTP/1.1 client. It is safe for concurrent use, and one
// should serve the whole process so that connections are shared.
type Client struct {
	guard     guard
	timeout   time.Duration
	userAgent string
	dialer    *dialer
	pool      pool
}

// New reads the files that cfg names and returns a Client. An error names the
// setting to correct.
func New(cfg Config) (*Client, error) {
	c := &Client{
		guard:     newGuard(cfg.Allow, cfg.AllowHTTP),
		timeout:   cmp.Or(max(cfg.Timeout, 0), defaultTimeout),
		userAgent: cmp.Or(cfg.UserAgent, defaultUserAgent),
	}
	tlsConfig, err := loadTLS(cfg)
	if err != nil {
		return nil, err
	}
	c.dialer = &dialer{guard: c.guard, timeout: c.timeout, resolver: cfg.Resolver, tls: tlsConfig}
	if cfg.Proxy != nil {
		if c.dialer.proxy, err = newProxy(cfg.Proxy); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// Close drops the idle connections. Calls in flight run to their end.
func (c *Client) Close() { c.pool.empty() }

// HTTPClient returns a standard client for libraries such as x/oauth2, with the
// same guard, connections and timeout as Do. It follows no redirects. The caller
// must limit how much of a body it reads, and should report errors through
// Classify, since net/http puts the URL in their text.
func (c *Client) HTTPClient() *http.Client {
	return &http.Client{
		Transport:     roundTripper{c},
		Timeout:       c.timeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}
