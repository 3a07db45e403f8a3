package egress

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/netip"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/hookhold/hookhold/internal/model"
)

var errUnreachable = &failure{cause: model.CauseConnection, detail: "could not connect to any allowed address of the host"}

// dialer opens connections, and applies the guard to the resolved addresses.
type dialer struct {
	guard    guard
	timeout  time.Duration
	resolver *net.Resolver
	tls      *tls.Config
	proxy    *proxy // nil: connect directly
}

func (d *dialer) dial(ctx context.Context, to origin) (*conn, error) {
	ctx, cancel := context.WithTimeout(ctx, d.timeout)
	defer cancel()

	connect := d.direct
	if d.proxy != nil {
		connect = d.throughProxy
	}
	c, err := connect(ctx, to.address)
	if err == nil && to.secure {
		c, err = d.handshake(ctx, c, to.address)
	}
	if err != nil {
		// Compare with the clock, because a socket's deadline can fire before the context is marked as done.
		if deadline, _ := ctx.Deadline(); !time.Now().Before(deadline) {
			return nil, context.DeadlineExceeded
		}
		return nil, err
	}
	return newConn(c, to), nil
}

// direct checks each address just before the socket connects to it. That defeats
// DNS rebinding, since no second lookup follows the check.
func (d *dialer) direct(ctx context.Context, target string) (net.Conn, error) {
	var anyAllowed atomic.Bool
	judged := net.Dialer{
		Resolver: d.resolver,
		ControlContext: func(_ context.Context, _, address string, _ syscall.RawConn) error {
			addr, err := netip.ParseAddrPort(address)
			if err != nil {
				return errNumericHost
			}
			if err := d.guard.checkAddr(addr.Addr()); err != nil {
				return err
			}
			anyAllowed.Store(true)
			return nil
		},
	}
	c, err := judged.DialContext(ctx, "tcp", target)
	// net reports only the first address's error. If another address was allowed and
	// failed to connect, report the host as unreachable, not as blocked.
	if _, refused := errors.AsType[*failure](err); refused && anyAllowed.Load() {
		return nil, errUnreachable
	}
	return c, err
}

// handshake starts TLS on c, and closes c if that fails.
func (d *dialer) handshake(ctx context.Context, c net.Conn, target string) (net.Conn, error) {
	config := d.tls.Clone()
	config.ServerName, _, _ = net.SplitHostPort(target)
	secured := tls.Client(c, config)
	if err := secured.HandshakeContext(ctx); err != nil {
		c.Close()
		return nil, handshakeFailure(err)
	}
	return secured, nil
}
