package config

import (
	"bytes"
	"encoding/base64"
	"flag"
	"io"
	"log/slog"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/localpg"
)

const databaseURL = "postgres://app:hunter2@db.example.com/app"

var (
	key      = bytes.Repeat([]byte{0xfb}, 32) // Its base64 differs between the two alphabets.
	keyText  = base64.StdEncoding.EncodeToString(key)
	loopback = []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8"), netip.MustParsePrefix("::1/128")}
)

// env holds variables without their prefix.
type env map[string]string

func (e env) get(name string) string { return e[strings.TrimPrefix(name, envPrefix)] }

func load(t *testing.T, e env, args ...string) Config {
	t.Helper()
	c, err := Load(Server, args, e.get, io.Discard)
	require.NoError(t, err)
	return c
}

func TestDefaults(t *testing.T) {
	dir, err := localpg.DefaultDir()
	require.NoError(t, err)
	require.Equal(t, Config{
		DataDir: dir, Listen: "127.0.0.1:8080", Worker: true, ExampleCatalog: true, DatabaseMaxConns: 16,
		EgressAllow: loopback, AllowHTTP: true, LoopbackDefaults: true, MaxSubscriptionsPerProduct: 50,
		DeliveryTimeout: 15 * time.Second, WorkerLease: 9 * time.Second, ProbeInterval: 30 * time.Second, Retention: 720 * time.Hour, HoldLimit: 720 * time.Hour,
	}, load(t, nil))
}

func TestEverySettingAsVariableAndFlag(t *testing.T) {
	cert, certKey := writeKeyPair(t)
	e := env{
		"DATABASE_URL": databaseURL, "LISTEN_DATABASE_URL": "host=direct dbname=app", "DATABASE_MAX_CONNS": "4",
		"DATA_DIR": "/srv/hookhold", "LISTEN": " :9000\r", "METRICS_LISTEN": "[::1]:9001", "PUBLIC_URL": "https://example.com/hooks/",
		"WORKER": "False", "EXAMPLE_CATALOG": "0", "ADMIN_TOKEN": "token\r\n",
		"MASTER_KEY":   keyText + ", " + base64.RawURLEncoding.EncodeToString(key),
		"EGRESS_ALLOW": "10.1.2.3/8, 192.168.1.5,fd00::1,::ffff:172.16.0.0/108,", "ALLOW_HTTP": "yes",
		"DELIVERY_TIMEOUT": "1m30s", "WORKER_LEASE": "20s", "PROBE_INTERVAL": "200ms", "RETENTION": "1d12h", "HOLD_LIMIT": "0.5d",
		"SMTP_URL": "smtps://mail.example.com", "MAIL_FROM": "Hooks <hooks@example.com>",
		"CLIENT_CERT": cert, "CLIENT_KEY": certKey, "CA_FILE": cert, "EGRESS_PROXY": "http://proxy.example.com:3128",
		"MAX_SUBSCRIPTIONS_PER_PRODUCT": "7", "DELETE_REQUIRES_INACTIVE": "true", "LOG_LEVEL": "DEBUG", "LOG_FORMAT": "text",
	}
	want := Config{
		DatabaseURL: databaseURL, ListenDatabaseURL: "host=direct dbname=app", DatabaseMaxConns: 4,
		DataDir: "/srv/hookhold", Listen: ":9000", MetricsListen: "[::1]:9001", PublicURL: "https://example.com/hooks",
		AdminToken: "token", MasterKeys: [][]byte{key, key}, AllowHTTP: true,
		EgressAllow: []netip.Prefix{
			netip.MustParsePrefix("10.0.0.0/8"), netip.MustParsePrefix("192.168.1.5/32"),
			netip.MustParsePrefix("fd00::1/128"), netip.MustParsePrefix("172.16.0.0/12"),
		},
		DeliveryTimeout: 90 * time.Second, WorkerLease: 20 * time.Second, ProbeInterval: 200 * time.Millisecond, Retention: 36 * time.Hour, HoldLimit: 12 * time.Hour,
		SMTPURL: &url.URL{Scheme: "smtps", Host: "mail.example.com"}, MailFrom: "Hooks <hooks@example.com>",
		ClientCert: cert, ClientKey: certKey, CAFile: cert, EgressProxy: &url.URL{Scheme: "http", Host: "proxy.example.com:3128"},
		MaxSubscriptionsPerProduct: 7, DeleteRequiresInactive: true, LogLevel: slog.LevelDebug,
	}
	var names, args []string
	for name, text := range e {
		names = append(names, envPrefix+name)
		args = append(args, "-"+flagName(name)+"="+text)
	}
	require.ElementsMatch(t, names, Names())
	require.Equal(t, want, load(t, e))
	require.Equal(t, want, load(t, nil, args...))
}

