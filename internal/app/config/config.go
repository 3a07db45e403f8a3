// Package config reads the settings of the server and the worker from flags and the environment.
// Every setting is one row of the table in settings.go.
package config

import (
	"log/slog"
	"net/netip"
	"net/url"
	"time"
)

// Program is the command whose settings are being read.
type Program string

// The programs that take settings.
const (
	Server Program = "server"
	Worker Program = "worker"
)

// Config holds checked settings with their defaults applied. It contains secrets, so never log it whole.
type Config struct {
	// DatabaseURL is empty in embedded mode.
	DatabaseURL string
	// ListenDatabaseURL is for LISTEN, which does not work through PgBouncer. It defaults to DatabaseURL.
	ListenDatabaseURL string
	DatabaseMaxConns  int
	DataDir           string

	Listen string
	// MetricsListen is empty when metrics are off.
	MetricsListen string
	// PublicURL is the base of links, with no trailing slash, or empty.
	PublicURL string

	// Worker is whether this process delivers. It is always true for the worker program.
	Worker bool
	Demo   bool
	// Version asks only for the version to be printed. No other field is then filled.
	Version        bool
	ExampleCatalog bool

	AdminToken string
	// MasterKeys are 32 bytes each. The first seals, and all open.
	MasterKeys [][]byte

	EgressAllow []netip.Prefix
	AllowHTTP   bool
	// LoopbackDefaults is true when embedded mode allowed loopback or http by itself, which the server must announce.
	LoopbackDefaults bool
	// ClientCert, ClientKey and CAFile are paths of PEM files.
	ClientCert, ClientKey, CAFile string
	EgressProxy                   *url.URL

	DeliveryTimeout, WorkerLease, ProbeInterval, Retention, HoldLimit time.Duration

	SMTPURL  *url.URL
	MailFrom string

	MaxSubscriptionsPerProduct int
	DeleteRequiresInactive     bool

	LogLevel slog.Level
	LogJSON  bool

	adminTokenFile string
}

// Embedded reports whether the server runs a private Postgres in DataDir.
func (c Config) Embedded() bool { return c.DatabaseURL == "" }

// AdminTokenFile returns the file that AdminToken came from, or "" if it came from a setting.
func (c Config) AdminTokenFile() string { return c.adminTokenFile }
