package apptest

import (
	"os"
	"testing"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

// throughPooler puts PgBouncer between a process and its database if HOOKHOLD_TEST_POOLER asks for it:
// "direct" leaves the process a direct URL to listen on, and "alone" none.
func throughPooler(t testing.TB, cfg config.Config) config.Config {
	switch mode := os.Getenv("HOOKHOLD_TEST_POOLER"); mode {
	case "":
	case "direct":
		cfg.DatabaseURL = pgtest.PgBouncer(t, cfg.DatabaseURL)
	case "alone":
		cfg.DatabaseURL = pgtest.PgBouncer(t, cfg.DatabaseURL)
		cfg.ListenDatabaseURL = cfg.DatabaseURL
	default:
		t.Fatalf("HOOKHOLD_TEST_POOLER is %q: use direct or alone", mode)
	}
	return cfg
}
