package config

import (
	"strings"
	"time"
)

const envPrefix = "HOOKHOLD_"

// setting is one environment variable and its flag.
type setting struct {
	name     string // without envPrefix
	fallback string // parsed like a given value; empty leaves the field alone
	help     string
	value    value
}

func (s setting) flag() string { return flagName(s.name) }

func flagName(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "-")) }

// settings returns the table, bound to the fields of c.
func settings(c *Config) []setting {
	return []setting{
		{"DATABASE_URL", "", "Postgres to use; without it the server runs a private one in the data folder", into(&c.DatabaseURL, "url", parseDatabaseURL)},
		{"LISTEN_DATABASE_URL", "", "direct connection for LISTEN, when the database URL goes through PgBouncer", into(&c.ListenDatabaseURL, "url", parseDatabaseURL)},
		{"DATABASE_MAX_CONNS", "16", "size of this process's connection pool, at least 4", integer(&c.DatabaseMaxConns, 4)},
		{"DATA_DIR", "", "folder for the embedded database, admin token and master key (default a per-user folder)", into(&c.DataDir, "folder", parseFolder)},
		{"LISTEN", "127.0.0.1:8080", "address of the API, the console, /healthz and /readyz", into(&c.Listen, "host:port", parseAddress)},
		{"METRICS_LISTEN", "off", "address of /metrics and /healthz", into(&c.MetricsListen, "host:port", parseAddressOrOff)},
		{"PUBLIC_URL", "", "base URL used in links", into(&c.PublicURL, "url", parsePublicURL)},
		{"WORKER", "true", "whether the server also delivers", boolean(&c.Worker)},
		{"EXAMPLE_CATALOG", "true", "load the example products on first start", boolean(&c.ExampleCatalog)},
		{"ADMIN_TOKEN", "", "the operator's bearer token (generated if embedded)", into(&c.AdminToken, "token", parseToken)},
		{"MASTER_KEY", "", "32 bytes in base64 that seal stored secrets; in a comma list the first seals and all open (generated if embedded)", into(&c.MasterKeys, "keys", parseMasterKeys)},
		{"EGRESS_ALLOW", "", "non-public addresses or CIDRs that may be called, or none (default none; loopback if embedded and listening on loopback)", into(&c.EgressAllow, "list", parsePrefixes)},
		{"ALLOW_HTTP", "", "allow plain http:// endpoints (default false; true if embedded and listening on loopback)", boolean(&c.AllowHTTP)},
		{"DELIVERY_TIMEOUT", "15s", "deadline for one whole attempt", duration(&c.DeliveryTimeout, time.Millisecond)},
		{"WORKER_LEASE", "9s", "how long the other workers wait for this one if it goes silent, at least 3s", duration(&c.WorkerLease, 3*time.Second)},
		{"PROBE_INTERVAL", "30s", "time between health probes, at least 200ms", duration(&c.ProbeInterval, 200*time.Millisecond)},
		{"RETENTION", "30d", "how long history is kept after a final state", duration(&c.Retention, time.Millisecond)},
		{"HOLD_LIMIT", "30d", "longest that a notification is held before it is FAILED", duration(&c.HoldLimit, time.Millisecond)},
		{"SMTP_URL", "", "mail server for email subscriptions, smtp:// or smtps://", into(&c.SMTPURL, "url", urlParser("smtp://127.0.0.1:2525", "smtp", "smtps"))},
		{"MAIL_FROM", "", "sender of email notifications", into(&c.MailFrom, "address", parseMailbox)},
		{"CLIENT_CERT", "", "PEM certificate shown to endpoints that ask for mutual TLS", into(&c.ClientCert, "file", parseFile)},
		{"CLIENT_KEY", "", "PEM private key of the client certificate", into(&c.ClientKey, "file", parseFile)},
		{"CA_FILE", "", "PEM certificates to trust beside the system's roots", into(&c.CAFile, "file", parseCAFile)},
		{"EGRESS_PROXY", "", "proxy for every outbound call, which gives merchants fixed addresses to allow", into(&c.EgressProxy, "url", urlParser("http://proxy.example.com:3128", "http", "https"))},
		{"MAX_SUBSCRIPTIONS_PER_PRODUCT", "50", "most subscriptions that one organization may have to one product", integer(&c.MaxSubscriptionsPerProduct, 1)},
		{"DELETE_REQUIRES_INACTIVE", "false", "have the API delete only INACTIVE subscriptions", boolean(&c.DeleteRequiresInactive)},
		{"LOG_LEVEL", "info", "debug, info, warn or error", into(&c.LogLevel, "level", parseLogLevel)},
		{"LOG_FORMAT", "", "text or json (default json; text if embedded)", into(&c.LogJSON, "format", parseLogFormat)},
	}
}

// Names returns the environment variable of every setting, such as HOOKHOLD_LISTEN.
func Names() []string {
	var names []string
	for _, s := range settings(&Config{}) {
		names = append(names, envPrefix+s.name)
	}
	return names
}
