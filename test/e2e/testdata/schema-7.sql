-- token hh_4s1wK4DuYKSggzeLyuEH9qY9RuwjuszCTO0IyO8R0dw
-- CYBERSOURCE 3fQDgt4ChmeEuvqigPo51kN1gNcwseWsAElWJr6U/SM=
-- SIGNED_MESSAGE 693dd8d3-b6fb-4691-b220-489ee895ac5f
-- STANDARD whsec_pGQ2ri+g/EjyhBg0qPM4o+sfdpTLQToL5A+9OVG9OGw=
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
    share text NOT NULL,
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
    granted boolean NOT NULL,
    granted_within text DEFAULT ''::text NOT NULL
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
	hour	2026-12-20 05:00:00+00	0	2
	minute	2026-12-20 05:34:00+00	0	2
reseller	hour	2026-12-20 05:00:00+00	0	2
reseller	minute	2026-12-20 05:34:00+00	0	2
shop	hour	2026-12-20 05:00:00+00	0	2
shop	minute	2026-12-20 05:34:00+00	0	2
\.
COPY hookhold.api_keys (id, name, role, organization_id, token_hash, sealed_secret, certificate, created_at, expires_at, revoked_at, share) FROM stdin;
01a291f2-1599-76a2-88fa-3d4c2e9882fe		operator	\N	\\x93a4310d243ef53b7a48f400c2e6bbd1e59780df185d58dc69f26cafc41b2fee	\\x01279e15c2dc4661fbf03d607dcce36bac286601448d3adef5f4d2e5a00748503f8345775591eb362f0ee6cda0df2fdb8ed935cb80acc00c526d15aa75472ec2d9d324983d	\N	2026-12-20 05:34:51.289785+00	2999-01-01 00:00:00+00	\N	
\.
COPY hookhold.attempts (id, notification_id, subscription_id, retry_number, cause, detail, request, status_code, response_body, duration_ms, attempted_at) FROM stdin;
01a291f2-165e-7126-b942-f2313be6d9fa	01a291f2-1602-790f-ac41-4c55c1cd68fb	01a291f2-15be-77f0-8bd8-4ebcdba79abb	0	HTTP_STATUS		POST http://127.0.0.1:1/retrying\nContent-Type: application/json\nV-C-Event-Type: invoicing.customer.invoice.paid\nV-C-Organization-Id: shop\nV-C-Product-Name: customerInvoicing\nV-C-Request-Type: NEW\nV-C-Retry-Count: 0\nV-C-Signature: t=1797744891486;keyId=01a291f2-15bb-7c93-8f9b-455e16aae99e;sig=hkQGet/e8Ch6d3hHt401di8S/Qx1vBwe1XQROB7v8N4=\nV-C-Transaction-Trace-Id: 01a291f2-165e-7126-b942-f2313be6d9fa\nV-C-Webhook-Id: 01a291f2-15be-77f0-8bd8-4ebcdba79abb	500	\\x	0	2026-12-20 05:34:51.486075+00
01a291f2-1668-786a-8331-7987257fb370	01a291f2-1602-790e-8d27-6cfeb564e4cd	01a291f2-15bb-70e2-b78e-5bfd7753fde4	0	HTTP_STATUS		POST http://127.0.0.1:1/failed\nContent-Type: application/json\nV-C-Event-Type: invoicing.customer.invoice.paid\nV-C-Organization-Id: shop\nV-C-Product-Name: customerInvoicing\nV-C-Request-Type: NEW\nV-C-Retry-Count: 0\nV-C-Signature: t=1797744891496;keyId=01a291f2-15bb-7c93-8f9b-455e16aae99e;sig=0rGQNROGiyi7Xnywi/O8KqM6n2Ix/I247iSkNtlY9rs=\nV-C-Transaction-Trace-Id: 01a291f2-1668-786a-8331-7987257fb370\nV-C-Webhook-Id: 01a291f2-15bb-70e2-b78e-5bfd7753fde4	500	\\x	0	2026-12-20 05:34:51.496551+00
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
01a291f2-15fd-7d20-b14e-e91fad47f42e	shop	customerInvoicing	invoicing.customer.invoice.paid	\\x7b226e223a307d	f	2026-12-20 05:34:51.38986+00	2026-12-20 05:34:51.38986+00	{reseller,shop}	before	\\xa9c33366a7163af742cd75327a74f128e7aaf2c78d252bdcb475d23c46874a32							7	
\.
COPY hookhold.history_entries (id, subscription_id, changed_at, actor, action, previous_status, status, reason, detail) FROM stdin;
1	01a291f2-159b-7b73-96e5-e4b47400a7b4	2026-12-20 05:34:51.291231+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
2	01a291f2-15ac-7d13-8080-9a222fb9e3ee	2026-12-20 05:34:51.308445+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
3	01a291f2-15af-7f38-9a1d-7fdba7719363	2026-12-20 05:34:51.311659+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
4	01a291f2-15b3-75d3-b12a-e067ee932e0e	2026-12-20 05:34:51.315006+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
5	01a291f2-15b7-71ce-818e-dd73f7b63906	2026-12-20 05:34:51.318786+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
6	01a291f2-15bb-70e2-b78e-5bfd7753fde4	2026-12-20 05:34:51.322755+00	admin token	CREATED		ACTIVE	REQUESTED	
7	01a291f2-15be-77f0-8bd8-4ebcdba79abb	2026-12-20 05:34:51.326273+00	admin token	CREATED		ACTIVE	REQUESTED	
8	01a291f2-15c0-7dfa-a5c2-e58f0c2a52b7	2026-12-20 05:34:51.328658+00	admin token	CREATED		INACTIVE	REQUESTED	
\.
COPY hookhold.key_alerts (key_id, alerted_at) FROM stdin;
\.
COPY hookhold.lanes (subscription_id, state, token, lease_until, wake_at, paused_until, send_window, failing, accepted_at, releases, renewals, trial_due) FROM stdin;
01a291f2-159b-7b73-96e5-e4b47400a7b4	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a291f2-15ac-7d13-8080-9a222fb9e3ee	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a291f2-15af-7f38-9a1d-7fdba7719363	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a291f2-15b3-75d3-b12a-e067ee932e0e	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a291f2-15b7-71ce-818e-dd73f7b63906	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a291f2-15c0-7dfa-a5c2-e58f0c2a52b7	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a291f2-15bb-70e2-b78e-5bfd7753fde4	ASLEEP	1	\N	\N	\N	4	t	\N	0	0	f
01a291f2-15be-77f0-8bd8-4ebcdba79abb	ASLEEP	1	\N	2026-12-20 05:35:51.49425+00	\N	4	t	\N	0	0	f
\.
COPY hookhold.markers (name, created_at) FROM stdin;
first signing key	2026-12-20 05:34:50.900924+00
example catalog	2026-12-20 05:34:51.154572+00
\.
COPY hookhold.misses (subscription_id, event_id) FROM stdin;
01a291f2-15c0-7dfa-a5c2-e58f0c2a52b7	01a291f2-15fd-7d20-b14e-e91fad47f42e
\.
COPY hookhold.notifications (id, seq, event_id, subscription_id, state, due_at, ordering_key, attempt_count, failures, generation, first_failed_at, created_at, replayed_at, finished_at) FROM stdin;
01a291f2-1602-78fb-aae3-9274980884a0	1	01a291f2-15fd-7d20-b14e-e91fad47f42e	01a291f2-159b-7b73-96e5-e4b47400a7b4	PENDING	2026-12-20 05:34:51.396973+00		0	0	0	\N	2026-12-20 05:34:51.394582+00	\N	\N
01a291f2-1602-78ff-8a74-bbf7a0a56126	2	01a291f2-15fd-7d20-b14e-e91fad47f42e	01a291f2-15ac-7d13-8080-9a222fb9e3ee	PENDING	2026-12-20 05:34:51.396973+00		0	0	0	\N	2026-12-20 05:34:51.394582+00	\N	\N
01a291f2-1602-7902-9c8d-20935daf6d0f	3	01a291f2-15fd-7d20-b14e-e91fad47f42e	01a291f2-15af-7f38-9a1d-7fdba7719363	PENDING	2026-12-20 05:34:51.396973+00		0	0	0	\N	2026-12-20 05:34:51.394582+00	\N	\N
01a291f2-1602-7904-86c6-48b56d1229fe	4	01a291f2-15fd-7d20-b14e-e91fad47f42e	01a291f2-15b3-75d3-b12a-e067ee932e0e	PENDING	2026-12-20 05:34:51.396973+00		0	0	0	\N	2026-12-20 05:34:51.394582+00	\N	\N
01a291f2-1602-7905-9d5d-7b24e646e7c2	5	01a291f2-15fd-7d20-b14e-e91fad47f42e	01a291f2-15b7-71ce-818e-dd73f7b63906	PENDING	2026-12-20 05:34:51.396973+00		0	0	0	\N	2026-12-20 05:34:51.394582+00	\N	\N
01a291f2-1602-790f-ac41-4c55c1cd68fb	7	01a291f2-15fd-7d20-b14e-e91fad47f42e	01a291f2-15be-77f0-8bd8-4ebcdba79abb	RETRYING	2026-12-20 05:35:51.49425+00	\N	1	1	0	2026-12-20 05:34:51.489574+00	2026-12-20 05:34:51.394582+00	\N	\N
01a291f2-1602-790e-8d27-6cfeb564e4cd	6	01a291f2-15fd-7d20-b14e-e91fad47f42e	01a291f2-15bb-70e2-b78e-5bfd7753fde4	FAILED	\N	\N	1	1	0	2026-12-20 05:34:51.496983+00	2026-12-20 05:34:51.394582+00	\N	2026-12-20 05:34:51.497209+00
\.
COPY hookhold.organization_keys (organization_id, kind, id, client_id, sealed, created_at, expires_at) FROM stdin;
shop	ENCRYPTION	01a291f2-1594-7892-8a20-261fbf08983e		\\x01279e15c2dc4661fb842d23d71fdf73e9db8040166cfd6bf2f91da5a466465e220c36a965baa98d8c733a3885307918cdc5ced3a3bbe19966615e7588e032c52d3289b2010ab7a647af7ab31f9da86724ffa6c750c0a61ab96f6ff0cba2c8cfbbda0f591c40f9828fa13d4d7b7280d652df7bd6f0a0a4441e7bd822c11b0a21cda9b8607cb1b0757af9723a08b29b9b8669e20115e8335e3621818eef7128bb3ae93b9849ef01742d9d6bb9878a062cbe2dd58fd8b82b1173da90174786895033204dd677be9a5f752437906b1a820798879ab864c135f80fc4a4f36fa5f48c526da4cae2062469d10dd02403f2a7c22dbc554d58d57bc1741f7265b8e10f1ab9b225796e84b9a5953560af0f57ee23fa7d420557a6a770b467b9727deaa2a6be6567bb41956e24b9c7260245e9367d8fe87da1c14485ce1b83140d315dcce1a7185fe11d8e223792f7ebe45d3910656010900a3a2962bb83a2756276f5bc5b501911edf797f6846417fc7804054d555476bdbadbd60b0f28f70862ae3126b1b297190d970708fd2f58ff3695930751f1eb0e49ccabb01bd6bcdc45d41cd5747952848e73e15f11ca8f526ce455e6ca2bafc71e98471088fd958395f778a38bab32ae061b0d662c9bb6f5f6c2ca260a1a38205b4a5b610df7372578bf5b65c86b6c6a38172cefbeb45abf050dcb6fa5a47f7855d4494fc4cb7b7717b9ca9f3d3142634ed9fcb3b97dec41941c77caf43a9ffb03ae1016b19e01d9fe208e4234260945121c78b255f379f6e5aa666cdbbd4480207d816ce8d931225e7af3670be7993c614eedf2df8dc709b0a94b9571be0851beaeef9b78bb4ad59fc4773cc0549fc9785736dab8ebd7c95e33434fa710166a390ca8709cf6a002992a9201bbc5397f01102ede255360c4520f1ac073d16c668f73347726b089c8419b17ad6091a9	2026-12-20 05:34:51.284021+00	2027-12-20 05:34:51+00
reseller	SIGNATURE	01a291f2-159f-7dda-90cb-ac4c29ca8ef8		\\x01279e15c2dc4661fb32eb039595d2ba3e0db6b367f7cf2118fe59c045cee6643288f26334db19a874217c7cb8dc0d6674194a5dcc15ce91beb5dc9ec8c8ef4bb70527e209	2026-12-20 05:34:51.291231+00	2027-12-20 05:34:51.295909+00
shop	SIGNATURE	01a291f2-15bb-7c93-8f9b-455e16aae99e		\\x01279e15c2dc4661fbc57217e69ced3c4244a7149851d126e841abec03a964f32180dcd3c282cf3b95351cdf623f2ab8ec8830d11d3bc58b62105d1f0d76c5a8ea992252f2	2026-12-20 05:34:51.322755+00	2027-12-20 05:34:51.323825+00
\.
COPY hookhold.organizations (id, parent_id, name, products, enabled_products, lineage, seq, created_at) FROM stdin;
reseller	\N		\N	\N	{reseller}	1	2026-12-20 05:34:51.174334+00
shop	reseller		\N	\N	{reseller,shop}	2	2026-12-20 05:34:51.199089+00
\.
COPY hookhold.outbox_events (id, seq, organization_id, product_id, event_type, payload, event_date, idempotency_key, ordering_key, record_id, object_type, sub_type, source, traceparent, created_at) FROM stdin;
01a291f2-16ba-7e26-ba21-6be546b55b8e	2	shop	customerInvoicing	invoicing.customer.invoice.paid	\\x7b226e223a20317d	\N								2026-12-20 05:34:51.582867+00
\.
COPY hookhold.probes (subscription_id, due_at) FROM stdin;
01a291f2-159b-7b73-96e5-e4b47400a7b4	2026-12-20 05:34:51.655568+00
01a291f2-15b3-75d3-b12a-e067ee932e0e	2026-12-20 05:34:51.676858+00
01a291f2-15ac-7d13-8080-9a222fb9e3ee	2026-12-20 05:34:51.670324+00
01a291f2-15b7-71ce-818e-dd73f7b63906	2026-12-20 05:34:51.652763+00
01a291f2-15af-7f38-9a1d-7fdba7719363	2026-12-20 05:34:51.671135+00
\.
COPY hookhold.products (id, name, seq, created_at) FROM stdin;
hookhold	Hookhold	1	2026-12-20 05:34:50.851503+00
gateway	Gateway resources	2	2026-12-20 05:34:51.154572+00
payworks	Payworks transactions	3	2026-12-20 05:34:51.154572+00
verifoneCheckout	Verifone checkout	4	2026-12-20 05:34:51.154572+00
verifoneTransactions	Verifone transactions	5	2026-12-20 05:34:51.154572+00
cns	Outage alerts	6	2026-12-20 05:34:51.154572+00
terminalManagement	Terminal management	7	2026-12-20 05:34:51.154572+00
tokenManagement	Token management	8	2026-12-20 05:34:51.154572+00
recurringBilling	Recurring billing	9	2026-12-20 05:34:51.154572+00
payByLink	Pay by Link	10	2026-12-20 05:34:51.154572+00
decisionManager	Decision Manager	11	2026-12-20 05:34:51.154572+00
fraudManagementEssentials	Fraud Management Essentials	12	2026-12-20 05:34:51.154572+00
eCheck	eCheck	13	2026-12-20 05:34:51.154572+00
alternativePaymentMethods	Alternative payment methods	14	2026-12-20 05:34:51.154572+00
payments	Payments	15	2026-12-20 05:34:51.154572+00
customerInvoicing	Invoicing	16	2026-12-20 05:34:51.154572+00
\.
COPY hookhold.replays (id, subscription_id, organization_id, since, until, statuses, include_missed, state, total, replayed, skipped, on_misses, place, stepped_at, next_step_at, actor, created_at, finished_at) FROM stdin;
\.
COPY hookhold.river_job (id, state, attempt, max_attempts, attempted_at, created_at, finalized_at, scheduled_at, priority, args, attempted_by, errors, kind, metadata, queue, tags, unique_key, unique_states) FROM stdin;
1	completed	1	1	2026-12-20 05:34:51.460425+00	2026-12-20 05:34:51.396973+00	2026-12-20 05:34:51.523373+00	2026-12-20 05:34:51.396973+00	1	{"webhookId": "01a291f2-15bb-70e2-b78e-5bfd7753fde4"}	{vm/1072/DXJIK72P}	\N	lane	{}	lanes	{}	\N	\N
2	completed	1	1	2026-12-20 05:34:51.460425+00	2026-12-20 05:34:51.396973+00	2026-12-20 05:34:51.524447+00	2026-12-20 05:34:51.396973+00	1	{"webhookId": "01a291f2-15be-77f0-8bd8-4ebcdba79abb"}	{vm/1072/DXJIK72P}	\N	lane	{}	lanes	{}	\N	\N
\.
COPY hookhold.river_leader (elected_at, expires_at, leader_id, name) FROM stdin;
\.
COPY hookhold.river_migration (line, version, created_at) FROM stdin;
main	1	2026-12-20 05:34:50.872157+00
main	2	2026-12-20 05:34:50.874778+00
main	3	2026-12-20 05:34:50.881019+00
main	4	2026-12-20 05:34:50.882183+00
main	5	2026-12-20 05:34:50.885909+00
main	6	2026-12-20 05:34:50.894384+00
main	7	2026-12-20 05:34:50.896032+00
main	8	2026-12-20 05:34:50.899967+00
\.
COPY hookhold.river_notification (id, created_at, payload, topic) FROM stdin;
\.
COPY hookhold.river_queue (name, created_at, metadata, paused_at, updated_at) FROM stdin;
lanes	2026-12-20 05:34:51.454521+00	{}	\N	2026-12-20 05:34:51.454521+00
failing_lanes	2026-12-20 05:34:51.457075+00	{}	\N	2026-12-20 05:34:51.457075+00
chores	2026-12-20 05:34:51.460162+00	{}	\N	2026-12-20 05:34:51.460162+00
\.
COPY hookhold.routing (version) FROM stdin;
0b113bd0-9edc-4683-a4f1-069ad6632050
\.
COPY hookhold.schema_version (id, version_id, is_applied, tstamp) FROM stdin;
1	0	t	2026-12-20 05:34:50.800231
2	1	t	2026-12-20 05:34:50.807582
3	2	t	2026-12-20 05:34:50.849483
4	3	t	2026-12-20 05:34:50.851503
5	4	t	2026-12-20 05:34:50.859909
6	5	t	2026-12-20 05:34:50.865786
7	6	t	2026-12-20 05:34:50.869736
8	7	t	2026-12-20 05:34:50.870308
\.
COPY hookhold.scopes (organization_id, subscription_id, descends, granted, granted_within) FROM stdin;
reseller	01a291f2-159b-7b73-96e5-e4b47400a7b4	t	f	
reseller	01a291f2-15ac-7d13-8080-9a222fb9e3ee	t	f	
reseller	01a291f2-15af-7f38-9a1d-7fdba7719363	t	f	
reseller	01a291f2-15b3-75d3-b12a-e067ee932e0e	t	f	
reseller	01a291f2-15b7-71ce-818e-dd73f7b63906	t	f	
shop	01a291f2-15bb-70e2-b78e-5bfd7753fde4	t	f	
shop	01a291f2-15be-77f0-8bd8-4ebcdba79abb	t	f	
shop	01a291f2-15c0-7dfa-a5c2-e58f0c2a52b7	t	f	
\.
COPY hookhold.sessions (token_hash, is_link, actor, role, organization_id, key_id, admin_proof, expires_at) FROM stdin;
\.
COPY hookhold.signing_keys (id, public_key, sealed, created_at, signs_from) FROM stdin;
01a291f2-1417-7330-8fef-7339c45c2005	\\x30820122300d06092a864886f70d01010105000382010f003082010a0282010100ccb568e37f6af3d7579271b47f6deb2768f64bc28d35592727a14e60439e555f48da7d89581e2b991c3e9fa9b403a4f1eb386eba93875b7d1116dce7b4101730d7bbc33819b0e48a90f46d6feace4c4d8b65d6240f9d352a3d27a519ed64e074e0392fbeb9be5dacc8ae67f5ce297c28c0e89093243985ab7d3361780a45d4115ce47ee60dde39bf6cf342f20c95aac39e37351d5df7dba295c72d4f88b140fc71fdafe0f57ce296d8dbdc92d71fbdf7818dca7a974b9c561f922869569328c23deff19d9a85f1018caaf2f4d8f66ceea146dbe7a779e63d23d1e4b6003c2d66d66f98a97efb4be013822eb9610838283746ffa4b9e924ea3dbba8fb1d99ac110203010001	\\x01279e15c2dc4661fb62f4b4f074fbbac9f57e30a491bf92f2b3b5060691b0ae8c8e72044b35dc63f46a4809760370d23f08f99f30228abc9385e7c1f6aa93987893ececb55c2e5f4e0da9f466475bdd40c42711046eb8810e3facb2c86965c370dd4466c5a7dc20e633102e08af76e4b49f3763c48e8af89fce7cbf1be1ba10aaf274efc7a461ffcd880c88cbed6f24d5da4e029702d5742c1d1dfca60e7a5320ae1289073f57ff4beed46dc774b91d9816a8dec515ebccdf50a2568b83570969594b0c4545bcb267bc1a865885cc501d7fff8924e4c7d8d18b80949b3794d436f4f17d3d8adeb3e61e1217d3a91d2255b92243a6d750985f1219f1b43bd1b25e3148ecd9986329c207496f214b21878c510071c920bfeb5037d5eca4f95835312ec271d4e9fbe9dee8ecfad23c6483ab131baf874cc6297d3c26c1a06ce30e00cafdd7e63b364cc6eeca389af341d7b92a0f193d1a5b562b29238b300666b217d86578dffbef85078b5e6ab7b9b3393b28603a02f90ae4519437b08625c51c3cda8c673b92a7e4189e70681b303bbc233f92f7540e2dc34b3b8efa0c4446d03cc0ee47f6ba08646aeb3a28a2f091af5707c118ab19007d4f03cbb77f537948f818fe9aa604b9162038327646992603031f49ce15b3966978a77fd9b0711aa9f549eb0425055eaab48783fb95418630bc5cf5da475d27a30d0461bdbd1462f86a3bfb7705ae04de8a246b32a56b2f7bba69a5b55df0b905a32e26704948a3fb41ac0277e0862864526c9e1bd81d26bf7b041daebdb5ae775d0fb6ff49db603a41e979aa4ee3362aeef27720077e6a2f482128c58120f00eecdf1c7189f6f9aa26bb6be387ec558f7736cc0056bd12e41c7c7bcb12bb956470aa4b89b9152d96183bdf8ae1e48661482921f1b1c017396aa4d6e6a5ea294739d4ef589f5fabf5e8416c10d1c2949e5bf86dbe4865bea8513cbed007e00f5cc4c232669d507d987c318c9f84e490150a6359937630d5e9d1d0227bc84d93756cdf61fba62c2917c146a69b05531527d97fde9a41bcb1a527bf9d66c0a2cc837694a2c27662a5455190f0a5389641a200c727a2b1efef0fe90bc0a9ad95fe4f7a0302170eca2d916412c33764cedf25c25bb7cf2357046d974d928df0af76c86f284f6f4c9dbc65f2d57887b62ab81b0b03cb535ed567319983435cae823fce2c264a555018a12aec5712f6c7012669a6b0c95e2ecaed10f539d3c53af3ae0179b23e4c8efa0d4aa616ffd79290240f91f43df86cf7cd498325c5d3e323113fc04ab297ad615ff23307affbfea962ef92e926abb9266279b729ed164c2b92e59dd9b1f6f21134757c33fde9ca92736d5748c75e77c6d40c65e4090d2affd38727b0b0e7c8346757d796d169582f77e37e95d4709fd10057f4ca0f6320d7ad3dc9f02128c7b94df2a58f03ae3edce0b7cb090030a69b2dc9c0c02a3d866eba0ab4363f2b5b5b49e8835cd287cf3441ca709356d758c8ea98cc49203995b283a90b180e03a5c5ae91b2794571954c15c70717af8b0048bd7ea9bd4b8d6f796b92de24dd146efb33a2632eccc2a238e2d0154deb52e87331878979dc9407b26f9218abcf27253c3cde0d4a24c9739b00dc1cae48521c919d3fcdf4e10e22156dceb2ce00655a2a8365e026d5f20d2ba6ab82c0de6b4fa2551786c7ef51b33faa71d66fb72d722882429bc99e472d5917d6bd60316d	2026-12-20 05:34:50.900924+00	2026-12-20 05:34:50.900924+00
\.
COPY hookhold.subscriptions (id, organization_id, name, description, products, webhook_url, health_check_url, email, scope, scope_data, retry_policy, security_policy, profile, payload_mode, header_names, filter, max_concurrency, rate_limit, ordered, sealed, status, status_reason, status_changed_at, probe_failures, suspensions, version, created_at, updated_at, filter_errors, filter_error, filter_error_on) FROM stdin;
01a291f2-15bb-70e2-b78e-5bfd7753fde4	shop	failed		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/failed			DESCENDANTS	{}	{"jitter": 0.1, "interval": 0, "algorithm": "ARITHMETIC", "firstRetry": 0, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 0, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fbc79c3b3bdd27f5311efd2a807d59ff3b1110deff34f170e62206a83cbb80ddfaae55936675ba08c2bacaaf0e8bb911621116efc7351e668a07723e44e337d607be7b4965c4ca	ACTIVE	REQUESTED	2026-12-20 05:34:51.322755+00	0	0	1	2026-12-20 05:34:51.322755+00	2026-12-20 05:34:51.322755+00	0		\N
01a291f2-15be-77f0-8bd8-4ebcdba79abb	shop	retrying		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/retrying			DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fbf688e2733d9c441ad9c1aeffa109abc8447c9f931050fd928185b82a46e29829d1946ab404d551404ec34ca07476c41c1b1b00c84709e9679f8ca7e36a809499c309c819abbe0fcb	ACTIVE	REQUESTED	2026-12-20 05:34:51.326273+00	0	0	1	2026-12-20 05:34:51.326273+00	2026-12-20 05:34:51.326273+00	0		\N
01a291f2-15c0-7dfa-a5c2-e58f0c2a52b7	shop	missed		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/missed			DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fbfc052c92742b53d27d932dbe8ce215c6293cfaf9ba9dfc06545e95ea9a537edcf409d21e6559dc5599b78ae5557ed4d0e6f1b28667da8f9c2c4ad50f6ceda66777c968d309be	INACTIVE	REQUESTED	2026-12-20 05:34:51.328658+00	0	0	1	2026-12-20 05:34:51.328658+00	2026-12-20 05:34:51.328658+00	0		\N
01a291f2-159b-7b73-96e5-e4b47400a7b4	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/CYBERSOURCE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb83f798c4dc312c4d0968837063d94b12a9061a84d32ebdd682f41bd0657451e8b4af9e243df089313584f6e604a1380d71350f3512a6eda7499d32282212f0c09be2f1891cdbd1bc90d8bac5bf769c64481a61cacd9cdc6a2f35bbe1d8907ac381f2503f79b90336747ed3b4bbc057123d3e2edf476b3d2953607ad3039d7b9fb7dba8047fbb14b3638b84754ea007796fadfd716be3	SUSPENDED	AWAITING_PROBE	2026-12-20 05:34:51.291231+00	1	0	1	2026-12-20 05:34:51.291231+00	2026-12-20 05:34:51.291231+00	0		\N
01a291f2-15b3-75d3-b12a-e067ee932e0e	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/SIGNED_MESSAGE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "EXPONENTIAL", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 10, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	SIGNED_MESSAGE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb09b9705d3e6111974fec80bf34d40a178a0f21fbfe948955905fa28f08083502e038553b1c434b2adaf1abd6d964aaa813e8c3fd35be03b932d8c1328efec2ded8d25e5cae9361b1adfdbc444f5b408ca032633ae5377679311b5cd2393ae7aede1107ecef94d1479bad840c63397f353906189b11cc0f9f5d2547eb8e743e018129f74bec0f8dc161caa9e7eee4823b8a5af9513243b38b0c374929b98976b1001b79d3410e46ed7fccd03c319abdec4fc75753353211396376f05dc59cc14c28671059d4a9fc97cc	SUSPENDED	AWAITING_PROBE	2026-12-20 05:34:51.315006+00	1	0	1	2026-12-20 05:34:51.315006+00	2026-12-20 05:34:51.315006+00	0		\N
01a291f2-15ac-7d13-8080-9a222fb9e3ee	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/VERIFONE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	VERIFONE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fbdb34e7b0b44f6a243b23442c45db5e0ef57d8d7b6d67f841a2075299e60f3f7464c511ebe1258f8119713a2ce8738373071fc9ca42100a3c429148fdf8bd98c31802d9778a536e77428202ba4e5b0eef5140ecd20373fff37ad6693620c16f912ee2ac212319486624240314ec559a4d680ce80b68cc521addac1e8673e8af1b17ec1556addbcd622e006ff99abad96078ee51	SUSPENDED	AWAITING_PROBE	2026-12-20 05:34:51.308445+00	1	0	1	2026-12-20 05:34:51.308445+00	2026-12-20 05:34:51.308445+00	0		\N
01a291f2-15b7-71ce-818e-dd73f7b63906	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/STANDARD	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "EXPONENTIAL", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 15, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	STANDARD	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb7e07653bf8e69620adff511be4ea67ac6ec817899e5190af31140a257e381302d0560aadeb9cd974247d88bea9fa22146854b01d21cbc6f5551c47f529ff27a82d42dd94a4198d1ecc3e1060f9cef2abb3ccdb77f5c1c2f25d3a4c7573021498bf76b10f5baf0826ad7474ff3ded74302309f384cdb7ed97fcb166304a72801d7cd58355a1b1b29529215da65aa2cb912d02538356f45cc6ca58b8d427b30921cbcd2d3e754f143a62515dacd029b7dadeaf5e6013b3b42ded9c3d886653848a1863b631544324cdc720b5f96b85b63017	SUSPENDED	AWAITING_PROBE	2026-12-20 05:34:51.318786+00	1	0	1	2026-12-20 05:34:51.318786+00	2026-12-20 05:34:51.318786+00	0		\N
01a291f2-15af-7f38-9a1d-7fdba7719363	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/PAYWORKS	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 60, "algorithm": "ARITHMETIC", "firstRetry": "30s", "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 73, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	PAYWORKS	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb399087262bf9122501fbcb63f0dc8cb5ec474fbd8a777e7769d9930173d0fd6f8208b73262e6d2606350818e7fa9a1ca0772fb213c5766fdd4209bba8489737d8a1d3403bfc14d44d6645f0d27a0b804542d25d2a96ab98d90d42e9e02ecf982e3fa8a870bd79e1e8206b7a2b73e0ad31426cffc99c47af26aa9f0bb7814a73d3b02af068018f34dd30c3b8cccc7b82cc46442	SUSPENDED	AWAITING_PROBE	2026-12-20 05:34:51.311659+00	1	0	1	2026-12-20 05:34:51.311659+00	2026-12-20 05:34:51.311659+00	0		\N
\.
SELECT pg_catalog.setval('hookhold.history_entries_id_seq', 8, true);
SELECT pg_catalog.setval('hookhold.notifications_seq_seq', 7, true);
SELECT pg_catalog.setval('hookhold.organizations_seq_seq', 2, true);
SELECT pg_catalog.setval('hookhold.outbox_events_seq_seq', 2, true);
SELECT pg_catalog.setval('hookhold.products_seq_seq', 16, true);
SELECT pg_catalog.setval('hookhold.river_job_id_seq', 2, true);
SELECT pg_catalog.setval('hookhold.river_notification_id_seq', 1, false);
SELECT pg_catalog.setval('hookhold.schema_version_id_seq', 8, true);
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
CREATE INDEX notifications_delivered ON hookhold.notifications USING btree (id) WHERE (state = 'DELIVERED'::text);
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
CREATE INDEX scopes_granted_within ON hookhold.scopes USING btree (granted_within) WHERE (granted_within <> ''::text);
CREATE INDEX scopes_subscription ON hookhold.scopes USING btree (subscription_id);
CREATE INDEX subscriptions_organization ON hookhold.subscriptions USING btree (organization_id, id);
CREATE TRIGGER announce AFTER INSERT ON hookhold.outbox_events FOR EACH ROW EXECUTE FUNCTION hookhold.announce_outbox();
CREATE TRIGGER enqueue AFTER UPDATE OF state ON hookhold.lanes FOR EACH ROW WHEN ((new.state = 'QUEUED'::text)) EXECUTE FUNCTION hookhold.enqueue_lane();
CREATE CONSTRAINT TRIGGER routing AFTER DELETE OR UPDATE ON hookhold.api_keys DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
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
