-- name: UpsertProduct :exec
INSERT INTO hookhold.products (id, name) VALUES (@id, @name)
ON CONFLICT (id) DO UPDATE SET name = excluded.name;

-- name: DeleteProduct :execrows
DELETE FROM hookhold.products WHERE id = @id;

-- name: ListProducts :many
SELECT * FROM hookhold.products ORDER BY seq DESC;

-- name: DeleteEventTypes :exec
DELETE FROM hookhold.event_types WHERE product_id = @product_id;

-- name: InsertEventTypes :copyfrom
INSERT INTO hookhold.event_types (product_id, name, position, description, payload_encryption, schema)
VALUES (@product_id, @name, @position, @description, @payload_encryption, @schema);

-- name: ListEventTypes :many
SELECT * FROM hookhold.event_types ORDER BY product_id, position;

-- name: FindEventTypes :many
SELECT * FROM hookhold.event_types WHERE name = ANY(@names::text[]) ORDER BY product_id;
