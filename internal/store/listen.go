package store

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/hookhold/hookhold/internal/loop"
)

// quietLimit is how long a connection may say nothing before it is asked whether it is still there.
const quietLimit = 5 * time.Second

// Listen calls a channel's handler with each notice on it, reconnecting until ctx ends.
// Notices sent while it is away are lost, so they may only ever hasten what a poll would find.
// Behind a transaction pooler it hears none at all.
func (s *Store) Listen(ctx context.Context, log *slog.Logger, handlers map[string]func(payload string)) {
	if s.SharesSessions {
		<-ctx.Done()
		return
	}
	_ = loop.Persist(ctx, log, "listen for notices", 0, func() error { return s.listen(ctx, handlers) })
}

func (s *Store) listen(ctx context.Context, handlers map[string]func(string)) error {
	conn, err := pgx.ConnectConfig(ctx, s.Pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	for channel := range handlers {
		if err := within(ctx, connectTimeout, func(ctx context.Context) error {
			_, err := conn.Exec(ctx, "LISTEN "+pgx.Identifier{channel}.Sanitize())
			return err
		}); err != nil {
			return fmt.Errorf("listen on %s: %w", channel, err)
		}
	}
	for {
		err := within(ctx, quietLimit, func(ctx context.Context) error {
			for {
				notice, err := conn.WaitForNotification(ctx)
				if err != nil {
					return err
				}
				handlers[notice.Channel](notice.Payload)
			}
		})
		if conn.IsClosed() {
			return err
		}
		if err := within(ctx, connectTimeout, conn.Ping); err != nil {
			return err
		}
		if becameReadOnly(conn.PgConn()) {
			return ErrReadOnly
		}
	}
}

func within(ctx context.Context, limit time.Duration, fn func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	return fn(ctx)
}
