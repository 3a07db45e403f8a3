-- token hh_oW1ls1_3LR5JRh8UphieBZdBt6hXVEqjR_omaSnV8CA
-- CYBERSOURCE wsM/MkxZvZvFqy0U5AQgaSAkmKFpC9OFbvB0dYo92RM=
-- SIGNED_MESSAGE 8cb51892-89bf-4566-bd62-29291fb45705
-- STANDARD whsec_Yt9BojZgldCn0xaKAcjUsMdBZvI07jMwkeac4XKa6vA=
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
	minute	2026-12-20 03:41:00+00	0	2
reseller	hour	2026-12-20 03:00:00+00	0	2
reseller	minute	2026-12-20 03:41:00+00	0	2
shop	hour	2026-12-20 03:00:00+00	0	2
shop	minute	2026-12-20 03:41:00+00	0	2
\.
COPY hookhold.api_keys (id, name, role, organization_id, token_hash, sealed_secret, certificate, created_at, expires_at, revoked_at, share) FROM stdin;
01a2918a-299f-752d-a8ff-00b21145f9fc		operator	\N	\\x639e43f052745fdcacb078df59dece9ba8e3b9bcb22d840727d69c50cec341f9	\\x01279e15c2dc4661fbe0c14d0f57ecaa1cb942c2ba58c085172bbbced19cfed32859b9959e1188fe50c8374d2c525e88d2963f4ba99ed6265086404e2575b01b2d4e5a0127	\N	2026-12-20 03:41:20.671859+00	2999-01-01 00:00:00+00	\N	
\.
COPY hookhold.attempts (id, notification_id, subscription_id, retry_number, cause, detail, request, status_code, response_body, duration_ms, attempted_at) FROM stdin;
01a2918a-2aa4-7f1c-b403-a44196a686b5	01a2918a-2a30-70b5-8f5f-c783649eb58d	01a2918a-29cf-7681-b7cd-5e5731eb81b0	0	HTTP_STATUS		POST http://127.0.0.1:1/retrying\nContent-Type: application/json\nV-C-Event-Type: invoicing.customer.invoice.paid\nV-C-Organization-Id: shop\nV-C-Product-Name: customerInvoicing\nV-C-Request-Type: NEW\nV-C-Retry-Count: 0\nV-C-Signature: t=1797738080932;keyId=01a2918a-29cc-723b-bec7-501f507b8001;sig=A9yOMg++4Xao3dvjfu7B208kuoQYUacQpu5SKbWkt8g=\nV-C-Transaction-Trace-Id: 01a2918a-2aa4-7f1c-b403-a44196a686b5\nV-C-Webhook-Id: 01a2918a-29cf-7681-b7cd-5e5731eb81b0	500	\\x	0	2026-12-20 03:41:20.93299+00
01a2918a-2aa5-7449-b447-5d2b3649fcaa	01a2918a-2a30-70b4-8069-23d0d6f36f6a	01a2918a-29cb-71fd-a1bb-46f18aa9a7a8	0	HTTP_STATUS		POST http://127.0.0.1:1/failed\nContent-Type: application/json\nV-C-Event-Type: invoicing.customer.invoice.paid\nV-C-Organization-Id: shop\nV-C-Product-Name: customerInvoicing\nV-C-Request-Type: NEW\nV-C-Retry-Count: 0\nV-C-Signature: t=1797738080933;keyId=01a2918a-29cc-723b-bec7-501f507b8001;sig=K6x5hdGrqlh0WjIrZASEh4UP4tpiQhFORMK778A5UdY=\nV-C-Transaction-Trace-Id: 01a2918a-2aa5-7449-b447-5d2b3649fcaa\nV-C-Webhook-Id: 01a2918a-29cb-71fd-a1bb-46f18aa9a7a8	500	\\x	0	2026-12-20 03:41:20.93328+00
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
01a2918a-2a2a-7e2f-bb4c-79c2b5c7d26d	shop	customerInvoicing	invoicing.customer.invoice.paid	\\x7b226e223a307d	f	2026-12-20 03:41:20.810929+00	2026-12-20 03:41:20.810929+00	{reseller,shop}	before	\\xa9c33366a7163af742cd75327a74f128e7aaf2c78d252bdcb475d23c46874a32							7	
\.
COPY hookhold.history_entries (id, subscription_id, changed_at, actor, action, previous_status, status, reason, detail) FROM stdin;
1	01a2918a-29a2-709d-8f28-4793420287a4	2026-12-20 03:41:20.673486+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
2	01a2918a-29b3-7dca-83c9-fa14e81186f2	2026-12-20 03:41:20.691364+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
3	01a2918a-29b9-75d5-8589-18cd7d109108	2026-12-20 03:41:20.696678+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
4	01a2918a-29c0-77cb-8383-4325d6901018	2026-12-20 03:41:20.704045+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
5	01a2918a-29c5-7a91-8281-2315039acb84	2026-12-20 03:41:20.709259+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
6	01a2918a-29cb-71fd-a1bb-46f18aa9a7a8	2026-12-20 03:41:20.714577+00	admin token	CREATED		ACTIVE	REQUESTED	
7	01a2918a-29cf-7681-b7cd-5e5731eb81b0	2026-12-20 03:41:20.719099+00	admin token	CREATED		ACTIVE	REQUESTED	
8	01a2918a-29d2-7e84-9118-c7e1ed873cd1	2026-12-20 03:41:20.722538+00	admin token	CREATED		INACTIVE	REQUESTED	
\.
COPY hookhold.key_alerts (key_id, alerted_at) FROM stdin;
\.
COPY hookhold.lanes (subscription_id, state, token, lease_until, wake_at, paused_until, send_window, failing, accepted_at, releases, renewals, trial_due) FROM stdin;
01a2918a-29a2-709d-8f28-4793420287a4	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a2918a-29b3-7dca-83c9-fa14e81186f2	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a2918a-29b9-75d5-8589-18cd7d109108	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a2918a-29c0-77cb-8383-4325d6901018	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a2918a-29c5-7a91-8281-2315039acb84	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a2918a-29d2-7e84-9118-c7e1ed873cd1	ASLEEP	0	\N	\N	\N	8	f	\N	0	0	f
01a2918a-29cb-71fd-a1bb-46f18aa9a7a8	ASLEEP	1	\N	\N	\N	4	t	\N	0	0	f
01a2918a-29cf-7681-b7cd-5e5731eb81b0	ASLEEP	1	\N	2026-12-20 03:42:20.939942+00	\N	4	t	\N	0	0	f
\.
COPY hookhold.markers (name, created_at) FROM stdin;
first signing key	2026-12-20 03:41:20.176991+00
example catalog	2026-12-20 03:41:20.539876+00
\.
COPY hookhold.misses (subscription_id, event_id) FROM stdin;
01a2918a-29d2-7e84-9118-c7e1ed873cd1	01a2918a-2a2a-7e2f-bb4c-79c2b5c7d26d
\.
COPY hookhold.notifications (id, seq, event_id, subscription_id, state, due_at, ordering_key, attempt_count, failures, generation, first_failed_at, created_at, replayed_at, finished_at) FROM stdin;
01a2918a-2a30-706d-8e20-e5af9ddea248	1	01a2918a-2a2a-7e2f-bb4c-79c2b5c7d26d	01a2918a-29a2-709d-8f28-4793420287a4	PENDING	2026-12-20 03:41:20.826976+00		0	0	0	\N	2026-12-20 03:41:20.816016+00	\N	\N
01a2918a-2a30-7071-b226-d287f0d05c55	2	01a2918a-2a2a-7e2f-bb4c-79c2b5c7d26d	01a2918a-29b3-7dca-83c9-fa14e81186f2	PENDING	2026-12-20 03:41:20.826976+00		0	0	0	\N	2026-12-20 03:41:20.816016+00	\N	\N
01a2918a-2a30-7076-aac3-194daba565c8	3	01a2918a-2a2a-7e2f-bb4c-79c2b5c7d26d	01a2918a-29b9-75d5-8589-18cd7d109108	PENDING	2026-12-20 03:41:20.826976+00		0	0	0	\N	2026-12-20 03:41:20.816016+00	\N	\N
01a2918a-2a30-70ad-9dcb-732d6b40dbfd	4	01a2918a-2a2a-7e2f-bb4c-79c2b5c7d26d	01a2918a-29c0-77cb-8383-4325d6901018	PENDING	2026-12-20 03:41:20.826976+00		0	0	0	\N	2026-12-20 03:41:20.816016+00	\N	\N
01a2918a-2a30-70ae-9490-b8f83bebb357	5	01a2918a-2a2a-7e2f-bb4c-79c2b5c7d26d	01a2918a-29c5-7a91-8281-2315039acb84	PENDING	2026-12-20 03:41:20.826976+00		0	0	0	\N	2026-12-20 03:41:20.816016+00	\N	\N
01a2918a-2a30-70b5-8f5f-c783649eb58d	7	01a2918a-2a2a-7e2f-bb4c-79c2b5c7d26d	01a2918a-29cf-7681-b7cd-5e5731eb81b0	RETRYING	2026-12-20 03:42:20.939942+00	\N	1	1	0	2026-12-20 03:41:20.935965+00	2026-12-20 03:41:20.816016+00	\N	\N
01a2918a-2a30-70b4-8069-23d0d6f36f6a	6	01a2918a-2a2a-7e2f-bb4c-79c2b5c7d26d	01a2918a-29cb-71fd-a1bb-46f18aa9a7a8	FAILED	\N	\N	1	1	0	2026-12-20 03:41:20.93392+00	2026-12-20 03:41:20.816016+00	\N	2026-12-20 03:41:20.940665+00
\.
COPY hookhold.organization_keys (organization_id, kind, id, client_id, sealed, created_at, expires_at) FROM stdin;
shop	ENCRYPTION	01a2918a-2999-738c-a67d-8c865a734db7		\\x01279e15c2dc4661fb42c64c99ed1663963a0a6e3df61e8486a5dd0a323224244f6880641832f25f687d21d152f03b2398d41f12f878634892172a947307ddf40575e6a863cbbc0dd749b90f90d019eebb7aaf29eacbd8aa3c6a74b74e648741bd7464a17a1b8508c9472c3048a9fe5d249741800d7311d109956cb25f4f8025633f7d243753a6f689e7d133aabc78ae65d0d4ab6c7f946a4a4e0741ed76c8597852b760a62f09c1eb23df74019b38687818d209b52bf19f13c61fa048273e86bfa5a55a87d7e71ad4db7265817dd0d5196ed6dbc72f8a447a33fd8efff4d4ee01f2647cc439f08b1fe1e3bf01113f1b686232ad695c1224bdedf44ab6ffa126cd0c3ee491d77a6911e73ba07d42b58d9dff84a97df6137b3f0744b0545b57345c64ffdc5e94fae75be267b279805591de681e93b39945dd28e7de2b84fe8ac859ff4c94509b8fd3fa74ba2faff282a01e301987962a433ba94fd1de15701d8f1276ef3e72cece175a8bb19eaf8f9d0000f0d0919f696bf8a7cafbecd7335df6dec668c5ca0d9e951585d4c48502c0afb74dda2eea07f6802082a903a687bbdf001daad0f426baf7ade876595d07638f7744c10d53430081e0602d9c4b1946e3889a4a16724cfd830f21cc5867a02ea86758abc97033011ff8da6d618df9a335e1bf958de638ecf5272f512453fa310386f7db0a5c382ef365410c3d15d919351dc2e4927f691b5ae369202acd103e27df16f080a048599e4d7ad17d3683df3a41fa99181fa240bc3621184abd37549b9d7063f9a5ac6d3b78a6b7ccef389a43aea0c08387002cf76f5a5accacfd786337edc2a14733a5c41143e92bd6d0ab67b557c53c82e287306be3618b7426389641b1de6b3cb9fc44f2e11e053fdaead42b0dacb56aefc5dc25c52464b51737044d2726290b985d8cd7eb8d9d4150095328a6	2026-12-20 03:41:20.664487+00	2027-12-20 03:41:20+00
reseller	SIGNATURE	01a2918a-29a5-7eec-9f94-dab1a2059646		\\x01279e15c2dc4661fb083f9078cfc96252e7e11afdcbbd7c99cb7625689f128e724dccc5271e2148e61b3debbd8b935eda825aff5192d540cdac1eb74c502800fe040608a9	2026-12-20 03:41:20.673486+00	2027-12-20 03:41:20.677979+00
shop	SIGNATURE	01a2918a-29cc-723b-bec7-501f507b8001		\\x01279e15c2dc4661fb09cae10f5019c9805e046ba8140dc35e4cdd7a3e8ff97d2e90faf998b1de83fc5278971cb517a0f58340779d3d0c5ec59dea39992013605b32256911	2026-12-20 03:41:20.714577+00	2027-12-20 03:41:20.716147+00
\.
COPY hookhold.organizations (id, parent_id, name, products, enabled_products, lineage, seq, created_at) FROM stdin;
reseller	\N		\N	\N	{reseller}	1	2026-12-20 03:41:20.57018+00
shop	reseller		\N	\N	{reseller,shop}	2	2026-12-20 03:41:20.60731+00
\.
COPY hookhold.outbox_events (id, seq, organization_id, product_id, event_type, payload, event_date, idempotency_key, ordering_key, record_id, object_type, sub_type, source, traceparent, created_at) FROM stdin;
01a2918a-2ab0-7618-892a-b34fb2b536be	1	shop	hookhold	notification.failed	\\x7b226e6f74696669636174696f6e496422203a202230316132393138612d326133302d373062342d383036392d323364306436663336663661222c2022776562686f6f6b496422203a202230316132393138612d323963622d373166642d613162622d343666313861613961376138222c20226e616d6522203a20226661696c6564222c20226f7267616e697a6174696f6e496422203a202273686f70222c20226576656e74496422203a202230316132393138612d326132612d376532662d626234632d373963326235633764323664222c20226576656e745479706522203a2022696e766f6963696e672e637573746f6d65722e696e766f6963652e70616964222c2022617474656d7074436f756e7422203a20312c2022636175736522203a2022485454505f535441545553222c2022737461747573436f646522203a203530307d	\N			01a2918a-2a30-70b4-8069-23d0d6f36f6a					2026-12-20 03:41:20.944745+00
01a2918a-2b12-783d-9e19-9f5b90f6eb9e	2	shop	customerInvoicing	invoicing.customer.invoice.paid	\\x7b226e223a20317d	\N								2026-12-20 03:41:21.047086+00
\.
COPY hookhold.probes (subscription_id, due_at) FROM stdin;
01a2918a-29b3-7dca-83c9-fa14e81186f2	2026-12-20 03:41:21.044561+00
01a2918a-29c0-77cb-8383-4325d6901018	2026-12-20 03:41:21.078233+00
01a2918a-29a2-709d-8f28-4793420287a4	2026-12-20 03:41:21.094131+00
01a2918a-29b9-75d5-8589-18cd7d109108	2026-12-20 03:41:21.046222+00
01a2918a-29c5-7a91-8281-2315039acb84	2026-12-20 03:41:21.089663+00
\.
COPY hookhold.products (id, name, seq, created_at) FROM stdin;
hookhold	Hookhold	1	2026-12-20 03:41:20.117312+00
gateway	Gateway resources	2	2026-12-20 03:41:20.539876+00
payworks	Payworks transactions	3	2026-12-20 03:41:20.539876+00
verifoneCheckout	Verifone checkout	4	2026-12-20 03:41:20.539876+00
verifoneTransactions	Verifone transactions	5	2026-12-20 03:41:20.539876+00
cns	Outage alerts	6	2026-12-20 03:41:20.539876+00
terminalManagement	Terminal management	7	2026-12-20 03:41:20.539876+00
tokenManagement	Token management	8	2026-12-20 03:41:20.539876+00
recurringBilling	Recurring billing	9	2026-12-20 03:41:20.539876+00
payByLink	Pay by Link	10	2026-12-20 03:41:20.539876+00
decisionManager	Decision Manager	11	2026-12-20 03:41:20.539876+00
fraudManagementEssentials	Fraud Management Essentials	12	2026-12-20 03:41:20.539876+00
eCheck	eCheck	13	2026-12-20 03:41:20.539876+00
alternativePaymentMethods	Alternative payment methods	14	2026-12-20 03:41:20.539876+00
payments	Payments	15	2026-12-20 03:41:20.539876+00
customerInvoicing	Invoicing	16	2026-12-20 03:41:20.539876+00
\.
COPY hookhold.replays (id, subscription_id, organization_id, since, until, statuses, include_missed, state, total, replayed, skipped, on_misses, place, stepped_at, next_step_at, actor, created_at, finished_at) FROM stdin;
\.
COPY hookhold.river_job (id, state, attempt, max_attempts, attempted_at, created_at, finalized_at, scheduled_at, priority, args, attempted_by, errors, kind, metadata, queue, tags, unique_key, unique_states) FROM stdin;
1	completed	1	1	2026-12-20 03:41:20.910802+00	2026-12-20 03:41:20.826976+00	2026-12-20 03:41:20.97098+00	2026-12-20 03:41:20.826976+00	1	{"webhookId": "01a2918a-29cb-71fd-a1bb-46f18aa9a7a8"}	{vm/8833/X5ZF3NEO}	\N	lane	{}	lanes	{}	\N	\N
2	completed	1	1	2026-12-20 03:41:20.910802+00	2026-12-20 03:41:20.826976+00	2026-12-20 03:41:20.972329+00	2026-12-20 03:41:20.826976+00	1	{"webhookId": "01a2918a-29cf-7681-b7cd-5e5731eb81b0"}	{vm/8833/X5ZF3NEO}	\N	lane	{}	lanes	{}	\N	\N
\.
COPY hookhold.river_leader (elected_at, expires_at, leader_id, name) FROM stdin;
\.
COPY hookhold.river_migration (line, version, created_at) FROM stdin;
main	1	2026-12-20 03:41:20.139614+00
main	2	2026-12-20 03:41:20.142454+00
main	3	2026-12-20 03:41:20.148993+00
main	4	2026-12-20 03:41:20.150675+00
main	5	2026-12-20 03:41:20.154385+00
main	6	2026-12-20 03:41:20.164982+00
main	7	2026-12-20 03:41:20.168738+00
main	8	2026-12-20 03:41:20.17581+00
\.
COPY hookhold.river_notification (id, created_at, payload, topic) FROM stdin;
\.
COPY hookhold.river_queue (name, created_at, metadata, paused_at, updated_at) FROM stdin;
lanes	2026-12-20 03:41:20.87781+00	{}	\N	2026-12-20 03:41:20.87781+00
failing_lanes	2026-12-20 03:41:20.885651+00	{}	\N	2026-12-20 03:41:20.885651+00
chores	2026-12-20 03:41:20.892836+00	{}	\N	2026-12-20 03:41:20.892836+00
\.
COPY hookhold.routing (version) FROM stdin;
b079bba7-19bf-4c99-8ee0-50991257484d
\.
COPY hookhold.schema_version (id, version_id, is_applied, tstamp) FROM stdin;
1	0	t	2026-12-20 03:41:20.037931
2	1	t	2026-12-20 03:41:20.049752
3	2	t	2026-12-20 03:41:20.114534
4	3	t	2026-12-20 03:41:20.117312
5	4	t	2026-12-20 03:41:20.128185
6	5	t	2026-12-20 03:41:20.134446
\.
COPY hookhold.scopes (organization_id, subscription_id, descends, granted) FROM stdin;
reseller	01a2918a-29a2-709d-8f28-4793420287a4	t	f
reseller	01a2918a-29b3-7dca-83c9-fa14e81186f2	t	f
reseller	01a2918a-29b9-75d5-8589-18cd7d109108	t	f
reseller	01a2918a-29c0-77cb-8383-4325d6901018	t	f
reseller	01a2918a-29c5-7a91-8281-2315039acb84	t	f
shop	01a2918a-29cb-71fd-a1bb-46f18aa9a7a8	t	f
shop	01a2918a-29cf-7681-b7cd-5e5731eb81b0	t	f
shop	01a2918a-29d2-7e84-9118-c7e1ed873cd1	t	f
\.
COPY hookhold.sessions (token_hash, is_link, actor, role, organization_id, key_id, admin_proof, expires_at) FROM stdin;
\.
COPY hookhold.signing_keys (id, public_key, sealed, created_at, signs_from) FROM stdin;
01a2918a-27b4-714e-8a4c-29039c554fdf	\\x30820122300d06092a864886f70d01010105000382010f003082010a0282010100b8b10ef1fa3565d9e9efbb6f5b393523ca0586981879c03ba2e495dea1c7de83d1ffbfae67cc5efb877c068dee7d4a7f842a1541d0f8fa9e4f07349a8366414bf9475615685b00ffea751d1f53cebb79e031a6dfd9245a0063eab6772e0f876c2e352886ab31bf5c1224abf70423d83fb6a2cb2d42ff49e2214f327d24de7dd41af52bfe2236ee46477b604baafe29da61bedc7eb3e26fcb8e456b5c786fd06cd007ef685ea62054da364d210f36735e7b0c397a2e04b2f7a8767157967132485a5d04cf57397b41160e599d329b8de8bf2fb9054fac4d028a825f98aba572dc6e29999328fd1f2a98e184aa97a9a12a3164485ca0b2b0f3fdd5f0697f15c0370203010001	\\x01279e15c2dc4661fb65c190edb0f95b00ac97e75a22013be3935191c7679529f8bd2ff8e8c8077f599328bd4bc99d129e48bda3a0c027673c174f80e4f448fd889e27b385d4ad8a26e03d287e2073cdd7432242aca2812774410a9f51482cc4248470033bc98bb319968449173b36ec376aa4f32766431ed96e76f81a9098a46ad32a86cd341a46379f532219752dec588e83b4696d5931303f5c2ad10830a405e32feb62f6b83ec100cd5cbeb5ed6f3e4e98e77487dc57ea5e40cbeb4f6fbcb5c49414f53af7579031931568263e9ce98450f67beadaf33e716165d8ecc473ffb48e37db26a358a6dc61ba92beb77459a0143ee34bcd5ff81408c128ea51c39fd38cd15725afb6458c9f62ce2e716ab287dd16a8f2b3991abf35ab7aaefad1f5fbd9ca51d73957267a1a192edb450d452fe0111cdc0f5729426256e75c260b7bb19bace3f59891e20116a31136c6f47cfa967ebf26bc59a2be6b01645535ef3a90e84e302fdae8c3d374e7f580834d7431cfeec952e8b6a883fdbf97c2ec5fd6087c21f51b7275a8d105925165e63bb3ec04857993915fcc3e3ab435d4d6231ecebcd58e345bb1ead0521d0b43f4c35d3da45a96b1a8367fe7de47795ec0ed35327698243a1b44298d99a177ee2b70eaab6527e290d9ef75cf73d7b6fc94bb6c576ef26fc323ea17d637d5ddf19ef903664bb15b89bb0550b5de310a706f395305e35828fdc555a8718e4e02484b5406aabf3c2287c81d3d761e9b1fa12c487c2bb79247a533244aaca1a7f16c76836b46ee3a8624c03d29ee3dcb176bd5c58ab2b1274be89535794262e2b5e6ab904f19fe8cd707bc77996ed916d15d034eb914ae7c14301a3be169f77a3036eb1181b760e76d6382a3a89c09fba40360a7a43e3ceeb2e0fd9e6998da3cfe9de5dc6c94af9ce4947eb490fbc1a9498ec66d24e82ac8e2c8da7124c97a628f874c1f079cee8a8adb0bc434000b68514d481f5623c1d73bfd3b60cbecef4684eb48b7c93b3121f86b4f66394968aca8d4ef1cbcff1c2573bb63ec4c83399e806edde6c6ee94ea33c3f4b37e82c7aa85338a04d1c78f445bdf340d0eb41487206cd3a1748ca1f3b93a5efea99bc40b58dd6a889fc0299a985cb98c6e0e53d4b42a27c6a1d1022b97642b8d986fdaae06a24d025bbb7aa8e084b2ab3ccd85881640801bc2c7cb9510fd0cbbe3b33c8be9b30e6a1e27d580c860acdb8c60c6d211ddce782f960b0f5f9738431f3b8629f551cc49e9dde7b37655e51a66d047d8a0647638d403c53b46fb498cd4bc4e22d5ceaf61da820f289ae0096b725dacb65272de6e1694c84f5cc027b67eaad1faf7694f48ccd9733af8b9f36dfdf0ba13bded821f0108595a3d3bc5ad3b83419f84f568f7f4d37163064b169d8307786e558b7334959b05a7f63c0ef9b0061d0ce2852accd0ca5ab8ab0b619815b61b56594074815b59f5ec4a8104c5e9e526d28e2e14b59f15465a997263409d2f3d2b538afebd7b3f9c554af3ebe675709d7d112ba87f61b8ca57b7345297fd96f676fcb021b8a7e2d0d8dabea3b79e5d0a5f75f53f59393d5eedda3876d71c4fbbc2bec88ae41ec0af3c8aa9ec27071ebd1a86bfc4e32a6ff0ed923f939678dd55d3ca1093c3eee455acd2eaf34a16be7f8471b132d0f152bcad3c799a35e22d937834d3b3580c0e7a0665e631b93fe3b87fbeb43224e7f137638520f21bee56e84533	2026-12-20 03:41:20.176991+00	2026-12-20 03:41:20.176991+00
\.
COPY hookhold.subscriptions (id, organization_id, name, description, products, webhook_url, health_check_url, email, scope, scope_data, retry_policy, security_policy, profile, payload_mode, header_names, filter, max_concurrency, rate_limit, ordered, sealed, status, status_reason, status_changed_at, probe_failures, suspensions, version, created_at, updated_at, filter_errors, filter_error, filter_error_on) FROM stdin;
01a2918a-29cb-71fd-a1bb-46f18aa9a7a8	shop	failed		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/failed			DESCENDANTS	{}	{"jitter": 0.1, "interval": 0, "algorithm": "ARITHMETIC", "firstRetry": 0, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 0, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fbbc79b4a699132ab26a80f35ffae2993d998494e6332d8ea3833853e4c7f84119e9efff6dee4722b2cf7ef0268e53aba4da6b797eb8bf196a34a278fe3c32ef8f654430024c23	ACTIVE	REQUESTED	2026-12-20 03:41:20.714577+00	0	0	1	2026-12-20 03:41:20.714577+00	2026-12-20 03:41:20.714577+00	0		\N
01a2918a-29cf-7681-b7cd-5e5731eb81b0	shop	retrying		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/retrying			DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fb1ed958e5db9921e08b4c5d245efcfce7b78542b996fb8f1e565800e58b1ee01ad20f74c2a13a1e2c3709738b9dd6c8b794272661770c3eeef65f68eeb3647e6b7261d6e03f04ffb8	ACTIVE	REQUESTED	2026-12-20 03:41:20.719099+00	0	0	1	2026-12-20 03:41:20.719099+00	2026-12-20 03:41:20.719099+00	0		\N
01a2918a-29d2-7e84-9118-c7e1ed873cd1	shop	missed		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/missed			DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fbd226980a75d37238cbf0c7d9488acf2ebd5b6a59a23d775b2b017f2e9b88e86ce90a63d8d85905fb6819bd9c7fa2254336a437928c7da3d2605fcea2f6a3bcaaa12922bb24b2	INACTIVE	REQUESTED	2026-12-20 03:41:20.722538+00	0	0	1	2026-12-20 03:41:20.722538+00	2026-12-20 03:41:20.722538+00	0		\N
01a2918a-29b3-7dca-83c9-fa14e81186f2	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/VERIFONE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	VERIFONE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb844c3f2557fccd144a6992d9a91fe45ef53a0a09e3516154c982abb07daa634b1d5a659d828003306a576088d4a3f36d586fabe13696ca75c8d16369687d5da61ed1044a6bc8fccc0b0be7116c0c644950156d37cb55e48e05b4c7bd8324db707473df50beba7192ef29b3eb16489de810a7f16386fc0bd06aaf1c76b6924710e68baf16fb703cb79d4da175b57a8df14ee1da	SUSPENDED	AWAITING_PROBE	2026-12-20 03:41:20.691364+00	1	0	1	2026-12-20 03:41:20.691364+00	2026-12-20 03:41:20.691364+00	0		\N
01a2918a-29c0-77cb-8383-4325d6901018	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/SIGNED_MESSAGE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "EXPONENTIAL", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 10, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	SIGNED_MESSAGE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb4f361ecd395e6f715ea3619b918d6b3db8eac40f6bca4b717e6d75de56f42b3fb9c11656de092d43577c5809006a4239a03d9dc1069bed9f699744311e1664b4c865c39d1543e7ad6119ab6824eefe8d34c993a003314e9b108931521d05170c78906361976254324a3e83f8872433ce7be9c4692cc9b57043fee52ec5303a47a69e1c3bf29f36fa9d51eba521b49c20810d6b998550296b660aff3d35ef8867cb0b7704dcfe8c3c1d986f59b8fd08d73557c60af7cd5f29c891f78fbda41bcfffcb2e0661a1262ce4	SUSPENDED	AWAITING_PROBE	2026-12-20 03:41:20.704045+00	1	0	1	2026-12-20 03:41:20.704045+00	2026-12-20 03:41:20.704045+00	0		\N
01a2918a-29b9-75d5-8589-18cd7d109108	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/PAYWORKS	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 60, "algorithm": "ARITHMETIC", "firstRetry": "30s", "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 73, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	PAYWORKS	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb37aa93e34edf8f20a1c6ba18bac597bbd48be80d12d9965ca2b0f68b61f549f4e22559ddb8fdda23230d4cfb755611babd158f097134479bd0247f829371560ce4fb239ac7bf0b104ebcb6e77a93e0cf5ba954a834c62f1f26e13da7cdab7dbf40a2ae10debd302ea33dbffda56ac9ee27bf33c7e45cf45824146dc164df80f31dc5e86d41006ecc5d79495073a854437895d8	SUSPENDED	AWAITING_PROBE	2026-12-20 03:41:20.696678+00	1	0	1	2026-12-20 03:41:20.696678+00	2026-12-20 03:41:20.696678+00	0		\N
01a2918a-29a2-709d-8f28-4793420287a4	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/CYBERSOURCE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb0cf244318831b467ff3f5f245dd9fc66ec0be9aecd0d5d6629b33a77861674d2800dc2a5ca2dc00046083b62c85c914c64b3e8fc8d95bf0dfa19494e8d0563666807100dc63ff0f20822ab4f006e697b79595c65cd1ff0ae01f40d8301c38070ee88c1b0201a697fff2f25368e4e0aede3dfcdbcc80f0845193a165cdd3c4fbecd43699c43050f5ecd9e099e151b19fae837d98a1f90	SUSPENDED	AWAITING_PROBE	2026-12-20 03:41:20.673486+00	1	0	1	2026-12-20 03:41:20.673486+00	2026-12-20 03:41:20.673486+00	0		\N
01a2918a-29c5-7a91-8281-2315039acb84	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/STANDARD	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "EXPONENTIAL", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 15, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	STANDARD	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb0adb7f7838458519b8c6ef2290c0c083b9a2754601c3d4b59ec52236d0ccf17d1b54700a34db740c9b0789c717875a4dd35da7084475213c70b275f9f8d9600649f51f8df8ebb3981a7806afa9e842411ec97c23efbd8fa263e0ca0527025fe1d0e93089855fba55edad4aa97a6c3878be74eb4148537309fae557b2560e265a1a2fbc1c832bc738ee8e2e3c67818cdf2e37714e602dcc74366d721526af5ee3ede8ca1f7f322c1b8f0edd263b49a93921ffe6ec6890d5a1af25323120fb77d99bdb9ce371f9768caef297c6ed29f7938e	SUSPENDED	AWAITING_PROBE	2026-12-20 03:41:20.709259+00	1	0	1	2026-12-20 03:41:20.709259+00	2026-12-20 03:41:20.709259+00	0		\N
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
