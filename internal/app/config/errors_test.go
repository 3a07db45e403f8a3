package config

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func writeKeyPair(t *testing.T) (certFile, keyFile string) {
	t.Helper()
	public, private, err := ed25519.GenerateKey(nil)
	require.NoError(t, err)
	cert, err := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, public, private)
	require.NoError(t, err)
	der, err := x509.MarshalPKCS8PrivateKey(private)
	require.NoError(t, err)
	certFile, keyFile = filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	require.NoError(t, os.WriteFile(certFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: cert}), 0o600))
	require.NoError(t, os.WriteFile(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}), 0o600))
	return certFile, keyFile
}

func TestBadValuesNameTheSettingAndTheFix(t *testing.T) {
	cert, certKey := writeKeyPair(t)
	_, otherKey := writeKeyPair(t)
	for _, tc := range []struct {
		env       env
		name, fix string
	}{
		{env{"DATABASE_URL": "postgres://app:hunter2@db:port/app"}, "DATABASE_URL", "percent-encoded"},
		{env{"DATABASE_URL": "mysql://app:hunter2@db/app?tls=true"}, "DATABASE_URL", "postgres://"},
		{env{"DATABASE_URL": `"` + databaseURL + `?sslmode=disable"`}, "DATABASE_URL", "postgres://"},
		{env{"DATABASE_URL": databaseURL + "?sslmode=verify-full&sslrootcert=missing.pem"}, "DATABASE_URL", "no such file"},
		{env{"DATABASE_URL": databaseURL}, "MASTER_KEY", "openssl rand -base64 32"},
		{env{"LISTEN_DATABASE_URL": databaseURL}, "LISTEN_DATABASE_URL", "both or neither"},
		{env{"DATABASE_MAX_CONNS": "3"}, "DATABASE_MAX_CONNS", "from 4"},
		{env{"DATABASE_MAX_CONNS": "4294967300"}, "DATABASE_MAX_CONNS", "from 4"},
		{env{"MASTER_KEY": "hunter2!"}, "MASTER_KEY", "key 1 is not base64"},
		{env{"MASTER_KEY": keyText + ",hunter2x"}, "MASTER_KEY", "key 2 decodes to 6 bytes"},
		{env{"MASTER_KEY": ","}, "MASTER_KEY", "holds no key"},
		{env{"ADMIN_TOKEN": "Bearer hunter2"}, "ADMIN_TOKEN", "no spaces"},
		{env{"LISTEN": "8080"}, "LISTEN", "host:port"},
		{env{"LISTEN": ":65536"}, "LISTEN", "host:port"},
		{env{"LISTEN": "http://localhost:8080"}, "LISTEN", "host:port"},
		{env{"METRICS_LISTEN": "127.0.0.1:8080"}, "METRICS_LISTEN", "another port"},
		{env{"PUBLIC_URL": "example.com"}, "PUBLIC_URL", "https://"},
		{env{"PUBLIC_URL": "https://a:hunter2@example.com"}, "PUBLIC_URL", "leave out"},
		{env{"WORKER": "maybe"}, "WORKER", "true or false"},
		{env{"EGRESS_ALLOW": "10.0.0.0/8,localhost"}, "EGRESS_ALLOW", "entry 2"},
		{env{"EGRESS_ALLOW": "10.0.0.0/33"}, "EGRESS_ALLOW", "entry 1"},
		{env{"PROBE_INTERVAL": "199ms"}, "PROBE_INTERVAL", "at least 200ms"},
		{env{"WORKER_LEASE": "2s"}, "WORKER_LEASE", "at least 3s"},
		{env{"DELIVERY_TIMEOUT": "0"}, "DELIVERY_TIMEOUT", "at least 1ms"},
		{env{"RETENTION": "30"}, "RETENTION", "with a unit"},
		{env{"RETENTION": "d"}, "RETENTION", "with a unit"},
		{env{"RETENTION": "-1d"}, "RETENTION", "with a unit"},
		{env{"RETENTION": "1d-1h"}, "RETENTION", "with a unit"},
		{env{"RETENTION": "1h2d"}, "RETENTION", "with a unit"},
		{env{"HOLD_LIMIT": "213504d"}, "HOLD_LIMIT", "with a unit"}, // would wrap round to 25 minutes
		{env{"SMTP_URL": "http://a:hunter2@mail"}, "SMTP_URL", "smtp or smtps"},
		{env{"SMTP_URL": "smtp://a:hunter2/x@mail"}, "SMTP_URL", "percent-encoded"},
		{env{"SMTP_URL": "smtp://a:hunter2@mail"}, "MAIL_FROM", "both or neither"},
		{env{"MAIL_FROM": "a@example.com"}, "SMTP_URL", "both or neither"},
		{env{"MAIL_FROM": "nobody"}, "MAIL_FROM", "one address"},
		{env{"CLIENT_CERT": cert}, "CLIENT_KEY", "both or neither"},
		{env{"CLIENT_KEY": certKey}, "CLIENT_CERT", "both or neither"},
		{env{"CLIENT_CERT": cert, "CLIENT_KEY": otherKey}, "CLIENT_CERT", "PEM key"},
		{env{"CLIENT_KEY": "-----BEGIN PRIVATE KEY-----\nhunter2"}, "CLIENT_KEY", "path of a readable PEM file: no such file"},
		{env{"CA_FILE": certKey}, "CA_FILE", "holds no certificate"},
		{env{"EGRESS_PROXY": "a:hunter2@proxy:3128"}, "EGRESS_PROXY", "http://"},
		{env{"MAX_SUBSCRIPTIONS_PER_PRODUCT": "0"}, "MAX_SUBSCRIPTIONS_PER_PRODUCT", "from 1"},
		{env{"LOG_LEVEL": "loud"}, "LOG_LEVEL", "debug, info"},
		{env{"LOG_FORMAT": "xml"}, "LOG_FORMAT", "text or json"},
	} {
		_, err := Load(Server, nil, tc.env.get, io.Discard)
		require.ErrorContains(t, err, envPrefix+tc.name+" (-"+flagName(tc.name)+"): ", tc.env)
		require.ErrorContains(t, err, tc.fix, tc.env)
		require.NotContains(t, err.Error(), "hunter2")
	}
}

func TestEveryBadSettingIsReportedAtOnce(t *testing.T) {
	_, err := Load(Server, []string{"-log-format=xml"}, env{"WORKER": "maybe"}.get, io.Discard)
	require.EqualError(t, err, "HOOKHOLD_WORKER (-worker): must be true or false\nHOOKHOLD_LOG_FORMAT (-log-format): must be text or json")
}

func TestBadArguments(t *testing.T) {
	for want, args := range map[string][]string{
		"not defined: -admin-tokn":        {"-admin-tokn=hunter2"},
		"bad flag syntax: ---admin-token": {"---admin-token=hunter2"},
		"needs an argument: -listen":      {"-listen"},
		"argument 1 is not a flag":        {databaseURL},
		"argument 2 is not a flag":        {"-worker", "false"},
	} {
		_, err := Load(Server, args, env{}.get, io.Discard)
		require.ErrorContains(t, err, want)
		require.NotContains(t, err.Error(), "hunter2")
	}
}
