-- +goose Up

-- The request in the form of store.PackRequest. Where it is set, "request" is ''.
ALTER TABLE hookhold.attempts ADD COLUMN packed_request bytea;

-- The quarter of a second in which a UUIDv7 was made. An index on this, in place of the id, has many equal keys, and
-- Postgres stores those once: on a busy system a row costs about 8 bytes.
-- To read such an index in id order, a query must ORDER BY the period and then the id, and bound the period wherever it bounds the id.
CREATE FUNCTION hookhold.id_period(id uuid) RETURNS bytea LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT pg_catalog.substr(pg_catalog.uuid_send(id), 1, 5)
$$;

DROP INDEX hookhold.events_type;
CREATE INDEX events_type ON hookhold.events (event_type, hookhold.id_period(id));
DROP INDEX hookhold.notifications_delivered;
CREATE INDEX notifications_delivered ON hookhold.notifications (hookhold.id_period(id)) WHERE state = 'DELIVERED';
DROP INDEX hookhold.notifications_subscription;
CREATE INDEX notifications_subscription ON hookhold.notifications (subscription_id, state, hookhold.id_period(id));
