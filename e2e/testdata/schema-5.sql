-- token hh_qcZrHcfpTWLc6-3Mu77e39yPEFo1yr7fOIFaBugaNPA
-- CYBERSOURCE ILj1CNN+GzLuOgoZI+4hISW8NsS9i2OLTMnMJxnkDRQ=
-- SIGNED_MESSAGE f18bb1c3-0bf3-452d-92a6-6ef630f8f30a
-- STANDARD whsec_XwiylMGqh6cTQn+rX6x2maJpTimZbQ9RrGU+AfVj4B4=
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA hookhold;
CREATE TYPE hookhold.river_job_state AS ENUM (
    'available',
    'cancelled',
    'completed',
    'discarded',
    'pending',
    'retryable',
    'running',
    'scheduled'
);
CREATE FUNCTION hookhold.announce_outbox() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM pg_catalog.pg_notify('hookhold_outbox', '');
    RETURN NULL;
END $$;
CREATE FUNCTION hookhold.change_routing() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF current_setting('hookhold.routing_changed', true) IS DISTINCT FROM 'yes' THEN
        UPDATE hookhold.routing SET version = gen_random_uuid();
        PERFORM set_config('hookhold.routing_changed', 'yes', true);
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION hookhold.enqueue_lane() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    queue text := CASE WHEN NEW.failing THEN 'failing_lanes' ELSE 'lanes' END;
BEGIN
    INSERT INTO hookhold.river_job (kind, args, queue, max_attempts) VALUES ('lane', jsonb_build_object('webhookId', NEW.subscription_id), queue, 1);
    PERFORM pg_notify('hookhold.river_insert', '{"queue": "' || queue || '"}');
    RETURN NULL;
END $$;
CREATE FUNCTION hookhold.is_blocked(subscription uuid, key text, place bigint) RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    RETURN key IS NOT NULL AND coalesce(place > (
        SELECT seq FROM hookhold.notifications
        WHERE subscription_id = subscription AND ordering_key = key AND due_at IS NOT NULL
        ORDER BY seq LIMIT 1
    ), false);
END $$;
CREATE FUNCTION hookhold.nests_deeper(document text, levels integer) RETURNS boolean
    LANGUAGE plpgsql IMMUTABLE
    AS $$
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
CREATE FUNCTION hookhold.new_id() RETURNS uuid
    LANGUAGE sql
    AS $$
    SELECT (lpad(to_hex((extract(epoch FROM clock_timestamp()) * 1000)::bigint), 12, '0') || '7'
        || substr(replace(gen_random_uuid()::text, '-', ''), 14))::uuid
$$;
CREATE FUNCTION hookhold.notification_status(state text, subscription_status text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT CASE
        WHEN state NOT IN ('PENDING', 'RETRYING') OR subscription_status = 'ACTIVE' THEN state
        WHEN subscription_status = 'DELETED' THEN 'CANCELLED'
        ELSE 'HELD'
    END
$$;
CREATE FUNCTION hookhold.publish(organization_id text, event_type text, payload json, idempotency_key text DEFAULT NULL::text) RETURNS uuid
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
    SELECT hookhold.publish_event(organization_id, event_type, payload, idempotency_key)
$$;
CREATE FUNCTION hookhold.publish_event(organization_id text, event_type text, payload json, idempotency_key text DEFAULT NULL::text, product_id text DEFAULT NULL::text, event_date timestamp with time zone DEFAULT NULL::timestamp with time zone, ordering_key text DEFAULT NULL::text, record_id text DEFAULT NULL::text, object_type text DEFAULT NULL::text, sub_type text DEFAULT NULL::text, source text DEFAULT NULL::text, traceparent text DEFAULT NULL::text) RETURNS uuid
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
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
    -- A repeat that this snapshot can see gets the first answer. One that it cannot is settled when a worker routes it.
    IF idempotency_key <> '' THEN
        SELECT * INTO earlier FROM (
            SELECT e.id, e.event_type, e.payload FROM hookhold.events e
            WHERE e.organization_id = organization_id AND e.idempotency_key = idempotency_key AND e.idempotency_key <> '' AND e.rejection = ''
            UNION ALL
            SELECT o.id, o.event_type, o.payload FROM hookhold.outbox_events o
            WHERE o.organization_id = organization_id AND o.idempotency_key = idempotency_key AND o.idempotency_key <> ''
        ) used LIMIT 1;
        IF earlier.event_type <> event_type OR earlier.payload <> bytes THEN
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
        event_id, organization_id, coalesce(product_id, products[1]), event_type, bytes, event_date, idempotency_key,
        coalesce(btrim(ordering_key), ''), coalesce(btrim(record_id), ''), coalesce(btrim(object_type), ''),
        coalesce(btrim(sub_type), ''), coalesce(btrim(source), ''), coalesce(btrim(traceparent), '')
    );
    RETURN event_id;
