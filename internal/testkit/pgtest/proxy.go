package pgtest

import (
	"net"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

// Proxy stands for the network and the database's name: connections through it can be cut or left silent, and new ones
// led to another server. It listens on a socket in a private folder, because the Postgres behind it asks for no password.
type Proxy struct {
	URL string

	t      testing.TB
	target atomic.Pointer[string]
	mu     sync.Mutex
	links  map[*link]bool
}

type link struct {
	near, far net.Conn
	silent    atomic.Bool
}

// NewProxy leads to a database of package localpg, until the test ends.
func NewProxy(t testing.TB, databaseURL string) *Proxy {
	t.Helper()
	dir := socketDir(t)
	listener, err := net.Listen("unix", filepath.Join(dir, socketName))
	require.NoError(t, err)
	p := &Proxy{URL: withHost(t, databaseURL, dir), t: t, links: map[*link]bool{}}
	p.PointAt(databaseURL)
	t.Cleanup(func() {
		_ = listener.Close()
		p.Cut()
	})
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			p.connect(near)
		}
	}()
	return p
}

// PointAt leads new connections to another server. Open ones stay where they are, as after a change in DNS.
func (p *Proxy) PointAt(databaseURL string) {
	p.target.Store(new(filepath.Join(hostOf(p.t, databaseURL), socketName)))
}

func (p *Proxy) connect(near net.Conn) {
	// Locked from the start, so that a Cut after PointAt leaves no connection to the old server.
	p.mu.Lock()
	defer p.mu.Unlock()
	far, err := net.Dial("unix", *p.target.Load())
	if err != nil {
		_ = near.Close()
		return
	}
	l := &link{near: near, far: far}
	p.links[l] = true
	go p.carry(l, near, far)
	go p.carry(l, far, near)
}

// carry passes on nothing from a silent link, not even that one end has closed.
func (p *Proxy) carry(l *link, from, to net.Conn) {
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if !l.silent.Load() {
			_, _ = to.Write(buffer[:n])
		}
		if err != nil {
			break
		}
	}
	if !l.silent.Load() {
		_, _ = from.Close(), to.Close()
		p.mu.Lock()
		defer p.mu.Unlock()
		delete(p.links, l)
	}
}

// Cut closes every connection. New ones work.
func (p *Proxy) Cut() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for l := range p.links {
		_, _ = l.near.Close(), l.far.Close()
	}
	clear(p.links)
}

// Silence leaves every connection open but passes nothing more, like a firewall that has forgotten it. New ones work.
func (p *Proxy) Silence() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for l := range p.links {
		l.silent.Store(true)
	}
}

// socketName goes with the port in every URL of package localpg.
const socketName = ".s.PGSQL.5432"

func socketDir(t testing.TB) string {
	dir, err := os.MkdirTemp("/tmp", "pgtest-") // A socket's path must be short.
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

func hostOf(t testing.TB, databaseURL string) string {
	parsed, err := url.Parse(databaseURL)
	require.NoError(t, err)
	return parsed.Query().Get("host")
}

func withHost(t testing.TB, databaseURL, dir string) string {
	parsed, err := url.Parse(databaseURL)
	require.NoError(t, err)
	query := parsed.Query()
	query.Set("host", dir)
	parsed.RawQuery = query.Encode()
	return parsed.String()
}
