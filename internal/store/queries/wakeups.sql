-- Triggers write most wake-ups. This is for a change that none of them sees.
-- name: RefreshLanes :exec
INSERT INTO hookhold.wakeups (lanes) VALUES (@ids::uuid[]);

-- What has been committed since an earlier snapshot: by the transactions that had not begun then, and those that were open.
-- name: ReadWakeups :one
WITH snapshot AS (
    SELECT pg_snapshot_xmin(s)::text::bigint AS oldest, pg_snapshot_xmax(s)::text::bigint AS next, ARRAY(SELECT pg_snapshot_xip(s)::text::bigint) AS open
    FROM pg_current_snapshot() s
), woken AS (
    SELECT unnest(w.lanes) AS lane, unnest(w.due_ats) AS due_at FROM (
        -- A dump from another cluster may have brought ids from the future.
        SELECT lanes, due_ats FROM hookhold.wakeups WHERE xid >= @next_xid::bigint AND xid < (SELECT next FROM snapshot)
        UNION ALL
        SELECT lanes, due_ats FROM hookhold.wakeups WHERE xid = ANY(@open_xids::bigint[])
    ) w
)
SELECT statement_timestamp()::timestamptz AS now,
    (SELECT oldest FROM snapshot)::bigint AS oldest_xid, (SELECT next FROM snapshot)::bigint AS next_xid, (SELECT open FROM snapshot)::bigint[] AS open_xids,
    EXISTS (SELECT FROM hookhold.wakeup_readers r WHERE r.worker_id = @worker_id) AS intact,
    (array_agg(lane) FILTER (WHERE due_at IS NULL))::uuid[] AS changed,
    (array_agg(lane) FILTER (WHERE due_at IS NOT NULL))::uuid[] AS lanes,
    (array_agg(due_at) FILTER (WHERE due_at IS NOT NULL))::timestamptz[] AS due_ats
FROM woken;

-- name: FollowWakeups :exec
INSERT INTO hookhold.wakeup_readers (worker_id) SELECT id FROM hookhold.workers WHERE id = @worker_id ON CONFLICT DO NOTHING;

-- Gives the last id that it deleted.
-- name: PurgeWakeups :one
WITH purged AS (
    DELETE FROM hookhold.wakeups WHERE ctid = ANY(ARRAY(
        SELECT w.ctid FROM hookhold.wakeups w WHERE w.xid >= @from_xid::bigint AND w.xid < @before_xid::bigint ORDER BY w.xid LIMIT @max::integer
    ))
    RETURNING xid
)
SELECT count(*)::integer AS count, coalesce(max(xid), 0)::bigint AS last_xid FROM purged;

-- name: Announce :exec
SELECT pg_notify(@channel::text, '');
