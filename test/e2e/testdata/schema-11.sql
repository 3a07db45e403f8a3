-- token hh_fp4ZR5V8OHTPlpJMfG5-iVDG9jmlmcw6U01G-WnC1rY
-- CYBERSOURCE ONFUqFIX4SXaTvV5GyXZYKgPWfXYRDXSX9SI9EIO9EQ=
-- SIGNED_MESSAGE 55784e8e-a134-4866-94be-d51c82a7b972
-- STANDARD whsec_6XQFJC64iF9bph7mmMnNRkba5MdFvi++BkRXUYs1cTU=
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
CREATE FUNCTION hookhold.enqueue(queue text, kind text, args jsonb) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO hookhold.river_job (queue, kind, args, max_attempts) VALUES (queue, kind, args, 10000);
    PERFORM pg_notify('hookhold.river_insert', jsonb_build_object('queue', queue)::text);
END $$;
CREATE FUNCTION hookhold.enqueue_backlog_job() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF TG_TABLE_NAME = 'replays' THEN
        PERFORM hookhold.enqueue('replays', 'replay', jsonb_build_object('replayId', NEW.id, 'organizationId', NEW.organization_id));
    ELSE
        PERFORM hookhold.enqueue('renewals', 'renewal', jsonb_build_object('webhookId', NEW.subscription_id));
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION hookhold.id_period(id uuid) RETURNS bytea
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT pg_catalog.substr(pg_catalog.uuid_send(id), 1, 5)
$$;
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
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    RETURN hookhold.publish_event(organization_id, event_type, payload, idempotency_key);
END $$;
CREATE FUNCTION hookhold.publish_event(organization_id text, event_type text, payload json, idempotency_key text DEFAULT NULL::text, product_id text DEFAULT NULL::text, event_date timestamp with time zone DEFAULT NULL::timestamp with time zone, ordering_key text DEFAULT NULL::text, record_id text DEFAULT NULL::text, object_type text DEFAULT NULL::text, sub_type text DEFAULT NULL::text, source text DEFAULT NULL::text, traceparent text DEFAULT NULL::text) RETURNS uuid
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    AS $$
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
CREATE FUNCTION hookhold.refresh_lane() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF TG_TABLE_NAME = 'subscriptions' THEN
        INSERT INTO hookhold.wakeups (lanes) VALUES (ARRAY[OLD.id]);
    ELSE
        INSERT INTO hookhold.wakeups (lanes) VALUES (ARRAY[OLD.subscription_id]);
    END IF;
    RETURN NULL;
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
CREATE FUNCTION hookhold.shard_of(subscription uuid) RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN (get_byte(uuid_send(subscription), 15) % 64);
CREATE FUNCTION hookhold.wake_lanes() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    -- A floor is never raised past 30 seconds ago, which leaves a later due time 20 seconds to commit.
    old constant timestamptz := clock_timestamp() - interval '10 s';
    earliest timestamptz;
BEGIN
    INSERT INTO hookhold.wakeups (lanes, due_ats)
    SELECT array_agg(subscription_id), array_agg(due_at)
    FROM (SELECT subscription_id, min(due_at) AS due_at FROM written WHERE isfinite(due_at) GROUP BY subscription_id) due
    HAVING count(*) > 0
    RETURNING (SELECT min(due_at) FROM unnest(due_ats) AS due_at) INTO earliest;
    IF earliest < old THEN
        -- Also if the floor is low enough now, since the lock keeps it from being raised before this commits.
        UPDATE hookhold.lanes l SET floor = least(l.floor, due.due_at)
        FROM (SELECT subscription_id, min(due_at) AS due_at FROM written WHERE due_at < old GROUP BY subscription_id ORDER BY subscription_id) due
        WHERE l.subscription_id = due.subscription_id;
    END IF;
    RETURN NULL;
