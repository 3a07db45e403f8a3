package client

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"go.opentelemetry.io/otel/propagation"
)

// The payload travels as text, so that no codec, in any of pgx's query modes, writes it anew.
const publishSQL = `SELECT hookhold.publish_event(
	organization_id => $1, event_type => $2, payload => nullif($3::text, '')::json, idempotency_key => $4,
	product_id => $5, event_date => $6, ordering_key => $7, record_id => $8,
	object_type => $9, sub_type => $10, source => $11, traceparent => $12)::text`

// PublishInTx publishes an event as part of a transaction on Hookhold's database, and returns the event's id.
// It is sent if and when the transaction commits, in the trace that ctx has. The role needs only
//
//	GRANT EXECUTE ON FUNCTION hookhold.publish, hookhold.publish_event TO my_app;
//
// A refused event aborts the transaction, like any failed statement. The error then wraps a *pgconn.PgError, with code
// 22023 for a bad argument, 22P02 for a payload that is not JSON, or 23505 for an idempotency key that was used for
// other content.
func PublishInTx(ctx context.Context, tx pgx.Tx, event NewEvent) (eventID string, err error) {
	var date *time.Time
	if !event.EventDate.IsZero() {
		date = &event.EventDate
	}
	trace := propagation.MapCarrier{}
	propagation.TraceContext{}.Inject(ctx, trace)

	err = tx.QueryRow(ctx, publishSQL,
		event.OrganizationID, event.EventType, string(event.Payload), event.IdempotencyKey,
		event.ProductID, date, event.OrderingKey, event.RecordID,
		event.ObjectType, event.SubType, event.Source, trace.Get("traceparent"),
	).Scan(&eventID)
	if err != nil {
		return "", fmt.Errorf("publish an event: %w", err)
	}
	return eventID, nil
}
