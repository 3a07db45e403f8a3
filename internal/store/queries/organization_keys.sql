-- name: InsertOrganizationKey :exec
INSERT INTO hookhold.organization_keys (organization_id, kind, id, client_id, sealed, expires_at)
VALUES (@organization_id, @kind, @id, @client_id, @sealed, @expires_at)
ON CONFLICT DO NOTHING;

-- name: DeleteOrganizationKey :exec
DELETE FROM hookhold.organization_keys WHERE organization_id = @organization_id AND kind = @kind;

-- name: GetOrganizationKey :one
SELECT * FROM hookhold.organization_keys WHERE organization_id = @organization_id AND kind = @kind;

-- name: FindOrganizationKeys :many
SELECT * FROM hookhold.organization_keys WHERE organization_id = ANY(@organization_ids::text[]);
