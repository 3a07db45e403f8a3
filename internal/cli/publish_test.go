package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func eventJSON(organization, payload string) string {
	return fmt.Sprintf(`{"organizationId": %q, "eventType": %q, "payload": %s}`+"\n", organization, apptest.EventType, payload)
}

func stored(h *apptest.Hookhold, organization string) int {
	return len(apptest.All[client.Event](h.Client, "/v1/events?organizationId="+organization))
}

func TestPublishing(t *testing.T) {
	t.Parallel()
	h := apptest.Start(t)
	for _, id := range []string{"bytes", "checked", "stopped", "rerun", "large"} {
		h.Organization(id, "")
	}

	t.Run("payloads are untouched", func(t *testing.T) {
		const payload = `{ "b": "<é>\u00e9",	"a": 1.50 }`
		endpoint := apptest.NewEndpoint(t)
		h.Subscribe("bytes", endpoint.URL)
		u, utf16 := userOf(t, h), unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)

		require.Contains(t, u.run("publish", "bytes", apptest.EventType, payload), "to 1 subscription.")
		u.typing("\uFEFF"+payload+"\r\n").run("publish", "bytes", apptest.EventType)
		u.run("publish", "bytes", apptest.EventType, "@"+tempFile(t, encoded(t, utf16, payload)))
		stdout := u.typing(encoded(t, utf16, "\r\n"+eventJSON("bytes", payload))).run("publish", "--file", "-", "--json")
		require.Equal(t, 2, jsonLines[lineReceipt](t, stdout)[0].Line)
		for _, arrival := range endpoint.Take(4) {
			require.Contains(t, string(arrival.Body), `"data":`+payload+`,`)
		}
	})

	t.Run("a bad line publishes nothing", func(t *testing.T) {
		file := strings.Repeat(eventJSON("checked", "1"), 1001) + "\n" + eventJSON("checked", "{,}") + eventJSON("checked", "null") + "[\n"
		_, stderr := userOf(t, h).typing(file).exits(exitInvalid, "publish", "--file", "-")
		require.Regexp(t, `^line 1003: .*invalid JSON at column \d+.*\nline 1004: payload: is required.*\nline 1005: is not an event.*\n`+
			`hookhold: standard input has 3 bad lines. Nothing was published\n$`, stderr)

		file = eventJSON("checked", "1") + "\n" + eventJSON("nobody", "1")
		_, stderr = userOf(t, h).typing(file).exits(exitInvalid, "publish", "--file", "-")
		require.Regexp(t, `^hookhold: line 3: organizationId: .*Nothing was published`, stderr)
		require.Zero(t, stored(h, "checked"))
	})

	t.Run("a refusal in a later batch says where to go on", func(t *testing.T) {
		u, path := userOf(t, h), tempFile(t, "\n"+strings.Repeat(eventJSON("stopped", "1"), 1001)+eventJSON("late", "1"))
		stdout, stderr := u.exits(exitPartial, "publish", "--file", path)
		require.Equal(t, "Published: 1000 events, lines 2 to 1001.\nNot published: 2 events, from line 1002 on.\n", stdout)
		require.Regexp(t, `^hookhold: line 1003: organizationId: .* --from-line 1002\n$`, stderr)

		h.Organizations("late")
		require.Equal(t, "Published 2 events, making 0 notifications.\n", u.run("publish", "--file", path, "--from-line", "1002"))
		require.Equal(t, 1001, stored(h, "stopped"))
	})

	t.Run("a prefix makes a rerun safe, even of an edited file", func(t *testing.T) {
		u, twins := userOf(t, h), eventJSON("rerun", "1")+eventJSON("rerun", "1")
		publish := func(file string, flags ...string) []lineReceipt {
			return jsonLines[lineReceipt](t, u.typing(file).run(append(flags, "publish", "-f", "-", "--json", "--idempotency-prefix", "p")...))
		}
		first := publish(twins)
		require.Equal(t, first[1].EventID, publish(twins, "--from-line=2")[0].EventID)
		require.Equal(t, first[0].EventID, publish(eventJSON("rerun", "2") + strings.ReplaceAll(twins, "\n", "\r\n\r\n"))[1].EventID)
		require.Equal(t, 3, stored(h, "rerun"))
	})

	t.Run("batches keep within the limit on bytes", func(t *testing.T) {
		proxy := newProxy(t, h, nil)
		file := strings.Repeat(eventJSON("large", `"`+strings.Repeat("x", 1<<20-2)+`"`), 4)
		userOf(t, h).via(proxy.URL).run("publish", "--file", tempFile(t, file))
		require.Len(t, proxy.All(), 2)
		require.Equal(t, 4, stored(h, "large"))
	})

	t.Run("outages", func(t *testing.T) { testOutages(t, h) })
}
