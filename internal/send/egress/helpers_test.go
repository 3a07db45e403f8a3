package egress

import (
	"bufio"
	"context"
	"encoding/binary"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/dns/dnsmessage"
)

const answerOK = "HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n"

func prefixes(cidrs ...string) (out []netip.Prefix) {
	for _, cidr := range cidrs {
		out = append(out, netip.MustParsePrefix(cidr))
	}
	return out
}

// local is a Config that can reach the test's own listeners.
func local() Config { return Config{Allow: prefixes("127.0.0.1/32"), AllowHTTP: true} }

// newClient never lets a test reach the system's DNS.
func newClient(t testing.TB, cfg Config) *Client {
	t.Helper()
	if cfg.Resolver == nil {
		cfg.Resolver = fakeResolver(map[string][]string{
			"shop.test.":          {"127.0.0.1"},
			"xn--bcher-kva.test.": {"127.0.0.1"},
			"mixed.test.":         {"127.0.0.2", "127.0.0.1"},
		})
	}
	c, err := New(cfg)
	require.NoError(t, err)
	t.Cleanup(c.Close)
	return c
}

func post(t testing.TB, c *Client, url string) Result {
	return c.Do(t.Context(), Request{Method: http.MethodPost, URL: url, Body: []byte(`{"id":1}`)})
}

// named swaps the address in a listener's URL for a host name.
func named(url, host string) string { return strings.Replace(url, "127.0.0.1", host, 1) }

// fakeResolver answers from a table of IPv4 addresses, over a pipe.
func fakeResolver(table map[string][]string) *net.Resolver {
	return &net.Resolver{PreferGo: true, Dial: func(context.Context, string, string) (net.Conn, error) {
		ours, theirs := net.Pipe()
		go answerDNS(ours, table)
		return theirs, nil
	}}
}

func answerDNS(c net.Conn, table map[string][]string) {
	defer c.Close()
	var size uint16
	if binary.Read(c, binary.BigEndian, &size) != nil {
		return
	}
	packet := make([]byte, size)
	var m dnsmessage.Message
	if _, err := io.ReadFull(c, packet); err != nil || m.Unpack(packet) != nil {
		return
	}
	q := m.Questions[0]
	m.Response, m.RecursionAvailable = true, true
	addrs, known := table[q.Name.String()]
	if !known {
		m.RCode = dnsmessage.RCodeNameError
	}
	for _, addr := range addrs {
		if q.Type == dnsmessage.TypeA {
			m.Answers = append(m.Answers, dnsmessage.Resource{
				Header: dnsmessage.ResourceHeader{Name: q.Name, Class: q.Class},
				Body:   &dnsmessage.AResource{A: netip.MustParseAddr(addr).As4()},
			})
		}
	}
	packet, _ = m.Pack()
	_, _ = c.Write(append(binary.BigEndian.AppendUint16(nil, uint16(len(packet))), packet...))
}

// recorder is a server that answers 200 and passes on each request it gets.
func recorder(t testing.TB) (*httptest.Server, <-chan *http.Request) {
	requests := make(chan *http.Request, 16)
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { requests <- r }))
	t.Cleanup(server.Close)
	return server, requests
}

// rawServer hands each connection to serve, and returns its http URL.
func rawServer(t testing.TB, serve func(net.Conn)) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	var wg sync.WaitGroup
	wg.Go(func() {
		for {
			c, err := listener.Accept()
			if err != nil {
				return
			}
			context.AfterFunc(t.Context(), func() { c.Close() })
			wg.Go(func() {
				defer c.Close()
				serve(c)
			})
		}
	})
	t.Cleanup(func() {
		listener.Close()
		wg.Wait()
	})
	return "http://" + listener.Addr().String()
}

// readRequest consumes one whole request, and reports whether there was one.
func readRequest(c net.Conn) bool {
	r, err := http.ReadRequest(bufio.NewReader(c))
	if err == nil {
		_, err = io.Copy(io.Discard, r.Body)
	}
	return err == nil
}

func say(c net.Conn, s string) bool {
	_, err := io.WriteString(c, s)
	return err == nil
}

// stall returns when the client hangs up.
func stall(c net.Conn) { _, _ = io.Copy(io.Discard, c) }
