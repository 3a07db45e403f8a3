-- One worker drains at a time, which keeps the events in order.
-- name: TryLockOutbox :one
SELECT pg_try_advisory_xact_lock(hashtextextended('hookhold.outbox', 0));

-- name: OutboxHasEvents :one
SELECT EXISTS (SELECT FROM hookhold.outbox_events);

-- The oldest events, up to a number and, but for the first, a size.
-- name: ReadOutbox :many
SELECT o.* FROM (
    SELECT id, sum(octet_length(payload)) OVER (ORDER BY seq) - octet_length(payload) AS bytes_before
    FROM hookhold.outbox_events ORDER BY seq LIMIT @max::integer
) oldest
JOIN hookhold.outbox_events o ON o.id = oldest.id
WHERE oldest.bytes_before < @max_bytes::integer
ORDER BY o.seq;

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