END $$;
CREATE FUNCTION hookhold.river_job_state_in_bitmask(bitmask bit, state hookhold.river_job_state) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state
        WHEN 'available' THEN get_bit(bitmask, 7)
        WHEN 'cancelled' THEN get_bit(bitmask, 6)
        WHEN 'completed' THEN get_bit(bitmask, 5)
        WHEN 'discarded' THEN get_bit(bitmask, 4)
        WHEN 'pending'   THEN get_bit(bitmask, 3)
        WHEN 'retryable' THEN get_bit(bitmask, 2)
        WHEN 'running'   THEN get_bit(bitmask, 1)
        WHEN 'scheduled' THEN get_bit(bitmask, 0)
        ELSE 0
    END = 1;
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE hookhold.activity (
    organization_id text NOT NULL,
    grain text NOT NULL,
    start timestamp with time zone NOT NULL,
    delivered bigint NOT NULL,
    failed bigint NOT NULL,
    CONSTRAINT activity_grain_check CHECK ((grain = ANY (ARRAY['minute'::text, 'hour'::text])))
)
WITH (fillfactor='70');
CREATE TABLE hookhold.api_keys (
    id uuid NOT NULL,
    name text NOT NULL,
    role text NOT NULL,
    organization_id text,
    token_hash bytea NOT NULL,
    sealed_secret bytea NOT NULL,
    certificate bytea,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    CONSTRAINT api_keys_role_check CHECK ((role = ANY (ARRAY['operator'::text, 'publisher'::text, 'admin'::text, 'viewer'::text])))
);
CREATE TABLE hookhold.attempts (
    id uuid NOT NULL,
    notification_id uuid NOT NULL,
    subscription_id uuid NOT NULL,
    retry_number integer NOT NULL,
    cause text NOT NULL,
    detail text NOT NULL,
    request text NOT NULL,
    status_code integer NOT NULL,
    response_body bytea NOT NULL,
    duration_ms integer NOT NULL,
    attempted_at timestamp with time zone NOT NULL
);
CREATE TABLE hookhold.event_types (
    product_id text NOT NULL,
    name text NOT NULL,
    "position" integer NOT NULL,
    description text NOT NULL,
    payload_encryption boolean NOT NULL,
    schema bytea
);
CREATE TABLE hookhold.events (
    id uuid NOT NULL,
    organization_id text NOT NULL,
    product_id text NOT NULL,
    event_type text NOT NULL,
    payload bytea,
    encrypt boolean NOT NULL,
    event_date timestamp with time zone NOT NULL,
    created_at timestamp with time zone NOT NULL,
    lineage text[] NOT NULL,
    idempotency_key text NOT NULL,
    content_hash bytea,
    ordering_key text NOT NULL,
    record_id text NOT NULL,
    object_type text NOT NULL,
    sub_type text NOT NULL,
    source text NOT NULL,
    traceparent text NOT NULL,
    notification_count integer NOT NULL,
    rejection text NOT NULL
);
CREATE TABLE hookhold.history_entries (
    id bigint NOT NULL,
    subscription_id uuid NOT NULL,
    changed_at timestamp with time zone DEFAULT now() NOT NULL,
    actor text NOT NULL,
    action text NOT NULL,
    previous_status text NOT NULL,
    status text NOT NULL,
    reason text NOT NULL,
    detail text NOT NULL
);
ALTER TABLE hookhold.history_entries ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME hookhold.history_entries_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE hookhold.key_alerts (
    key_id uuid NOT NULL,
    alerted_at timestamp with time zone NOT NULL
);
CREATE TABLE hookhold.lanes (
    subscription_id uuid NOT NULL,
    state text DEFAULT 'ASLEEP'::text NOT NULL,
    token bigint DEFAULT 0 NOT NULL,
    lease_until timestamp with time zone,
    wake_at timestamp with time zone,
    paused_until timestamp with time zone,
    send_window integer DEFAULT 8 NOT NULL,
    failing boolean DEFAULT false NOT NULL,
    accepted_at timestamp with time zone,
    releases integer DEFAULT 0 NOT NULL,
    renewals integer DEFAULT 0 NOT NULL,
    trial_due boolean DEFAULT false NOT NULL,
    CONSTRAINT lanes_check CHECK (((state = 'ASLEEP'::text) = (lease_until IS NULL))),
    CONSTRAINT lanes_check1 CHECK (((state = 'ASLEEP'::text) OR (wake_at IS NULL))),
    CONSTRAINT lanes_state_check CHECK ((state = ANY (ARRAY['ASLEEP'::text, 'QUEUED'::text, 'RUNNING'::text])))
)
WITH (fillfactor='50');
CREATE TABLE hookhold.markers (
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE hookhold.misses (
    subscription_id uuid NOT NULL,
    event_id uuid NOT NULL
);
CREATE TABLE hookhold.notifications (
    id uuid NOT NULL,
    seq bigint NOT NULL,
    event_id uuid NOT NULL,
    subscription_id uuid NOT NULL,
    state text DEFAULT 'PENDING'::text NOT NULL,
    due_at timestamp with time zone DEFAULT now(),
    ordering_key text,
    attempt_count integer DEFAULT 0 NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    generation integer DEFAULT 0 NOT NULL,
    first_failed_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    replayed_at timestamp with time zone,
    finished_at timestamp with time zone,
    CONSTRAINT notifications_check CHECK (((state = ANY (ARRAY['PENDING'::text, 'RETRYING'::text])) = (due_at IS NOT NULL))),
    CONSTRAINT notifications_check1 CHECK (((due_at IS NULL) = (finished_at IS NOT NULL))),
    CONSTRAINT notifications_state_check CHECK ((state = ANY (ARRAY['PENDING'::text, 'RETRYING'::text, 'DELIVERED'::text, 'FAILED'::text, 'CANCELLED'::text])))
)
WITH (autovacuum_vacuum_scale_factor='0.05');
ALTER TABLE hookhold.notifications ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME hookhold.notifications_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE hookhold.organization_keys (
    organization_id text NOT NULL,
    kind text NOT NULL,
    id uuid NOT NULL,
    client_id text NOT NULL,
    sealed bytea NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    CONSTRAINT organization_keys_kind_check CHECK ((kind = ANY (ARRAY['SIGNATURE'::text, 'OAUTH'::text, 'ENCRYPTION'::text])))
);
CREATE TABLE hookhold.organizations (
    id text NOT NULL,
    parent_id text,
    name text NOT NULL,
    products text[],
    enabled_products text[],
    lineage text[] NOT NULL,
    seq bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT organizations_check CHECK ((lineage[cardinality(lineage)] = id))
);
ALTER TABLE hookhold.organizations ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME hookhold.organizations_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE hookhold.outbox_events (
    id uuid NOT NULL,
    seq bigint NOT NULL,
    organization_id text NOT NULL,
    product_id text NOT NULL,
    event_type text NOT NULL,
    payload bytea NOT NULL,
    event_date timestamp with time zone,
    idempotency_key text DEFAULT ''::text NOT NULL,
    ordering_key text DEFAULT ''::text NOT NULL,
    record_id text DEFAULT ''::text NOT NULL,
    object_type text DEFAULT ''::text NOT NULL,
    sub_type text DEFAULT ''::text NOT NULL,
    source text DEFAULT ''::text NOT NULL,
    traceparent text DEFAULT ''::text NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);
ALTER TABLE hookhold.outbox_events ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME hookhold.outbox_events_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE hookhold.probes (
    subscription_id uuid NOT NULL,
    due_at timestamp with time zone NOT NULL
);
CREATE TABLE hookhold.products (
    id text NOT NULL,
    name text NOT NULL,
    seq bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE hookhold.products ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME hookhold.products_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE hookhold.replays (
    id uuid NOT NULL,
    subscription_id uuid NOT NULL,
    organization_id text NOT NULL,
    since timestamp with time zone NOT NULL,
    until timestamp with time zone NOT NULL,
    statuses text[] NOT NULL,
    include_missed boolean NOT NULL,
    state text DEFAULT 'RUNNING'::text NOT NULL,
    total integer NOT NULL,
    replayed integer DEFAULT 0 NOT NULL,
    skipped integer DEFAULT 0 NOT NULL,
    on_misses boolean DEFAULT false NOT NULL,
    place uuid NOT NULL,
    stepped_at timestamp with time zone DEFAULT now() NOT NULL,
    next_step_at timestamp with time zone DEFAULT now() NOT NULL,
    actor text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT replays_check CHECK (((state = 'RUNNING'::text) = (finished_at IS NULL))),
    CONSTRAINT replays_state_check CHECK ((state = ANY (ARRAY['RUNNING'::text, 'COMPLETED'::text, 'CANCELLED'::text])))
);
CREATE TABLE hookhold.river_job (
    id bigint NOT NULL,
    state hookhold.river_job_state DEFAULT 'available'::hookhold.river_job_state NOT NULL,
    attempt smallint DEFAULT 0 NOT NULL,
    max_attempts smallint DEFAULT 25 NOT NULL,
    attempted_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    finalized_at timestamp with time zone,
    scheduled_at timestamp with time zone DEFAULT now() NOT NULL,
    priority smallint DEFAULT 1 NOT NULL,
    args jsonb NOT NULL,
    attempted_by text[],
    errors jsonb[],
    kind text NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    queue text DEFAULT 'default'::text NOT NULL,
    tags character varying(255)[] DEFAULT '{}'::character varying[] NOT NULL,
    unique_key bytea,
    unique_states bit(8),
    CONSTRAINT finalized_or_finalized_at_null CHECK ((((finalized_at IS NULL) AND (state <> ALL (ARRAY['cancelled'::hookhold.river_job_state, 'completed'::hookhold.river_job_state, 'discarded'::hookhold.river_job_state]))) OR ((finalized_at IS NOT NULL) AND (state = ANY (ARRAY['cancelled'::hookhold.river_job_state, 'completed'::hookhold.river_job_state, 'discarded'::hookhold.river_job_state]))))),
    CONSTRAINT kind_length CHECK (((char_length(kind) > 0) AND (char_length(kind) < 128))),
    CONSTRAINT max_attempts_is_positive CHECK ((max_attempts > 0)),
    CONSTRAINT priority_in_range CHECK (((priority >= 1) AND (priority <= 4))),
    CONSTRAINT queue_length CHECK (((char_length(queue) > 0) AND (char_length(queue) < 128)))
);
CREATE SEQUENCE hookhold.river_job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hookhold.river_job_id_seq OWNED BY hookhold.river_job.id;
CREATE UNLOGGED TABLE hookhold.river_leader (
    elected_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    leader_id text NOT NULL,
    name text DEFAULT 'default'::text NOT NULL,
    CONSTRAINT leader_id_length CHECK (((char_length(leader_id) > 0) AND (char_length(leader_id) < 128))),
    CONSTRAINT name_length CHECK ((name = 'default'::text))
);
CREATE TABLE hookhold.river_migration (
    line text NOT NULL,
    version bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT line_length CHECK (((char_length(line) > 0) AND (char_length(line) < 128))),
    CONSTRAINT version_gte_1 CHECK ((version >= 1))
);
CREATE TABLE hookhold.river_notification (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (((length(topic) > 0) AND (length(topic) < 128)))
);
CREATE SEQUENCE hookhold.river_notification_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hookhold.river_notification_id_seq OWNED BY hookhold.river_notification.id;
CREATE TABLE hookhold.river_queue (
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    paused_at timestamp with time zone,
    updated_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
CREATE TABLE hookhold.routing (
    version uuid NOT NULL
);
CREATE TABLE hookhold.schema_version (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);
ALTER TABLE hookhold.schema_version ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME hookhold.schema_version_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE hookhold.scopes (
    organization_id text NOT NULL,
    subscription_id uuid NOT NULL,
    descends boolean NOT NULL,
    granted boolean NOT NULL
);
CREATE TABLE hookhold.sessions (
    token_hash bytea NOT NULL,
    is_link boolean NOT NULL,
    actor text NOT NULL,
    role text NOT NULL,
    organization_id text NOT NULL,
    key_id uuid,
    admin_proof bytea,
    expires_at timestamp with time zone NOT NULL,
    CONSTRAINT sessions_check CHECK (((key_id IS NULL) <> (admin_proof IS NULL)))
);
CREATE TABLE hookhold.signing_keys (
    id uuid NOT NULL,
    public_key bytea NOT NULL,
    sealed bytea NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    signs_from timestamp with time zone NOT NULL
);
CREATE TABLE hookhold.subscriptions (
    id uuid NOT NULL,
    organization_id text NOT NULL,
    name text NOT NULL,
    description text NOT NULL,
    products jsonb NOT NULL,
    webhook_url text NOT NULL,
    health_check_url text NOT NULL,
    email text NOT NULL,
    scope text NOT NULL,
    scope_data text[] NOT NULL,
    retry_policy jsonb NOT NULL,
    security_policy jsonb NOT NULL,
    profile text NOT NULL,
    payload_mode text NOT NULL,
    header_names text[] NOT NULL,
    filter text NOT NULL,
    max_concurrency integer NOT NULL,
    rate_limit double precision NOT NULL,
    ordered boolean NOT NULL,
    sealed bytea NOT NULL,
    status text NOT NULL,
    status_reason text NOT NULL,
    status_changed_at timestamp with time zone DEFAULT now() NOT NULL,
    probe_failures integer DEFAULT 0 NOT NULL,
    suspensions integer DEFAULT 0 NOT NULL,
    version bigint DEFAULT 1 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    filter_errors bigint DEFAULT 0 NOT NULL,
    filter_error text DEFAULT ''::text NOT NULL,
    filter_error_on uuid,
    CONSTRAINT subscriptions_check CHECK (((webhook_url = ''::text) <> (email = ''::text))),
    CONSTRAINT subscriptions_max_concurrency_check CHECK ((max_concurrency > 0)),
    CONSTRAINT subscriptions_payload_mode_check CHECK ((payload_mode = ANY (ARRAY['FULL'::text, 'METADATA'::text]))),
    CONSTRAINT subscriptions_rate_limit_check CHECK ((rate_limit >= (0)::double precision)),
    CONSTRAINT subscriptions_scope_check CHECK ((scope = ANY (ARRAY['SELF'::text, 'DESCENDANTS'::text, 'CUSTOM'::text]))),
    CONSTRAINT subscriptions_status_check CHECK ((status = ANY (ARRAY['ACTIVE'::text, 'INACTIVE'::text, 'SUSPENDED'::text, 'DELETED'::text])))
);
ALTER TABLE ONLY hookhold.river_job ALTER COLUMN id SET DEFAULT nextval('hookhold.river_job_id_seq'::regclass);
ALTER TABLE ONLY hookhold.river_notification ALTER COLUMN id SET DEFAULT nextval('hookhold.river_notification_id_seq'::regclass);
COPY hookhold.activity (organization_id, grain, start, delivered, failed) FROM stdin;
	hour	2026-12-20 03:00:00+00	0	2
	minute	2026-12-20 03:32:00+00	0	2
reseller	hour	2026-12-20 03:00:00+00	0	2
reseller	minute	2026-12-20 03:32:00+00	0	2
shop	hour	2026-12-20 03:00:00+00	0	2
shop	minute	2026-12-20 03:32:00+00	0	2
\.
COPY hookhold.api_keys (id, name, role, organization_id, token_hash, sealed_secret, certificate, created_at, expires_at, revoked_at) FROM stdin;
01a29181-e74b-72fd-8e73-9ba9a7917069		operator	\N	\\xd436123d83acca1450fe58d00c21dc664e320cf811de6e6108986dfb388f3fa0	\\x01279e15c2dc4661fbff341b94092542c61e5b758ee41c52bf5d842597004d8a0ad11fa3009129e767486e2c39c56ab85bd8b22ee5eeb8e301d99b7f537bff50f21bc3a888	\N	2026-12-20 03:32:19.403733+00	2999-01-01 00:00:00+00	\N
\.
COPY hookhold.attempts (id, notification_id, subscription_id, retry_number, cause, detail, request, status_code, response_body, duration_ms, attempted_at) FROM stdin;
01a29181-ef9e-78c4-be05-af2e05d543fe	01a29181-ed2c-7f32-9e0e-54256198729e	01a29181-e8ab-7263-8f09-173b80ff609c	0	HTTP_STATUS		POST http://127.0.0.1:1/retrying\nContent-Type: application/json\nV-C-Event-Type: invoicing.customer.invoice.paid\nV-C-Organization-Id: shop\nV-C-Product-Name: customerInvoicing\nV-C-Request-Type: NEW\nV-C-Retry-Count: 0\nV-C-Signature: t=1797737541534;keyId=01a29181-e89e-74e6-86f2-4e1d0bca4f4e;sig=Mzvaelqrx6rH4+ffuZo27kwTcTO8n9x7qhVGtGoxujg=\nV-C-Transaction-Trace-Id: 01a29181-ef9e-78c4-be05-af2e05d543fe\nV-C-Webhook-Id: 01a29181-e8ab-7263-8f09-173b80ff609c	500	\\x	5	2026-12-20 03:32:21.534574+00
01a29181-efc3-72a4-9ac0-ad119dff1880	01a29181-ed2c-7f30-91d3-c1dad20a1b12	01a29181-e89c-7e3a-b549-cb28d9070052	0	HTTP_STATUS		POST http://127.0.0.1:1/failed\nContent-Type: application/json\nV-C-Event-Type: invoicing.customer.invoice.paid\nV-C-Organization-Id: shop\nV-C-Product-Name: customerInvoicing\nV-C-Request-Type: NEW\nV-C-Retry-Count: 0\nV-C-Signature: t=1797737541571;keyId=01a29181-e89e-74e6-86f2-4e1d0bca4f4e;sig=R7EnymWfHYNDVGsityjoeQN7KheIvvw++bQ+EDMrJzw=\nV-C-Transaction-Trace-Id: 01a29181-efc3-72a4-9ac0-ad119dff1880\nV-C-Webhook-Id: 01a29181-e89c-7e3a-b549-cb28d9070052	500	\\x	0	2026-12-20 03:32:21.571173+00
\.
COPY hookhold.event_types (product_id, name, "position", description, payload_encryption, schema) FROM stdin;
hookhold	subscription.suspended	0	An endpoint is down, and its notifications are being held.	f	\N
hookhold	subscription.resumed	1	An endpoint that was down is getting notifications again.	f	\N
hookhold	subscription.deactivated	2	A subscription was switched off, by a person or by an answer of 410.	f	\N
hookhold	notification.failed	3	A notification will not be sent again unless it is replayed.	f	\N
hookhold	key.expiring	4	A key expires within 30 days, or is still in use after it has expired.	f	\N
gateway	TRANSACTION	0	A transaction was made or changed.	f	\N
gateway	SETTLEMENT	1	A settlement was made or changed.	f	\N
gateway	INVOICE	2	An invoice was made or changed.	f	\N
payworks	transaction.succeeded	0	A charge or refund was approved.	f	\N
payworks	transaction.failed	1	A transaction was declined, aborted or ended in error.	f	\N
verifoneCheckout	Checkout - Transaction succeeded	0	Paying at checkout worked.	f	\N
verifoneCheckout	Checkout - Transaction failed	1	Paying at checkout did not work.	f	\N
verifoneCheckout	Checkout - Card token succeeded	2	Tokenising the card worked.	f	\N
verifoneCheckout	Checkout - Card token failed	3	Tokenising the card did not work.	f	\N
verifoneCheckout	Checkout - 3DS authentication succeeded	4	3-D Secure authentication worked.	f	\N
verifoneCheckout	Checkout - 3DS authentication failed	5	3-D Secure authentication did not work.	f	\N
verifoneCheckout	Checkout - 3DS lookup succeeded	6	The 3-D Secure lookup worked.	f	\N
verifoneCheckout	Checkout - 3DS lookup failed	7	The 3-D Secure lookup did not work.	f	\N
verifoneCheckout	Checkout - SMS delivery succeeded	8	Texting a payment link worked.	f	\N
verifoneCheckout	Checkout - SMS delivery failed	9	Texting a payment link did not work.	f	\N
verifoneCheckout	Checkout - Email delivery succeeded	10	Mailing a payment link worked.	f	\N
verifoneCheckout	Checkout - Email delivery failed	11	Mailing a payment link did not work.	f	\N
verifoneTransactions	TxnAccountVerificationApproved	0	A card check went through.	f	\N
verifoneTransactions	TxnAccountVerificationDeclined	1	A card check was turned down.	f	\N
verifoneTransactions	TxnAuthorisationApproved	2	An authorisation went through.	f	\N
verifoneTransactions	TxnAuthorisationDeclined	3	An authorisation was turned down.	f	\N
verifoneTransactions	TxnCaptureApproved	4	A capture went through.	f	\N
verifoneTransactions	TxnCaptureDeclined	5	A capture was turned down.	f	\N
verifoneTransactions	TxnDelayedChargeApproved	6	A late charge on a preauthorisation went through.	f	\N
verifoneTransactions	TxnDelayedChargeDeclined	7	A late charge on a preauthorisation was turned down.	f	\N
verifoneTransactions	TxnExtendApproved	8	More time for a preauthorisation went through.	f	\N
verifoneTransactions	TxnExtendDeclined	9	More time for a preauthorisation was turned down.	f	\N
verifoneTransactions	TxnPreauthIncrementApproved	10	A higher preauthorisation went through.	f	\N
verifoneTransactions	TxnPreauthIncrementDeclined	11	A higher preauthorisation was turned down.	f	\N
verifoneTransactions	TxnReauthorisationApproved	12	A renewed preauthorisation went through.	f	\N
verifoneTransactions	TxnReauthorisationDeclined	13	A renewed preauthorisation was turned down.	f	\N
verifoneTransactions	TxnRefundApproved	14	A refund went through.	f	\N
verifoneTransactions	TxnRefundDeclined	15	A refund was turned down.	f	\N
verifoneTransactions	TxnRefundPreviewCancelled	16	A proposed refund was dropped.	f	\N
verifoneTransactions	TxnRefundPreviewCustomerApproved	17	The customer agreed to a proposed refund.	f	\N
verifoneTransactions	TxnSaleApproved	18	A sale went through.	f	\N
verifoneTransactions	TxnSaleDeclined	19	A sale was turned down.	f	\N
verifoneTransactions	TxnSaleConfirmed	20	A crypto sale is confirmed.	f	\N
verifoneTransactions	TxnVoidApproved	21	A void went through.	f	\N
verifoneTransactions	TxnVoidDeclined	22	A void was turned down.	f	\N
cns	cns.report.keyExpiration.detail	0	A key is near its end.	f	\N
terminalManagement	terminalManagement.status.update	0	A terminal changed status.	f	\N
terminalManagement	terminalManagement.assignment.update	1	A terminal was assigned.	f	\N
terminalManagement	terminalManagement.reAssignment.update	2	A terminal was moved.	f	\N
tokenManagement	tms.networktoken.provisioned	0	A network token was issued.	f	\N
tokenManagement	tms.networktoken.updated	1	A network token has a new status or expiry.	f	\N
tokenManagement	tms.networktoken.binding	2	A network token's tie to a device changed.	f	\N
tokenManagement	tms.token.created	3	A token was made.	f	\N
tokenManagement	tms.token.updated	4	A token changed.	f	\N
tokenManagement	tms.token.pan_updated	5	The card number behind a token changed.	f	\N
recurringBilling	rbs.subscriptions.charge.created	0	A recurring charge was collected.	f	\N
recurringBilling	rbs.subscriptions.charge.failed	1	A recurring charge could not be collected.	f	\N
recurringBilling	rbs.subscriptions.charge.pre-notified	2	A recurring charge is coming.	f	\N
payByLink	payByLink.merchant.payment	0	A link was paid: for the merchant's systems.	f	\N
payByLink	payByLink.customer.payment	1	A link was paid: for a reseller that sends the receipt.	f	\N
decisionManager	risk.profile.decision.reject	0	The risk rules stopped a transaction.	f	\N
fraudManagementEssentials	risk.casemanagement.decision.accept	0	A reviewer passed a case.	f	\N
fraudManagementEssentials	risk.casemanagement.decision.reject	1	A reviewer turned a case down.	f	\N
fraudManagementEssentials	risk.casemanagement.addnote	2	A case has a new note.	f	\N
fraudManagementEssentials	risk.profile.decision.reject	3	The risk rules stopped a transaction.	f	\N
fraudManagementEssentials	risk.profile.decision.monitor	4	The risk rules marked a transaction for watching.	f	\N
fraudManagementEssentials	risk.profile.decision.review	5	The risk rules sent a transaction to review.	f	\N
eCheck	payments.credits.accepted	0	A check credit went through.	f	\N
eCheck	payments.credits.failed	1	A check credit did not go through.	f	\N
eCheck	payments.payments.accepted	2	A check debit went through.	f	\N
eCheck	payments.payments.failed	3	A check debit did not go through.	f	\N
eCheck	payments.voids.accepted	4	A check void went through.	f	\N
eCheck	payments.voids.failed	5	A check void did not go through.	f	\N
alternativePaymentMethods	payments.payments.updated	0	A non-card payment changed status.	f	\N
payments	payments.capture.status.accepted	0	A capture was taken in.	f	\N
payments	payments.capture.status.updated	1	A capture changed.	f	\N
customerInvoicing	invoicing.customer.invoice.send	0	An invoice went to its payer.	f	\N
customerInvoicing	invoicing.customer.invoice.cancel	1	An invoice was withdrawn.	f	\N
customerInvoicing	invoicing.customer.invoice.paid	2	An invoice is settled in full.	f	\N
customerInvoicing	invoicing.customer.invoice.partial-payment	3	Part of an invoice is settled.	f	\N
customerInvoicing	invoicing.customer.invoice.reminder	4	An invoice falls due in five days.	f	\N
customerInvoicing	invoicing.customer.invoice.overdue-reminder	5	An invoice is a day late.	f	\N
\.
COPY hookhold.events (id, organization_id, product_id, event_type, payload, encrypt, event_date, created_at, lineage, idempotency_key, content_hash, ordering_key, record_id, object_type, sub_type, source, traceparent, notification_count, rejection) FROM stdin;
01a29181-ed14-73f6-878c-628358ae22d4	shop	customerInvoicing	invoicing.customer.invoice.paid	\\x7b226e223a307d	f	2026-12-20 03:32:20.884259+00	2026-12-20 03:32:20.884259+00	{reseller,shop}	before	\\xa9c33366a7163af742cd75327a74f128e7aaf2c78d252bdcb475d23c46874a32							7	
\.
COPY hookhold.history_entries (id, subscription_id, changed_at, actor, action, previous_status, status, reason, detail) FROM stdin;
1	01a29181-e74e-705e-83ec-a1e29481391e	2026-12-20 03:32:19.405479+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
2	01a29181-e7df-7171-90b5-6dd48044ff79	2026-12-20 03:32:19.550527+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
3	01a29181-e7e9-7db8-9088-a7b47d18f791	2026-12-20 03:32:19.560791+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
4	01a29181-e826-728c-88c2-69b2c2491f59	2026-12-20 03:32:19.619023+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
5	01a29181-e859-7452-939b-8fabcbd3b412	2026-12-20 03:32:19.670288+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
6	01a29181-e89c-7e3a-b549-cb28d9070052	2026-12-20 03:32:19.739235+00	admin token	CREATED		ACTIVE	REQUESTED	
7	01a29181-e8ab-7263-8f09-173b80ff609c	2026-12-20 03:32:19.754708+00	admin token	CREATED		ACTIVE	REQUESTED	
8	01a29181-e8bd-71a6-ac38-b818c3d88220	2026-12-20 03:32:19.772685+00	admin token	CREATED		INACTIVE	REQUESTED	
\.
COPY hookhold.key_alerts (key_id, alerted_at) FROM stdin;
\.
COPY hookhold.lanes (subscription_id, state, token, lease_until, wake_at, paused_until, send_window, failing, accepted_at, releases, renewals, trial_due) FROM stdin;
01a29181-e74e-705e-83ec-a1e29481391e	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a29181-e7df-7171-90b5-6dd48044ff79	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a29181-e7e9-7db8-9088-a7b47d18f791	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a29181-e826-728c-88c2-69b2c2491f59	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a29181-e859-7452-939b-8fabcbd3b412	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a29181-e8bd-71a6-ac38-b818c3d88220	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a29181-e89c-7e3a-b549-cb28d9070052	ASLEEP	1	\N	\N	\N	4	t	\N	0	0	f
01a29181-e8ab-7263-8f09-173b80ff609c	ASLEEP	1	\N	2026-12-20 03:33:21.619332+00	\N	4	t	\N	0	0	f
\.
COPY hookhold.markers (name, created_at) FROM stdin;
first signing key	2026-12-20 03:32:10.041569+00
example catalog	2026-12-20 03:32:18.811673+00
\.
COPY hookhold.misses (subscription_id, event_id) FROM stdin;
01a29181-e8bd-71a6-ac38-b818c3d88220	01a29181-ed14-73f6-878c-628358ae22d4
\.
COPY hookhold.notifications (id, seq, event_id, subscription_id, state, due_at, ordering_key, attempt_count, failures, generation, first_failed_at, created_at, replayed_at, finished_at) FROM stdin;
01a29181-ed2c-7ea5-8a42-8eab5eed8b02	1	01a29181-ed14-73f6-878c-628358ae22d4	01a29181-e74e-705e-83ec-a1e29481391e	PENDING	2026-12-20 03:32:20.92549+00		0	0	0	\N	2026-12-20 03:32:20.90895+00	\N	\N
01a29181-ed2c-7eaa-9939-7a216859fd8f	2	01a29181-ed14-73f6-878c-628358ae22d4	01a29181-e7df-7171-90b5-6dd48044ff79	PENDING	2026-12-20 03:32:20.92549+00		0	0	0	\N	2026-12-20 03:32:20.90895+00	\N	\N
01a29181-ed2c-7eb3-9895-64597ce093c2	3	01a29181-ed14-73f6-878c-628358ae22d4	01a29181-e7e9-7db8-9088-a7b47d18f791	PENDING	2026-12-20 03:32:20.92549+00		0	0	0	\N	2026-12-20 03:32:20.90895+00	\N	\N
01a29181-ed2c-7f2a-a84d-8f423c504e62	4	01a29181-ed14-73f6-878c-628358ae22d4	01a29181-e826-728c-88c2-69b2c2491f59	PENDING	2026-12-20 03:32:20.92549+00		0	0	0	\N	2026-12-20 03:32:20.90895+00	\N	\N
01a29181-ed2c-7f2b-82d7-829111c61150	5	01a29181-ed14-73f6-878c-628358ae22d4	01a29181-e859-7452-939b-8fabcbd3b412	PENDING	2026-12-20 03:32:20.92549+00		0	0	0	\N	2026-12-20 03:32:20.90895+00	\N	\N
01a29181-ed2c-7f32-9e0e-54256198729e	7	01a29181-ed14-73f6-878c-628358ae22d4	01a29181-e8ab-7263-8f09-173b80ff609c	RETRYING	2026-12-20 03:33:21.619332+00	\N	1	1	0	2026-12-20 03:32:21.581222+00	2026-12-20 03:32:20.90895+00	\N	\N
01a29181-ed2c-7f30-91d3-c1dad20a1b12	6	01a29181-ed14-73f6-878c-628358ae22d4	01a29181-e89c-7e3a-b549-cb28d9070052	FAILED	\N	\N	1	1	0	2026-12-20 03:32:21.571723+00	2026-12-20 03:32:20.90895+00	\N	2026-12-20 03:32:21.626504+00
\.
COPY hookhold.organization_keys (organization_id, kind, id, client_id, sealed, created_at, expires_at) FROM stdin;
shop	ENCRYPTION	01a29181-e713-7d87-9da1-9ee811364051		\\x01279e15c2dc4661fbd9315d4e19087fe786e3542609221abd3dbaab927bc631859de5f693e448d90cfee19c65d4448e08ce2e2c09e8fb1ff2c0dac5981fbd8eefdf84d2bde70a9d5feebc3989245a87a4051d252474bb06c8d29d572d79ad46f0aa9d8f0cbaa95a40d2f625ae0c8e370d0c84eab64f0201c82a933ba5b6c7de840e39a51266e245afd0e8aae24cc299a2b1dbaf45982cbcaf81fc4294d45e83bf6bbb7edaf5047618fde6758141b8df8f6dfed811d529070f626a55f8fd024e5f68f7d82ff12737f8deb809a5190a440036cc1bae5aaa4b427ef92f2eafcc546c5117ec61d9e19e2453f55a7f8e0534775f1bab63959628f3abf2117c1fe98ebd975af0483e550dfdddd0fe3509ffe07d4a650d499d01e96a6918cd7791cec0ca526553fd41cb24b830678a0364f1dd4d11ef81f9949076a5e9087ac011066a86e11eda678c8099ab0c13b0d4b23a564e32aebfdcd92212a60decdc78a98a44b0325f195bf578a2ce0a7c4ba7807bcd09302bb43e9dfe300cb3f15442f48b825d69a7efc2b471a185dfd696a89bdd0b877fd66a9cbf72872ab469f1a05eb11c61b5418b639fbf66591f00bd53767d91b36e12cf64dd08ab14b1094c45a79d7e981d4f41eb0cb5b40567e1421b98d6da7887994531131f6a89a06aa163451d04d228264967806609b943139d0d9983ebb3cf80d57ae852ade2344c27e2e9e602ffee88593dc00065c83d75313571d28094c7daa854c7e61ad017cb59025b3f4d2278da925effd09f154d715d2584d5c24f832a5dcca999b6a2ba75dfa9da26f20e82169b36b54216bf2f8c559806a2fd015aa0028c380c87d9738cda95e021797f164762ae7653924de864b7cf5429325484d75d9e052befc12fed4bff40457893e5656f64d819b595408c07fe713d847bfe61ec1935582f60ff5b8751dfd13179f5	2026-12-20 03:32:19.345882+00	2027-12-20 03:32:19+00
reseller	SIGNATURE	01a29181-e765-7874-b833-5a38d04d72d4		\\x01279e15c2dc4661fbb4db4243c0f10d67969c564ec500411850dd32e4aa02ea9ba90facc0fc187cf3109c060e0edc8eaa9c032d11a32640467a1723464152b6e6fcac318e	2026-12-20 03:32:19.405479+00	2027-12-20 03:32:19.429556+00
shop	SIGNATURE	01a29181-e89e-74e6-86f2-4e1d0bca4f4e		\\x01279e15c2dc4661fb170583eba678952bd5fa0e8a381ff5c427bef3660f1f4bd50c9031fc8192d7da476646006aa3c97447a44ec64badc982fa1df1f8ed66445117791461	2026-12-20 03:32:19.739235+00	2027-12-20 03:32:19.742322+00
\.
COPY hookhold.organizations (id, parent_id, name, products, enabled_products, lineage, seq, created_at) FROM stdin;
reseller	\N		\N	\N	{reseller}	1	2026-12-20 03:32:18.996807+00
shop	reseller		\N	\N	{reseller,shop}	2	2026-12-20 03:32:19.032046+00
\.
COPY hookhold.outbox_events (id, seq, organization_id, product_id, event_type, payload, event_date, idempotency_key, ordering_key, record_id, object_type, sub_type, source, traceparent, created_at) FROM stdin;
01a29181-f007-7d04-a7e4-1bb93dd71d2f	1	shop	hookhold	notification.failed	\\x7b226e6f74696669636174696f6e496422203a202230316132393138312d656432632d376633302d393164332d633164616432306131623132222c2022776562686f6f6b496422203a202230316132393138312d653839632d376533612d623534392d636232386439303730303532222c20226e616d6522203a20226661696c6564222c20226f7267616e697a6174696f6e496422203a202273686f70222c20226576656e74496422203a202230316132393138312d656431342d373366362d383738632d363238333538616532326434222c20226576656e745479706522203a2022696e766f6963696e672e637573746f6d65722e696e766f6963652e70616964222c2022617474656d7074436f756e7422203a20312c2022636175736522203a2022485454505f535441545553222c2022737461747573436f646522203a203530307d	\N			01a29181-ed2c-7f30-91d3-c1dad20a1b12					2026-12-20 03:32:21.651505+00
01a29181-f291-7966-adb9-514564c38818	2	shop	customerInvoicing	invoicing.customer.invoice.paid	\\x7b226e223a20317d	\N								2026-12-20 03:32:22.324294+00
\.
COPY hookhold.probes (subscription_id, due_at) FROM stdin;
01a29181-e74e-705e-83ec-a1e29481391e	2026-12-20 03:32:21.735824+00
01a29181-e7e9-7db8-9088-a7b47d18f791	2026-12-20 03:32:21.735658+00
01a29181-e859-7452-939b-8fabcbd3b412	2026-12-20 03:32:21.766133+00
01a29181-e7df-7171-90b5-6dd48044ff79	2026-12-20 03:32:21.775217+00
01a29181-e826-728c-88c2-69b2c2491f59	2026-12-20 03:32:22.030761+00
\.
COPY hookhold.products (id, name, seq, created_at) FROM stdin;
hookhold	Hookhold	1	2026-12-20 03:32:09.979476+00
gateway	Gateway resources	2	2026-12-20 03:32:18.811673+00
payworks	Payworks transactions	3	2026-12-20 03:32:18.811673+00
verifoneCheckout	Verifone checkout	4	2026-12-20 03:32:18.811673+00
verifoneTransactions	Verifone transactions	5	2026-12-20 03:32:18.811673+00
cns	Outage alerts	6	2026-12-20 03:32:18.811673+00
terminalManagement	Terminal management	7	2026-12-20 03:32:18.811673+00
tokenManagement	Token management	8	2026-12-20 03:32:18.811673+00
recurringBilling	Recurring billing	9	2026-12-20 03:32:18.811673+00
payByLink	Pay by Link	10	2026-12-20 03:32:18.811673+00
decisionManager	Decision Manager	11	2026-12-20 03:32:18.811673+00
fraudManagementEssentials	Fraud Management Essentials	12	2026-12-20 03:32:18.811673+00
eCheck	eCheck	13	2026-12-20 03:32:18.811673+00
alternativePaymentMethods	Alternative payment methods	14	2026-12-20 03:32:18.811673+00
payments	Payments	15	2026-12-20 03:32:18.811673+00
customerInvoicing	Invoicing	16	2026-12-20 03:32:18.811673+00
\.
COPY hookhold.replays (id, subscription_id, organization_id, since, until, statuses, include_missed, state, total, replayed, skipped, on_misses, place, stepped_at, next_step_at, actor, created_at, finished_at) FROM stdin;
\.
COPY hookhold.river_job (id, state, attempt, max_attempts, attempted_at, created_at, finalized_at, scheduled_at, priority, args, attempted_by, errors, kind, metadata, queue, tags, unique_key, unique_states) FROM stdin;
1	completed	1	1	2026-12-20 03:32:21.391937+00	2026-12-20 03:32:20.92549+00	2026-12-20 03:32:21.816535+00	2026-12-20 03:32:20.92549+00	1	{"webhookId": "01a29181-e89c-7e3a-b549-cb28d9070052"}	{vm/4995/JL2PMUH2}	\N	lane	{}	lanes	{}	\N	\N
2	completed	1	1	2026-12-20 03:32:21.391937+00	2026-12-20 03:32:20.92549+00	2026-12-20 03:32:21.949581+00	2026-12-20 03:32:20.92549+00	1	{"webhookId": "01a29181-e8ab-7263-8f09-173b80ff609c"}	{vm/4995/JL2PMUH2}	\N	lane	{}	lanes	{}	\N	\N
\.
COPY hookhold.river_leader (elected_at, expires_at, leader_id, name) FROM stdin;
\.
COPY hookhold.river_migration (line, version, created_at) FROM stdin;
main	1	2026-12-20 03:32:10.000294+00
main	2	2026-12-20 03:32:10.004544+00
main	3	2026-12-20 03:32:10.014065+00
main	4	2026-12-20 03:32:10.015883+00
main	5	2026-12-20 03:32:10.021101+00
main	6	2026-12-20 03:32:10.030983+00
main	7	2026-12-20 03:32:10.034374+00
main	8	2026-12-20 03:32:10.040868+00
\.
COPY hookhold.river_notification (id, created_at, payload, topic) FROM stdin;
\.
COPY hookhold.river_queue (name, created_at, metadata, paused_at, updated_at) FROM stdin;
lanes	2026-12-20 03:32:21.327324+00	{}	\N	2026-12-20 03:32:21.327324+00
failing_lanes	2026-12-20 03:32:21.357956+00	{}	\N	2026-12-20 03:32:21.357956+00
chores	2026-12-20 03:32:21.428307+00	{}	\N	2026-12-20 03:32:21.428307+00
\.
COPY hookhold.routing (version) FROM stdin;
d15b4294-d9fc-45a9-b8f7-0daff4a32213
\.
COPY hookhold.schema_version (id, version_id, is_applied, tstamp) FROM stdin;
1	0	t	2026-12-20 03:32:09.921747
2	1	t	2026-12-20 03:32:09.930019
3	2	t	2026-12-20 03:32:09.977508
4	3	t	2026-12-20 03:32:09.979476
5	4	t	2026-12-20 03:32:09.988113
6	5	t	2026-12-20 03:32:09.994428
\.
COPY hookhold.scopes (organization_id, subscription_id, descends, granted) FROM stdin;
reseller	01a29181-e74e-705e-83ec-a1e29481391e	t	f
reseller	01a29181-e7df-7171-90b5-6dd48044ff79	t	f
reseller	01a29181-e7e9-7db8-9088-a7b47d18f791	t	f
reseller	01a29181-e826-728c-88c2-69b2c2491f59	t	f
reseller	01a29181-e859-7452-939b-8fabcbd3b412	t	f
shop	01a29181-e89c-7e3a-b549-cb28d9070052	t	f
shop	01a29181-e8ab-7263-8f09-173b80ff609c	t	f
shop	01a29181-e8bd-71a6-ac38-b818c3d88220	t	f
\.
COPY hookhold.sessions (token_hash, is_link, actor, role, organization_id, key_id, admin_proof, expires_at) FROM stdin;
\.
COPY hookhold.signing_keys (id, public_key, sealed, created_at, signs_from) FROM stdin;
01a29181-c2bc-799b-a540-12f9fabc8c15	\\x30820122300d06092a864886f70d01010105000382010f003082010a0282010100c93b833b0691bc72ab3323ada426387e9064925f75158cc62b5dea476937ca21eaaadbc07623d962af23634ce920c63d3a46c9e025489b2bb97cecbfc308ebc9c33b959e316ec55241d4aae4b21a0a97f75cb15017ab9f711eb2ceeccfbf86b9eae5514757096bdb4f6202cfaa6a0d6c51de165a07c8c77fcaf497ce00784f58adb8814ee7ebbdd08d9e56ffe2269c524b1f28539af4738ad74bc3bcf765d2ab9d92a4076c3e1391fb54d72392908cc1ecc988c7df01ba7533b74a17d1f75df056d9ea184d40d2bede8e77e86d35c9b732ece3b15c74da752632fa0294b93298c80652e88cb3a70aa9cff415d80968fbaf4df8e4e05766370719d35dbd68bd290203010001	\\x01279e15c2dc4661fbedfb218d3fa72fec213fd6fb122b290bcb74e3e73b6f4c4e5d6e5906ef1f8b2396fe7d5abec0aa98d073bbbd5e80da3b2a7503e46b2b57ebcff7a0e0c3466914676dc5c56118aace44b43d9358bd2a4f52e377a65525e86439ed6749323c68fda83df04e2f794e3464e0ba37ce2557e74b01c59dcbef7f9d1bf31601aacb41360d299c31500f04ccc928eae2b94323e2375a8d990780598ce742b151ba48f4bef96f203dc372794753e1c570479c462f413e2c9d1e538d9b194e78563b3f1e8418f872f52f55783475a8467bc554abecbaf07125a88335e8fe04ad7413e4be21e34749d3def360a6f5107852bff017676b3711555df4a5f0c028b5982d6717ebf0a761ad5987725e2e6cfa4534e8423aac37d2237a63536922aef7a8fcb6fc645a6bbb1a97f155bc266347abf3a9a718d86257557eddd4cfd1ce7b533d2ee0977a2100fe784935b30b3593fa005586855929c89481ac806b3ba646b9a1dc4ae7345f392b6fa4b33f954010660d4f8340a2ff2f95d0166beb904d6b246303992dabf1cfa8268bccc574a506cdb9f81a8f653074d4e753ebef3479d28548f6b24e7f0c6c062831a1d9997608c1d6313d579c5466f1650b79c6a57d95e08a4abd3aecbdffab8994655fc0e687a7d24be0fd7a5ffa6bed10d458f650e495c6d9dd559ab91aeef04a597a22d18061e786121efa3112477c6f0717ffe7dfbd07edca79f9271db95a724afed1d451a335cd107d9caffd7de6ba3763d44a73d8ebe7bb751e3c941aeca692578386170faad87f59fb08baf26a6f2b0be853c76e3d588fde0d4e3ae64537bebf2fd9c7a6bb652c432ef5b9a5d6481d1187a58ee850b9ab8e7e4cfa7be8203b8043928c7a4112a494b42f6ff88a66ac5bbcf6f7b2f4324d5e8035a3ae5115b500b73b3d0969f4415398c015c5e6f15b98167a3e0a18c02c9995f36090ca7dc1b896792e4a053aafdee89dc9f58b436e764d5943ac83ecf50fc292b8f95120b7207aea1ccdc24bad00b2982ef718b96cc346045a9abd7bf3b266e4ba86e3e20cbce3af8d3f320ffb106717e8481862566272d45e5293c355fac2216700c8197051cef5a9c6e65ace41ef01c5060c4a76ed7b45e960bdcecc72c468ea70f1c39b943cd497da80fa76cbe134e1df8a02a9c55368a5adc2f824da7adff946656fa0ac7daa223d1467af50545f5a56b3affdec668bf00c6a6451c964025dd049e415a4a71270ab4aae23cecc484a6b5fcef3786e75356a8edf572847ece1dfacbf041c826ed5ae463ef2640b160799f2fdaeccd2551333e5d95d1192a3f8413aa6a23606ee2239d3fa335dd120c0902d252e6f2d135eb9cb80df4351c425beff98f53f68570d139f59e249edd37443727523058567fae538c89d47502fc4bf67eba4d18d8a399061f7ed7f68a5b9ed4c78fc63e5499a8c440e9d7f2ca67e30bf6347f6bccdaa5c32475c22081adfc88027c91fe01cf59aed0605916e75eb7b23567b2405000dd448025fc7fdc5c829f79f898c17931bfc23f6d0aede39e411476355e3cb37f2a8c54617105102f473e7a9246a3b43135a40752e229c3ca499dd0ed8c2d931d34da1924f5ed69a7d0bfc4a2bfde8704867ef4fc9406a0a178174f0cc22d8d87c0eeed0b5247e75e20d8350c602b8ba7e922aee9b703f096d28daf12c63af741720d2395725b11f1c5d1f74e78f26b9b296a802bf84bed39507	2026-12-20 03:32:10.041569+00	2026-12-20 03:32:10.041569+00
\.
COPY hookhold.subscriptions (id, organization_id, name, description, products, webhook_url, health_check_url, email, scope, scope_data, retry_policy, security_policy, profile, payload_mode, header_names, filter, max_concurrency, rate_limit, ordered, sealed, status, status_reason, status_changed_at, probe_failures, suspensions, version, created_at, updated_at, filter_errors, filter_error, filter_error_on) FROM stdin;
01a29181-e89c-7e3a-b549-cb28d9070052	shop	failed		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/failed			DESCENDANTS	{}	{"jitter": 0.1, "interval": 0, "algorithm": "ARITHMETIC", "firstRetry": 0, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 0, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fb65e7f8da0d5c93e2950ea1420423dc7873cc24fe2f79adc393d884189c0caebfa6ed21ade6e8162852c208cf8fc127a80f1a83f21f3ea6f8bc8df7a4d045f13a0270f4ae5cfd	ACTIVE	REQUESTED	2026-12-20 03:32:19.739235+00	0	0	1	2026-12-20 03:32:19.739235+00	2026-12-20 03:32:19.739235+00	0		\N
01a29181-e8ab-7263-8f09-173b80ff609c	shop	retrying		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/retrying			DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fbaa08b7bbeb874419cc024c0b5c3ec0abc3ad9a94dc95dbb7347681ba8bfe5698fe5d30fc8f80e66b3b7490e5ddcd56c5ba29d5a7bb71dd00fde9cb91a3ad095aeee890facb7b0da9	ACTIVE	REQUESTED	2026-12-20 03:32:19.754708+00	0	0	1	2026-12-20 03:32:19.754708+00	2026-12-20 03:32:19.754708+00	0		\N
01a29181-e8bd-71a6-ac38-b818c3d88220	shop	missed		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/missed			DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fb88845e8147925c5beb9b33d1e7b4fba7ae9e9244f0481867bbd5307f3f8c236ce2c9058138c309081bd7cb6fe6328b5ec45e35178735d4b5e6793d7e4e1248722c4efa15be5a	INACTIVE	REQUESTED	2026-12-20 03:32:19.772685+00	0	0	1	2026-12-20 03:32:19.772685+00	2026-12-20 03:32:19.772685+00	0		\N
01a29181-e74e-705e-83ec-a1e29481391e	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/CYBERSOURCE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb956590ccf6ff4d15a69e9f2bcb70cd72cce81120033966755eb027e8b53e00612e5ba370f5af0b4636ed14cf83e1eb28f4d50ad11f34329e8913767f307d558e0b28aa535c0febd1a01b9f55c12176b5a24e561531c05c9165be6f924008e69450275822814f9610e6bdc9015ae3ed22a9a2a6cd91a1779cf95a2a6530661309540272dfec1fc3e65bde6b6d09a2d12abace22f4e9de	SUSPENDED	AWAITING_PROBE	2026-12-20 03:32:19.405479+00	1	0	1	2026-12-20 03:32:19.405479+00	2026-12-20 03:32:19.405479+00	0		\N
01a29181-e826-728c-88c2-69b2c2491f59	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/SIGNED_MESSAGE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "EXPONENTIAL", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 10, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	SIGNED_MESSAGE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fbd26a576728a69587540e2ae71bb253367a2afec798e92d5534ee0368e5c8e670ec4a2d0d40e0e3904590ce7c07d42f89040b646d4365b81d53b19b63245350dfb6ca50a956e72faba83facd8d2a028896d3588387d5e96445686d08d761e31e9c4809aaabdef3aad9ae0c97b1a5cd638b3f67c88a021a193e8c2d667bcd0a1f2b61d76ff63db0da6dab8f0195d8b8667a01b4274e3b0bbda062beaaa02baef73f3b5af6461e7bdf3da7bf9454ba3c95965c9dbbd9df1e52a33ae3953c4641bdca50126aa4c5fb4881b	SUSPENDED	AWAITING_PROBE	2026-12-20 03:32:19.619023+00	1	0	1	2026-12-20 03:32:19.619023+00	2026-12-20 03:32:19.619023+00	0		\N
01a29181-e7e9-7db8-9088-a7b47d18f791	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/PAYWORKS	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 60, "algorithm": "ARITHMETIC", "firstRetry": "30s", "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 73, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	PAYWORKS	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fbc06b250ab542992e2bf68376df6b38e814f8e42bac80f23da58427069075f6e4fc50aafa7e849a404cd744e747826b14dab3ec40fcabb2a6ea41bad41eb0970e92dae4da4d3b1a9231ba0f42242d89048893281aba458c28941ce217a183b7b4af1d60e279cc081448485669975310466d3d66df512ac3ed48d3d2cb80abe5664bc9d1232b9872a83775c5103f13c95900adfe	SUSPENDED	AWAITING_PROBE	2026-12-20 03:32:19.560791+00	1	0	1	2026-12-20 03:32:19.560791+00	2026-12-20 03:32:19.560791+00	0		\N
01a29181-e859-7452-939b-8fabcbd3b412	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/STANDARD	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "EXPONENTIAL", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 15, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	STANDARD	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb064a1acfb672c80436799e99ca3b756f30864ca2335b649043e93e41eaf885ef7343c13593cb838feaa86708a4fff49cd8f17d78a5bb48de239d1810d4e423892f54b6a9e21a700ae8ca41979c90d7629c54208cae1b2401af8a24ddbdb94dd239fed4298abc0671b661169a69750e5e1b207fd061e13d13138315e10fdd670ad51f11a35ce60d331906674753a738455de3163f4fdba7d86c2462b716e3986275991f382b0b4c2a77e348602058d59b4e228f1f15ef9f73d2414324e42006363dc1ca5c8e8ee0d3797a43533b55d24b07	SUSPENDED	AWAITING_PROBE	2026-12-20 03:32:19.670288+00	1	0	1	2026-12-20 03:32:19.670288+00	2026-12-20 03:32:19.670288+00	0		\N
01a29181-e7df-7171-90b5-6dd48044ff79	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/VERIFONE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	VERIFONE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fbd9382dfe97eaa9a43da74efd7ffb68194873ffc5399c7611f648ae336c4eac8bdcc916714b37ba096eb03652347aff930890b7df86d511a409a1b2a513feace743a2299ca4df0e3a3c932800b055949196afef47039d30f4f5920dcb7b94d7274f11888741061a3f979a6bd2cdbba5f1dab4a78f1facf5cfeef434bf6df7e2083aa3492ec4c526a5df7bfb006e02b0702188f3	SUSPENDED	AWAITING_PROBE	2026-12-20 03:32:19.550527+00	1	0	1	2026-12-20 03:32:19.550527+00	2026-12-20 03:32:19.550527+00	0		\N
\.
SELECT pg_catalog.setval('hookhold.history_entries_id_seq', 8, true);
SELECT pg_catalog.setval('hookhold.notifications_seq_seq', 7, true);
SELECT pg_catalog.setval('hookhold.organizations_seq_seq', 2, true);
SELECT pg_catalog.setval('hookhold.outbox_events_seq_seq', 2, true);
SELECT pg_catalog.setval('hookhold.products_seq_seq', 16, true);
SELECT pg_catalog.setval('hookhold.river_job_id_seq', 2, true);
SELECT pg_catalog.setval('hookhold.river_notification_id_seq', 1, false);
SELECT pg_catalog.setval('hookhold.schema_version_id_seq', 6, true);
ALTER TABLE ONLY hookhold.activity
    ADD CONSTRAINT activity_pkey PRIMARY KEY (organization_id, grain, start);
ALTER TABLE ONLY hookhold.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.api_keys
    ADD CONSTRAINT api_keys_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY hookhold.attempts
    ADD CONSTRAINT attempts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.event_types
    ADD CONSTRAINT event_types_pkey PRIMARY KEY (name, product_id);
ALTER TABLE ONLY hookhold.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.history_entries
    ADD CONSTRAINT history_entries_pkey PRIMARY KEY (subscription_id, id);
ALTER TABLE ONLY hookhold.key_alerts
    ADD CONSTRAINT key_alerts_pkey PRIMARY KEY (key_id);
ALTER TABLE ONLY hookhold.lanes
    ADD CONSTRAINT lanes_pkey PRIMARY KEY (subscription_id);
ALTER TABLE ONLY hookhold.markers
    ADD CONSTRAINT markers_pkey PRIMARY KEY (name);
ALTER TABLE ONLY hookhold.misses
    ADD CONSTRAINT misses_pkey PRIMARY KEY (subscription_id, event_id);
ALTER TABLE ONLY hookhold.notifications
    ADD CONSTRAINT notifications_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.organization_keys
    ADD CONSTRAINT organization_keys_pkey PRIMARY KEY (organization_id, kind);
ALTER TABLE ONLY hookhold.organizations
    ADD CONSTRAINT organizations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.organizations
    ADD CONSTRAINT organizations_seq_key UNIQUE (seq);
ALTER TABLE ONLY hookhold.outbox_events
    ADD CONSTRAINT outbox_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.outbox_events
    ADD CONSTRAINT outbox_events_seq_key UNIQUE (seq);
ALTER TABLE ONLY hookhold.probes
    ADD CONSTRAINT probes_pkey PRIMARY KEY (subscription_id);
ALTER TABLE ONLY hookhold.products
    ADD CONSTRAINT products_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.products
    ADD CONSTRAINT products_seq_key UNIQUE (seq);
ALTER TABLE ONLY hookhold.replays
    ADD CONSTRAINT replays_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.river_job
    ADD CONSTRAINT river_job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.river_leader
    ADD CONSTRAINT river_leader_pkey PRIMARY KEY (name);
ALTER TABLE ONLY hookhold.river_migration
    ADD CONSTRAINT river_migration_pkey1 PRIMARY KEY (line, version);
ALTER TABLE ONLY hookhold.river_notification
    ADD CONSTRAINT river_notification_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.river_queue
    ADD CONSTRAINT river_queue_pkey PRIMARY KEY (name);
ALTER TABLE ONLY hookhold.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.scopes
    ADD CONSTRAINT scopes_pkey PRIMARY KEY (organization_id, subscription_id);
ALTER TABLE ONLY hookhold.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY hookhold.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.subscriptions
    ADD CONSTRAINT subscriptions_pkey PRIMARY KEY (id);
CREATE INDEX activity_age ON hookhold.activity USING btree (grain, start);
CREATE INDEX attempts_failed ON hookhold.attempts USING btree (cause, id) WHERE (cause <> ''::text);
CREATE INDEX attempts_failed_subscription ON hookhold.attempts USING btree (subscription_id, cause, id) WHERE (cause <> ''::text);
CREATE INDEX attempts_notification ON hookhold.attempts USING btree (notification_id);
CREATE UNIQUE INDEX events_idempotency ON hookhold.events USING btree (organization_id, idempotency_key) WHERE ((idempotency_key <> ''::text) AND (rejection = ''::text));
CREATE INDEX events_organization ON hookhold.events USING btree (organization_id, id);
CREATE INDEX events_record ON hookhold.events USING btree (record_id) WHERE (record_id <> ''::text);
CREATE INDEX events_rejected ON hookhold.events USING btree (id) WHERE (rejection <> ''::text);
CREATE INDEX events_trace ON hookhold.events USING btree (substr(traceparent, 4, 32)) WHERE (traceparent <> ''::text);
CREATE INDEX events_type ON hookhold.events USING btree (event_type, id);
CREATE INDEX lanes_wake ON hookhold.lanes USING btree (wake_at) WHERE (wake_at IS NOT NULL);
CREATE INDEX misses_event ON hookhold.misses USING btree (event_id);
CREATE INDEX notifications_due ON hookhold.notifications USING btree (subscription_id, due_at, seq) WHERE (due_at IS NOT NULL);
CREATE INDEX notifications_event ON hookhold.notifications USING btree (event_id);
CREATE INDEX notifications_ordered ON hookhold.notifications USING btree (subscription_id, ordering_key, seq) WHERE ((due_at IS NOT NULL) AND (ordering_key IS NOT NULL));
CREATE INDEX notifications_subscription ON hookhold.notifications USING btree (subscription_id, state, id);
CREATE INDEX organizations_lineage ON hookhold.organizations USING gin (lineage);
CREATE INDEX organizations_parent ON hookhold.organizations USING btree (parent_id);
CREATE INDEX outbox_events_idempotency ON hookhold.outbox_events USING btree (organization_id, idempotency_key) WHERE (idempotency_key <> ''::text);
CREATE INDEX probes_due ON hookhold.probes USING btree (due_at);
CREATE INDEX replays_running ON hookhold.replays USING btree (next_step_at) WHERE (state = 'RUNNING'::text);
CREATE INDEX replays_subscription ON hookhold.replays USING btree (subscription_id, id);
CREATE INDEX river_job_args_index ON hookhold.river_job USING gin (args);
CREATE INDEX river_job_kind ON hookhold.river_job USING btree (kind);
CREATE INDEX river_job_metadata_index ON hookhold.river_job USING gin (metadata);
CREATE INDEX river_job_prioritized_fetching_index ON hookhold.river_job USING btree (state, queue, priority, scheduled_at, id);
CREATE INDEX river_job_state_and_finalized_at_index ON hookhold.river_job USING btree (state, finalized_at) WHERE (finalized_at IS NOT NULL);
CREATE UNIQUE INDEX river_job_unique_idx ON hookhold.river_job USING btree (unique_key) WHERE ((unique_key IS NOT NULL) AND (unique_states IS NOT NULL) AND hookhold.river_job_state_in_bitmask(unique_states, state));
CREATE INDEX river_notification_created_at_idx ON hookhold.river_notification USING btree (created_at);
CREATE INDEX river_notification_topic_id_idx ON hookhold.river_notification USING btree (topic, id);
CREATE INDEX scopes_subscription ON hookhold.scopes USING btree (subscription_id);
CREATE INDEX subscriptions_organization ON hookhold.subscriptions USING btree (organization_id, id);
CREATE TRIGGER announce AFTER INSERT ON hookhold.outbox_events FOR EACH ROW EXECUTE FUNCTION hookhold.announce_outbox();
CREATE TRIGGER enqueue AFTER UPDATE OF state ON hookhold.lanes FOR EACH ROW WHEN ((new.state = 'QUEUED'::text)) EXECUTE FUNCTION hookhold.enqueue_lane();
CREATE CONSTRAINT TRIGGER routing AFTER INSERT OR DELETE OR UPDATE ON hookhold.event_types DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER UPDATE ON hookhold.organizations DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER INSERT OR DELETE OR UPDATE ON hookhold.scopes DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER UPDATE ON hookhold.subscriptions DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN ((((old.status = 'INACTIVE'::text) <> (new.status = 'INACTIVE'::text)) OR (old.products <> new.products) OR (old.filter <> new.filter) OR (old.ordered <> new.ordered))) EXECUTE FUNCTION hookhold.change_routing();
ALTER TABLE ONLY hookhold.api_keys
    ADD CONSTRAINT api_keys_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES hookhold.organizations(id);
ALTER TABLE ONLY hookhold.event_types
    ADD CONSTRAINT event_types_product_id_fkey FOREIGN KEY (product_id) REFERENCES hookhold.products(id) ON DELETE CASCADE;
ALTER TABLE ONLY hookhold.history_entries
    ADD CONSTRAINT history_entries_subscription_id_fkey FOREIGN KEY (subscription_id) REFERENCES hookhold.subscriptions(id);
ALTER TABLE ONLY hookhold.lanes
    ADD CONSTRAINT lanes_subscription_id_fkey FOREIGN KEY (subscription_id) REFERENCES hookhold.subscriptions(id);
ALTER TABLE ONLY hookhold.organization_keys
    ADD CONSTRAINT organization_keys_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES hookhold.organizations(id);
ALTER TABLE ONLY hookhold.organizations
    ADD CONSTRAINT organizations_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES hookhold.organizations(id);
ALTER TABLE ONLY hookhold.probes
    ADD CONSTRAINT probes_subscription_id_fkey FOREIGN KEY (subscription_id) REFERENCES hookhold.subscriptions(id);
ALTER TABLE ONLY hookhold.replays
    ADD CONSTRAINT replays_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES hookhold.organizations(id);
ALTER TABLE ONLY hookhold.replays
    ADD CONSTRAINT replays_subscription_id_fkey FOREIGN KEY (subscription_id) REFERENCES hookhold.subscriptions(id);
ALTER TABLE ONLY hookhold.scopes
    ADD CONSTRAINT scopes_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES hookhold.organizations(id);
ALTER TABLE ONLY hookhold.scopes
    ADD CONSTRAINT scopes_subscription_id_fkey FOREIGN KEY (subscription_id) REFERENCES hookhold.subscriptions(id);
ALTER TABLE ONLY hookhold.sessions
    ADD CONSTRAINT sessions_key_id_fkey FOREIGN KEY (key_id) REFERENCES hookhold.api_keys(id);
ALTER TABLE ONLY hookhold.subscriptions
    ADD CONSTRAINT subscriptions_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES hookhold.organizations(id);
GRANT USAGE ON SCHEMA hookhold TO PUBLIC;
REVOKE ALL ON FUNCTION hookhold.publish(organization_id text, event_type text, payload json, idempotency_key text) FROM PUBLIC;
REVOKE ALL ON FUNCTION hookhold.publish_event(organization_id text, event_type text, payload json, idempotency_key text, product_id text, event_date timestamp with time zone, ordering_key text, record_id text, object_type text, sub_type text, source text, traceparent text) FROM PUBLIC;
