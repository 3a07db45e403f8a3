-- name: InsertSigningKey :exec
INSERT INTO hookhold.signing_keys (id, public_key, sealed, signs_from) VALUES (@id, @public_key, @sealed, now() + @delay::interval);

-- name: ListSigningKeys :many
SELECT sqlc.embed(k), (k.signs_from <= now())::boolean AS begun FROM hookhold.signing_keys k ORDER BY k.signs_from DESC;

-- A key is safely out of use only if it gave way more than a margin ago, or will not take over within it.
-- name: DeleteSigningKey :execrows
DELETE FROM hookhold.signing_keys k
WHERE k.id = @id AND (
    k.signs_from > now() + @margin::interval
    OR EXISTS (SELECT FROM hookhold.signing_keys later WHERE later.signs_from > k.signs_from AND later.signs_from < now() - @margin::interval)
);
