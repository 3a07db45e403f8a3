package egress

import (
	"net/url"
	"slices"
	"sync"
	"time"
)

const (
	// The pool keeps a connection for each of thousands of hosts, and a whole burst's worth for one busy host.
	maxIdleConns        = 8192
	maxIdleConnsPerHost = 512

	// idleTimeout is under the 60 s common to load balancers, so that we usually
	// close first, and over the default probe interval.
	idleTimeout = 50 * time.Second
)

// origin is what two calls must have in common to share a connection.
type origin struct {
	address string
	secure  bool
}

func originOf(u *url.URL) origin {
	o := origin{address: u.Host, secure: u.Scheme == "https"}
	switch {
	case u.Port() != "":
	case o.secure:
		o.address += ":443"
	default:
		o.address += ":80"
	}
	return o
}

// pool holds idle connections. It stands in for http.Transport, which keeps two goroutines and
// two buffers for each: with thousands of hosts, those were most of a worker's memory.
type pool struct {
	mu    sync.Mutex
	idle  map[origin][]*conn
	count int
}

// take returns the most recently used connection that is still open, so that the surplus from a burst can expire.
func (p *pool) take(o origin) *conn {
	for {
		p.mu.Lock()
		var c *conn
		if conns := p.idle[o]; len(conns) > 0 {
			c = conns[len(conns)-1]
			p.remove(o, len(conns)-1)
		}
		p.mu.Unlock()
		if c == nil || !closedByPeer(c.socket) {
			return c
		}
		c.close()
	}
}

func (p *pool) put(c *conn) {
	p.mu.Lock()
	if p.count >= maxIdleConns || len(p.idle[c.origin]) >= maxIdleConnsPerHost {
		p.mu.Unlock()
		c.close()
		return
	}
	defer p.mu.Unlock()
	if p.idle == nil {
		p.idle = map[origin][]*conn{}
	}
	p.idle[c.origin] = append(p.idle[c.origin], c)
	p.count++
	if c.expiry == nil {
		c.expiry = time.AfterFunc(idleTimeout, func() { p.evict(c) })
	} else {
		c.expiry.Reset(idleTimeout)
	}
}

// evict closes a connection, unless it has been taken meanwhile.
func (p *pool) evict(c *conn) {
	p.mu.Lock()
	i := slices.Index(p.idle[c.origin], c)
	if i >= 0 {
		p.remove(c.origin, i)
	}
	p.mu.Unlock()
	if i >= 0 {
		c.close()
	}
}

// remove needs the lock held.
func (p *pool) remove(o origin, i int) {
	p.idle[o][i].expiry.Stop()
	p.count--
	if p.idle[o] = slices.Delete(p.idle[o], i, i+1); len(p.idle[o]) == 0 {
		delete(p.idle, o)
	}
}

func (p *pool) empty() {
	p.mu.Lock()
	idle := p.idle
	p.idle, p.count = nil, 0
	p.mu.Unlock()
	for _, conns := range idle {
		for _, c := range conns {
			c.expiry.Stop()
			c.close()
		}
	}
}
