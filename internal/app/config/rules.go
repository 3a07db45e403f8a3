package config

import (
	"cmp"
	"crypto/tls"
	"net"
	"net/netip"
	"strings"

	"github.com/hookhold/hookhold/internal/app/localpg"
)

// check applies the rules that involve more than one setting.
func (c *Config) check(p Program) []error {
	var errs []error
	for _, rule := range []struct {
		broken        bool
		name, problem string
	}{
		{p == Worker && c.Embedded(), "DATABASE_URL", "a worker needs it: set it to the database that the server uses"},
		{!c.Embedded() && len(c.MasterKeys) == 0, "MASTER_KEY", "required with HOOKHOLD_DATABASE_URL, and the same on every server and worker: " + makeKey},
		{c.Embedded() && c.ListenDatabaseURL != "", "LISTEN_DATABASE_URL", "needs HOOKHOLD_DATABASE_URL: set both or neither"},
		{c.SMTPURL != nil && c.MailFrom == "", "MAIL_FROM", "required with HOOKHOLD_SMTP_URL: set both or neither"},
		{c.SMTPURL == nil && c.MailFrom != "", "SMTP_URL", "required with HOOKHOLD_MAIL_FROM: set both or neither"},
		{c.ClientCert != "" && c.ClientKey == "", "CLIENT_KEY", "required with HOOKHOLD_CLIENT_CERT: set both or neither"},
		{c.ClientCert == "" && c.ClientKey != "", "CLIENT_CERT", "required with HOOKHOLD_CLIENT_KEY: set both or neither"},
		{c.ClientCert != "" && c.ClientKey != "" && !isKeyPair(c.ClientCert, c.ClientKey), "CLIENT_CERT", "must be a PEM certificate whose unencrypted PEM key is in HOOKHOLD_CLIENT_KEY"},
		{p == Server && c.MetricsListen == c.Listen && !strings.HasSuffix(c.Listen, ":0"), "METRICS_LISTEN", "is the same as HOOKHOLD_LISTEN: choose another port"},
	} {
		if rule.broken {
			errs = append(errs, invalid(rule.name, rule.problem))
		}
	}
	return errs
}

func isKeyPair(certFile, keyFile string) bool {
	_, err := tls.LoadX509KeyPair(certFile, keyFile)
	return err == nil
}

// deriveDefaults fills the defaults that depend on other settings. raw tells unset from set to none or false.
func (c *Config) deriveDefaults(p Program, raw map[string]string) error {
	c.Worker = c.Worker || p == Worker
	c.ListenDatabaseURL = cmp.Or(c.ListenDatabaseURL, c.DatabaseURL)
	if raw["LOG_FORMAT"] == "" {
		c.LogJSON = !c.Embedded()
	}

	// Someone trying Hookhold out has the receiver on the same machine, and nobody else can reach the API.
	if c.Embedded() && isLoopback(c.Listen) {
		if raw["EGRESS_ALLOW"] == "" {
			c.EgressAllow = []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8"), netip.MustParsePrefix("::1/128")}
			c.LoopbackDefaults = true
		}
		if raw["ALLOW_HTTP"] == "" {
			c.AllowHTTP, c.LoopbackDefaults = true, true
		}
	}

	if c.DataDir == "" {
		dir, err := localpg.DefaultDir()
		if err != nil && c.Embedded() { // A container with its own database often has no HOME, and needs none.
			return err
		}
		c.DataDir = dir
	}
	return nil
}

// isLoopback resolves no names: one that points at loopback today may not tomorrow.
func isLoopback(address string) bool {
	host, _, _ := net.SplitHostPort(address)
	addr, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || (err == nil && addr.IsLoopback())
}
