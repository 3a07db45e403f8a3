-- Every sealed value, wherever it is stored. A new sealed column must be added to both queries.

-- name: FindSealedWithOtherKey :many
SELECT kind::text, id, sealed FROM (
    SELECT 'subscription' AS kind, id, sealed FROM hookhold.subscriptions
    UNION ALL SELECT 'organization-key', id, sealed FROM hookhold.organization_keys
    UNION ALL SELECT 'api-key', id, sealed_secret FROM hookhold.api_keys
    UNION ALL SELECT 'signing-key', id, sealed FROM hookhold.signing_keys
) everything
WHERE position(@prefix::bytea IN sealed) <> 1
LIMIT @max::integer;

-- A value that has been changed since it was read is left alone.
-- name: Reseal :exec
WITH resealed AS (
    SELECT unnest(@ids::uuid[]) AS id, unnest(@old::bytea[]) AS old, unnest(@new::bytea[]) AS new
), a AS (
    UPDATE hookhold.subscriptions t SET sealed = r.new FROM resealed r WHERE t.id = r.id AND t.sealed = r.old
), b AS (
    UPDATE hookhold.organization_keys t SET sealed = r.new FROM resealed r WHERE t.id = r.id AND t.sealed = r.old
), c AS (
    UPDATE hookhold.api_keys t SET sealed_secret = r.new FROM resealed r WHERE t.id = r.id AND t.sealed_secret = r.old
)
UPDATE hookhold.signing_keys t SET sealed = r.new FROM resealed r WHERE t.id = r.id AND t.sealed = r.old;
