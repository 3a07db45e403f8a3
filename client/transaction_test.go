package client_test

import (
	"context"
	"encoding/json"
	"os"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/stretchr/testify/require"
	"go.opentelemetry.io/otel/propagation"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestPublishInTxWithOnlyTheGrant(t *testing.T) {
	const traceID = "0af7651916cd43dd8448eb211c80319c"
	ctx := propagation.TraceContext{}.Extract(t.Context(), propagation.MapCarrier{"traceparent": "00-" + traceID + "-b7ad6b7169203331-01"})
	endpoint := apptest.NewEndpoint(t)
	event := client.NewEvent{
		OrganizationID: subscribe(t, endpoint.URL).OrganizationID, EventType: "order.paid", Payload: json.RawMessage(oddPayload),
		ProductID: "orders", EventDate: time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC),
		OrderingKey: "ordering", RecordID: "record", ObjectType: "object", SubType: "sub", Source: "source",
	}
	_, err := open(t, pgx.QueryExecModeExec).Exec(ctx,
		"CREATE ROLE my_app; GRANT EXECUTE ON FUNCTION hookhold.publish, hookhold.publish_event TO my_app")
	require.NoError(t, err)

	// The last two are what callers behind a connection pooler use.
	for _, mode := range []pgx.QueryExecMode{pgx.QueryExecModeCacheStatement, pgx.QueryExecModeExec, pgx.QueryExecModeSimpleProtocol} {
		tx, err := open(t, mode).Begin(ctx)
		require.NoError(t, err)
		_, err = tx.Exec(ctx, "SET LOCAL ROLE my_app")
		require.NoError(t, err)
		event.IdempotencyKey = mode.String()
		id, err := client.PublishInTx(ctx, tx, event)
		require.NoError(t, err)
		require.NoError(t, tx.Commit(ctx))

		require.Contains(t, string(endpoint.Next().Body), oddPayload)
		stored, err := connect().GetEvent(ctx, id)
		require.NoError(t, err)
		require.Equal(t,
			[]string{mode.String(), "ordering", "record", "object", "sub", "source"},
			[]string{stored.IdempotencyKey, stored.OrderingKey, stored.RecordID, stored.ObjectType, stored.SubType, stored.Source})
		require.True(t, event.EventDate.Equal(stored.EventDate))
		require.Contains(t, stored.Traceparent, traceID)
	}
}

func TestPublishInTxSaysWhatIsWrong(t *testing.T) {
	for payload, code := range map[string]string{"": "22023", "{": "22P02"} {
		err := pgx.BeginFunc(t.Context(), open(t, pgx.QueryExecModeCacheStatement), func(tx pgx.Tx) error {
			_, err := client.PublishInTx(t.Context(), tx, client.NewEvent{OrganizationID: "shop", EventType: "order.paid", Payload: json.RawMessage(payload)})
			return err
		})
		var refusal *pgconn.PgError
		require.ErrorAs(t, err, &refusal)
		require.Equal(t, code, refusal.Code)
	}
}

func open(t *testing.T, mode pgx.QueryExecMode) *pgx.Conn {
	t.Helper()
	cfg, err := pgx.ParseConfig(os.Getenv("HOOKHOLD_DATABASE_URL"))
	require.NoError(t, err)
	cfg.DefaultQueryExecMode = mode
	conn, err := pgx.ConnectConfig(t.Context(), cfg)
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}
