-- Every statement that waits for several lanes takes them in id order, so none can deadlock with another.
-- Setting a lane's state to QUEUED gives River a job for it, by a trigger.

-- name: InsertLane :exec
INSERT INTO hookhold.lanes (subscription_id) VALUES (@subscription_id);

-- name: GetLane :one
SELECT * FROM hookhold.lanes WHERE subscription_id = @subscription_id;

-- Whoever gives a lane work pins it until commit. A pinned lane cannot fall asleep (see LockIdleLanes),
-- so either the lane sees the work or the giver sees the lane asleep.
-- name: PinLanes :exec
SELECT FROM hookhold.lanes WHERE subscription_id = ANY(@ids::uuid[]) ORDER BY subscription_id FOR KEY SHARE;

-- For whoever ends notifications without holding their lanes: it keeps the lanes from parking others behind them meanwhile.
-- name: LockLanes :exec
SELECT FROM hookhold.lanes WHERE subscription_id = ANY(@ids::uuid[]) ORDER BY subscription_id FOR NO KEY UPDATE;

-- Queues the lanes that are asleep and may send, and nudges those that are awake.
-- name: WakeLanes :exec
WITH woken AS (
    UPDATE hookhold.lanes SET state = 'QUEUED', wake_at = NULL, lease_until = now() + @lease::interval
    WHERE subscription_id = ANY(ARRAY(
        SELECT l.subscription_id FROM hookhold.lanes l
        JOIN hookhold.subscriptions s ON s.id = l.subscription_id
        WHERE l.subscription_id = ANY(@ids::uuid[]) AND l.state = 'ASLEEP'
          AND (s.status IN ('ACTIVE', 'DELETED') OR s.status = 'SUSPENDED' AND l.trial_due)
          -- A paused lane that already has its alarm set for the end of the pause has nothing to do sooner.
          AND (s.status = 'DELETED' OR (l.paused_until > now() AND l.wake_at <= l.paused_until) IS NOT TRUE)
        ORDER BY l.subscription_id FOR NO KEY UPDATE OF l
    ))
)
SELECT pg_notify('hookhold_lane_work', string_agg(id::text, ' '))
FROM (
    -- A notice holds at most 8,000 bytes.
    SELECT l.subscription_id AS id, row_number() OVER () / 200 AS notice
    FROM hookhold.lanes l WHERE l.subscription_id = ANY(@ids::uuid[]) AND l.state <> 'ASLEEP'
) awake
GROUP BY notice;

-- name: AnnounceLaneChange :exec
SELECT pg_notify('hookhold_lane_change', id::text) FROM unnest(@ids::uuid[]) AS id;

-- name: WakeDueLanes :execrows
UPDATE hookhold.lanes SET state = 'QUEUED', wake_at = NULL, lease_until = now() + @lease::interval
WHERE subscription_id = ANY(ARRAY(
    SELECT l.subscription_id FROM hookhold.lanes l
    WHERE l.wake_at <= now() ORDER BY l.wake_at LIMIT @max::integer FOR NO KEY UPDATE SKIP LOCKED
));

-- A running lane whose worker died, or a queued one whose job was lost with a worker.
-- name: RescueLanes :execrows
UPDATE hookhold.lanes SET state = 'QUEUED', lease_until = now() + @lease::interval
WHERE subscription_id = ANY(ARRAY(
    SELECT l.subscription_id FROM hookhold.lanes l
    WHERE l.lease_until <= now()
      -- One that is only waiting for a free slot needs no second job.
      AND (l.state = 'RUNNING' OR l.subscription_id::text NOT IN (
          SELECT j.args ->> 'webhookId' FROM hookhold.river_job j WHERE j.state = 'available' AND j.kind = 'lane'))
    LIMIT @max::integer FOR NO KEY UPDATE SKIP LOCKED
));

