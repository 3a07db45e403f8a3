-- name: InsertAPIKey :one
INSERT INTO hookhold.api_keys (id, name, role, organization_id, token_hash, sealed_secret, certificate, expires_at, share)
VALUES (@id, @name, @role, @organization_id, @token_hash, @sealed_secret, @certificate, @expires_at, @share)
RETURNING *;

-- name: GetAPIKey :one
SELECT * FROM hookhold.api_keys WHERE id = @id;

-- name: FindAPIKeys :many
SELECT sqlc.embed(k), (SELECT version FROM hookhold.routing) AS routing_version FROM hookhold.api_keys k WHERE token_hash = ANY(@token_hashes::bytea[]);

-- name: ListAPIKeys :many
SELECT k.* FROM hookhold.api_keys k
LEFT JOIN hookhold.organizations o ON o.id = k.organization_id
WHERE k.id < @before
  AND k.role = ANY(@roles::text[])
  AND (@within::text = '' OR o.lineage @> ARRAY[@within::text])
  AND (@organization_id::text = '' OR k.organization_id = @organization_id)
ORDER BY k.id DESC
LIMIT @max::integer;

-- name: RevokeAPIKey :one
UPDATE hookhold.api_keys SET revoked_at = coalesce(revoked_at, now()) WHERE id = @id RETURNING *;
