-- name: InsertHistoryEntry :exec
INSERT INTO hookhold.history_entries (subscription_id, actor, action, previous_status, status, reason, detail)
VALUES (@subscription_id, @actor, @action, @previous_status, @status, @reason, @detail);

-- name: ListHistoryEntries :many
SELECT * FROM hookhold.history_entries
WHERE subscription_id = @subscription_id AND id < @before
ORDER BY id DESC
LIMIT @max::integer;

-- An edit's detail lists the fields that it changed. Replies give times to the millisecond.
-- name: WasEditedSince :one
SELECT EXISTS (
    SELECT FROM hookhold.history_entries
    WHERE subscription_id = @subscription_id AND action = 'EDITED'
      AND date_trunc('milliseconds', changed_at) > @since::timestamptz
      AND @field::text = ANY(regexp_split_to_array(detail, '[ ,]+'))
);
