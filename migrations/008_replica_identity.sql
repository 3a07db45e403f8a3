-- +goose Up

-- A table in a publication needs a replica identity to be updated, and this one has no key. Its one column is its identity.
ALTER TABLE hookhold.routing REPLICA IDENTITY FULL;
