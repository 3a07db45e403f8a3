-- name: LockOldEvents :many
SELECT id FROM hookhold.events WHERE id > @after AND id < @before ORDER BY id LIMIT @max::integer FOR UPDATE SKIP LOCKED;

-- A FAILED notification stays for as long as it could be replayed.
-- name: PurgeNotifications :one
WITH purged AS (
    DELETE FROM hookhold.notifications WHERE finished_at < @cutoff::timestamptz AND id = ANY(ARRAY(
        SELECT n.id FROM hookhold.notifications n
        JOIN hookhold.events e ON e.id = n.event_id
        JOIN hookhold.subscriptions s ON s.id = n.subscription_id
        WHERE n.event_id = ANY(@event_ids::uuid[]) AND n.finished_at < @cutoff::timestamptz
          AND (n.state <> 'FAILED' OR s.status = 'DELETED' OR e.payload IS NULL)
        LIMIT @max::integer
    ))
    RETURNING id
), attempts AS (
    DELETE FROM hookhold.attempts WHERE notification_id = ANY(ARRAY(SELECT id FROM purged))
)
SELECT count(*)::integer FROM purged;

-- Run after LockOldEvents, so that its snapshot holds any notification that a replay was adding. A rejected event stays too.
-- name: PurgeEvents :exec
WITH purged AS (
    DELETE FROM hookhold.events e
    WHERE e.id = ANY(@ids::uuid[]) AND e.created_at < @cutoff::timestamptz AND (e.rejection = '' OR e.payload IS NULL)
      AND NOT EXISTS (SELECT FROM hookhold.notifications n WHERE n.event_id = e.id)
    RETURNING id
)
DELETE FROM hookhold.misses WHERE event_id = ANY(ARRAY(SELECT id FROM purged));

-- name: FindLongHolds :many
SELECT s.id FROM hookhold.subscriptions s
WHERE s.status IN ('SUSPENDED', 'INACTIVE') AND s.status_changed_at < @cutoff::timestamptz AND EXISTS (
    SELECT FROM hookhold.notifications n
    WHERE n.subscription_id = s.id AND n.state IN ('PENDING', 'RETRYING') AND n.id < @before AND hookhold.id_period(n.id) <= hookhold.id_period(@before)
      AND coalesce(n.replayed_at, n.created_at) < @cutoff::timestamptz
);

-- Each gets a line in the failure log, though nothing was sent, since that is where people look for what to replay.
-- name: ExpireHeld :many
WITH expired AS (
    UPDATE hookhold.notifications SET state = 'FAILED', due_at = NULL, finished_at = now()
    WHERE due_at IS NOT NULL AND id = ANY(ARRAY(
        SELECT n.id FROM hookhold.notifications n
        WHERE n.subscription_id = @subscription_id AND n.state = @state AND n.id < @before
          AND hookhold.id_period(n.id) >= hookhold.id_period(@resume_at) AND hookhold.id_period(n.id) <= hookhold.id_period(@before)
          AND coalesce(n.replayed_at, n.created_at) < @cutoff::timestamptz
        ORDER BY hookhold.id_period(n.id) LIMIT @max::integer
    ))
    RETURNING id, subscription_id, attempt_count
)
INSERT INTO hookhold.attempts (
    id, notification_id, subscription_id, retry_number, cause, detail, request, status_code, response_body, duration_ms, attempted_at
)
SELECT hookhold.new_id(), id, subscription_id, attempt_count, 'TIMEOUT', 'not sent: it was held for longer than the hold limit', '', 0, '', 0, now()
FROM expired
RETURNING notification_id;
