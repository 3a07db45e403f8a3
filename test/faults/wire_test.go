package faults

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

// wire stands between the processes and Postgres, so that their connections can be cut or left silent.
// Like Postgres, it listens on a socket in a private folder.
type wire struct {
	url   string
	mu    sync.Mutex
	links map[*link]bool
}

type link struct {
	near, far net.Conn
	silent    atomic.Bool
}

func newWire(t *testing.T, databaseURL string) *wire {
	parsed, err := url.Parse(databaseURL)
	require.NoError(t, err)
	query := parsed.Query()
	socket := ".s.PGSQL." + query.Get("port")
	target := filepath.Join(query.Get("host"), socket)
	dir, err := os.MkdirTemp("/tmp", "wire-") // A socket's path must be short.
	require.NoError(t, err)
	listener, err := net.Listen("unix", filepath.Join(dir, socket))
	require.NoError(t, err)
	query.Set("host", dir)
	parsed.RawQuery = query.Encode()

	w := &wire{url: parsed.String(), links: map[*link]bool{}}
	t.Cleanup(func() {
		_ = listener.Close()
		w.cut()
		_ = os.RemoveAll(dir)
	})
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			w.connect(near, target)
		}
	}()
	return w
}

func (w *wire) connect(near net.Conn, target string) {
	far, err := net.Dial("unix", target)
	if err != nil {
		_ = near.Close()
		return
	}
	l := &link{near: near, far: far}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.links[l] = true
	go w.carry(l, near, far)
	go w.carry(l, far, near)
}

// carry passes on nothing from a silent link, not even that one end has closed.
func (w *wire) carry(l *link, from, to net.Conn) {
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
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.links, l)
	}
}

// cut closes every connection. New ones work.
func (w *wire) cut() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for l := range w.links {
		_, _ = l.near.Close(), l.far.Close()
	}
	clear(w.links)
}

// silence leaves every connection open but deaf and dumb for good, as a firewall that has forgotten it does. New ones work.
func (w *wire) silence() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for l := range w.links {
		l.silent.Store(true)
	}
}
