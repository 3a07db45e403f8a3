package e2e

import (
	"bufio"
	"context"
	"encoding/binary"
	"io"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// link is a proxy between one worker and Postgres.
type link struct {
	t *testing.T
	// frozen is write-locked while nothing may pass.
	frozen sync.RWMutex
	// deaf drops every NOTIFY on its way to the worker.
	deaf atomic.Bool
}

// addLinkedWorker runs a worker that reaches the database through a link.
func addLinkedWorker(t *testing.T, h *apptest.Hookhold, flags ...string) (*apptest.Hookhold, *link) {
	t.Helper()
	address, err := url.Parse(h.DatabaseURL)
	require.NoError(t, err)
	query := address.Query()
	socket := ".s.PGSQL." + query.Get("port")
	postgres := filepath.Join(query.Get("host"), socket)

	dir, err := os.MkdirTemp("/tmp", "link-") // A socket's path must be short.
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	listener, err := net.Listen("unix", filepath.Join(dir, socket))
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })

	l := &link{t: t}
	go func() {
		for worker, err := listener.Accept(); err == nil; worker, err = listener.Accept() {
			go l.serve(worker, postgres)
		}
	}()
	query.Set("host", dir)
	address.RawQuery = query.Encode()
	return apptest.StartOn(t, address.String(), config.Worker, flags...), l
}

// freeze holds back all traffic, on new connections too, until thaw or the end of the test.
func (l *link) freeze() (thaw func()) {
	l.frozen.Lock()
	thaw = sync.OnceFunc(l.frozen.Unlock)
	context.AfterFunc(l.t.Context(), thaw)
	return thaw
}

func (l *link) serve(worker net.Conn, socket string) {
	defer worker.Close()
	postgres, err := net.Dial("unix", socket)
	if err != nil {
		return
	}
	go func() {
		defer postgres.Close()
		_, _ = io.Copy(freezable{l, postgres}, worker)
	}()

	// A message from Postgres is a byte for its type, then a length that counts itself, then the rest.
	const headerSize, notification = 5, 'A'
	messages := bufio.NewReader(postgres)
	for {
		header, err := messages.Peek(headerSize)
		if err != nil {
			return
		}
		var to io.Writer = freezable{l, worker}
		if header[0] == notification && l.deaf.Load() {
			to = io.Discard
		}
		if _, err := io.CopyN(to, messages, 1+int64(binary.BigEndian.Uint32(header[1:]))); err != nil {
			return
		}
	}
}

type freezable struct {
	link *link
	conn net.Conn
}

func (f freezable) Write(data []byte) (int, error) {
	f.link.frozen.RLock()
	defer f.link.frozen.RUnlock()
	return f.conn.Write(data)
}

// shopWithDeafWorker is shop with delivery left to a worker that misses every NOTIFY.
func shopWithDeafWorker(t *testing.T) (*apptest.Hookhold, *apptest.Endpoint) {
	t.Helper()
	h, endpoint := shop(t, "-worker=false")
	_, link := addLinkedWorker(t, h, patientFlags...)
	link.deaf.Store(true)
	return h, endpoint
}
