-- +goose Up

-- Events that a subscription would have got, had it not been INACTIVE when they were published.
CREATE TABLE hookhold.misses (
    subscription_id uuid NOT NULL,
    event_id        uuid NOT NULL,
    PRIMARY KEY (subscription_id, event_id)
);
CREATE INDEX misses_event ON hookhold.misses (event_id);

-- A bulk replay. Each step commits its work with its place, so any worker can take the next.
CREATE TABLE hookhold.replays (
    id              uuid PRIMARY KEY,
    subscription_id uuid NOT NULL REFERENCES hookhold.subscriptions,
    organization_id text NOT NULL REFERENCES hookhold.organizations,
    since           timestamptz NOT NULL,
    until           timestamptz NOT NULL,
    statuses        text[] NOT NULL,
    include_missed  boolean NOT NULL,
    state           text NOT NULL DEFAULT 'RUNNING' CHECK (state IN ('RUNNING', 'COMPLETED', 'CANCELLED')),
    total           integer NOT NULL,
    replayed        integer NOT NULL DEFAULT 0,
    skipped         integer NOT NULL DEFAULT 0,
    -- It goes through the notifications, and then the misses. "place" is the last id done.
    on_misses       boolean NOT NULL DEFAULT false,
    place           uuid NOT NULL,
    stepped_at      timestamptz NOT NULL DEFAULT now(),
    next_step_at    timestamptz NOT NULL DEFAULT now(),
    actor           text NOT NULL,
    created_at      timestamptz NOT NULL DEFAULT now(),
    finished_at     timestamptz,
    CHECK ((state = 'RUNNING') = (finished_at IS NULL))
);
CREATE INDEX replays_running ON hookhold.replays (next_step_at) WHERE state = 'RUNNING';
CREATE INDEX replays_subscription ON hookhold.replays (subscription_id, id);

-- When each key was last reported as expiring.
CREATE TABLE hookhold.key_alerts (
    key_id     uuid PRIMARY KEY,
    alerted_at timestamptz NOT NULL
);
