-- For sqlc only. At run time package migrations creates the schema, before there is a table to count versions in.
CREATE SCHEMA hookhold;

-- The columns of River's table that our queries read.
CREATE TABLE hookhold.river_job (kind text NOT NULL, state text NOT NULL, args jsonb NOT NULL, scheduled_at timestamptz NOT NULL);
