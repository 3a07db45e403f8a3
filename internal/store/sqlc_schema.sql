-- For sqlc only. At run time package migrations creates the schema, before there is a table to count versions in.
CREATE SCHEMA hookhold;

-- The columns of River's table that our queries read.
CREATE TABLE hookhold.river_job (id bigint NOT NULL, kind text NOT NULL, state text NOT NULL, attempted_by text[]);
