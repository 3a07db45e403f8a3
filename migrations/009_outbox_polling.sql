-- +goose Up

-- A transaction that has sent NOTIFY holds a lock of the whole cluster while it commits, and cannot be prepared.
-- Workers poll instead.
DROP TRIGGER announce ON hookhold.outbox_events;
DROP FUNCTION hookhold.announce_outbox();

-- The transaction that wrote the row, by which a poll finds what has committed since the last one. It is NULL in rows
-- from before this migration and means nothing after a restore, so a worker begins with a read that ignores it.
ALTER TABLE hookhold.outbox_events ADD COLUMN xact_id xid8;
ALTER TABLE hookhold.outbox_events ALTER COLUMN xact_id SET DEFAULT pg_current_xact_id();
CREATE INDEX outbox_events_xact ON hookhold.outbox_events (xact_id);

-- The same checks as before, at less cost to the caller. Each query is planned once for a session, and a plan made
-- while the outbox was empty must still use its index. A check that needs no table is an expression, not a query.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION hookhold.publish_event(
    organization_id text, event_type text, payload json, idempotency_key text DEFAULT NULL,
    product_id text DEFAULT NULL, event_date timestamptz DEFAULT NULL, ordering_key text DEFAULT NULL, record_id text DEFAULT NULL,
    object_type text DEFAULT NULL, sub_type text DEFAULT NULL, source text DEFAULT NULL, traceparent text DEFAULT NULL
) RETURNS uuid LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET plan_cache_mode = force_generic_plan SET enable_seqscan = off AS $$
#variable_conflict use_variable
DECLARE
    document text := btrim(payload::text, E' \t\r\n');
    bytes    bytea := convert_to(document, 'UTF8');
    known    boolean;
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
    SELECT EXISTS (SELECT FROM hookhold.organizations o WHERE o.id = organization_id),
        ARRAY(SELECT t.product_id FROM hookhold.event_types t WHERE t.name = event_type AND t.product_id <> 'hookhold' ORDER BY 1)
    INTO known, products;

    fault := CASE
        WHEN NOT known
            THEN format('organization_id %L is not an organization: create it with POST /v1/organizations', left(organization_id, 100))
        WHEN cardinality(products) = 0
            THEN format('event_type %L is not in the catalog: GET /v1/products lists the types', left(event_type, 200))
        WHEN product_id <> ALL(products)
            THEN format('product_id does not have this event type: use %s', array_to_string(products, ' or '))
        WHEN product_id IS NULL AND cardinality(products) > 1
            THEN format('several products have this event type: call hookhold.publish_event with product_id => %s', array_to_string(products, ' or '))
        WHEN document IS NULL OR document = 'null' THEN 'payload is required: send {} if the event has no data'
        WHEN length(bytes) > 1048576 THEN 'payload is larger than 1 MiB: send a reference to the data instead'
        -- Counting brackets is cheap, and few payloads have so many that their depth must be measured.
        WHEN length(bytes) - octet_length(replace(replace(document COLLATE "C", '[', ''), '{', '')) > 100 AND hookhold.nests_deeper(document, 100)
            THEN 'payload is nested more than 100 deep: flatten it'
        WHEN event_date NOT BETWEEN '0001-01-02 00:00Z' AND '9999-12-30 00:00Z' THEN 'event_date must lie in the years 1 to 9999'
        ELSE CASE
            WHEN length(idempotency_key) > 255 THEN 'idempotency_key'
            WHEN length(ordering_key) > 255 THEN 'ordering_key'
            WHEN length(record_id) > 255 THEN 'record_id'
            WHEN length(object_type) > 255 THEN 'object_type'
            WHEN length(sub_type) > 255 THEN 'sub_type'
            WHEN length(source) > 255 THEN 'source'
            WHEN length(traceparent) > 255 THEN 'traceparent'
        END || ' is too long: use at most 255 characters'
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

-- In PL/pgSQL, because a function in SQL is parsed and planned again by each statement that calls it.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION hookhold.publish(organization_id text, event_type text, payload json, idempotency_key text DEFAULT NULL)
RETURNS uuid LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN hookhold.publish_event(organization_id, event_type, payload, idempotency_key);
END $$;
-- +goose StatementEnd