-- name: ClaimLanes :many
UPDATE hookhold.lanes SET state = 'RUNNING', token = token + 1, lease_until = now() + @lease::interval
WHERE subscription_id = ANY(ARRAY(
    SELECT l.subscription_id FROM hookhold.lanes l
    WHERE l.subscription_id = ANY(@ids::uuid[]) AND l.state = 'QUEUED' ORDER BY l.subscription_id FOR NO KEY UPDATE
))
RETURNING subscription_id, token;

-- name: LoadLanes :many
SELECT sqlc.embed(s), l.send_window, l.failing, l.releases, l.renewals, l.trial_due,
    greatest(l.paused_until - now(), '0')::interval AS pause
FROM hookhold.lanes l
JOIN hookhold.subscriptions s ON s.id = l.subscription_id
WHERE l.subscription_id = ANY(@ids::uuid[]);

-- Locks, until commit, those of these lanes that are still held under these tokens.
-- name: FenceLanes :many
SELECT l.subscription_id
FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@tokens::bigint[]) AS token) held
JOIN hookhold.lanes l ON l.subscription_id = held.id AND l.token = held.token AND l.state = 'RUNNING'
ORDER BY l.subscription_id FOR NO KEY UPDATE OF l;

-- name: RenewLeases :many
UPDATE hookhold.lanes SET lease_until = now() + @lease::interval
WHERE subscription_id = ANY(ARRAY(
    SELECT l.subscription_id
    FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@tokens::bigint[]) AS token) held
    JOIN hookhold.lanes l ON l.subscription_id = held.id AND l.token = held.token AND l.state = 'RUNNING'
    ORDER BY l.subscription_id FOR NO KEY UPDATE OF l
))
RETURNING subscription_id, token;

-- Skips a pinned lane: work is on its way, so it must not sleep.
-- name: LockIdleLanes :many
SELECT subscription_id FROM hookhold.lanes WHERE subscription_id = ANY(@ids::uuid[]) FOR UPDATE SKIP LOCKED;

-- Ends a worker's turn. Run after LockIdleLanes, so that its snapshot holds all work given before the lock.
-- name: ReleaseLanes :exec
UPDATE hookhold.lanes l SET
    state = CASE WHEN next.work_at <= now() THEN 'QUEUED' ELSE 'ASLEEP' END,
    lease_until = CASE WHEN next.work_at <= now() THEN now() + @lease::interval END,
    wake_at = CASE WHEN next.work_at > now() AND isfinite(next.work_at) THEN next.work_at END
FROM (
    SELECT m.subscription_id, CASE
        WHEN m.subscription_id <> ALL(@idle::uuid[]) THEN now()
        WHEN s.status = 'DELETED' AND first.due_at IS NOT NULL THEN now()
        WHEN s.status = 'ACTIVE' AND m.renewals < m.releases THEN now()
        WHEN s.status = 'ACTIVE' AND first.due_at IS NOT NULL THEN greatest(first.due_at, m.paused_until)
        WHEN s.status = 'SUSPENDED' AND m.trial_due THEN greatest(now(), m.paused_until)
    END AS work_at
    FROM hookhold.lanes m
    JOIN hookhold.subscriptions s ON s.id = m.subscription_id
    LEFT JOIN LATERAL (
        SELECT n.due_at FROM hookhold.notifications n
        WHERE n.subscription_id = m.subscription_id AND n.due_at IS NOT NULL ORDER BY n.due_at LIMIT 1
    ) first ON true
    WHERE m.subscription_id = ANY(@ids::uuid[])
) next
WHERE l.subscription_id = next.subscription_id;

-- Releasing any number of held notifications is this one row. They go out from a window of one.
-- name: ReleaseHeld :exec
UPDATE hookhold.lanes SET releases = releases + 1, send_window = 1, trial_due = false WHERE subscription_id = @subscription_id;

-- name: MarkBudgetsRenewed :exec
UPDATE hookhold.lanes SET renewals = @renewals WHERE subscription_id = @subscription_id;

-- name: SetTrialDue :exec
UPDATE hookhold.lanes SET trial_due = @trial_due WHERE subscription_id = @subscription_id;

-- name: ClearLanePause :exec
UPDATE hookhold.lanes SET paused_until = NULL WHERE subscription_id = @subscription_id;
