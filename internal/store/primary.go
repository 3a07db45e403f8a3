package store

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/hookhold/hookhold/internal/batch"
)

// ErrReadOnly is why a connection to a standby, or to a primary that has been made read-only, is refused.
var ErrReadOnly = errors.New("the database is read-only")

// primaryGuard keeps a pool's connections on a server that can be written to. In a failover the database's name may point
// at a standby for a while, and a connection made then would work well enough to be kept for an hour.
type primaryGuard struct {
	mu sync.Mutex
	// demoted is closed, and replaced, to close the connections that are open.
	demoted chan struct{}
}

// watched is what the guard keeps with each connection.
type watched struct {
	demoted chan struct{}
	// reportAtLogin is readOnlySetting as first reported. It is "on" only if a pooler's report was out of date.
	reportAtLogin string
}

const readOnlySetting = "default_transaction_read_only"

func guardPrimary(config *pgconn.Config) *primaryGuard {
	g := &primaryGuard{demoted: make(chan struct{})}
	// Given several hosts, pgx goes on to the next when this refuses one.
	config.ValidateConnect = requireWritable
	config.AfterConnect = g.watch
	keepAfter := config.OnPgError
	config.OnPgError = func(conn *pgconn.PgConn, err *pgconn.PgError) (keep bool) {
		if err.Code == readOnly {
			g.closeWith(conn)
			return false
		}
		return keepAfter(conn, err)
	}
	return g
}

// requireWritable asks, because what a pooler reports at login may come from a server that it has since left.
func requireWritable(ctx context.Context, conn *pgconn.PgConn) error {
	err := pgconn.ValidateConnectTargetSessionAttrsReadWrite(ctx, conn)
	if errors.Is(err, pgconn.ErrReadOnlyConnection) {
		return ErrReadOnly
	}
	return err
}

func (g *primaryGuard) watch(_ context.Context, conn *pgconn.PgConn) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	socket, closed, demoted := conn.Conn(), conn.CleanupDone(), g.demoted
	conn.CustomData()["watched"] = watched{demoted: demoted, reportAtLogin: conn.ParameterStatus(readOnlySetting)}
	go func() {
		select {
		case <-closed:
		case <-demoted:
			_ = socket.Close() // Unlike the connection, its socket may be closed while in use.
		}
	}()
	return nil
}

// closeWith is for a connection whose server has become read-only. It closes the others too, because those that only
// listen, River's among them, would never find out. Connections made after that are spared.
func (g *primaryGuard) closeWith(conn *pgconn.PgConn) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if w, _ := conn.CustomData()["watched"].(watched); w.demoted == g.demoted {
		close(g.demoted)
		g.demoted = make(chan struct{})
	}
}

// becameReadOnly costs no round trip: Postgres sends a change of the setting with its next answer.
func becameReadOnly(conn *pgconn.PgConn) bool {
	w, _ := conn.CustomData()["watched"].(watched)
	return conn.ParameterStatus(readOnlySetting) == "on" && w.reportAtLogin != "on"
}

// Ready fails unless the database answers and can be written to. However many ask at once, it takes one connection.
func (s *Store) Ready(ctx context.Context) error {
	_, err := s.readiness.Do(ctx, struct{}{})
	return err
}

func (s *Store) newReadiness() *batch.Group[struct{}, struct{}] {
	return &batch.Group[struct{}, struct{}]{
		Timeout: connectTimeout, MaxWeight: math.MaxInt,
		Run: func(ctx context.Context, askers []struct{}) ([]struct{}, error) {
			conn, err := s.Pool.Acquire(ctx)
			if err != nil {
				return nil, err
			}
			defer conn.Release()
			return askers, requireWritable(ctx, conn.Conn().PgConn())
		},
	}
}
