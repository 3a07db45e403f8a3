-- name: InsertMisses :exec
INSERT INTO hookhold.misses (subscription_id, event_id) SELECT unnest(@subscription_ids::uuid[]), unnest(@event_ids::uuid[]);

-- Turns misses into notifications. Of two replays that overlap, only one gets each.
-- name: FillMisses :execrows
WITH filled AS (
    DELETE FROM hookhold.misses m WHERE m.subscription_id = @subscription_id AND m.event_id = ANY(@event_ids::uuid[]) RETURNING event_id
)
INSERT INTO hookhold.notifications (id, event_id, subscription_id, ordering_key, created_at)
SELECT fresh.id, e.id, @subscription_id, CASE WHEN @ordered::boolean THEN e.ordering_key END, @created_at
FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@event_ids::uuid[]) AS event_id) fresh
JOIN filled ON filled.event_id = fresh.event_id
JOIN hookhold.events e ON e.id = fresh.event_id
ORDER BY fresh.id;
