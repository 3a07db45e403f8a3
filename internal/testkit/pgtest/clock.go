package pgtest

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// SkewedDatabase is Database with a clock that is ahead of this machine's, or behind if that is negative.
// Each database has its own catalog, so replacing the built-in functions there reaches every query, default and function, and no other test.
func SkewedDatabase(t testing.TB, ahead time.Duration) string {
	t.Helper()
	url := Database(t)
	for name, volatility := range map[string]string{
		"now": "STABLE", "transaction_timestamp": "STABLE", "statement_timestamp": "STABLE", "clock_timestamp": "VOLATILE",
	} {
		require.NoError(t, execute(url, fmt.Sprintf(`
			ALTER FUNCTION pg_catalog.%[1]s() RENAME TO true_%[1]s;
			CREATE FUNCTION pg_catalog.%[1]s() RETURNS timestamptz LANGUAGE sql %[2]s RETURN true_%[1]s() + interval '%[3]d milliseconds'`,
			name, volatility, ahead.Milliseconds())))
	}
	return url
}
