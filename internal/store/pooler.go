package store

import (
	"context"
	"strconv"

	"github.com/jackc/pgx/v5/pgconn"
)

// Route is what lies between us and Postgres.
type Route int

const (
	// Direct has nothing between that speaks Postgres's protocol.
	Direct Route = iota
	// SessionPooler gives each connection one session for as long as it is open.
	SessionPooler
	// TransactionPooler lends a session for one transaction, and then to any other client.
	TransactionPooler
)

// poolerRounds makes it unlikely that a busy pooler lends each connection the same session every time by chance.
const poolerRounds = 10

// FindRoute connects to a database, and tells what lies between. It changes no session, and fails on a read-only server.
func FindRoute(ctx context.Context, url string) (Route, error) {
	config, _, err := parseURL(url)
	if err != nil {
		return 0, err
	}
	var conns [2]*pgconn.PgConn
	var sessions [2]uint32
	for i := range conns {
		if conns[i], err = pgconn.ConnectConfig(ctx, &config.ConnConfig.Config); err != nil {
			return 0, err
		}
		defer conns[i].Close(ctx)
		if sessions[i], err = sessionOf(ctx, conns[i]); err != nil {
			return 0, err
		}
		// A pooler makes up the process id that it gives at login, since it has no session for the client yet.
		if sessions[i] == conns[i].PID() {
			return Direct, nil
		}
	}
	if sessions[0] == sessions[1] {
		return TransactionPooler, nil
	}
	// The turns are uneven, or a pooler that lends two sessions in a ring would give each connection the same one.
	for range poolerRounds {
		for _, i := range []int{0, 0, 1} {
			if session, err := sessionOf(ctx, conns[i]); err != nil || session != sessions[i] {
				return TransactionPooler, err
			}
		}
	}
	return SessionPooler, nil
}

func sessionOf(ctx context.Context, conn *pgconn.PgConn) (pid uint32, _ error) {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	results, err := conn.Exec(ctx, "SELECT pg_backend_pid()").ReadAll()
	if err != nil {
		return 0, err
	}
	number, err := strconv.ParseUint(string(results[0].Rows[0][0]), 10, 32)
	return uint32(number), err
}
