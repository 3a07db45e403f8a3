-- name: CountReplayable :one
SELECT ((
    SELECT count(*) FROM hookhold.notifications n
    WHERE n.subscription_id = @subscription_id AND n.state = ANY(@statuses::text[])
      AND n.id > @first_id AND n.id < @last_id AND n.created_at >= @since AND n.created_at < @until
      AND hookhold.id_period(n.id) >= hookhold.id_period(@first_id) AND hookhold.id_period(n.id) <= hookhold.id_period(@last_id)
) + (
    SELECT count(*) FROM hookhold.misses m JOIN hookhold.events e ON e.id = m.event_id
    WHERE @include_missed::boolean AND m.subscription_id = @subscription_id
      AND m.event_id > @first_id AND m.event_id < @last_id AND e.created_at >= @since AND e.created_at < @until
))::integer;

-- name: InsertReplay :one
INSERT INTO hookhold.replays (id, subscription_id, organization_id, since, until, statuses, include_missed, place, actor, total)
VALUES (@id, @subscription_id, @organization_id, @since, @until, @statuses, @include_missed, @place, @actor, @total)
RETURNING *;

-- name: CountRunningReplays :one
SELECT count(*)::integer FROM hookhold.replays WHERE subscription_id = @subscription_id AND state = 'RUNNING';

-- name: GetReplay :one
SELECT * FROM hookhold.replays WHERE id = @id;

-- name: ListReplays :many
SELECT r.* FROM hookhold.replays r
JOIN hookhold.organizations o ON o.id = r.organization_id
WHERE r.id < @before
  AND (@within::text = '' OR o.lineage @> ARRAY[@within::text])
  AND (sqlc.narg(subscription_id)::uuid IS NULL OR r.subscription_id = sqlc.narg(subscription_id))
ORDER BY r.id DESC
LIMIT @max::integer;

-- name: FinishReplay :exec
UPDATE hookhold.replays SET state = @state, finished_at = now() WHERE id = @id AND state = 'RUNNING';

-- name: LockRunningReplay :one
SELECT * FROM hookhold.replays WHERE id = @id AND state = 'RUNNING' FOR NO KEY UPDATE;

-- name: AdvanceReplay :exec
UPDATE hookhold.replays SET
    on_misses = @on_misses, place = @place, replayed = replayed + @replayed, skipped = skipped + @skipped, stepped_at = now()
WHERE id = @id;

-- How many notifications are in line to be sent, counting no further than a limit.
-- name: CountInLine :one
SELECT count(*)::integer FROM (
    (SELECT 1 FROM hookhold.notifications n
     WHERE n.subscription_id = @subscription_id AND n.due_at <= now() AND n.due_at >= (SELECT l.floor FROM hookhold.lanes l WHERE l.subscription_id = @subscription_id)
     LIMIT @max::integer)
    UNION ALL
    (SELECT 1 FROM hookhold.notifications n WHERE n.subscription_id = @subscription_id AND n.due_at = 'infinity' LIMIT @max::integer)
) line;

-- name: NextToReplay :many
SELECT n.id, n.event_id FROM unnest(@statuses::text[]) AS wanted(state)
CROSS JOIN LATERAL (
    SELECT d.id, d.event_id FROM hookhold.notifications d
    WHERE d.subscription_id = @subscription_id AND d.state = wanted.state AND d.id > @place AND d.id < @last_id
      AND d.created_at >= @since AND d.created_at < @until
      AND hookhold.id_period(d.id) >= hookhold.id_period(@place) AND hookhold.id_period(d.id) <= hookhold.id_period(@last_id)
    ORDER BY hookhold.id_period(d.id) FETCH FIRST (@max::integer) ROWS WITH TIES
) n
ORDER BY n.id LIMIT @max::integer;

-- name: NextMissed :many
SELECT m.event_id FROM hookhold.misses m JOIN hookhold.events e ON e.id = m.event_id
WHERE m.subscription_id = @subscription_id AND m.event_id > @place AND m.event_id < @last_id
  AND e.created_at >= @since AND e.created_at < @until
ORDER BY m.event_id LIMIT @max::integer;

-- name: PurgeReplays :exec
DELETE FROM hookhold.replays WHERE finished_at < @cutoff::timestamptz;
