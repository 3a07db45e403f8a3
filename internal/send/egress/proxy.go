package egress

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/hookhold/hookhold/internal/model"
)

// proxy is the operator's CONNECT proxy.
type proxy struct {
	address string
	secure  bool
	auth    string // the Proxy-Authorization line, or empty
}

func newProxy(u *url.URL) (*proxy, error) {
	defaultPort := map[string]string{"http": "80", "https": "443"}[u.Scheme]
	port, err := strconv.ParseUint(cmp.Or(u.Port(), defaultPort), 10, 16)
	if defaultPort == "" || u.Hostname() == "" || err != nil || port == 0 {
		return nil, errors.New("HOOKHOLD_EGRESS_PROXY must be an http:// or https:// URL with a host and a valid port")
	}
	p := &proxy{address: net.JoinHostPort(u.Hostname(), strconv.FormatUint(port, 10)), secure: u.Scheme == "https"}
	if u.User != nil {
		p.auth = "Proxy-Authorization: " + basicAuth(u.User) + "\r\n"
	}
	return p, nil
}

// throughProxy resolves and checks the target locally, and gives the proxy only an
// IP address. Given the name, the proxy might resolve it to a different one.
func (d *dialer) throughProxy(ctx context.Context, target string) (net.Conn, error) {
	host, port, err := net.SplitHostPort(target)
	if err != nil {
		return nil, err
	}
	addrs, err := d.resolver.LookupNetIP(ctx, "ip", host)
	if err != nil {
		return nil, err
	}
	var allowed []string
	err = errUnreachable
	for _, addr := range addrs {
		if refusal := d.guard.checkAddr(addr); refusal != nil {
			err = refusal
			continue
		}
		allowed = append(allowed, net.JoinHostPort(bareAddr(addr).String(), port))
	}
	deadline, _ := ctx.Deadline()
	for i, address := range allowed {
		// The time left is shared, so that a silent address cannot starve the rest.
		share := time.Until(deadline) / time.Duration(len(allowed)-i)
		c, tunnelErr := d.tunnel(ctx, address, share)
		if tunnelErr == nil {
			return c, nil
		}
		f := diagnose(tunnelErr)
		err = &failure{cause: f.cause, detail: "egress proxy: " + f.detail, err: tunnelErr}
	}
	return nil, err
}

func (d *dialer) tunnel(ctx context.Context, address string, timeout time.Duration) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()

	trusted := net.Dialer{Resolver: d.resolver}
	c, err := trusted.DialContext(ctx, "tcp", d.proxy.address)
	if err == nil && d.proxy.secure {
		c, err = d.handshake(ctx, c, d.proxy.address)
	}
	if err != nil {
		return nil, err
	}
	stop := context.AfterFunc(ctx, func() { c.Close() })
	err = d.proxy.connect(c, address)
	if !stop() {
		return nil, ctx.Err()
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func (p *proxy) connect(c net.Conn, address string) error {
	if _, err := fmt.Fprintf(c, "CONNECT %[1]s HTTP/1.1\r\nHost: %[1]s\r\n%[2]s\r\n", address, p.auth); err != nil {
		return err
	}
	// The buffer cannot consume bytes from the target, because in both HTTP and TLS the client speaks first.
	answer := bufio.NewReaderSize(io.LimitReader(c, maxHeaderBytes), readBufferSize)
	resp, err := http.ReadResponse(answer, &http.Request{Method: http.MethodConnect}) //nolint:bodyclose // the body is the tunnel
	if err != nil {
		return err
	}
	if resp.StatusCode/100 != 2 {
		return &failure{cause: model.CauseConnection, detail: fmt.Sprintf("CONNECT was answered with status %d", resp.StatusCode)}
	}
	return nil
}
