-- +goose Up

-- Events published inside someone's transaction, and Hookhold's own. A worker routes them once they are committed.
-- Nothing here is unique but the id, so an open transaction makes nobody wait.
CREATE TABLE hookhold.outbox_events (
    id              uuid PRIMARY KEY,
    seq             bigint NOT NULL GENERATED ALWAYS AS IDENTITY UNIQUE,
    organization_id text NOT NULL,
    product_id      text NOT NULL,
    event_type      text NOT NULL,
    payload         bytea NOT NULL,
    event_date      timestamptz,
    idempotency_key text NOT NULL DEFAULT '',
    ordering_key    text NOT NULL DEFAULT '',
    record_id       text NOT NULL DEFAULT '',
    object_type     text NOT NULL DEFAULT '',
    sub_type        text NOT NULL DEFAULT '',
    source          text NOT NULL DEFAULT '',
    traceparent     text NOT NULL DEFAULT '',
    created_at      timestamptz NOT NULL DEFAULT clock_timestamp()
);
CREATE INDEX outbox_events_idempotency ON hookhold.outbox_events (organization_id, idempotency_key) WHERE idempotency_key <> '';

-- +goose StatementBegin
CREATE FUNCTION hookhold.announce_outbox() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_catalog.pg_notify('hookhold_outbox', '');
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER announce AFTER INSERT ON hookhold.outbox_events FOR EACH ROW EXECUTE FUNCTION hookhold.announce_outbox();

-- A UUIDv7: a random UUID with the time in its first six bytes, and its version changed from 4 to 7.
CREATE FUNCTION hookhold.new_id() RETURNS uuid LANGUAGE sql VOLATILE AS $$
    SELECT (lpad(to_hex((extract(epoch FROM clock_timestamp()) * 1000)::bigint), 12, '0') || '7'
        || substr(replace(gen_random_uuid()::text, '-', ''), 14))::uuid
$$;

-- Whether valid JSON nests deeper than the limit. A cast to jsonb cannot tell us, since it refuses some JSON that we take.
-- +goose StatementBegin
CREATE FUNCTION hookhold.nests_deeper(document text, levels integer) RETURNS boolean LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF length(document) - length(translate(document, '[{', '')) <= levels THEN
        RETURN false;
    END IF;
    -- Drop the escapes, then the strings, then all but the brackets. Each pass then removes the innermost pairs.
    document := replace(replace(document, E'\\\\', ''), E'\\"', '');
    document := regexp_replace(regexp_replace(document, '"[^"]*"', '', 'g'), '[^][{}]+', '', 'g');
    document := translate(document, '{}', '[]');
    FOR pass IN 1..levels LOOP
        document := replace(document, '[]', '');
    END LOOP;
    RETURN document <> '';
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION hookhold.publish_event(
    organization_id text, event_type text, payload json, idempotency_key text DEFAULT NULL,
    product_id text DEFAULT NULL, event_date timestamptz DEFAULT NULL, ordering_key text DEFAULT NULL, record_id text DEFAULT NULL,
    object_type text DEFAULT NULL, sub_type text DEFAULT NULL, source text DEFAULT NULL, traceparent text DEFAULT NULL
) RETURNS uuid LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
#variable_conflict use_variable
DECLARE
    document text := btrim(payload::text, E' \t\r\n');
    bytes    bytea := convert_to(document, 'UTF8');
    products text[];
    fault    text;
    earlier  record;
    event_id uuid := hookhold.new_id();
