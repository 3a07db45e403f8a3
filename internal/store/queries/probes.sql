-- name: ScheduleProbe :exec
INSERT INTO hookhold.probes (subscription_id, due_at) VALUES (@subscription_id, clock_timestamp() + @delay::interval)
ON CONFLICT (subscription_id) DO UPDATE SET due_at = excluded.due_at;

-- name: CancelProbe :exec
DELETE FROM hookhold.probes WHERE subscription_id = @subscription_id;

-- The new floor: the time of the earliest probe that still waits, or a margin before now if that is earlier.
-- name: AdvanceProbeFloor :one
SELECT least(min(due_at), now() - @margin::interval)::timestamptz FROM hookhold.probes
WHERE due_at >= @floor::timestamptz AND due_at < now() - @margin::interval;

-- Taking a probe pushes its time past the longest it can last. So no other worker repeats it,
-- and it comes round again if this one dies.
-- name: ClaimProbes :many
WITH claimed AS (
    UPDATE hookhold.probes SET due_at = now() + @lease::interval
    WHERE subscription_id IN (
        SELECT p.subscription_id FROM hookhold.probes p
        WHERE p.due_at >= @floor::timestamptz AND p.due_at <= now() ORDER BY p.due_at LIMIT @max::integer FOR UPDATE SKIP LOCKED
    )
    RETURNING subscription_id, due_at
)
SELECT sqlc.embed(s), claimed.due_at AS claimed_until FROM claimed JOIN hookhold.subscriptions s ON s.id = claimed.subscription_id;

-- For probes that changed nothing. One whose time has been set anew since it was claimed keeps that time.
-- name: RescheduleProbes :exec
UPDATE hookhold.probes p SET due_at = now() + done.delay
FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@claimed_untils::timestamptz[]) AS claimed_until, unnest(@delays::interval[]) AS delay) done
WHERE p.subscription_id = done.id AND p.due_at = done.claimed_until;
