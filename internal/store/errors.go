package store

import (
	"context"
	"errors"
	"io"
	"net"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	deadlockDetected = "40P01"
	uniqueViolation  = "23505"
	readOnly         = "25006"
)

func sqlState(err error) string {
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		return pgErr.Code
	}
	return ""
}

// IsMissing reports whether a query for one row found none.
func IsMissing(err error) bool { return errors.Is(err, pgx.ErrNoRows) }

// IsDuplicate reports whether a unique index refused a row.
func IsDuplicate(err error) bool { return sqlState(err) == uniqueViolation }

// IsRefusal reports whether Postgres was available and rejected a statement, so that nothing was committed.
func IsRefusal(err error) bool { return sqlState(err) != "" && !IsUnavailable(err) }

// IsUnavailable reports whether the database is away, overloaded or in the middle of a failover.
func IsUnavailable(err error) bool {
	if _, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		return true
	}
	if state := sqlState(err); state != "" {
		// Connection, rollback, resources, operator intervention, system.
		return state == readOnly || slices.Contains([]string{"08", "40", "53", "57", "58"}, state[:2])
	}
	_, network := errors.AsType[net.Error](err)
	return network || pgconn.SafeToRetry(err) || errors.Is(err, pgconn.ErrConnClosed) ||
		errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
}
