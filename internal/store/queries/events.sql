-- Stores a group of events with their notifications. No organization id holds a comma.
-- name: InsertEvents :exec
WITH new_events AS (
    INSERT INTO hookhold.events (
        id, organization_id, product_id, event_type, payload, encrypt, event_date, created_at, lineage, idempotency_key,
        content_hash, ordering_key, record_id, object_type, sub_type, source, traceparent, notification_count, rejection
    )
    SELECT unnest(@ids::uuid[]), unnest(@organization_ids::text[]), unnest(@product_ids::text[]),
        unnest(@event_types::text[]), unnest(@payloads::bytea[]), unnest(@encrypts::boolean[]),
        unnest(@event_dates::timestamptz[]), unnest(@created_ats::timestamptz[]), string_to_array(unnest(@lineages::text[]), ','),
        unnest(@idempotency_keys::text[]), unnest(@content_hashes::bytea[]), unnest(@ordering_keys::text[]),
        unnest(@record_ids::text[]), unnest(@object_types::text[]), unnest(@sub_types::text[]), unnest(@sources::text[]),
        unnest(@traceparents::text[]), unnest(@notification_counts::integer[]), unnest(@rejections::text[])
)
INSERT INTO hookhold.notifications (id, event_id, subscription_id, ordering_key, created_at)
SELECT n.id, n.event_id, n.subscription_id, CASE WHEN n.ordered THEN n.ordering_key END, @created_at
FROM (
    SELECT unnest(@notification_ids::uuid[]) AS id, unnest(@notification_event_ids::uuid[]) AS event_id,
        unnest(@subscription_ids::uuid[]) AS subscription_id, unnest(@ordered::boolean[]) AS ordered,
        unnest(@notification_ordering_keys::text[]) AS ordering_key
) n;

-- The LIMIT forces one lookup for each key. A plain join, planned while the table is small, reads every key there is.
-- name: FindIdempotentEvents :many
SELECT e.id, e.organization_id, e.product_id, e.idempotency_key, e.content_hash, e.notification_count
FROM (SELECT unnest(@organization_ids::text[]) AS organization_id, unnest(@keys::text[]) AS key) given
CROSS JOIN LATERAL (
    SELECT first.id, first.organization_id, first.product_id, first.idempotency_key, first.content_hash, first.notification_count
    FROM hookhold.events first
    WHERE first.organization_id = given.organization_id AND first.idempotency_key = given.key
        AND first.idempotency_key <> '' AND first.rejection = ''
    LIMIT 1
) e;

-- name: GetEvent :one
SELECT * FROM hookhold.events WHERE id = @id;

-- name: GetEventPayload :one
SELECT payload FROM hookhold.events WHERE id = @id;

-- Those of these events that still have a payload and lie in a subscription's scope as the tree stands now.
-- They stay as they are until commit.
-- name: ShareEventsInScope :many
SELECT e.id, e.organization_id, e.product_id, e.event_type, owner.enabled_products,
    (CASE WHEN @with_payload::boolean THEN e.payload END)::bytea AS payload
FROM hookhold.events e
JOIN hookhold.organizations o ON o.id = e.organization_id
CROSS JOIN hookhold.subscriptions s
JOIN hookhold.organizations owner ON owner.id = s.organization_id
WHERE e.id = ANY(@ids::uuid[]) AND e.payload IS NOT NULL AND s.id = @subscription_id AND EXISTS (
    SELECT FROM hookhold.scopes sc
    WHERE sc.subscription_id = s.id AND sc.organization_id = ANY(o.lineage) AND (sc.descends OR sc.organization_id = o.id)
      AND (sc.granted OR s.organization_id = ANY(o.lineage))
)
FOR SHARE OF e;

-- The reason for a rejection or a filter's error may quote the payload, and so may an endpoint's answer.
-- name: EraseEventPayload :exec
WITH answers AS (
    UPDATE hookhold.attempts SET response_body = ''
    WHERE notification_id IN (SELECT n.id FROM hookhold.notifications n WHERE n.event_id = @id) AND response_body <> ''
), filters AS (
    UPDATE hookhold.subscriptions SET filter_error = 'its payload was erased' WHERE filter_error_on = @id
)
UPDATE hookhold.events e SET payload = NULL, rejection = CASE WHEN rejection = '' THEN '' ELSE 'its payload was erased' END WHERE e.id = @id;

-- The subscriptions worth asking about an event: those that got or missed it, those at or above its organization, and then any.
-- name: ExplainEvent :many
WITH near AS (
    (SELECT subscription_id AS id, 0 AS distance FROM hookhold.notifications WHERE event_id = @event_id)
    UNION ALL (SELECT subscription_id, 1 FROM hookhold.misses WHERE event_id = @event_id)
    UNION ALL (SELECT subscription_id, 2 FROM hookhold.scopes WHERE organization_id = ANY(@lineage::text[]))
    UNION ALL (SELECT id, 3 FROM hookhold.subscriptions WHERE id = @subscription_id)
    UNION ALL (
        SELECT other.id, 3 FROM hookhold.subscriptions other
        WHERE other.status <> 'DELETED'
          AND (@within::text = '' OR other.organization_id IN (SELECT id FROM hookhold.organizations WHERE lineage @> ARRAY[@within::text]))
        LIMIT @max_others::integer
    )
)
SELECT sqlc.embed(s), owner.enabled_products, n.id AS notification_id,
    coalesce(hookhold.notification_status(n.state, s.status), '')::text AS notification_status,
    (ranked.distance = 1)::boolean AS missed,
    EXISTS (
        SELECT FROM hookhold.scopes sc
        WHERE sc.subscription_id = s.id AND sc.organization_id = ANY(@lineage::text[]) AND (sc.descends OR sc.organization_id = @organization_id)
          AND (sc.granted OR s.organization_id = ANY(@lineage::text[]))
    ) AS in_scope
FROM (SELECT id, min(distance) AS distance FROM near GROUP BY id) ranked
JOIN hookhold.subscriptions s ON s.id = ranked.id
JOIN hookhold.organizations owner ON owner.id = s.organization_id
LEFT JOIN hookhold.notifications n ON n.event_id = @event_id AND n.subscription_id = s.id
WHERE (@within = '' OR owner.lineage @> ARRAY[@within::text]) AND (NOT @only_one::boolean OR s.id = @subscription_id)
ORDER BY ranked.distance, s.id
LIMIT @max::integer;
