-- Changes to the tree go one at a time, or two moves could each pass the cycle check and make a cycle together.
-- name: LockTree :exec
SELECT pg_advisory_xact_lock(hashtextextended('hookhold.organizations', 0));

-- name: GetOrganization :one
SELECT * FROM hookhold.organizations WHERE id = @id;

-- name: GetOrganizations :many
SELECT * FROM hookhold.organizations WHERE id = ANY(@ids::text[]);

-- name: LockOrganization :exec
SELECT FROM hookhold.organizations WHERE id = @id FOR NO KEY UPDATE;

-- name: ListOrganizations :many
SELECT * FROM hookhold.organizations
WHERE seq < @before
  AND (@within::text = '' OR lineage @> ARRAY[@within::text])
  AND (@parent_id::text = '' OR parent_id = @parent_id)
  AND (@search::text = '' OR strpos(lower(id), lower(@search)) > 0 OR strpos(lower(name), lower(@search)) > 0)
ORDER BY seq DESC
LIMIT @max::integer;

-- name: InsertOrganization :execrows
INSERT INTO hookhold.organizations (id, name, lineage) VALUES (@id, '', ARRAY[@id::text]) ON CONFLICT DO NOTHING;

-- name: UpdateOrganization :exec
UPDATE hookhold.organizations SET parent_id = @parent_id, name = @name, products = @products WHERE id = @id;

-- Works out lineage and enabled_products again for an organization and all below it.
-- name: DeriveSubtree :one
WITH RECURSIVE derived AS (
    SELECT o.id, coalesce(p.lineage, '{}') || o.id AS lineage, coalesce(o.products, p.enabled_products) AS enabled
    FROM hookhold.organizations o
    LEFT JOIN hookhold.organizations p ON p.id = o.parent_id
    WHERE o.id = @id
    UNION ALL
    SELECT c.id, d.lineage || c.id, coalesce(c.products, d.enabled)
    FROM derived d
    JOIN hookhold.organizations c ON c.parent_id = d.id
), updated AS (
    UPDATE hookhold.organizations o SET lineage = d.lineage, enabled_products = d.enabled
    FROM derived d WHERE o.id = d.id
    RETURNING o.lineage
)
SELECT max(cardinality(lineage))::integer AS depth FROM updated;
