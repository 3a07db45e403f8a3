package faults

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// rawCall starts a request on a connection of its own, and leaves the rest of it to the caller.
func rawCall(t *testing.T, c *apptest.Client, head string) net.Conn {
	conn, err := net.Dial("tcp", strings.TrimPrefix(c.URL, "http://"))
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	require.NoError(t, conn.SetDeadline(time.Now().Add(2*apptest.Patience)))
	_, err = io.WriteString(conn, head)
	require.NoError(t, err)
	return conn
}

func post(c *apptest.Client, path, header string) string {
	return fmt.Sprintf("POST %s HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\n%s\r\n\r\n", path, c.Token, header)
}

// answer is the status and Retry-After of a connection's first reply, or zero if it closed with none.
func answer(conn net.Conn) (int, string) {
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		return 0, ""
	}
	defer response.Body.Close()
	return response.StatusCode, response.Header.Get("Retry-After")
}

func TestLimits(t *testing.T) {
	f := newFleet(t)
	server, err := f.Start("server", f.Postgres.URL(), "-worker=false", "-metrics-listen=127.0.0.1:0")
	require.NoError(t, err)
	api := apptest.NewClient(t, server.URL, f.AdminToken)
	api.Organizations("platform", "greedy")
	api.Organization("modest", "platform")

	// These two wait out their timeouts while the rest of the test runs.
	slowHeaders := rawCall(t, api, "POST /v1/events HTTP/1.1\r\nHost: te")
	slowBody := rawCall(t, api, post(api, "/v1/events", "Content-Length: 100")+"{")

	t.Run("a claimed length is refused before any of it is sent", func(t *testing.T) {
		for path, length := range map[string]int{"/v1/events": 2 << 20, "/v1/events/batch": 16<<20 + 1, "/v1/organizations": 256<<10 + 1} {
			status, _ := answer(rawCall(t, api, post(api, path, fmt.Sprint("Content-Length: ", length))))
			require.Equal(t, http.StatusRequestEntityTooLarge, status, path)
		}
		status, _ := answer(rawCall(t, api, post(api, "/v1/events", "X-Long: "+strings.Repeat("a", 64<<10))))
		require.Equal(t, http.StatusRequestHeaderFieldsTooLarge, status)
	})

	t.Run("a flood of endless bodies stays under a memory cap", func(t *testing.T) {
		chunk := fmt.Sprintf("%x\r\n%s\r\n", 64<<10, strings.Repeat("[", 64<<10))
		var flood sync.WaitGroup
		for range 48 {
			conn := rawCall(t, api, post(api, "/v1/events/batch", "Transfer-Encoding: chunked"))
			go func() {
				// Up to 32 MiB each, 1.5 GiB in all.
				for i, err := 0, error(nil); err == nil && i < 512; i++ {
					_, err = io.WriteString(conn, chunk)
				}
			}()
			flood.Go(func() {
				status, _ := answer(conn)
				assert.Contains(t, []int{http.StatusRequestEntityTooLarge, http.StatusTooManyRequests}, status)
			})
		}
		flood.Wait()
		require.Less(t, heapEverTaken(t, server.MetricsURL), 320<<20)
	})

	t.Run("one organization cannot take the server", func(t *testing.T) {
		api.Organization("store", "greedy")
		reseller, modest := api.In(t).Key("operator", "greedy"), api.In(t).Key("publisher", "modest")
		keys := []*apptest.Client{reseller, reseller.Key("publisher", "store")}
		type reply struct {
			status     int
			retryAfter string
		}
		const calls, share = 300, 128
		replies := make(chan reply, calls)
		for i := range calls {
			conn := rawCall(t, api, post(keys[i%2], "/v1/events", "Content-Length: 1000000"))
			go func() { status, retryAfter := answer(conn); replies <- reply{status, retryAfter} }()
		}
		for range calls - share {
			require.Equal(t, reply{http.StatusTooManyRequests, "1"}, <-replies)
		}
		modest.Publish("modest", 1)
		api.In(t).Publish("greedy", 2)
	})

	t.Run("slow clients time out", func(t *testing.T) {
		_, err := io.ReadAll(slowHeaders)
		require.NoError(t, err, "the server closes the connection")
		status, _ := answer(slowBody)
		require.Equal(t, http.StatusBadRequest, status)
	})
}

// heapEverTaken is the most that the process has had from the system for its heap. The race detector does not add to it.
func heapEverTaken(t *testing.T, metricsURL string) int {
	response, err := http.Get(metricsURL + "/metrics")
	require.NoError(t, err)
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	bytes, err := strconv.ParseFloat(string(regexp.MustCompile(`(?m)^go_memstats_heap_sys_bytes (.*)$`).FindSubmatch(page)[1]), 64)
	require.NoError(t, err)
	t.Logf("the heap reached %.0f MiB", bytes/(1<<20))
	return int(bytes)
}
