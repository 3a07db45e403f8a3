-- name: InsertWorker :exec
WITH worker AS (
    INSERT INTO hookhold.workers (id, river_client) VALUES (@id, @river_client) RETURNING id
)
INSERT INTO hookhold.heartbeats (worker_id, lease_until) SELECT worker.id, now() + @lease::interval FROM worker;

-- name: RenewLease :execrows
UPDATE hookhold.heartbeats SET lease_until = now() + @lease::interval, queue_delay = @queue_delay, stopping = stopping OR @stopping WHERE worker_id = @worker_id;

-- Finds no row if the worker has been fenced off. Otherwise it cannot be until the transaction ends.
-- name: FenceWorker :one
SELECT id FROM hookhold.workers WHERE id = @id FOR KEY SHARE;

-- name: DeleteWorker :exec
DELETE FROM hookhold.workers WHERE id = @id;

-- Frees the shards, lanes and River jobs of workers whose lease has ended. A chore comes round again by itself.
-- name: DeleteExpiredWorkers :many
WITH expired AS (
    DELETE FROM hookhold.workers WHERE id IN (
        SELECT w.id FROM hookhold.workers w JOIN hookhold.heartbeats h ON h.worker_id = w.id WHERE h.lease_until < now() FOR UPDATE SKIP LOCKED
    )
    RETURNING river_client
), orphaned AS (
    SELECT j.id, j.kind FROM hookhold.river_job j
    WHERE EXISTS (SELECT FROM expired) AND j.state = 'running' AND j.attempted_by[cardinality(j.attempted_by)] IN (SELECT river_client FROM expired)
    FOR UPDATE SKIP LOCKED
), dropped AS (
    DELETE FROM hookhold.river_job WHERE id IN (SELECT o.id FROM orphaned o WHERE o.kind = 'chore')
), freed AS (
    UPDATE hookhold.river_job SET state = 'available' WHERE id IN (SELECT o.id FROM orphaned o WHERE o.kind <> 'chore')
)
SELECT river_client FROM expired;

-- name: ListWorkers :many
SELECT h.worker_id, (NOT h.stopping AND h.lease_until > now())::boolean AS available, (h.lease_until < now())::boolean AS expired,
    ARRAY(SELECT s.id FROM hookhold.shards s WHERE s.worker_id = h.worker_id ORDER BY s.id)::integer[] AS shards
FROM hookhold.heartbeats h ORDER BY h.worker_id;

-- Gives River a job for the shards that have no worker, and another if nothing has come of it.
-- name: OfferShards :exec
WITH offered AS (
    UPDATE hookhold.shards SET offered_at = now() WHERE id IN (
        SELECT s.id FROM hookhold.shards s WHERE s.worker_id IS NULL AND (s.offered_at > now() - interval '1 s') IS NOT TRUE FOR NO KEY UPDATE SKIP LOCKED
    )
    RETURNING id
)
SELECT hookhold.enqueue('shards', 'shards', jsonb_build_object('shards', array_agg(id))) FROM offered HAVING count(*) > 0;

-- name: ClaimShards :exec
UPDATE hookhold.shards SET worker_id = @worker_id::uuid, offered_at = NULL WHERE id IN (
    SELECT s.id FROM hookhold.shards s WHERE s.id = ANY(@ids::integer[]) AND s.worker_id IS NULL FOR NO KEY UPDATE SKIP LOCKED
);

-- If the heir has gone meanwhile, the shards are left with no worker.
-- name: PassShards :exec
UPDATE hookhold.shards s SET worker_id = (SELECT w.id FROM hookhold.workers w WHERE w.id = @heir::uuid FOR KEY SHARE)
WHERE s.id = ANY(@ids::integer[]) AND s.worker_id = @worker_id::uuid;

-- name: InsertHandovers :exec
INSERT INTO hookhold.handovers (subscription_id, worker_id) SELECT unnest(@ids::uuid[]), @worker_id ON CONFLICT DO NOTHING;

-- name: DeleteHandovers :exec
DELETE FROM hookhold.handovers WHERE subscription_id = ANY(@ids::uuid[]) AND worker_id = @worker_id;
