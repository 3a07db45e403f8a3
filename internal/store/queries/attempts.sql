-- Writes a group of results: the log, each notification's next state, and each lane's pace.
-- Results from a lane whose lease was lost change nothing. Writing a result twice counts once.
-- name: RecordAttempts :many
WITH result AS (
    SELECT unnest(@ids::uuid[]) AS id, unnest(@notification_ids::uuid[]) AS notification_id,
        unnest(@subscription_ids::uuid[]) AS subscription_id, unnest(@tokens::bigint[]) AS token,
        unnest(@retry_numbers::integer[]) AS retry_number, unnest(@causes::text[]) AS cause,
        unnest(@details::text[]) AS detail, unnest(@packed_requests::bytea[]) AS packed_request,
        unnest(@status_codes::integer[]) AS status_code, unnest(@response_bodies::bytea[]) AS response_body,
        unnest(@durations::integer[]) AS duration_ms, unnest(@attempted_ats::timestamptz[]) AS attempted_at,
        unnest(@generations::integer[]) AS generation, unnest(@states::text[]) AS state,
        unnest(@waits::interval[]) AS wait, unnest(@pauses::interval[]) AS pause, unnest(@windows::integer[]) AS send_window,
        unnest(@versions::bigint[]) AS version, unnest(@releases::integer[]) AS releases,
        now() - unnest(@ages::interval[]) AS ended_at
), pace AS (
    SELECT r.subscription_id, r.token, s.version, max(r.ended_at) FILTER (WHERE r.cause = '') AS accepted_at,
        -- A pause was the wish of the endpoint as it was, so an edit since then outranks it.
        max(r.pause) FILTER (WHERE r.version = s.version) AS pause,
        max(r.send_window) FILTER (WHERE r.version = s.version) AS send_window
    FROM result r JOIN hookhold.subscriptions s ON s.id = r.subscription_id
    GROUP BY r.subscription_id, r.token, s.version
), held AS (
    SELECT pace.* FROM pace
    JOIN hookhold.lanes l ON l.subscription_id = pace.subscription_id AND l.token = pace.token AND l.state = 'RUNNING'
    ORDER BY l.subscription_id FOR NO KEY UPDATE OF l
), fenced AS (
    UPDATE hookhold.lanes l SET
        failing = held.accepted_at IS NULL,
        accepted_at = greatest(l.accepted_at, held.accepted_at),
        send_window = coalesce(held.send_window, l.send_window),
        paused_until = CASE WHEN held.pause > '0' THEN greatest(l.paused_until, clock_timestamp() + held.pause) ELSE l.paused_until END
    FROM held WHERE l.subscription_id = held.subscription_id
    RETURNING l.subscription_id, l.token, l.releases, held.version
), kept AS (
    -- A failure that was in flight while its subscription was released is not charged to the fresh budget.
    SELECT r.*, r.cause <> '' AND r.releases <> fenced.releases AS forgiven
    FROM result r JOIN fenced ON fenced.subscription_id = r.subscription_id AND fenced.token = r.token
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
    FROM kept r ORDER BY r.id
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
    FROM kept r
    WHERE n.id = r.notification_id AND (r.id IN (SELECT logged.id FROM logged)) IS TRUE
)
SELECT fenced.subscription_id, fenced.token, fenced.version FROM fenced;

-- name: AttemptExists :one
SELECT EXISTS (SELECT FROM hookhold.attempts WHERE id = @id);

-- name: ListAttempts :many
SELECT * FROM hookhold.attempts WHERE notification_id = @notification_id ORDER BY id DESC LIMIT @max::integer;

-- name: GetAttempt :one
SELECT * FROM hookhold.attempts WHERE id = @id;
