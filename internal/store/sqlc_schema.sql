-- For sqlc only. At run time package migrations creates the schema, before there is a table to count versions in.
CREATE SCHEMA hookhold;
