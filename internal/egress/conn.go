package egress

import (
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// lastWordsWait is how long a failed write leaves for reading what the server
	// sent before it hung up. That is already in the socket, so it is rarely used up.
	lastWordsWait = 500 * time.Millisecond

	// closeWait cuts short TLS's farewell, which crypto/tls would spend five
	// seconds trying to send to a server that has stopped reading.
	closeWait = 100 * time.Millisecond
)

type scratchBuffer [32 << 10]byte

// scratch lends buffers for the length of a copy, so that neither a call nor an
// idle connection pays for one.
var scratch = sync.Pool{New: func() any { return new(scratchBuffer) }}

// conn is a connection as the transport sees it, above any TLS and tunnel.
type conn struct {
	net.Conn
	socket  net.Conn // the TCP connection underneath
	written atomic.Int64
	readErr atomic.Pointer[error]

	closeOnce sync.Once
	closed    chan struct{}
}

func newConn(top net.Conn) *conn {
	socket := top
	for {
		layer, ok := socket.(interface{ NetConn() net.Conn })
		if !ok {
			return &conn{Conn: top, socket: socket, closed: make(chan struct{})}
		}
		socket = layer.NetConn()
	}
}

func (c *conn) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	if err != nil {
		c.readErr.CompareAndSwap(nil, new(err))
	}
	return n, err
}

// Write holds back an error until the transport has finished reading, and then
// prefers the reader's. A server that hangs up mid-request has often said why,
// with a 413 or with the TLS 1.3 alert that refuses our certificate, and the
// transport would report "broken pipe" instead.
func (c *conn) Write(p []byte) (int, error) {
	n, err := c.Conn.Write(p)
	c.written.Add(int64(n))
	if err == nil {
		return n, nil
	}
	select {
	case <-c.closed:
	case <-time.After(lastWordsWait):
	}
	if readErr := c.readErr.Load(); readErr != nil {
		return n, *readErr
	}
	return n, err
}

// ReadFrom spares io.Copy a new buffer for each large request body.
func (c *conn) ReadFrom(r io.Reader) (int64, error) {
	buf := scratch.Get().(*scratchBuffer)
	defer scratch.Put(buf)
	return io.CopyBuffer(struct{ io.Writer }{c}, r, buf[:])
}

func (c *conn) Close() (err error) {
	c.closeOnce.Do(func() {
		defer time.AfterFunc(closeWait, func() { c.socket.Close() }).Stop()
		err = c.Conn.Close()
		close(c.closed)
	})
	return err
}