func TestFlagWins(t *testing.T) {
	c := load(t, env{"LISTEN": "nonsense", "DATABASE_URL": databaseURL, "RETENTION": " \r", "DELETE_REQUIRES_INACTIVE": "false"},
		"--listen", ":1", "-database-url=", "-delete-requires-inactive", "-demo")
	require.Equal(t, ":1", c.Listen)
	require.True(t, c.Embedded(), "an empty flag restores the default")
	require.Equal(t, 720*time.Hour, c.Retention)
	require.True(t, c.DeleteRequiresInactive)
	require.True(t, c.Demo)
}

func TestLoopbackDefaults(t *testing.T) {
	for _, tc := range []struct {
		env             env
		allow           []netip.Prefix
		http, announced bool
	}{
		{env{"LISTEN": "localhost:1"}, loopback, true, true},
		{env{"LISTEN": "[::1]:1"}, loopback, true, true},
		{env{"EGRESS_ALLOW": "none"}, nil, true, true},
		{env{"ALLOW_HTTP": "false"}, loopback, false, true},
		{env{"EGRESS_ALLOW": "NONE", "ALLOW_HTTP": "true"}, nil, true, false},
		{env{"LISTEN": ":1"}, nil, false, false},
		{env{"LISTEN": "0.0.0.0:1"}, nil, false, false},
		{env{"LISTEN": "localhost.example.com:1"}, nil, false, false},
		{env{"DATABASE_URL": databaseURL, "MASTER_KEY": keyText}, nil, false, false},
	} {
		c := load(t, tc.env)
		require.Equal(t, []any{tc.allow, tc.http, tc.announced}, []any{c.EgressAllow, c.AllowHTTP, c.LoopbackDefaults}, tc.env)
	}
}

func TestWorker(t *testing.T) {
	_, err := Load(Worker, nil, env{}.get, io.Discard)
	require.ErrorContains(t, err, "HOOKHOLD_DATABASE_URL (-database-url): a worker needs it")
	_, err = Load(Worker, []string{"-demo"}, env{}.get, io.Discard)
	require.EqualError(t, err, "flag provided but not defined: -demo; worker -h lists the flags")

	c, err := Load(Worker, []string{"-version"}, env{"LISTEN": "nonsense"}.get, io.Discard)
	require.NoError(t, err)
	require.Equal(t, Config{Version: true}, c)

	t.Setenv("HOME", "")
	c, err = Load(Worker, nil, env{"DATABASE_URL": databaseURL, "MASTER_KEY": keyText, "WORKER": "false"}.get, io.Discard)
	require.NoError(t, err)
	require.True(t, c.Worker, "it may share its environment with a server that does not deliver")
	require.True(t, c.LogJSON)
	require.Equal(t, databaseURL, c.ListenDatabaseURL)
}

func TestHelpNamesEverySettingAndNoSecret(t *testing.T) {
	var help strings.Builder
	_, err := Load(Server, []string{"-admin-token=hunter2", "-h"}, env{"DATABASE_URL": databaseURL}.get, &help)
	require.ErrorIs(t, err, flag.ErrHelp)
	for _, name := range append(Names(), "-demo", "-version", "(default 30d)") {
		require.Contains(t, help.String(), name)
	}
	require.NotContains(t, help.String(), "hunter2")
}

func TestDataDirExpandsTilde(t *testing.T) {
	t.Setenv("HOME", "/home/ada")
	require.Equal(t, "/home/ada/hooks", load(t, nil, "-data-dir=~/hooks").DataDir)
}
