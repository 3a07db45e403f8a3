-- name: InsertHistoryEntry :exec
INSERT INTO hookhold.history_entries (subscription_id, actor, action, previous_status, status, reason, detail)
VALUES (@subscription_id, @actor, @action, @previous_status, @status, @reason, @detail);

-- name: ListHistoryEntries :many
SELECT * FROM hookhold.history_entries
WHERE subscription_id = @subscription_id AND id < @before
ORDER BY id DESC
LIMIT @max::integer;
