package egress

import (
	"errors"
	"net"
	"os"
	"time"
)

// closeWait bounds the sending of TLS's close_notify alert, on which crypto/tls would
// spend five seconds if the server has stopped reading.
const closeWait = 100 * time.Millisecond

// conn is a connection to an origin, after any proxy tunnel and TLS handshake. One call uses it at a time.
type conn struct {
	net.Conn
	socket net.Conn // the TCP connection underneath
	origin origin
	// expiry is the idle timer, which runs while the connection is in the pool.
	expiry *time.Timer
}

func newConn(top net.Conn, o origin) *conn {
	socket := top
	for {
		layer, ok := socket.(interface{ NetConn() net.Conn })
		if !ok {
			return &conn{Conn: top, socket: socket, origin: o}
		}
		socket = layer.NetConn()
	}
}

// hasUnread reports whether TLS has buffered bytes beyond the response. The next call would mistake them for its own.
func (c *conn) hasUnread() bool {
	if c.Conn == c.socket {
		return false
	}
	_ = c.SetReadDeadline(time.Unix(1, 0))
	_, err := c.Read(make([]byte, 1))
	return !errors.Is(err, os.ErrDeadlineExceeded) || c.SetReadDeadline(time.Time{}) != nil
}

// abort interrupts whatever is being read or written.
func (c *conn) abort() { c.socket.Close() }

func (c *conn) close() {
	defer time.AfterFunc(closeWait, c.abort).Stop()
	c.Close()
}
