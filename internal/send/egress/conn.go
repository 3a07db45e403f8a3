package egress

import (
	"errors"
	"net"
	"os"
	"time"
)

// closeWait cuts short TLS's farewell, which crypto/tls would spend five
// seconds trying to send to a server that has stopped reading.
const closeWait = 100 * time.Millisecond

// conn is a connection to an origin, above any TLS and tunnel. One call has it at a time.
type conn struct {
	net.Conn
	socket net.Conn // the TCP connection underneath
	origin origin
	// expiry runs while it is in the pool.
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

// hasUnread reports whether TLS has taken more from the socket than the answer. It would pass for the next call's.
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
