-- Writes a batch of results: the log, and each notification's next state. Writing a result twice counts once.
-- If the worker has been fenced off, it changes nothing. It also names the subscriptions that have changed since the send began.
-- name: RecordAttempts :one
WITH worker AS (
    SELECT FROM hookhold.workers w WHERE w.id = @worker_id FOR KEY SHARE
), result AS (
    SELECT unnest(@ids::uuid[]) AS id, unnest(@notification_ids::uuid[]) AS notification_id, unnest(@subscription_ids::uuid[]) AS subscription_id,
        unnest(@retry_numbers::integer[]) AS retry_number, unnest(@causes::text[]) AS cause,
        unnest(@details::text[]) AS detail, unnest(@packed_requests::bytea[]) AS packed_request,
        unnest(@status_codes::integer[]) AS status_code, unnest(@response_bodies::bytea[]) AS response_body,
        unnest(@durations::integer[]) AS duration_ms, unnest(@attempted_ats::timestamptz[]) AS attempted_at,
        unnest(@generations::integer[]) AS generation, unnest(@states::text[]) AS state, unnest(@forgiven::boolean[]) AS forgiven,
        unnest(@waits::interval[]) AS wait, unnest(@versions::bigint[]) AS version, unnest(@ended_ats::timestamptz[]) AS ended_at
    WHERE EXISTS (SELECT FROM worker)
), logged AS (
    INSERT INTO hookhold.attempts (
        id, notification_id, subscription_id, retry_number, cause, detail, request, packed_request, status_code, response_body, duration_ms, attempted_at
    )
    SELECT r.id, r.notification_id, r.subscription_id, r.retry_number, r.cause, r.detail, '', r.packed_request, r.status_code,
        -- If the payload was erased while this was in flight, the answer may repeat it. One of a few bytes cannot.
        CASE WHEN octet_length(r.response_body) > 8 AND (SELECT c.state FROM hookhold.notifications c WHERE c.id = r.notification_id) = 'CANCELLED'
            THEN '' ELSE coalesce(r.response_body, '') END,
        r.duration_ms, r.attempted_at
    -- In id order, so that the indexes grow at their ends and their pages stay full.
    FROM result r ORDER BY r.id
    ON CONFLICT DO NOTHING
    RETURNING id
), moved AS (
    UPDATE hookhold.notifications n SET
        attempt_count = n.attempt_count + 1,
        (state, due_at, finished_at, failures, first_failed_at) = (
            -- The first of these that applies: it was replayed meanwhile, or had been ended by something else; it is forgiven; as the result says.
            SELECT n.state, n.due_at, n.finished_at, n.failures, n.first_failed_at
            WHERE n.generation <> r.generation OR n.due_at IS NULL AND r.cause <> ''
            UNION ALL
            SELECT 'RETRYING', now(), NULL, 0, coalesce(n.first_failed_at, r.ended_at) WHERE r.forgiven
            UNION ALL
            SELECT r.state,
                CASE WHEN r.state = 'RETRYING' THEN clock_timestamp() + r.wait END,
                CASE WHEN r.state <> 'RETRYING' THEN now() END,
                n.failures + (r.cause <> '')::integer,
                CASE WHEN r.cause <> '' THEN coalesce(n.first_failed_at, r.ended_at) END
            LIMIT 1
        )
    FROM result r
    WHERE n.id = r.notification_id AND (r.id IN (SELECT logged.id FROM logged)) IS TRUE
)
SELECT EXISTS (SELECT FROM worker) AS held, ARRAY(
    SELECT sent.subscription_id FROM (SELECT DISTINCT r.subscription_id, r.version FROM result r) sent
    WHERE sent.version <> (SELECT s.version FROM hookhold.subscriptions s WHERE s.id = sent.subscription_id)
)::uuid[] AS changed;

-- name: AttemptExists :one
SELECT EXISTS (SELECT FROM hookhold.attempts WHERE id = @id);

-- name: ListAttempts :many
SELECT * FROM hookhold.attempts WHERE notification_id = @notification_id ORDER BY id DESC LIMIT @max::integer;

-- name: GetAttempt :one
SELECT * FROM hookhold.attempts WHERE id = @id;
