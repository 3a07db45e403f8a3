-- +goose Up

-- The organization of the bound operator who granted this, or '' for the platform's. It ends when either side leaves that subtree.
ALTER TABLE hookhold.scopes ADD COLUMN granted_within text NOT NULL DEFAULT '';
CREATE INDEX scopes_granted_within ON hookhold.scopes (granted_within) WHERE granted_within <> '';
