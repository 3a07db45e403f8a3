-- name: InsertSession :exec
INSERT INTO hookhold.sessions (token_hash, is_link, actor, role, organization_id, key_id, admin_proof, expires_at)
VALUES (@token_hash, @is_link, @actor, @role, @organization_id, @key_id, @admin_proof, @expires_at);

-- name: GetSession :one
SELECT * FROM hookhold.sessions WHERE token_hash = @token_hash AND NOT is_link AND expires_at > now();

-- name: TakeLink :one
DELETE FROM hookhold.sessions WHERE token_hash = @token_hash AND is_link AND expires_at > now() RETURNING *;

-- name: DeleteSession :exec
DELETE FROM hookhold.sessions WHERE token_hash = @token_hash;

-- name: PurgeSessions :exec
DELETE FROM hookhold.sessions WHERE expires_at < now();
