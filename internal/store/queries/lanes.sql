-- A lane's row is written only when something changes, and never for a delivery that goes as the last one did.
-- Every statement that waits for several lanes takes them in id order, so none can deadlock with another.

-- name: InsertLane :exec
INSERT INTO hookhold.lanes (subscription_id) VALUES (@subscription_id);

-- name: GetLane :one
SELECT * FROM hookhold.lanes WHERE subscription_id = @subscription_id;

-- name: LockLanes :many
SELECT subscription_id, releases, renewals, renewed_up_to FROM hookhold.lanes
WHERE subscription_id = ANY(@ids::uuid[]) ORDER BY subscription_id FOR NO KEY UPDATE;

-- The lanes of these shards that have something to do, for a worker that knows nothing of them yet.
-- name: ScanShards :many
SELECT l.subscription_id, coalesce(first.due_at, l.floor)::timestamptz AS due_at, (s.status = 'ACTIVE')::boolean AS active
FROM hookhold.lanes l
JOIN hookhold.subscriptions s ON s.id = l.subscription_id
LEFT JOIN LATERAL (
    SELECT least(n.due_at, '9999-01-01Z') AS due_at FROM hookhold.notifications n
    WHERE s.status IN ('ACTIVE', 'DELETED') AND n.subscription_id = l.subscription_id AND n.due_at >= l.floor ORDER BY n.due_at LIMIT 1
) first ON true
WHERE hookhold.shard_of(l.subscription_id) = ANY(@shards::integer[]) AND (first.due_at IS NOT NULL OR s.status = 'SUSPENDED' AND l.trial_due);

-- name: LoadLanes :many
SELECT sqlc.embed(s), l.floor, l.send_window, l.failing, l.releases, l.trial_due, (l.renewals < l.releases)::boolean AS renewing,
    greatest(l.paused_until - statement_timestamp(), '0')::interval AS pause,
    coalesce(l.accepted_at >= s.status_changed_at, false)::boolean AS has_accepted,
    coalesce(statement_timestamp() - l.accepted_at, '0')::interval AS accepted_ago,
    EXISTS (SELECT FROM hookhold.handovers h WHERE h.subscription_id = l.subscription_id) AS in_handover
FROM hookhold.lanes l
JOIN hookhold.subscriptions s ON s.id = l.subscription_id
WHERE l.subscription_id = ANY(@ids::uuid[]);

-- Run after LockLanes. A window or a pause was learnt from the endpoint as it was, so an edit since then outranks it.
-- name: SaveLaneStates :exec
UPDATE hookhold.lanes l SET
    failing = given.failing,
    accepted_at = greatest(l.accepted_at, nullif(given.accepted_at, '0001-01-01Z')),
    send_window = CASE WHEN given.version = s.version THEN given.send_window ELSE l.send_window END,
    paused_until = greatest(l.paused_until, CASE WHEN given.version = s.version AND given.pause > '0' THEN clock_timestamp() + given.pause END)
FROM (
    SELECT unnest(@ids::uuid[]) AS id, unnest(@versions::bigint[]) AS version, unnest(@failings::boolean[]) AS failing,
        unnest(@accepted_ats::timestamptz[]) AS accepted_at, unnest(@windows::integer[]) AS send_window, unnest(@pauses::interval[]) AS pause
) given
JOIN hookhold.subscriptions s ON s.id = given.id
WHERE l.subscription_id = given.id;

-- Skips a lane whose floor is being lowered.
-- name: LockFloors :many
SELECT subscription_id FROM hookhold.lanes WHERE subscription_id = ANY(@ids::uuid[]) FOR NO KEY UPDATE SKIP LOCKED;

-- Run after LockFloors, so that its snapshot holds all that was made due before the lock. See hookhold.wake_lanes for the 30 seconds.
-- name: RaiseFloors :exec
UPDATE hookhold.lanes l SET floor = least(now() - interval '30 s', (
    SELECT n.due_at FROM hookhold.notifications n WHERE n.subscription_id = l.subscription_id AND n.due_at >= l.floor ORDER BY n.due_at LIMIT 1
))
WHERE l.subscription_id = ANY(@ids::uuid[]);

-- Reads a page of lanes from their very beginning. It mends a floor that something has slipped under, and wakes
-- the lanes that have work overdue. It gives the last lane of the page.
-- name: CheckFloors :one
WITH page AS (
    SELECT l.subscription_id, l.floor,
        (SELECT n.due_at FROM hookhold.notifications n WHERE n.subscription_id = l.subscription_id AND n.due_at IS NOT NULL ORDER BY n.due_at LIMIT 1) AS due_at
    FROM hookhold.lanes l WHERE l.subscription_id > @after::uuid ORDER BY l.subscription_id LIMIT @max::integer
), lowered AS (
    UPDATE hookhold.lanes l SET floor = least(l.floor, page.due_at) FROM page WHERE l.subscription_id = page.subscription_id AND page.due_at < page.floor
), woken AS (
    INSERT INTO hookhold.wakeups (lanes, due_ats)
    SELECT array_agg(page.subscription_id), array_agg(page.due_at) FROM page WHERE page.due_at < now() - interval '30 s' HAVING count(*) > 0
)
SELECT page.subscription_id FROM page ORDER BY page.subscription_id DESC LIMIT 1;

-- Releasing any number of held notifications is this one row. A trigger adds the job that renews their retry budgets,
-- and they then go out from a window of one.
-- name: ReleaseHeld :exec
UPDATE hookhold.lanes SET releases = releases + 1, renewed_up_to = NULL, send_window = 1, trial_due = false WHERE subscription_id = @subscription_id;

-- name: AdvanceRenewal :exec
UPDATE hookhold.lanes SET renewed_up_to = @renewed_up_to WHERE subscription_id = @subscription_id;

-- name: FinishRenewal :exec
UPDATE hookhold.lanes SET renewals = releases, renewed_up_to = NULL WHERE subscription_id = @subscription_id;

-- name: SetTrialDue :exec
UPDATE hookhold.lanes SET trial_due = @trial_due WHERE subscription_id = @subscription_id;

-- name: ClearLanePause :exec
UPDATE hookhold.lanes SET paused_until = NULL WHERE subscription_id = @subscription_id;
