-- A query that goes in id order sorts by the period alone, WITH TIES, and then sorts those few by id. Asked for both
-- at once, a planner that takes the table for small sorts the whole range at every step.

-- The due notifications that follow each lane's cursor, and after them the first that is not due yet.
-- A large payload is left out, and loaded when there is room to send it.
-- name: FetchNotifications :many
SELECT n.id, n.subscription_id, n.due_at::timestamptz AS due_at, n.seq, n.attempt_count, n.failures, n.generation, n.ordering_key,
    (n.due_at - statement_timestamp())::interval AS due_in,
    e.id AS event_id, e.organization_id, e.product_id, e.event_type, e.encrypt, e.event_date, e.created_at,
    e.record_id, e.object_type, e.sub_type, e.source, e.traceparent,
    coalesce(octet_length(e.payload), 0)::integer AS payload_size,
    (CASE WHEN n.due_at <= statement_timestamp() AND octet_length(e.payload) <= @inline_bytes::integer THEN e.payload END)::bytea AS payload
FROM (
    SELECT unnest(@ids::uuid[]) AS id, unnest(@due_ats::timestamptz[]) AS due_at, unnest(@seqs::bigint[]) AS seq, unnest(@limits::integer[]) AS max
) lane
CROSS JOIN LATERAL (
    (SELECT * FROM hookhold.notifications d
     WHERE d.subscription_id = lane.id AND (d.due_at, d.seq) > (lane.due_at, lane.seq) AND d.due_at <= statement_timestamp()
     ORDER BY d.due_at, d.seq LIMIT lane.max)
    UNION ALL
    (SELECT * FROM hookhold.notifications d
     WHERE d.subscription_id = lane.id AND d.due_at > statement_timestamp() AND d.due_at < 'infinity'
     ORDER BY d.due_at, d.seq LIMIT 1)
) n
JOIN hookhold.events e ON e.id = n.event_id
ORDER BY n.due_at, n.seq;

-- The first waiting notification of each ordering key, looking no further back than a given place.
-- name: FindKeyHeads :many
SELECT wanted.subscription_id::uuid AS subscription_id, wanted.key::text AS key, head.id, head.seq
FROM (SELECT unnest(@ids::uuid[]) AS subscription_id, unnest(@keys::text[]) AS key, unnest(@floors::bigint[]) AS floor) wanted
CROSS JOIN LATERAL (
    SELECT n.id, n.seq FROM hookhold.notifications n
    WHERE n.subscription_id = wanted.subscription_id AND n.ordering_key = wanted.key AND n.seq >= wanted.floor AND n.due_at IS NOT NULL
    ORDER BY n.seq LIMIT 1
) head;

-- The oldest or the newest held notification that no earlier one with its ordering key holds up.
-- It looks at a few from each end, since all of a long queue may be blocked.
-- name: FetchTrial :one
SELECT n.* FROM unnest(ARRAY['PENDING', 'RETRYING']) AS waiting(state)
CROSS JOIN LATERAL (
    (SELECT d.id FROM hookhold.notifications d
     WHERE d.subscription_id = @subscription_id AND d.state = waiting.state ORDER BY hookhold.id_period(d.id) FETCH FIRST 100 ROWS WITH TIES)
    UNION ALL
    (SELECT d.id FROM hookhold.notifications d
     WHERE @newest::boolean AND d.subscription_id = @subscription_id AND d.state = waiting.state ORDER BY hookhold.id_period(d.id) DESC FETCH FIRST 100 ROWS WITH TIES)
) candidate
JOIN hookhold.notifications n ON n.id = candidate.id
WHERE NOT hookhold.is_blocked(n.subscription_id, n.ordering_key, n.seq)
ORDER BY CASE WHEN @newest THEN -n.seq ELSE n.seq END
LIMIT 1;

-- Takes notifications out of their lane's way while the head of their ordering key waits. The lock on the head makes
-- whoever ends it wait for this commit, and so find them parked. It never waits itself, and so cannot deadlock.
-- name: ParkNotifications :many
UPDATE hookhold.notifications SET due_at = 'infinity'
WHERE id = ANY(ARRAY(
    SELECT n.id FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@head_ids::uuid[]) AS head_id) blocked
    JOIN hookhold.notifications n ON n.id = blocked.id
    JOIN hookhold.notifications head ON head.id = blocked.head_id
    WHERE n.finished_at IS NULL AND head.finished_at IS NULL
    FOR NO KEY UPDATE OF n SKIP LOCKED FOR SHARE OF head SKIP LOCKED
))
RETURNING id;

