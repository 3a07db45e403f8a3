package egress

import (
	"io"
	"net"
	"strconv"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func TestOrigins(t *testing.T) {
	for text, want := range map[string]origin{
		"https://Shop.Test/a":   {"shop.test:443", true},
		"https://shop.test:/":   {"shop.test:443", true},
		"http://shop.test":      {"shop.test:80", false},
		"http://shop.test:443":  {"shop.test:443", false},
		"https://[2001:db8::1]": {"[2001:db8::1]:443", true},
	} {
		u, err := parseURL(text)
		require.NoError(t, err)
		require.Equal(t, want, originOf(u), text)
	}
}

// piped puts a connection into the pool, and gives a test of whether it has been closed.
func piped(p *pool, o origin) (closed func() bool) {
	ours, theirs := net.Pipe()
	p.put(newConn(ours, o))
	return func() bool { return theirs.SetDeadline(time.Time{}) == io.ErrClosedPipe } //nolint:errorlint // a pipe returns it bare
}

func TestIdleConnectionsExpire(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var p pool
		shop := origin{address: "shop.test:80"}
		older, newer := piped(&p, shop), piped(&p, shop)
		time.Sleep(idleTimeout - time.Second)
		p.put(p.take(shop))
		time.Sleep(2 * time.Second)
		require.Equal(t, []bool{true, false}, []bool{older(), newer()})
		time.Sleep(idleTimeout)
		require.True(t, newer())
		require.Nil(t, p.take(shop))
		require.Zero(t, p.count)
		require.Empty(t, p.idle)
	})
}

func TestThePoolIsBounded(t *testing.T) {
	var p pool
	defer p.empty()
	for i := range maxIdleConnsPerHost + 1 {
		require.Equal(t, i == maxIdleConnsPerHost, piped(&p, origin{address: "busy.test:80"})())
	}
	for i := maxIdleConnsPerHost; i <= maxIdleConns; i++ {
		require.Equal(t, i == maxIdleConns, piped(&p, origin{address: "shop.test:" + strconv.Itoa(i)})())
	}
}