END $$;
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
    attempted_at timestamp with time zone NOT NULL,
    packed_request bytea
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
CREATE TABLE hookhold.handovers (
    subscription_id uuid NOT NULL,
    worker_id uuid NOT NULL
);
CREATE TABLE hookhold.heartbeats (
    worker_id uuid NOT NULL,
    lease_until timestamp with time zone NOT NULL,
    stopping boolean DEFAULT false NOT NULL,
    queue_delay interval DEFAULT '00:00:00'::interval NOT NULL
)
WITH (fillfactor='20');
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
    state text DEFAULT 'RUNNING'::text NOT NULL,
    token bigint DEFAULT 0 NOT NULL,
    lease_until timestamp with time zone DEFAULT '9999-01-01 00:00:00+00'::timestamp with time zone,
    wake_at timestamp with time zone,
    paused_until timestamp with time zone,
    send_window integer DEFAULT 8 NOT NULL,
    failing boolean DEFAULT false NOT NULL,
    accepted_at timestamp with time zone,
    releases integer DEFAULT 0 NOT NULL,
    renewals integer DEFAULT 0 NOT NULL,
    trial_due boolean DEFAULT false NOT NULL,
    floor timestamp with time zone DEFAULT '1970-01-01 00:00:00+00'::timestamp with time zone NOT NULL,
    renewed_up_to uuid,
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
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    xact_id xid8 DEFAULT pg_current_xact_id()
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
ALTER TABLE ONLY hookhold.routing REPLICA IDENTITY FULL;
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
CREATE TABLE hookhold.shards (
    id integer NOT NULL,
    worker_id uuid,
    offered_at timestamp with time zone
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
CREATE UNLOGGED TABLE hookhold.wakeup_readers (
    worker_id uuid NOT NULL
);
CREATE UNLOGGED TABLE hookhold.wakeups (
    xid bigint DEFAULT ((pg_current_xact_id())::text)::bigint NOT NULL,
    lanes uuid[] NOT NULL,
    due_ats timestamp with time zone[]
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY hookhold.wakeups REPLICA IDENTITY FULL;
CREATE TABLE hookhold.workers (
    id uuid NOT NULL,
    river_client text NOT NULL
);
ALTER TABLE ONLY hookhold.river_job ALTER COLUMN id SET DEFAULT nextval('hookhold.river_job_id_seq'::regclass);
ALTER TABLE ONLY hookhold.river_notification ALTER COLUMN id SET DEFAULT nextval('hookhold.river_notification_id_seq'::regclass);
COPY hookhold.activity (organization_id, grain, start, delivered, failed) FROM stdin;
	hour	2026-12-24 10:00:00+00	0	2
	minute	2026-12-24 10:26:00+00	0	2
reseller	hour	2026-12-24 10:00:00+00	0	2
reseller	minute	2026-12-24 10:26:00+00	0	2
shop	hour	2026-12-24 10:00:00+00	0	2
shop	minute	2026-12-24 10:26:00+00	0	2
\.
COPY hookhold.api_keys (id, name, role, organization_id, token_hash, sealed_secret, certificate, created_at, expires_at, revoked_at, share) FROM stdin;
01a2a796-57b4-7b17-96ab-eb842372a3e1		operator	\N	\\x1df902e8788bc6a9bef731cc113e59d869277a839b05bba183388beccf9504e5	\\x01279e15c2dc4661fb608792fb3589f4cc375daed4d67c4b13e2a0d59e8c30f7dead97e4777d22dfec321178b5513dcdb2111e518ac2db907e85f94bab6e41aa3aaa67417c	\N	2026-12-24 10:26:17.653172+00	2999-01-01 00:00:00+00	\N	
\.
COPY hookhold.attempts (id, notification_id, subscription_id, retry_number, cause, detail, request, status_code, response_body, duration_ms, attempted_at, packed_request) FROM stdin;
01a2a796-5850-706e-951e-020c29e037d2	01a2a796-5828-7ab7-bb68-18a3d93c1358	01a2a796-57e5-7933-a1ac-d1990dba1568	0	HTTP_STATUS			500	\\x	0	2026-12-24 10:26:17.808026+00	\\xa13132372e302e302e313a312f7265747279696e67a489a78ba88aa987ac8101a2a79657e17b108ffd91e85e214adfad820acd0041f8ec40b3c2f22daf637ec652eb2d8d8f89366c6d1b56beaa3fdba7374b4dae84af86
01a2a796-5850-7488-b9d5-4abba098b74c	01a2a796-5828-7ab6-88fa-46c43a116257	01a2a796-57e0-792e-8079-8a35dc9f042f	0	HTTP_STATUS			500	\\x	0	2026-12-24 10:26:17.808289+00	\\xa13132372e302e302e313a312f6661696c6564a489a78ba88aa987ac8101a2a79657e17b108ffd91e85e214adfad820ac77e784691d8aac536c16cc239347e01b5920053a70ec97aeeea61edbb0a443830ae84af86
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
01a2a796-581e-78f8-beb0-1b4f4ba3e4f0	shop	customerInvoicing	invoicing.customer.invoice.paid	\\x7b226e223a307d	f	2026-12-24 10:26:17.758584+00	2026-12-24 10:26:17.758584+00	{reseller,shop}	before	\\xa9c33366a7163af742cd75327a74f128e7aaf2c78d252bdcb475d23c46874a32							7	
\.
COPY hookhold.handovers (subscription_id, worker_id) FROM stdin;
\.
COPY hookhold.heartbeats (worker_id, lease_until, stopping, queue_delay) FROM stdin;
\.
COPY hookhold.history_entries (id, subscription_id, changed_at, actor, action, previous_status, status, reason, detail) FROM stdin;
1	01a2a796-57b7-71b4-9ef6-add8fef9ae65	2026-12-24 10:26:17.65458+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
2	01a2a796-57cb-7770-a875-f918827047bf	2026-12-24 10:26:17.674958+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
3	01a2a796-57d1-7149-817e-dd03756e408b	2026-12-24 10:26:17.680495+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
4	01a2a796-57d5-7f24-9001-3c29f7e3ed17	2026-12-24 10:26:17.685551+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
5	01a2a796-57db-73af-a4e6-9b0e024765e4	2026-12-24 10:26:17.690807+00	admin token	CREATED		SUSPENDED	AWAITING_PROBE	
6	01a2a796-57e0-792e-8079-8a35dc9f042f	2026-12-24 10:26:17.696108+00	admin token	CREATED		ACTIVE	REQUESTED	
7	01a2a796-57e5-7933-a1ac-d1990dba1568	2026-12-24 10:26:17.701145+00	admin token	CREATED		ACTIVE	REQUESTED	
8	01a2a796-57ea-728d-88fc-297be6982ce3	2026-12-24 10:26:17.705712+00	admin token	CREATED		INACTIVE	REQUESTED	
\.
COPY hookhold.key_alerts (key_id, alerted_at) FROM stdin;
\.
COPY hookhold.lanes (subscription_id, state, token, lease_until, wake_at, paused_until, send_window, failing, accepted_at, releases, renewals, trial_due, floor, renewed_up_to) FROM stdin;
01a2a796-57b7-71b4-9ef6-add8fef9ae65	RUNNING	0	9999-01-01 00:00:00+00	\N	\N	8	f	\N	0	0	f	1970-01-01 00:00:00+00	\N
01a2a796-57cb-7770-a875-f918827047bf	RUNNING	0	9999-01-01 00:00:00+00	\N	\N	8	f	\N	0	0	f	1970-01-01 00:00:00+00	\N
01a2a796-57d1-7149-817e-dd03756e408b	RUNNING	0	9999-01-01 00:00:00+00	\N	\N	8	f	\N	0	0	f	1970-01-01 00:00:00+00	\N
01a2a796-57d5-7f24-9001-3c29f7e3ed17	RUNNING	0	9999-01-01 00:00:00+00	\N	\N	8	f	\N	0	0	f	1970-01-01 00:00:00+00	\N
01a2a796-57db-73af-a4e6-9b0e024765e4	RUNNING	0	9999-01-01 00:00:00+00	\N	\N	8	f	\N	0	0	f	1970-01-01 00:00:00+00	\N
01a2a796-57ea-728d-88fc-297be6982ce3	RUNNING	0	9999-01-01 00:00:00+00	\N	\N	8	f	\N	0	0	f	1970-01-01 00:00:00+00	\N
01a2a796-57e5-7933-a1ac-d1990dba1568	RUNNING	0	9999-01-01 00:00:00+00	\N	\N	4	t	\N	0	0	f	1970-01-01 00:00:00+00	\N
01a2a796-57e0-792e-8079-8a35dc9f042f	RUNNING	0	9999-01-01 00:00:00+00	\N	\N	4	t	\N	0	0	f	1970-01-01 00:00:00+00	\N
\.
COPY hookhold.markers (name, created_at) FROM stdin;
first signing key	2026-12-24 10:26:17.200973+00
example catalog	2026-12-24 10:26:17.521259+00
\.
COPY hookhold.misses (subscription_id, event_id) FROM stdin;
01a2a796-57ea-728d-88fc-297be6982ce3	01a2a796-581e-78f8-beb0-1b4f4ba3e4f0
\.
COPY hookhold.notifications (id, seq, event_id, subscription_id, state, due_at, ordering_key, attempt_count, failures, generation, first_failed_at, created_at, replayed_at, finished_at) FROM stdin;
01a2a796-5828-7a8e-9c80-cb9346e3aa02	1	01a2a796-581e-78f8-beb0-1b4f4ba3e4f0	01a2a796-57b7-71b4-9ef6-add8fef9ae65	PENDING	2026-12-24 10:26:17.772104+00		0	0	0	\N	2026-12-24 10:26:17.76867+00	\N	\N
01a2a796-5828-7aa1-9528-bdb054b32f6d	2	01a2a796-581e-78f8-beb0-1b4f4ba3e4f0	01a2a796-57cb-7770-a875-f918827047bf	PENDING	2026-12-24 10:26:17.772104+00		0	0	0	\N	2026-12-24 10:26:17.76867+00	\N	\N
01a2a796-5828-7aa5-8b22-87fedd2cb9ce	3	01a2a796-581e-78f8-beb0-1b4f4ba3e4f0	01a2a796-57d1-7149-817e-dd03756e408b	PENDING	2026-12-24 10:26:17.772104+00		0	0	0	\N	2026-12-24 10:26:17.76867+00	\N	\N
01a2a796-5828-7aaa-a76b-5882d2902842	4	01a2a796-581e-78f8-beb0-1b4f4ba3e4f0	01a2a796-57d5-7f24-9001-3c29f7e3ed17	PENDING	2026-12-24 10:26:17.772104+00		0	0	0	\N	2026-12-24 10:26:17.76867+00	\N	\N
01a2a796-5828-7aad-91b5-6b05f23b9a65	5	01a2a796-581e-78f8-beb0-1b4f4ba3e4f0	01a2a796-57db-73af-a4e6-9b0e024765e4	PENDING	2026-12-24 10:26:17.772104+00		0	0	0	\N	2026-12-24 10:26:17.76867+00	\N	\N
01a2a796-5828-7ab7-bb68-18a3d93c1358	7	01a2a796-581e-78f8-beb0-1b4f4ba3e4f0	01a2a796-57e5-7933-a1ac-d1990dba1568	RETRYING	2026-12-24 10:27:17.812475+00	\N	1	1	0	2026-12-24 10:26:17.80893+00	2026-12-24 10:26:17.76867+00	\N	\N
01a2a796-5828-7ab6-88fa-46c43a116257	6	01a2a796-581e-78f8-beb0-1b4f4ba3e4f0	01a2a796-57e0-792e-8079-8a35dc9f042f	FAILED	\N	\N	1	1	0	2026-12-24 10:26:17.809131+00	2026-12-24 10:26:17.76867+00	\N	2026-12-24 10:26:17.816751+00
\.
COPY hookhold.organization_keys (organization_id, kind, id, client_id, sealed, created_at, expires_at) FROM stdin;
shop	ENCRYPTION	01a2a796-57b0-7122-b204-246fef37a3fc		\\x01279e15c2dc4661fb91ce528fe92c4a079277d889c3d39f4289b223a608cb0d9ecf49df1699a336924bec65d993e5e63ff1818951d94e203682547b6e0e309193a6fb264e37c2662f8cc2a83cb616983a92bc525c6a8f52182ee4a347b76fad92dbaf7baa1696b808b485d363b8bbf6242c4134a618552f50151f888d9c5a27209fe9226367c2aa63c1d44e5e9d0f5f3c0c4e99a1fc1fd149113ed10f88e4e76f478c47c72f2d3c907cb72a20d232173046e57a66e3f6539b2752ca2338cf0e7f219e5fe3bb677b5860bd10427f9ac1b6c1d627a8be5d5a92f2df68296589466417ec804fcad4f806d6921b73979999fd3d204cfb7683c242d7a2fc077a05b0181696d30dea6df6b8e385faf948d9d22cd7345ef796510ea28bcbecab3d21764db31fdd107174b14909bb4bb8701f6f4135fb1e0219279e78275feffb5eb36f6ea4ef724303875de2a1fae478c84ebe50a04c9895c77a4fe7e6aa3ce30e3fd8ebbd1caeace07cabc02b59f11047e3619746a887539f81e4daf5db12a9852e694c534410c09479bac864c8318576184849a1476b75f004f6012b1ee3ac850a93652fb51731ef06b42f5de9dd5f9224b9b62cfb358983ab1f29061c361999c1edba732d1c0d701b51d555a5d9f0ba3728237769ea67b9fa1015c0b103026221491bbfb9173ab127269f0b1211d1ee0ece3c948989206169ea23cc0eb30fb70cc91696d2d2c375f16d83cc8c68de3e6fb66fab04a1a3ca71ebd63966d3c9c54789cfb7972109c0f21b67798879c76e06262aef98e8de115a0b992c46801013c418445f154722e566a804b07629c00dbac42e4fdfe588ab0f1c099bbacb215510c38c2581304345afab0ba12b8792d6cc68e1cfcc6cc256c9a521970957b150abcb8e4ecf1502a878ae37c93c5ecbadbfe8bce21c424f5767028aac8b3259b491cda20b	2026-12-24 10:26:17.647461+00	2027-12-24 10:26:17+00
reseller	SIGNATURE	01a2a796-57bd-78a3-9262-ebcec25123b2		\\x01279e15c2dc4661fb62aea61504af960240f19b12fc418313b48e8fe684fff009c02f3a706e81f4478c627aa750e7aa7af9c98ba229ee817b2d8e1d04aa3431c31db3a11b	2026-12-24 10:26:17.65458+00	2027-12-24 10:26:17.661558+00
shop	SIGNATURE	01a2a796-57e1-7b10-8ffd-91e85e214adf		\\x01279e15c2dc4661fb36cf610ff0ebf15d6b4bf3c7181c92bf6f14a052aa36ee69238e64cf39a62081518e7918aa0ce9143cebd7df1217dfdd594260f79835c14f241b2869	2026-12-24 10:26:17.696108+00	2027-12-24 10:26:17.697723+00
\.
COPY hookhold.organizations (id, parent_id, name, products, enabled_products, lineage, seq, created_at) FROM stdin;
reseller	\N		\N	\N	{reseller}	1	2026-12-24 10:26:17.542686+00
shop	reseller		\N	\N	{reseller,shop}	2	2026-12-24 10:26:17.577588+00
\.
COPY hookhold.outbox_events (id, seq, organization_id, product_id, event_type, payload, event_date, idempotency_key, ordering_key, record_id, object_type, sub_type, source, traceparent, created_at, xact_id) FROM stdin;
01a2a796-585d-7f76-996a-de75ef4fe24e	1	shop	hookhold	notification.failed	\\x7b226e6f74696669636174696f6e496422203a202230316132613739362d353832382d376162362d383866612d343663343361313136323537222c2022776562686f6f6b496422203a202230316132613739362d353765302d373932652d383037392d386133356463396630343266222c20226e616d6522203a20226661696c6564222c20226f7267616e697a6174696f6e496422203a202273686f70222c20226576656e74496422203a202230316132613739362d353831652d373866382d626562302d316234663462613365346630222c20226576656e745479706522203a2022696e766f6963696e672e637573746f6d65722e696e766f6963652e70616964222c2022617474656d7074436f756e7422203a20312c2022636175736522203a2022485454505f535441545553222c2022737461747573436f646522203a203530307d	\N			01a2a796-5828-7ab6-88fa-46c43a116257					2026-12-24 10:26:17.820992+00	786
01a2a796-5891-76d8-8f03-fff5688fb0f8	2	shop	customerInvoicing	invoicing.customer.invoice.paid	\\x7b226e223a20317d	\N								2026-12-24 10:26:17.876751+00	796
\.
COPY hookhold.probes (subscription_id, due_at) FROM stdin;
01a2a796-57b7-71b4-9ef6-add8fef9ae65	2026-12-24 10:26:17.958173+00
01a2a796-57d5-7f24-9001-3c29f7e3ed17	2026-12-24 10:26:17.950204+00
01a2a796-57db-73af-a4e6-9b0e024765e4	2026-12-24 10:26:17.99122+00
01a2a796-57cb-7770-a875-f918827047bf	2026-12-24 10:26:17.977029+00
01a2a796-57d1-7149-817e-dd03756e408b	2026-12-24 10:26:17.99041+00
\.
COPY hookhold.products (id, name, seq, created_at) FROM stdin;
hookhold	Hookhold	1	2026-12-24 10:26:17.095805+00
gateway	Gateway resources	2	2026-12-24 10:26:17.521259+00
payworks	Payworks transactions	3	2026-12-24 10:26:17.521259+00
verifoneCheckout	Verifone checkout	4	2026-12-24 10:26:17.521259+00
verifoneTransactions	Verifone transactions	5	2026-12-24 10:26:17.521259+00
cns	Outage alerts	6	2026-12-24 10:26:17.521259+00
terminalManagement	Terminal management	7	2026-12-24 10:26:17.521259+00
tokenManagement	Token management	8	2026-12-24 10:26:17.521259+00
recurringBilling	Recurring billing	9	2026-12-24 10:26:17.521259+00
payByLink	Pay by Link	10	2026-12-24 10:26:17.521259+00
decisionManager	Decision Manager	11	2026-12-24 10:26:17.521259+00
fraudManagementEssentials	Fraud Management Essentials	12	2026-12-24 10:26:17.521259+00
eCheck	eCheck	13	2026-12-24 10:26:17.521259+00
alternativePaymentMethods	Alternative payment methods	14	2026-12-24 10:26:17.521259+00
payments	Payments	15	2026-12-24 10:26:17.521259+00
customerInvoicing	Invoicing	16	2026-12-24 10:26:17.521259+00
\.
COPY hookhold.replays (id, subscription_id, organization_id, since, until, statuses, include_missed, state, total, replayed, skipped, on_misses, place, stepped_at, next_step_at, actor, created_at, finished_at) FROM stdin;
\.
COPY hookhold.river_job (id, state, attempt, max_attempts, attempted_at, created_at, finalized_at, scheduled_at, priority, args, attempted_by, errors, kind, metadata, queue, tags, unique_key, unique_states) FROM stdin;
1	completed	1	10000	2026-12-24 10:26:17.791529+00	2026-12-24 10:26:17.783911+00	2026-12-24 10:26:17.796656+00	2026-12-24 10:26:17.783911+00	1	{"shards": [54, 29, 4, 34, 51, 0, 52, 63, 10, 35, 45, 6, 39, 36, 31, 50, 60, 14, 22, 59, 13, 2, 16, 62, 44, 11, 42, 41, 46, 40, 43, 53, 32, 9, 7, 38, 15, 48, 26, 12, 57, 24, 61, 19, 25, 30, 21, 49, 47, 3, 17, 37, 28, 20, 33, 1, 5, 18, 55, 27, 23, 56, 58, 8]}	{vm/25604/VKPANCNT}	\N	shards	{}	shards	{}	\N	\N
\.
COPY hookhold.river_leader (elected_at, expires_at, leader_id, name) FROM stdin;
\.
COPY hookhold.river_migration (line, version, created_at) FROM stdin;
main	1	2026-12-24 10:26:17.156297+00
main	2	2026-12-24 10:26:17.159811+00
main	3	2026-12-24 10:26:17.17076+00
main	4	2026-12-24 10:26:17.172752+00
main	5	2026-12-24 10:26:17.178022+00
main	6	2026-12-24 10:26:17.1893+00
main	7	2026-12-24 10:26:17.191913+00
main	8	2026-12-24 10:26:17.199976+00
\.
COPY hookhold.river_notification (id, created_at, payload, topic) FROM stdin;
\.
COPY hookhold.river_queue (name, created_at, metadata, paused_at, updated_at) FROM stdin;
renewals	2026-12-24 10:26:17.760126+00	{}	\N	2026-12-24 10:26:17.760126+00
shards	2026-12-24 10:26:17.768416+00	{}	\N	2026-12-24 10:26:17.768416+00
chores	2026-12-24 10:26:17.770577+00	{}	\N	2026-12-24 10:26:17.770577+00
replays	2026-12-24 10:26:17.776753+00	{}	\N	2026-12-24 10:26:17.776753+00
\.
COPY hookhold.routing (version) FROM stdin;
636ecce2-21fd-45db-b3f0-2b5c3f4e7c0e
\.
COPY hookhold.schema_version (id, version_id, is_applied, tstamp) FROM stdin;
1	0	t	2026-12-24 10:26:17.026103
2	1	t	2026-12-24 10:26:17.032794
3	2	t	2026-12-24 10:26:17.091235
4	3	t	2026-12-24 10:26:17.095805
5	4	t	2026-12-24 10:26:17.106401
6	5	t	2026-12-24 10:26:17.115565
7	6	t	2026-12-24 10:26:17.121381
8	7	t	2026-12-24 10:26:17.122368
9	8	t	2026-12-24 10:26:17.123938
10	9	t	2026-12-24 10:26:17.124592
11	10	t	2026-12-24 10:26:17.128717
12	11	t	2026-12-24 10:26:17.136057
\.
COPY hookhold.scopes (organization_id, subscription_id, descends, granted, granted_within) FROM stdin;
reseller	01a2a796-57b7-71b4-9ef6-add8fef9ae65	t	f	
reseller	01a2a796-57cb-7770-a875-f918827047bf	t	f	
reseller	01a2a796-57d1-7149-817e-dd03756e408b	t	f	
reseller	01a2a796-57d5-7f24-9001-3c29f7e3ed17	t	f	
reseller	01a2a796-57db-73af-a4e6-9b0e024765e4	t	f	
shop	01a2a796-57e0-792e-8079-8a35dc9f042f	t	f	
shop	01a2a796-57e5-7933-a1ac-d1990dba1568	t	f	
shop	01a2a796-57ea-728d-88fc-297be6982ce3	t	f	
\.
COPY hookhold.sessions (token_hash, is_link, actor, role, organization_id, key_id, admin_proof, expires_at) FROM stdin;
\.
COPY hookhold.shards (id, worker_id, offered_at) FROM stdin;
0	\N	\N
1	\N	\N
2	\N	\N
3	\N	\N
4	\N	\N
5	\N	\N
6	\N	\N
7	\N	\N
9	\N	\N
10	\N	\N
11	\N	\N
12	\N	\N
13	\N	\N
14	\N	\N
15	\N	\N
16	\N	\N
17	\N	\N
18	\N	\N
19	\N	\N
20	\N	\N
21	\N	\N
22	\N	\N
24	\N	\N
25	\N	\N
26	\N	\N
28	\N	\N
29	\N	\N
30	\N	\N
31	\N	\N
32	\N	\N
33	\N	\N
34	\N	\N
35	\N	\N
36	\N	\N
37	\N	\N
38	\N	\N
39	\N	\N
40	\N	\N
41	\N	\N
42	\N	\N
43	\N	\N
44	\N	\N
45	\N	\N
46	\N	\N
47	\N	\N
48	\N	\N
49	\N	\N
50	\N	\N
51	\N	\N
52	\N	\N
53	\N	\N
54	\N	\N
57	\N	\N
59	\N	\N
60	\N	\N
61	\N	\N
62	\N	\N
63	\N	\N
55	\N	\N
27	\N	\N
23	\N	\N
56	\N	\N
58	\N	\N
8	\N	\N
\.
COPY hookhold.signing_keys (id, public_key, sealed, created_at, signs_from) FROM stdin;
01a2a796-55f2-763c-a729-b935a6f739b1	\\x30820122300d06092a864886f70d01010105000382010f003082010a0282010100e6a691902e4ef2fcf10362f25255e7ede5f51136186980d0ccd0418fa151338788bd17dda0da718e979ee278192ba4270c18205a4313b54f9829f487c3fd82c9da0fdd9df9f39b1c5cc154c3d3df233ef682a3086145f697d7c624e0429aadb7fc9d30e4c312a369e207823a7cc6c72e7d03b5cd12ad011edbe56797c0f6858269a922a523f49af5ca97199de5316c82b850dc773bc0489cac41b4a1da49cbb4fbef1a3c0f2b28b307cd4a678c930ecee0f361e276bb010577985a32aa0f2743a8530c51f20676cb3e47585821274e7098da76ca7017b175ff513cab7cc53bf70a7d6e1ea2ad441fba05f58ecce12605beed3d5fc08ce89a4b35eb0e895874730203010001	\\x01279e15c2dc4661fb1f2b5e033230b8be31f8d6272268945b7c221280fdbb18a4905834395f6be582f649b88413a0530bddf53b8fef471c0e07dce42ab873f62d45ff746cc6ff2a76ba62a52f74068a9669288b29ff8d6edcfa0cdcf5761dd1ad1a89d1789dc4298a1d4e031d9dbf5cb170333c2bc1c85d2b43dc26ba018c3b5ec5cd236153539c7747816249fa9fd16ab961b01de036a8098ac4cb01e405ff9c9f8b4e272bf505c9e8d5094c8c3184ac5b96f529fb61f74a4b8f23e1638052e0a93b1941294d82c4a5335d2506144961c5cd1804d2d6883cf161e3a947c94d129961d331cd30236db0b4ba1235205f85ef8c05ff04f511a6167b121da4e7b5b9381e03ee28ad6b54bb074d13ab86846c8450a8785cd5b767ec47424ed996f4a3b8f59372ebb5a4f791eb8be20af7dc25441475eed5f07a5e8cf1a03b62e85afa1012ce60a7659127f56c154deef9eb9e774d545c9cf582e03ff3e43b0caa26fa2db3edb33d98506da5e5defc3b605a6a2cb1daa4f77ace88cb8c27ce2aa8e242cd1ed2e2a7b40c06d87a69fb03a6de6e4792d1f2c4e74b998c84021224ff5bf2cfc943218a4c652d9f0cf27250021acaed9fa12cfadda23b10363aef52f4dd44b6d5c463f4e0d1bf3f052aa5039215b15a92d83a6927c64fc58f75ad853a61c855da4ca29ec6545c0bf608ebfff96e0b1299569600fdf20ef08a78358fb0fa178825545db511b89865ec154f039a57a89fc56b5efe5caff50e26cd318a4d15cb98da42edbb8bfe3eadf9d29880a938c7570fda9a4969eb1ab2d7765baec8d02e70fece2319935e8a96a671f1709d77de1dc0b06eda01a75a324abdb4cadf6bfdd95dd6c2c0da103b5dc31c4cec6507aea2e1700e594e6494a35294e804aea3d3227cd403a9ce9398bcecf64498d211e8609127bd36b4640fe7073e9ed84cdb51b2398d6ce0a2e78e17d8bcd1d1b596f7eec245e728002305d52e1b88a2979dc5aa023d2f26dca359f999c86e9fd3924c7b638c5cd95377e18f6711ce247e7fa10f60a991cdda13ed1fdbd866b7a72eb9ed46ea7d93541737bf8ed54f80cfb98e41e4fdc3964508e212a90a5ba498f8680812c59b15881040af05c3363f498c184a988ce87ee3bbf31663f865b14d97a19577f4433250803034cf14cf58d0ab2bcc771ec4f6c6e4e21b670940e82398fe8c5952737da5637baa0212f781c4a504508abf2eb55475d42231688b6ea61af0f30bb01877ffc8fe7285f534dd0905d9db4f41f596da6407ec5d0be4344e22d281f0f1c9b0fe59751daaf01f4ef795dd6a70225c65bb14a45fe4762a4184c47175ea682cf76dd2af2db214c7a29ac07125bef85e4697ab898f6867ce07fe294bfe32735f9970b73161a9aa88ffc5950afc0df6c01a68265ffeee29dc82667c6c3e9e045603ac2cb1b25a9a603e1fabce6869a2d72a74975dc2337eab532a225ce8d2d57622cdd1f57d39caee4a838b68fe56bcba7c2634c49f5d82aff7c93dec25ac4afe0fa3d4159bdc2716025897aa73f63dcf260e1c5d827ac38ae9b849c715f10c4f962405570a2dc3e9112ffbdc2046ef7a04cd8a3a0874801faf307ea3d8ceac9a23e1bda5c8b17c637d2d12265ca620dc00ed7f1d82540b064702e0e5aaea9cf0fcfc6fdfba8015a6ad6588a8aa14bd4e53f3808db442fa8a0fc06bef49860435d2b99180889115bfab1f80c6d3214ab07b53ba79deffb8	2026-12-24 10:26:17.200973+00	2026-12-24 10:26:17.200973+00
\.
COPY hookhold.subscriptions (id, organization_id, name, description, products, webhook_url, health_check_url, email, scope, scope_data, retry_policy, security_policy, profile, payload_mode, header_names, filter, max_concurrency, rate_limit, ordered, sealed, status, status_reason, status_changed_at, probe_failures, suspensions, version, created_at, updated_at, filter_errors, filter_error, filter_error_on) FROM stdin;
01a2a796-57e0-792e-8079-8a35dc9f042f	shop	failed		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/failed			DESCENDANTS	{}	{"jitter": 0.1, "interval": 0, "algorithm": "ARITHMETIC", "firstRetry": 0, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 0, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fb38767ee4a4021ab74a6ca1fcf1811c9d9954742b245e317c4ae8a28254e22c89a2f36cb4f8a727137934e400053b1537d7f4a1628535714a97a1777b6066127263bca841abd4	ACTIVE	REQUESTED	2026-12-24 10:26:17.696108+00	0	0	1	2026-12-24 10:26:17.696108+00	2026-12-24 10:26:17.696108+00	0		\N
01a2a796-57e5-7933-a1ac-d1990dba1568	shop	retrying		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/retrying			DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fb68513f146b0aa0568f4617badb6a0b97a60fb60fab9183df6b9fefbca2e5c20ec1aececd1d25472815f8cd1d85b05c42dfd5af1d213ef2b826cddfc766db1cf59f60fc85eb43c7dd	ACTIVE	REQUESTED	2026-12-24 10:26:17.701145+00	0	0	1	2026-12-24 10:26:17.701145+00	2026-12-24 10:26:17.701145+00	0		\N
01a2a796-57ea-728d-88fc-297be6982ce3	shop	missed		[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/missed			DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{}	payload.n == 0	16	0	f	\\x01279e15c2dc4661fb3b0c6638618b1144aea37b9dde87f44af7ad5c461c9376b54332b53f85af7ee910fd3a3c4be85e5572c220e255d05879e4b75352e946bac556ff6ed80e700dd584035e5fd26a	INACTIVE	REQUESTED	2026-12-24 10:26:17.705712+00	0	0	1	2026-12-24 10:26:17.705712+00	2026-12-24 10:26:17.705712+00	0		\N
01a2a796-57b7-71b4-9ef6-add8fef9ae65	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/CYBERSOURCE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	CYBERSOURCE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fbc7e5efcce57bae2d50315cda6343b7b8640e00732b3b3c011ca61caaef88f549a1c4b8f5af02de08aa763d878fb606889395f183205b9ad12204c2ed13ca8f6fdd252b6a0b5a84c451afe9439094780714ca35110c188c4762759cccc48bd251afa6d0aced35a3ebeee95c47d357f3158935275e0e2c198a3bd1e117c99b46a23bcabde7904a978929d6df01cf713a1d7135567daa6c	SUSPENDED	AWAITING_PROBE	2026-12-24 10:26:17.65458+00	1	0	1	2026-12-24 10:26:17.65458+00	2026-12-24 10:26:17.65458+00	0		\N
01a2a796-57d5-7f24-9001-3c29f7e3ed17	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/SIGNED_MESSAGE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "EXPONENTIAL", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 10, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	SIGNED_MESSAGE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fbcecfb4620618f55f27afba95957f881097ccfd5d0214334cbc794884b557d7403c7b94a62abd7189d4c4066cefe92f98e38fea08692ae68c88c056faa1b8c8852fd164308732a10a89c3beddae80ad95a4e7e0a74ee8810e5676cff1ee9c23180748e87178449b5103ad7b6cda26f7c53898687dc474fdde5fe2917a0c7ea0477312628f61ad488e261200d8230db0c20ee74b20e9f07eb3d03c03f869501076c04fb86e41f63d8978f54533ba4569fc18b765b42cdb6d8c230934cf315b834950ef31f622281faf30	SUSPENDED	AWAITING_PROBE	2026-12-24 10:26:17.685551+00	1	0	1	2026-12-24 10:26:17.685551+00	2026-12-24 10:26:17.685551+00	0		\N
01a2a796-57d1-7149-817e-dd03756e408b	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/PAYWORKS	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 60, "algorithm": "ARITHMETIC", "firstRetry": "30s", "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 73, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	PAYWORKS	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb6d3087999a014215add65604bf4fbae5ce86486b61c411bb53634ff9b530baff2bfd1b35c92c732597afcc9ecde3a10524deb4c9ff47ac843d03b59ad4d6291c6d33cae600bce3d3a3c7b4f0075a3bb7db43a47008270e0f03764a6997cda5b80a927ed55ad06053a99b439318de540c7eb22853e5a754c25176933c9b9f0db74ace3e572593817a6c3990adf8c4bfb113faf3	SUSPENDED	AWAITING_PROBE	2026-12-24 10:26:17.680495+00	1	0	1	2026-12-24 10:26:17.680495+00	2026-12-24 10:26:17.680495+00	0		\N
01a2a796-57db-73af-a4e6-9b0e024765e4	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/STANDARD	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "EXPONENTIAL", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 15, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	STANDARD	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb3ae3012cbba67e3120857a73f392c5012d82cd579df732847ad3ba57949a292713ae6b3f82d75502060e04c4e1f71e478ca612ed393d5b7bf834209ec9b9c2a0174a6a17386f8f6ba059234dbd08cc9b514061265f8c31123d06e60131eddbcc11cdec8af715eb242ad19620ad6a0d17358cce719e0ff32b484781e7c6808cc4970ced59b41f12b482cb7ad245ca3c61ea51c2cac8e873542650efd90014ff7e4e18edc7ad203730f8f512da49b7ba609eeaa0f8bbc5dda8c6804911d77c186984f5d47e033245c80b4e87b76978066158	SUSPENDED	AWAITING_PROBE	2026-12-24 10:26:17.690807+00	1	0	1	2026-12-24 10:26:17.690807+00	2026-12-24 10:26:17.690807+00	0		\N
01a2a796-57cb-7770-a875-f918827047bf	reseller			[{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}]	http://127.0.0.1:1/VERIFONE	http://127.0.0.1:1/health		DESCENDANTS	{}	{"jitter": 0.1, "interval": 1, "algorithm": "ARITHMETIC", "firstRetry": 1, "multiplier": 2, "maxInterval": 720, "deactivateFlag": false, "numberOfRetries": 3, "repeatSequenceCount": 0, "repeatSequenceWaitTime": 0}	{"securityType": "KEY"}	VERIFONE	FULL	{X-Custom}	payload.n >= 0	16	0	t	\\x01279e15c2dc4661fb35aca8606e698ea58db29db070fdb7b447fd6b52c60b1d963996c1e0b30b695cf00a040916382af0f110d87b8f25722343c5f45104103b4898432ffcef3a2358d3dfbcb966bdf503076eb1f9bcbf5b77e2d0d8eb345f1d48c300df8abf3de228e6d4a3754c76111f5ebf7e44275724024eb6a38cc1e37e7d84aa431ee574c8f208e97909d17bcd159f3ad4a617e39241e578fe	SUSPENDED	AWAITING_PROBE	2026-12-24 10:26:17.674958+00	1	0	1	2026-12-24 10:26:17.674958+00	2026-12-24 10:26:17.674958+00	0		\N
\.
COPY hookhold.wakeup_readers (worker_id) FROM stdin;
\.
COPY hookhold.wakeups (xid, lanes, due_ats) FROM stdin;
775	{01a2a796-57cb-7770-a875-f918827047bf,01a2a796-57e5-7933-a1ac-d1990dba1568,01a2a796-57e0-792e-8079-8a35dc9f042f,01a2a796-57db-73af-a4e6-9b0e024765e4,01a2a796-57d5-7f24-9001-3c29f7e3ed17,01a2a796-57d1-7149-817e-dd03756e408b,01a2a796-57b7-71b4-9ef6-add8fef9ae65}	{"2026-12-24 10:26:17.772104+00","2026-12-24 10:26:17.772104+00","2026-12-24 10:26:17.772104+00","2026-12-24 10:26:17.772104+00","2026-12-24 10:26:17.772104+00","2026-12-24 10:26:17.772104+00","2026-12-24 10:26:17.772104+00"}
785	{01a2a796-57e5-7933-a1ac-d1990dba1568}	{"2026-12-24 10:27:17.812475+00"}
\.
COPY hookhold.workers (id, river_client) FROM stdin;
\.
SELECT pg_catalog.setval('hookhold.history_entries_id_seq', 8, true);
SELECT pg_catalog.setval('hookhold.notifications_seq_seq', 7, true);
SELECT pg_catalog.setval('hookhold.organizations_seq_seq', 2, true);
SELECT pg_catalog.setval('hookhold.outbox_events_seq_seq', 2, true);
SELECT pg_catalog.setval('hookhold.products_seq_seq', 16, true);
SELECT pg_catalog.setval('hookhold.river_job_id_seq', 1, true);
SELECT pg_catalog.setval('hookhold.river_notification_id_seq', 1, false);
SELECT pg_catalog.setval('hookhold.schema_version_id_seq', 12, true);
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
ALTER TABLE ONLY hookhold.handovers
    ADD CONSTRAINT handovers_pkey PRIMARY KEY (subscription_id);
ALTER TABLE ONLY hookhold.heartbeats
    ADD CONSTRAINT heartbeats_pkey PRIMARY KEY (worker_id);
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
ALTER TABLE ONLY hookhold.shards
    ADD CONSTRAINT shards_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.subscriptions
    ADD CONSTRAINT subscriptions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hookhold.wakeup_readers
    ADD CONSTRAINT wakeup_readers_pkey PRIMARY KEY (worker_id);
ALTER TABLE ONLY hookhold.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (id);
CREATE INDEX activity_age ON hookhold.activity USING btree (grain, start);
CREATE INDEX attempts_failed ON hookhold.attempts USING btree (cause, id) WHERE (cause <> ''::text);
CREATE INDEX attempts_failed_subscription ON hookhold.attempts USING btree (subscription_id, cause, id) WHERE (cause <> ''::text);
CREATE INDEX attempts_notification ON hookhold.attempts USING btree (notification_id);
CREATE UNIQUE INDEX events_idempotency ON hookhold.events USING btree (organization_id, idempotency_key) WHERE ((idempotency_key <> ''::text) AND (rejection = ''::text));
CREATE INDEX events_organization ON hookhold.events USING btree (organization_id, id);
CREATE INDEX events_record ON hookhold.events USING btree (record_id) WHERE (record_id <> ''::text);
CREATE INDEX events_rejected ON hookhold.events USING btree (id) WHERE (rejection <> ''::text);
CREATE INDEX events_trace ON hookhold.events USING btree (substr(traceparent, 4, 32)) WHERE (traceparent <> ''::text);
CREATE INDEX events_type ON hookhold.events USING btree (event_type, hookhold.id_period(id));
CREATE INDEX lanes_shard ON hookhold.lanes USING btree (hookhold.shard_of(subscription_id));
CREATE INDEX misses_event ON hookhold.misses USING btree (event_id);
CREATE INDEX notifications_delivered ON hookhold.notifications USING btree (hookhold.id_period(id)) WHERE (state = 'DELIVERED'::text);
CREATE INDEX notifications_due ON hookhold.notifications USING btree (subscription_id, due_at, seq) WHERE (due_at IS NOT NULL);
CREATE INDEX notifications_event ON hookhold.notifications USING btree (event_id);
CREATE INDEX notifications_ordered ON hookhold.notifications USING btree (subscription_id, ordering_key, seq) WHERE ((due_at IS NOT NULL) AND (ordering_key IS NOT NULL));
CREATE INDEX notifications_subscription ON hookhold.notifications USING btree (subscription_id, state, hookhold.id_period(id));
CREATE INDEX organizations_lineage ON hookhold.organizations USING gin (lineage);
CREATE INDEX organizations_parent ON hookhold.organizations USING btree (parent_id);
CREATE INDEX outbox_events_idempotency ON hookhold.outbox_events USING btree (organization_id, idempotency_key) WHERE (idempotency_key <> ''::text);
CREATE INDEX outbox_events_xact ON hookhold.outbox_events USING btree (xact_id);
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
CREATE INDEX wakeups_xid ON hookhold.wakeups USING btree (xid);
CREATE TRIGGER enqueue AFTER UPDATE OF releases ON hookhold.lanes FOR EACH ROW WHEN (((old.releases = old.renewals) AND (new.releases > new.renewals))) EXECUTE FUNCTION hookhold.enqueue_backlog_job();
CREATE TRIGGER enqueue AFTER INSERT ON hookhold.replays FOR EACH ROW EXECUTE FUNCTION hookhold.enqueue_backlog_job();
CREATE TRIGGER refresh AFTER DELETE ON hookhold.handovers FOR EACH ROW EXECUTE FUNCTION hookhold.refresh_lane();
CREATE TRIGGER refresh AFTER UPDATE OF renewals, trial_due ON hookhold.lanes FOR EACH ROW WHEN (((old.renewals <> new.renewals) OR new.trial_due)) EXECUTE FUNCTION hookhold.refresh_lane();
CREATE TRIGGER refresh AFTER UPDATE OF version ON hookhold.subscriptions FOR EACH ROW WHEN ((old.version <> new.version)) EXECUTE FUNCTION hookhold.refresh_lane();
CREATE CONSTRAINT TRIGGER routing AFTER DELETE OR UPDATE ON hookhold.api_keys DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER INSERT OR DELETE OR UPDATE ON hookhold.event_types DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER UPDATE ON hookhold.organizations DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER INSERT OR DELETE OR UPDATE ON hookhold.scopes DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER UPDATE ON hookhold.subscriptions DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN ((((old.status = 'INACTIVE'::text) <> (new.status = 'INACTIVE'::text)) OR (old.products <> new.products) OR (old.filter <> new.filter) OR (old.ordered <> new.ordered))) EXECUTE FUNCTION hookhold.change_routing();
CREATE TRIGGER wake_on_insert AFTER INSERT ON hookhold.notifications REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION hookhold.wake_lanes();
CREATE TRIGGER wake_on_update AFTER UPDATE ON hookhold.notifications REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION hookhold.wake_lanes();
ALTER TABLE ONLY hookhold.api_keys
    ADD CONSTRAINT api_keys_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES hookhold.organizations(id);
ALTER TABLE ONLY hookhold.event_types
    ADD CONSTRAINT event_types_product_id_fkey FOREIGN KEY (product_id) REFERENCES hookhold.products(id) ON DELETE CASCADE;
ALTER TABLE ONLY hookhold.handovers
    ADD CONSTRAINT handovers_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES hookhold.workers(id) ON DELETE CASCADE;
ALTER TABLE ONLY hookhold.heartbeats
    ADD CONSTRAINT heartbeats_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES hookhold.workers(id) ON DELETE CASCADE;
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
ALTER TABLE ONLY hookhold.shards
    ADD CONSTRAINT shards_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES hookhold.workers(id) ON DELETE SET NULL;
ALTER TABLE ONLY hookhold.subscriptions
    ADD CONSTRAINT subscriptions_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES hookhold.organizations(id);
ALTER TABLE ONLY hookhold.wakeup_readers
    ADD CONSTRAINT wakeup_readers_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES hookhold.workers(id) ON DELETE CASCADE;
GRANT USAGE ON SCHEMA hookhold TO PUBLIC;
REVOKE ALL ON FUNCTION hookhold.publish(organization_id text, event_type text, payload json, idempotency_key text) FROM PUBLIC;
REVOKE ALL ON FUNCTION hookhold.publish_event(organization_id text, event_type text, payload json, idempotency_key text, product_id text, event_date timestamp with time zone, ordering_key text, record_id text, object_type text, sub_type text, source text, traceparent text) FROM PUBLIC;