BEGIN
    organization_id := btrim(organization_id);
    event_type := btrim(event_type);
    product_id := nullif(btrim(product_id), '');
    idempotency_key := coalesce(btrim(idempotency_key), '');
    ordering_key := coalesce(btrim(ordering_key), '');
    record_id := coalesce(btrim(record_id), '');
    object_type := coalesce(btrim(object_type), '');
    sub_type := coalesce(btrim(sub_type), '');
    source := coalesce(btrim(source), '');
    products := ARRAY(
        SELECT t.product_id FROM hookhold.event_types t WHERE t.name = event_type AND t.product_id <> 'hookhold' ORDER BY 1);

    fault := CASE
        WHEN NOT EXISTS (SELECT FROM hookhold.organizations o WHERE o.id = organization_id)
            THEN format('organization_id %L is not an organization: create it with POST /v1/organizations', left(organization_id, 100))
        WHEN cardinality(products) = 0
            THEN format('event_type %L is not in the catalog: GET /v1/products lists the types', left(event_type, 200))
        WHEN product_id <> ALL(products)
            THEN format('product_id does not have this event type: use %s', array_to_string(products, ' or '))
        WHEN product_id IS NULL AND cardinality(products) > 1
            THEN format('several products have this event type: call hookhold.publish_event with product_id => %s', array_to_string(products, ' or '))
        WHEN document IS NULL OR document = 'null' THEN 'payload is required: send {} if the event has no data'
        WHEN length(bytes) > 1048576 THEN 'payload is larger than 1 MiB: send a reference to the data instead'
        WHEN hookhold.nests_deeper(document, 100) THEN 'payload is nested more than 100 deep: flatten it'
        WHEN event_date NOT BETWEEN '0001-01-02 00:00Z' AND '9999-12-30 00:00Z' THEN 'event_date must lie in the years 1 to 9999'
        ELSE (
            SELECT name || ' is too long: use at most 255 characters'
            FROM (VALUES ('idempotency_key', idempotency_key), ('ordering_key', ordering_key), ('record_id', record_id),
                ('object_type', object_type), ('sub_type', sub_type), ('source', source), ('traceparent', traceparent)) AS label(name, value)
            WHERE length(value) > 255 LIMIT 1)
    END;
    IF fault IS NOT NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = 'hookhold: ' || fault;
    END IF;

    product_id := coalesce(product_id, products[1]);

    -- A repeat that this snapshot can see gets the first answer. One that it cannot is settled when a worker routes it.
    IF idempotency_key <> '' THEN
        SELECT * INTO earlier FROM (
            SELECT e.id, e.payload, ARRAY[e.product_id, e.event_type, e.ordering_key, e.record_id, e.object_type, e.sub_type, e.source] AS labels
            FROM hookhold.events e
            WHERE e.organization_id = organization_id AND e.idempotency_key = idempotency_key AND e.idempotency_key <> '' AND e.rejection = ''
            UNION ALL
            SELECT o.id, o.payload, ARRAY[o.product_id, o.event_type, o.ordering_key, o.record_id, o.object_type, o.sub_type, o.source]
            FROM hookhold.outbox_events o
            WHERE o.organization_id = organization_id AND o.idempotency_key = idempotency_key AND o.idempotency_key <> ''
        ) used LIMIT 1;
        IF earlier.payload <> bytes OR earlier.labels <> ARRAY[product_id, event_type, ordering_key, record_id, object_type, sub_type, source] THEN
            RAISE unique_violation USING MESSAGE =
                'hookhold: idempotency_key was already used for an event with other content: repeat that event exactly, or use a new key';
        ELSIF earlier.id IS NOT NULL THEN
            RETURN earlier.id;
        END IF;
    END IF;

    INSERT INTO hookhold.outbox_events (
        id, organization_id, product_id, event_type, payload, event_date, idempotency_key,
        ordering_key, record_id, object_type, sub_type, source, traceparent
    ) VALUES (
        event_id, organization_id, product_id, event_type, bytes, event_date, idempotency_key,
        ordering_key, record_id, object_type, sub_type, source, coalesce(btrim(traceparent), '')
    );
    RETURN event_id;
END $$;
-- +goose StatementEnd

CREATE FUNCTION hookhold.publish(organization_id text, event_type text, payload json, idempotency_key text DEFAULT NULL)
RETURNS uuid LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    SELECT hookhold.publish_event(organization_id, event_type, payload, idempotency_key)
$$;

-- Seeing into the schema gives no right to any table in it. So EXECUTE is the one grant that a publisher needs.
GRANT USAGE ON SCHEMA hookhold TO PUBLIC;
REVOKE ALL ON FUNCTION hookhold.publish, hookhold.publish_event FROM PUBLIC;

INSERT INTO hookhold.products (id, name) VALUES ('hookhold', 'Hookhold');
INSERT INTO hookhold.event_types (product_id, name, position, description, payload_encryption) VALUES
    ('hookhold', 'subscription.suspended', 0, 'An endpoint is down, and its notifications are being held.', false),
    ('hookhold', 'subscription.resumed', 1, 'An endpoint that was down is getting notifications again.', false),
    ('hookhold', 'subscription.deactivated', 2, 'A subscription was switched off, by a person or by an answer of 410.', false),
    ('hookhold', 'notification.failed', 3, 'A notification will not be sent again unless it is replayed.', false),
    ('hookhold', 'key.expiring', 4, 'A key expires within 30 days, or is still in use after it has expired.', false);
