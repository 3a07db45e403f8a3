-- How things stand now. None of these reads a final notification.

-- name: CountSubscriptionsByStatus :many
SELECT s.status, count(*)::integer AS count FROM hookhold.subscriptions s
WHERE s.status <> 'DELETED'
  AND (@within::text = '' OR s.organization_id IN (SELECT id FROM hookhold.organizations WHERE lineage @> ARRAY[@within::text]))
GROUP BY s.status;

-- What waits for active subscriptions, or for the others, counted no further than a limit.
-- name: ReadBacklog :one
WITH lane AS NOT MATERIALIZED (
    SELECT s.id, l.floor FROM hookhold.subscriptions s JOIN hookhold.lanes l ON l.subscription_id = s.id
    WHERE CASE WHEN @held::boolean THEN s.status IN ('SUSPENDED', 'INACTIVE') ELSE s.status = 'ACTIVE' END
      AND (@within::text = '' OR s.organization_id IN (SELECT id FROM hookhold.organizations WHERE lineage @> ARRAY[@within::text]))
), counted AS (
    SELECT count(*) AS count, min(since) AS since FROM (
        SELECT n.since FROM lane, LATERAL (
            SELECT coalesce(d.replayed_at, d.created_at) AS since FROM hookhold.notifications d WHERE d.subscription_id = lane.id AND d.due_at >= lane.floor OFFSET 0
        ) n
        LIMIT @max::integer
    ) waiting
)
SELECT counted.count::integer AS count, greatest(now() - CASE WHEN counted.count < @max::integer THEN counted.since ELSE (
    -- The oldest may not be among those counted.
    SELECT min(oldest.since) FROM lane, unnest(ARRAY['PENDING', 'RETRYING']) AS waiting(state), LATERAL (
        SELECT coalesce(n.replayed_at, n.created_at) AS since FROM hookhold.notifications n
        WHERE n.subscription_id = lane.id AND n.state = waiting.state ORDER BY hookhold.id_period(n.id) LIMIT 1
    ) oldest
) END, '0')::interval AS oldest_age
FROM counted;

-- How long the longest-waiting lane has had work due and no slot or no worker. It is the sign of too few workers, or none.
-- name: ReadQueueDelay :one
SELECT greatest(
    (SELECT max(queue_delay) FROM hookhold.heartbeats WHERE lease_until > now()),
    (SELECT now() - min(greatest(first.due_at, l.paused_until, h.lease_until))
     FROM hookhold.shards shard
     LEFT JOIN hookhold.heartbeats h ON h.worker_id = shard.worker_id
     JOIN hookhold.lanes l ON hookhold.shard_of(l.subscription_id) = shard.id
     JOIN hookhold.subscriptions s ON s.id = l.subscription_id AND s.status = 'ACTIVE'
     CROSS JOIN LATERAL (
        SELECT n.due_at FROM hookhold.notifications n
        WHERE n.subscription_id = l.subscription_id AND n.due_at BETWEEN l.floor AND now() ORDER BY n.due_at LIMIT 1
     ) first
     WHERE (h.lease_until > now()) IS NOT TRUE),
    '0'
)::interval;

-- Those that are down come first, and then those that have gone longest without accepting anything.
-- name: FindTroubled :many
WITH troubled AS (
    SELECT s.id, l.accepted_at, s.status <> 'ACTIVE' AS down, coalesce(l.accepted_at, s.created_at) AS well_at
    FROM hookhold.subscriptions s JOIN hookhold.lanes l ON l.subscription_id = s.id
    WHERE (s.status = 'SUSPENDED' OR s.status = 'ACTIVE' AND l.failing OR s.status = 'INACTIVE' AND s.status_reason = 'ENDPOINT_GONE')
      AND (@within::text = '' OR s.organization_id IN (SELECT id FROM hookhold.organizations WHERE lineage @> ARRAY[@within::text]))
    ORDER BY down DESC, well_at LIMIT @max::integer
)
SELECT sqlc.embed(s), troubled.accepted_at, (
    SELECT count(*) FROM (SELECT FROM hookhold.notifications n WHERE n.subscription_id = s.id AND n.due_at IS NOT NULL LIMIT @max_count::integer) counted
)::integer AS waiting
FROM troubled JOIN hookhold.subscriptions s ON s.id = troubled.id
ORDER BY troubled.down DESC, troubled.well_at;

-- name: LastFailures :many
SELECT a.* FROM unnest(@subscription_ids::uuid[]) AS wanted(id)
JOIN hookhold.attempts a ON a.id = (
    SELECT last.id FROM unnest(@causes::text[]) AS kind(cause), LATERAL (
        SELECT f.id FROM hookhold.attempts f WHERE f.subscription_id = wanted.id AND f.cause = kind.cause AND f.cause <> '' ORDER BY f.id DESC LIMIT 1
    ) last
    ORDER BY last.id DESC LIMIT 1
);
