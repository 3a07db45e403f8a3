-- One worker drains at a time, which keeps the events in order.
-- name: TryLockOutbox :one
SELECT pg_try_advisory_xact_lock(hashtextextended('hookhold.outbox', 0));

-- The oldest waiting rows, with the snapshot that saw them. store.OutboxCursor explains the three places to look.
-- Only transactions that have ended are looked up, so the rows of one that stays open cost nothing.
-- name: FindOutboxEvents :one
WITH seen AS MATERIALIZED (SELECT coalesce(nullif(@snapshot::text, '')::pg_snapshot, pg_current_snapshot()) AS before, pg_current_snapshot() AS now)
SELECT seen.now::text AS snapshot,
    (pg_snapshot_xmax(seen.now) < pg_snapshot_xmax(seen.before) OR pg_is_in_recovery())::boolean AS unreliable,
    pg_postmaster_start_time()::timestamptz AS server_started,
    ARRAY(
        SELECT o.seq FROM hookhold.outbox_events o WHERE o.seq = ANY(@found::bigint[])
        UNION
        (SELECT o.seq FROM hookhold.outbox_events o WHERE o.seq > @floor::bigint ORDER BY o.seq LIMIT @max::integer)
        UNION
        SELECT o.seq FROM hookhold.outbox_events o
        WHERE o.xact_id >= pg_snapshot_xmax(seen.before) AND o.xact_id < pg_snapshot_xmax(seen.now)
        UNION
        SELECT o.seq FROM hookhold.outbox_events o
        WHERE o.xact_id = ANY(ARRAY(SELECT x FROM pg_snapshot_xip(seen.before) x WHERE pg_visible_in_snapshot(x, seen.now)))
        ORDER BY 1 LIMIT @max::integer
    )::bigint[] AS found
FROM seen;

-- Those of these rows that still wait, in order, up to a size that the first may exceed.
-- It has no join, because one planned while the table was empty would read all of it.
-- name: ReadOutbox :many
SELECT o.* FROM hookhold.outbox_events o
WHERE o.seq = ANY(ARRAY(
    SELECT oldest.seq FROM (
        SELECT w.seq, sum(octet_length(w.payload)) OVER (ORDER BY w.seq) - octet_length(w.payload) AS bytes_before
        FROM hookhold.outbox_events w WHERE w.seq = ANY(@seqs::bigint[])
    ) oldest
    WHERE oldest.bytes_before < @max_bytes::integer
))
ORDER BY o.seq;

-- name: ReadOutboxDelay :one
SELECT greatest(now() - min(created_at), '0')::interval FROM hookhold.outbox_events WHERE seq = ANY(@seqs::bigint[]);

-- name: DeleteOutboxEvents :exec
DELETE FROM hookhold.outbox_events WHERE id = ANY(@ids::uuid[]);

-- name: RepublishEvent :execrows
WITH rejected AS (
    DELETE FROM hookhold.events e WHERE e.id = @id AND e.rejection <> '' AND e.payload IS NOT NULL RETURNING *
)
INSERT INTO hookhold.outbox_events (
    id, organization_id, product_id, event_type, payload, event_date, idempotency_key,
    ordering_key, record_id, object_type, sub_type, source, traceparent, created_at
)
SELECT id, organization_id, product_id, event_type, payload, nullif(event_date, created_at), idempotency_key,
    ordering_key, record_id, object_type, sub_type, source, traceparent, created_at
FROM rejected;

-- The rest of this file is Hookhold's own events.

-- name: EmitStatusEvent :exec
INSERT INTO hookhold.outbox_events (id, organization_id, product_id, event_type, record_id, ordering_key, payload)
SELECT hookhold.new_id(), s.organization_id, 'hookhold', @event_type, s.id::text, s.id::text, convert_to(json_build_object(
    'webhookId', s.id, 'name', s.name, 'organizationId', s.organization_id,
    'status', s.status, 'statusReason', s.status_reason, 'detail', @detail::text)::text, 'UTF8')
FROM hookhold.subscriptions s WHERE s.id = @subscription_id;

-- For those of these notifications that this transaction has made FAILED. A failed alert raises no other.
-- name: EmitFailedEvents :exec
INSERT INTO hookhold.outbox_events (id, organization_id, product_id, event_type, record_id, payload)
SELECT hookhold.new_id(), s.organization_id, 'hookhold', 'notification.failed', n.id::text, convert_to(json_build_object(
    'notificationId', n.id, 'webhookId', s.id, 'name', s.name, 'organizationId', s.organization_id, 'eventId', e.id,
    'eventType', e.event_type, 'attemptCount', n.attempt_count, 'cause', last.cause, 'statusCode', nullif(last.status_code, 0))::text, 'UTF8')
FROM hookhold.notifications n
JOIN hookhold.subscriptions s ON s.id = n.subscription_id
JOIN hookhold.events e ON e.id = n.event_id
CROSS JOIN LATERAL (
    SELECT a.cause, a.status_code FROM hookhold.attempts a WHERE a.notification_id = n.id ORDER BY a.attempted_at DESC LIMIT 1
) last
WHERE n.id = ANY(@ids::uuid[]) AND n.state = 'FAILED' AND n.finished_at = now() AND e.product_id <> 'hookhold';

-- Once a day for each key, until it is replaced. An API key that is bound to no organization is reported in each root.
-- name: EmitKeyAlerts :execrows
WITH expiring AS (
    SELECT k.id, k.organization_id, k.kind, k.expires_at FROM hookhold.organization_keys k
    -- Every subscriber has a signature key, but only one profile signs with it.
    WHERE k.expires_at < now() + interval '30 days' AND (k.kind <> 'SIGNATURE' OR EXISTS (
        SELECT FROM hookhold.subscriptions s
        WHERE s.organization_id = k.organization_id AND s.profile = 'CYBERSOURCE' AND s.email = '' AND s.status <> 'DELETED'))
    UNION ALL
    SELECT k.id, k.organization_id, 'API', k.expires_at FROM hookhold.api_keys k
    WHERE k.expires_at BETWEEN now() AND now() + interval '30 days' AND k.revoked_at IS NULL
), due AS (
    SELECT * FROM expiring
    WHERE NOT EXISTS (SELECT FROM hookhold.key_alerts a WHERE a.key_id = expiring.id AND a.alerted_at > now() - interval '1 day')
    LIMIT @max::integer
), marked AS (
    INSERT INTO hookhold.key_alerts AS a SELECT id, now() FROM due
    ON CONFLICT (key_id) DO UPDATE SET alerted_at = now() WHERE a.alerted_at <= now() - interval '1 day'
    RETURNING key_id
)
INSERT INTO hookhold.outbox_events (id, organization_id, product_id, event_type, record_id, payload)
SELECT hookhold.new_id(), o.id, 'hookhold', 'key.expiring', due.id::text, convert_to(json_build_object(
    'keyId', due.id, 'kind', due.kind, 'organizationId', due.organization_id,
    'expiresAt', due.expires_at, 'expired', due.expires_at <= now())::text, 'UTF8')
FROM due
JOIN marked ON marked.key_id = due.id
JOIN hookhold.organizations o ON o.id = due.organization_id OR due.organization_id IS NULL AND o.parent_id IS NULL;