-- Makes due whatever is next in line behind notifications that an earlier statement has made final.
-- The lock passes over one that another transaction is ending, which may have looked for its own successor too early.
-- The coalesce keeps the planner on the primary key, and off an index in which it would visit all that are parked.
-- name: UnparkSuccessors :exec
UPDATE hookhold.notifications SET due_at = now()
WHERE coalesce(due_at = 'infinity', false) AND id = ANY(ARRAY(
    SELECT (
        SELECT next.id FROM hookhold.notifications next
        WHERE next.subscription_id = done.subscription_id AND next.ordering_key = done.ordering_key AND next.seq > done.seq AND next.due_at IS NOT NULL
        ORDER BY next.seq LIMIT 1 FOR NO KEY UPDATE
    )
    FROM hookhold.notifications done WHERE done.id = ANY(@ids::uuid[])
));

-- One that had used up its budget keeps the time of its first failure, so that it cannot suspend a working endpoint twice.
-- It gives the step's whole page, also any that have ended meanwhile.
-- name: RenewBudgets :many
WITH page AS (
    SELECT periods.id FROM (
        SELECT n.id FROM hookhold.notifications n
        WHERE n.subscription_id = @subscription_id AND n.state = 'RETRYING' AND n.id > @after AND hookhold.id_period(n.id) >= hookhold.id_period(@after)
        ORDER BY hookhold.id_period(n.id) FETCH FIRST (@max::integer) ROWS WITH TIES
    ) periods
    ORDER BY periods.id LIMIT @max::integer
), renewed AS (
    UPDATE hookhold.notifications SET
        failures = 0,
        first_failed_at = CASE WHEN failures > @retries::integer THEN first_failed_at END,
        due_at = least(CASE WHEN @rewind::boolean THEN created_at ELSE due_at END, now())
    WHERE id = ANY(ARRAY(SELECT page.id FROM page)) AND finished_at IS NULL
)
SELECT page.id FROM page;

-- Newest first, so that only the last step walks the index entries of what was delivered long ago. It too gives the whole page.
-- name: CancelNotifications :many
WITH page AS (
    SELECT periods.id FROM (
        SELECT n.id FROM hookhold.notifications n
        WHERE n.subscription_id = @subscription_id AND n.state = @state AND n.id < @before AND hookhold.id_period(n.id) <= hookhold.id_period(@before)
        ORDER BY hookhold.id_period(n.id) DESC FETCH FIRST (@max::integer) ROWS WITH TIES
    ) periods
    ORDER BY periods.id DESC LIMIT @max::integer
), cancelled AS (
    UPDATE hookhold.notifications SET state = 'CANCELLED', due_at = NULL, finished_at = now()
    WHERE id = ANY(ARRAY(SELECT page.id FROM page)) AND finished_at IS NULL
)
SELECT page.id FROM page;

-- name: GetNotification :one
SELECT * FROM hookhold.notifications WHERE id = @id;

-- The lock on each event keeps its payload from being erased before this is committed.
-- name: ReplayNotifications :execrows
UPDATE hookhold.notifications SET
    state = 'PENDING', due_at = now(), failures = 0, generation = generation + 1, first_failed_at = NULL, replayed_at = now(), finished_at = NULL
WHERE id = ANY(ARRAY(
    SELECT n.id FROM hookhold.notifications n JOIN hookhold.events e ON e.id = n.event_id
    WHERE n.id = ANY(@ids::uuid[]) AND e.payload IS NOT NULL FOR SHARE OF e
));

-- name: CancelEventNotifications :many
UPDATE hookhold.notifications SET state = 'CANCELLED', due_at = NULL, finished_at = now()
WHERE event_id = @event_id AND due_at IS NOT NULL
RETURNING id, subscription_id;

-- Whether a notification that has run out of retries shows its endpoint to be down:
-- nothing was accepted since its first failure, and no replay has given it a new budget meanwhile.
-- name: ShowsOutage :one
SELECT (n.generation = @generation AND NOT coalesce(l.accepted_at > n.first_failed_at, false))::boolean
FROM hookhold.notifications n JOIN hookhold.lanes l ON l.subscription_id = n.subscription_id
WHERE n.id = @id;
