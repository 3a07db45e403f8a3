package cli

import (
	"encoding/json"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/version"
)

// offline has a server that has gone away.
func offline(t *testing.T) user {
	server := httptest.NewServer(nil)
	server.Close()
	return user{t: t, url: server.URL}
}

func TestMistakesNameTheFix(t *testing.T) {
	u := offline(t)
	for message, args := range map[string][]string{
		"did you mean subscriptions?":        {"subscr"},
		"did you mean list?":                 {"keys", "lst"},
		"hookhold subscriptions get WEBHOOK": {"subscriptions", "get"},
		"use one of BLOCKED_ADDRESS,":        {"failures", "list", "--cause", "slow"},
		"use a duration such as 2h":          {"failures", "list", "--since", "2026"},
		"--server must look like":            {"keys", "list", "--server", "127.0.0.1:1"},
		"either --file or other flags":       {"subscriptions", "create", "--file", "-", "--name", "x"},
		"needs --organization":               {"subscriptions", "create", "--product", "p"},
		"nothing to change":                  {"subscriptions", "update", "id"},
		"or --webhook and --since":           {"replay", "--since", "2h"},
		"straight double quotes":             {"publish", "shop", "type", "{'a': 1}"},
		"the payload is empty":               {"publish", "shop", "type"},
		"is a folder":                        {"publish", "--file", "."},
		"the first argument is empty":        {"subscriptions", "delete", ""},
		"or leave the flag out":              {"keys", "create", "--role", "admin", "--organization", ""},
		"no such file":                       {"publish", "--file", "missing.jsonl"},
	} {
		u.refused(exitInvalid, message, args...)
	}
	u.refused(exitUnavailable, "check that it runs", "keys", "list")
	u.refused(exitUnavailable, "check that it runs", "publish", "shop", "type", "{}")
}

func TestVersionAndCompletion(t *testing.T) {
	u := offline(t)
	require.Equal(t, "hookhold version "+version.String()+"\n", u.run("--version"))
	require.Contains(t, u.run("completion", "zsh"), "#compdef hookhold")
	require.Contains(t, u.run("__complete", "keys", "create", "--role", ""), "admin\noperator\npublisher\nviewer\n")
}

func TestParseTime(t *testing.T) {
	now := time.Date(2026, 12, 10, 12, 0, 0, 0, time.FixedZone("", 3600))
	for text, want := range map[string]string{
		"2h": "2026-12-10T09:00:00Z", "1d12h": "2026-12-08T23:00:00Z", "2026-12-01": "2026-11-30T23:00:00Z",
		"2026-12-01 09:30:00-02:00": "2026-12-01T11:30:00Z",
	} {
		got, err := parseTime(text, now, -1)
		require.NoError(t, err)
		require.Equal(t, want, got.UTC().Format(time.RFC3339))
	}
	for _, text := range []string{"", "30", "-2h", "01/02/2026", "2026-12-01T09:30:00"} {
		_, err := parseTime(text, now, -1)
		require.Error(t, err, text)
	}
}

func TestTextCannotSteerATerminal(t *testing.T) {
	const text = "é\x1b[2J\u009b\u202e\r\n\t\x7f"
	require.Equal(t, `é\x1b[2J\u009b\u202e\r\n\t\x7f`+"\uFFFD", clean(text+"\x9b"))

	encoded, err := json.Marshal(text)
	require.NoError(t, err)
	require.Equal(t, `"é\u001b[2J\u009b\u202e\r\n\t\u007f"`, cleanJSON(string(encoded)))
}
