-- Stores a group of events with their notifications. No organization id holds a comma.
-- name: InsertEvents :exec
WITH new_events AS (
    INSERT INTO hookhold.events (
        id, organization_id, product_id, event_type, payload, encrypt, event_date, created_at, lineage, idempotency_key,
        content_hash, ordering_key, record_id, object_type, sub_type, source, traceparent, notification_count
    )
    SELECT unnest(@ids::uuid[]), unnest(@organization_ids::text[]), unnest(@product_ids::text[]),
        unnest(@event_types::text[]), unnest(@payloads::bytea[]), unnest(@encrypts::boolean[]),
        unnest(@event_dates::timestamptz[]), @created_at, string_to_array(unnest(@lineages::text[]), ','),
        unnest(@idempotency_keys::text[]), unnest(@content_hashes::bytea[]), unnest(@ordering_keys::text[]),
        unnest(@record_ids::text[]), unnest(@object_types::text[]), unnest(@sub_types::text[]), unnest(@sources::text[]),
        unnest(@traceparents::text[]), unnest(@notification_counts::integer[])
)
INSERT INTO hookhold.notifications (id, event_id, subscription_id, ordering_key, created_at)
SELECT n.id, n.event_id, n.subscription_id, CASE WHEN n.ordered THEN n.ordering_key END, @created_at
FROM (
    SELECT unnest(@notification_ids::uuid[]) AS id, unnest(@notification_event_ids::uuid[]) AS event_id,
        unnest(@subscription_ids::uuid[]) AS subscription_id, unnest(@ordered::boolean[]) AS ordered,
        unnest(@notification_ordering_keys::text[]) AS ordering_key
) n;

-- name: FindIdempotentEvents :many
SELECT e.id, e.organization_id, e.idempotency_key, e.content_hash, e.notification_count
FROM (SELECT unnest(@organization_ids::text[]) AS organization_id, unnest(@keys::text[]) AS key) given
JOIN hookhold.events e ON e.organization_id = given.organization_id AND e.idempotency_key = given.key
WHERE e.idempotency_key <> '';

-- name: GetEvent :one
SELECT * FROM hookhold.events WHERE id = @id;

-- name: GetEventPayload :one
SELECT payload FROM hookhold.events WHERE id = @id;
