-- +goose Up

-- Logins to the console, and the single-use links that lead to one.
CREATE TABLE hookhold.sessions (
    token_hash      bytea PRIMARY KEY,
    is_link         boolean NOT NULL,
    actor           text NOT NULL,
    role            text NOT NULL,
    organization_id text NOT NULL,
    -- A session ends with the credential that it came from: this API key, or the admin token of which this is a proof.
    key_id          uuid REFERENCES hookhold.api_keys,
    admin_proof     bytea,
    expires_at      timestamptz NOT NULL,
    CHECK ((key_id IS NULL) <> (admin_proof IS NULL))
);

-- Counts of attempts for the charts, so that no page reads the attempts themselves.
-- An attempt counts toward its subscriber, each organization above it, and '', which is the whole platform.
CREATE TABLE hookhold.activity (
    organization_id text NOT NULL,
    grain           text NOT NULL CHECK (grain IN ('minute', 'hour')),
    start           timestamptz NOT NULL,
    delivered       bigint NOT NULL,
    failed          bigint NOT NULL,
    PRIMARY KEY (organization_id, grain, start)
) WITH (fillfactor = 70);
CREATE INDEX activity_age ON hookhold.activity (grain, start);

CREATE INDEX events_trace ON hookhold.events (substr(traceparent, 4, 32)) WHERE traceparent <> '';
