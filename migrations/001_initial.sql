-- +goose Up

-- Facts about the installation itself, such as "the example catalog was loaded".
CREATE TABLE hookhold.markers (
    name       text PRIMARY KEY,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE hookhold.organizations (
    id               text PRIMARY KEY,
    parent_id        text REFERENCES hookhold.organizations,
    name             text NOT NULL,
    -- As given. NULL inherits from the parent.
    products         text[],
    -- The next two are derived, so that routing never walks the tree:
    -- the products in force (NULL is all), and the ids from the root down to this one.
    enabled_products text[],
    lineage          text[] NOT NULL,
    seq              bigint NOT NULL GENERATED ALWAYS AS IDENTITY UNIQUE,
    created_at       timestamptz NOT NULL DEFAULT now(),
    CHECK (lineage[cardinality(lineage)] = id)
);
CREATE INDEX organizations_parent ON hookhold.organizations (parent_id);
CREATE INDEX organizations_lineage ON hookhold.organizations USING gin (lineage);

CREATE TABLE hookhold.products (
    id         text PRIMARY KEY,
    name       text NOT NULL,
    seq        bigint NOT NULL GENERATED ALWAYS AS IDENTITY UNIQUE,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE hookhold.event_types (
    product_id         text NOT NULL REFERENCES hookhold.products ON DELETE CASCADE,
    name               text NOT NULL,
    position           integer NOT NULL,
    description        text NOT NULL,
    payload_encryption boolean NOT NULL,
    schema             bytea,
    PRIMARY KEY (name, product_id)
);

CREATE TABLE hookhold.api_keys (
    id              uuid PRIMARY KEY,
    name            text NOT NULL,
    role            text NOT NULL CHECK (role IN ('operator', 'publisher', 'admin', 'viewer')),
    organization_id text REFERENCES hookhold.organizations,
    token_hash      bytea NOT NULL UNIQUE,
    sealed_secret   bytea NOT NULL,
    certificate     bytea,
    created_at      timestamptz NOT NULL DEFAULT now(),
    expires_at      timestamptz NOT NULL,
    revoked_at      timestamptz,
    -- Whose share of a server it uses, if not its own organization's: that of the bound key that made it.
    share           text NOT NULL
);

CREATE TABLE hookhold.organization_keys (
    organization_id text NOT NULL REFERENCES hookhold.organizations,
    kind            text NOT NULL CHECK (kind IN ('SIGNATURE', 'OAUTH', 'ENCRYPTION')),
    id              uuid NOT NULL,
    client_id       text NOT NULL,
    sealed          bytea NOT NULL,
    created_at      timestamptz NOT NULL DEFAULT now(),
    expires_at      timestamptz NOT NULL,
    PRIMARY KEY (organization_id, kind)
);

CREATE TABLE hookhold.subscriptions (
    id                uuid PRIMARY KEY,
    organization_id   text NOT NULL REFERENCES hookhold.organizations,
    name              text NOT NULL,
    description       text NOT NULL,
    products          jsonb NOT NULL,
    -- URLs are stored with their credentials masked. The credentials are in "sealed".
    webhook_url       text NOT NULL,
    health_check_url  text NOT NULL,
    email             text NOT NULL,
    scope             text NOT NULL CHECK (scope IN ('SELF', 'DESCENDANTS', 'CUSTOM')),
    scope_data        text[] NOT NULL,
    retry_policy      jsonb NOT NULL,
    security_policy   jsonb NOT NULL,
    profile           text NOT NULL,
    payload_mode      text NOT NULL CHECK (payload_mode IN ('FULL', 'METADATA')),
    header_names      text[] NOT NULL,
    filter            text NOT NULL,
    max_concurrency   integer NOT NULL CHECK (max_concurrency > 0),
    rate_limit        double precision NOT NULL CHECK (rate_limit >= 0),
    ordered           boolean NOT NULL,
    sealed            bytea NOT NULL,
    status            text NOT NULL CHECK (status IN ('ACTIVE', 'INACTIVE', 'SUSPENDED', 'DELETED')),
    status_reason     text NOT NULL,
    status_changed_at timestamptz NOT NULL DEFAULT now(),
    probe_failures    integer NOT NULL DEFAULT 0,
    suspensions       integer NOT NULL DEFAULT 0,
    -- Raised by every change that a running lane or a probe in flight must notice.
    version           bigint NOT NULL DEFAULT 1,
    created_at        timestamptz NOT NULL DEFAULT now(),
    updated_at        timestamptz NOT NULL DEFAULT now(),
    -- The events on which the filter has failed since it was last changed, and the last of them.
    filter_errors     bigint NOT NULL DEFAULT 0,
    filter_error      text NOT NULL DEFAULT '',
    filter_error_on   uuid,
    CHECK ((webhook_url = '') <> (email = ''))
);
CREATE INDEX subscriptions_organization ON hookhold.subscriptions (organization_id, id);

-- A subscription's scope, as one row for each organization that it listens to.
CREATE TABLE hookhold.scopes (
    organization_id text NOT NULL REFERENCES hookhold.organizations,
    subscription_id uuid NOT NULL REFERENCES hookhold.subscriptions,
    -- Also listens to everything below the organization.
    descends        boolean NOT NULL,
    -- Listed by an operator, so it counts outside the subscriber's own subtree.
    granted         boolean NOT NULL,
    PRIMARY KEY (organization_id, subscription_id)
);
CREATE INDEX scopes_subscription ON hookhold.scopes (subscription_id);

-- One row, given a new value by each commit that changes who gets which event. Servers remember routes under it.
CREATE TABLE hookhold.routing (version uuid NOT NULL);
INSERT INTO hookhold.routing VALUES (gen_random_uuid());

-- +goose StatementBegin
CREATE FUNCTION hookhold.change_routing() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF current_setting('hookhold.routing_changed', true) IS DISTINCT FROM 'yes' THEN
        UPDATE hookhold.routing SET version = gen_random_uuid();
        PERFORM set_config('hookhold.routing_changed', 'yes', true);
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

-- They wait until commit, so that the row is the last lock taken, and is held only briefly.
CREATE CONSTRAINT TRIGGER routing AFTER UPDATE ON hookhold.organizations
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER INSERT OR UPDATE OR DELETE ON hookhold.event_types
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER INSERT OR UPDATE OR DELETE ON hookhold.scopes
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
CREATE CONSTRAINT TRIGGER routing AFTER UPDATE ON hookhold.subscriptions
    INITIALLY DEFERRED FOR EACH ROW
    WHEN ((OLD.status = 'INACTIVE', OLD.products, OLD.filter, OLD.ordered) <> (NEW.status = 'INACTIVE', NEW.products, NEW.filter, NEW.ordered))
    EXECUTE FUNCTION hookhold.change_routing();

CREATE TABLE hookhold.history_entries (
    id              bigint NOT NULL GENERATED ALWAYS AS IDENTITY,
    subscription_id uuid NOT NULL REFERENCES hookhold.subscriptions,
    changed_at      timestamptz NOT NULL DEFAULT now(),
    actor           text NOT NULL,
    action          text NOT NULL,
    previous_status text NOT NULL,
    status          text NOT NULL,
    reason          text NOT NULL,
    detail          text NOT NULL,
    PRIMARY KEY (subscription_id, id)
);

-- Only subscriptions that are being probed have a row. It is narrow because it is rewritten at every probe.
CREATE TABLE hookhold.probes (
    subscription_id uuid PRIMARY KEY REFERENCES hookhold.subscriptions,
    due_at          timestamptz NOT NULL
);
CREATE INDEX probes_due ON hookhold.probes (due_at);

-- One row for each subscription: who is delivering for it, and how that is going.
-- No index covers a column that a healthy delivery changes, so those updates stay within the page.
CREATE TABLE hookhold.lanes (
    subscription_id uuid PRIMARY KEY REFERENCES hookhold.subscriptions,
    state           text NOT NULL DEFAULT 'ASLEEP' CHECK (state IN ('ASLEEP', 'QUEUED', 'RUNNING')),
    -- Raised by each claim. A write that carries an older token changes nothing.
    token           bigint NOT NULL DEFAULT 0,
    lease_until     timestamptz,
    wake_at         timestamptz,
    paused_until    timestamptz,
    send_window     integer NOT NULL DEFAULT 8,
    failing         boolean NOT NULL DEFAULT false,
    accepted_at     timestamptz,
    -- A release only raises the first counter. The lane renews the retry budgets, then catches the second up.
    releases        integer NOT NULL DEFAULT 0,
    renewals        integer NOT NULL DEFAULT 0,
    trial_due       boolean NOT NULL DEFAULT false,
    CHECK ((state = 'ASLEEP') = (lease_until IS NULL)),
    CHECK (state = 'ASLEEP' OR wake_at IS NULL)
) WITH (fillfactor = 50);
CREATE INDEX lanes_wake ON hookhold.lanes (wake_at) WHERE wake_at IS NOT NULL;

-- Whenever a lane is queued, River gets a job that offers it to a worker. One try is enough, because the lane's lease
-- brings back one whose job was lost. River's own client would leave out the notice if another had just been sent,
-- and the job would then wait for a poll. Failing lanes have their own queue, so that they cannot take the healthy ones' slots.
-- +goose StatementBegin
CREATE FUNCTION hookhold.enqueue_lane() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    queue text := CASE WHEN NEW.failing THEN 'failing_lanes' ELSE 'lanes' END;
BEGIN
    INSERT INTO hookhold.river_job (kind, args, queue, max_attempts) VALUES ('lane', jsonb_build_object('webhookId', NEW.subscription_id), queue, 1);
    PERFORM pg_notify('hookhold.river_insert', '{"queue": "' || queue || '"}');
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER enqueue AFTER UPDATE OF state ON hookhold.lanes FOR EACH ROW WHEN (NEW.state = 'QUEUED') EXECUTE FUNCTION hookhold.enqueue_lane();

-- The three tables below take a row for every event, and have no foreign keys:
-- each check would lock a parent row. Their ids are UUIDv7, so id order is time order.
CREATE TABLE hookhold.events (
    id                 uuid PRIMARY KEY,
    organization_id    text NOT NULL,
    product_id         text NOT NULL,
    event_type         text NOT NULL,
    -- Not jsonb, which reorders keys, rewrites numbers and refuses \u0000. NULL once erased.
    payload            bytea,
    -- The event type asked for encryption when this was published.
    encrypt            boolean NOT NULL,
    event_date         timestamptz NOT NULL,
    created_at         timestamptz NOT NULL,
    -- The organization's place in the tree when this was published.
    lineage            text[] NOT NULL,
    idempotency_key    text NOT NULL,
    content_hash       bytea,
    ordering_key       text NOT NULL,
    record_id          text NOT NULL,
    object_type        text NOT NULL,
    sub_type           text NOT NULL,
    source             text NOT NULL,
    traceparent        text NOT NULL,
    notification_count integer NOT NULL,
    -- Why an event from the outbox was sent to nobody. One that comes by HTTP is refused instead.
    rejection          text NOT NULL
);
CREATE INDEX events_organization ON hookhold.events (organization_id, id);
CREATE INDEX events_type ON hookhold.events (event_type, id);
CREATE UNIQUE INDEX events_idempotency ON hookhold.events (organization_id, idempotency_key) WHERE idempotency_key <> '' AND rejection = '';
CREATE INDEX events_rejected ON hookhold.events (id) WHERE rejection <> '';
CREATE INDEX events_record ON hookhold.events (record_id) WHERE record_id <> '';

CREATE TABLE hookhold.notifications (
    id              uuid PRIMARY KEY,
    seq             bigint NOT NULL GENERATED ALWAYS AS IDENTITY,
    event_id        uuid NOT NULL,
    subscription_id uuid NOT NULL,
    -- HELD is not stored: it is a waiting notification of a subscription that is not ACTIVE.
    state           text NOT NULL DEFAULT 'PENDING'
                    CHECK (state IN ('PENDING', 'RETRYING', 'DELIVERED', 'FAILED', 'CANCELLED')),
    -- Set while it waits. 'infinity' parks it behind an earlier one with the same ordering key.
    due_at          timestamptz DEFAULT now(),
    -- Set, if only to '', when the subscription was ordered at the time of publishing.
    ordering_key    text,
    attempt_count   integer NOT NULL DEFAULT 0,
    -- Failures charged to the current retry budget.
    failures        integer NOT NULL DEFAULT 0,
    -- Raised by a replay, so that the result of a send that was already in flight does not undo it.
    generation      integer NOT NULL DEFAULT 0,
    first_failed_at timestamptz,
    created_at      timestamptz NOT NULL,
    replayed_at     timestamptz,
    finished_at     timestamptz,
    CHECK ((state IN ('PENDING', 'RETRYING')) = (due_at IS NOT NULL)),
    CHECK ((due_at IS NULL) = (finished_at IS NOT NULL))
) WITH (autovacuum_vacuum_scale_factor = 0.05);
CREATE INDEX notifications_due ON hookhold.notifications (subscription_id, due_at, seq) WHERE due_at IS NOT NULL;
CREATE INDEX notifications_ordered ON hookhold.notifications (subscription_id, ordering_key, seq)
    WHERE due_at IS NOT NULL AND ordering_key IS NOT NULL;
CREATE INDEX notifications_subscription ON hookhold.notifications (subscription_id, state, id);
CREATE INDEX notifications_delivered ON hookhold.notifications (id) WHERE state = 'DELIVERED';
CREATE INDEX notifications_event ON hookhold.notifications (event_id);

-- A notification's status as users see it, from its own state and its subscription's status.
CREATE FUNCTION hookhold.notification_status(state text, subscription_status text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT CASE
        WHEN state NOT IN ('PENDING', 'RETRYING') OR subscription_status = 'ACTIVE' THEN state
        WHEN subscription_status = 'DELETED' THEN 'CANCELLED'
        ELSE 'HELD'
    END
$$;

-- Whether an earlier notification with the same ordering key is still waiting.
-- +goose StatementBegin
CREATE FUNCTION hookhold.is_blocked(subscription uuid, key text, place bigint) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN key IS NOT NULL AND coalesce(place > (
        SELECT seq FROM hookhold.notifications
        WHERE subscription_id = subscription AND ordering_key = key AND due_at IS NOT NULL
        ORDER BY seq LIMIT 1
    ), false);
END $$;
-- +goose StatementEnd

CREATE TABLE hookhold.attempts (
    id              uuid PRIMARY KEY,
    notification_id uuid NOT NULL,
    subscription_id uuid NOT NULL,
    retry_number    integer NOT NULL,
    -- '' when it succeeded.
    cause           text NOT NULL,
    detail          text NOT NULL,
    -- The request line and headers, with secrets masked.
    request         text NOT NULL,
    -- 0 when no answer came.
    status_code     integer NOT NULL,
    -- Bytes, because an endpoint may answer with anything.
    response_body   bytea NOT NULL,
    duration_ms     integer NOT NULL,
    attempted_at    timestamptz NOT NULL
);
CREATE INDEX attempts_notification ON hookhold.attempts (notification_id);
CREATE INDEX attempts_failed ON hookhold.attempts (cause, id) WHERE cause <> '';
CREATE INDEX attempts_failed_subscription ON hookhold.attempts (subscription_id, cause, id) WHERE cause <> '';
