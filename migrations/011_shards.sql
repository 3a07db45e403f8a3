-- +goose Up

-- A worker holds whole shards of lanes under one lease, so that neither publishing nor delivering rewrites a shared row.

-- Every write of a result locks its worker's row, so deleting the row fences the worker off.
CREATE TABLE hookhold.workers (
    id           uuid PRIMARY KEY,
    -- Names the River jobs that it is running.
    river_client text NOT NULL
);

-- Apart from workers, so that the row which every result locks has only one version.
CREATE TABLE hookhold.heartbeats (
    worker_id   uuid PRIMARY KEY REFERENCES hookhold.workers ON DELETE CASCADE,
    lease_until timestamptz NOT NULL,
    -- It is shutting down, and takes no more shards.
    stopping    boolean NOT NULL DEFAULT false,
    -- How long its longest-waiting lane has had work due and no slot.
    queue_delay interval NOT NULL DEFAULT '0'
) WITH (fillfactor = 20);

-- The last byte of a UUIDv7 is random.
CREATE FUNCTION hookhold.shard_of(subscription uuid) RETURNS integer LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN get_byte(uuid_send(subscription), 15) % 64;

CREATE TABLE hookhold.shards (
    id         integer PRIMARY KEY,
    worker_id  uuid REFERENCES hookhold.workers ON DELETE SET NULL,
    -- When River was last given a job to find it a worker.
    offered_at timestamptz
);
INSERT INTO hookhold.shards (id) SELECT generate_series(0, 63);

-- A lane that had sends in flight when its shard moved. It stays with its old worker until they are recorded.
CREATE TABLE hookhold.handovers (
    subscription_id uuid PRIMARY KEY,
    worker_id       uuid NOT NULL REFERENCES hookhold.workers ON DELETE CASCADE
);

ALTER TABLE hookhold.lanes
    -- Nothing that waits is due before this. Reads start here, past the index entries of what has been delivered,
    -- which Postgres cannot remove while any transaction holds an old snapshot.
    ADD floor timestamptz NOT NULL DEFAULT 'epoch',
    -- The last notification whose retry budget the current release has renewed.
    ADD renewed_up_to uuid;
CREATE INDEX lanes_shard ON hookhold.lanes (hookhold.shard_of(subscription_id));

-- Tells workers which lanes to look at. They follow it by transaction id, so a late commit is never skipped.
-- It only saves them a search, and is not worth any WAL: after a crash or a failover it is empty, and they search.
CREATE UNLOGGED TABLE hookhold.wakeups (
    xid     bigint NOT NULL DEFAULT pg_current_xact_id()::text::bigint,
    lanes   uuid[] NOT NULL,
    -- The earliest that was made due in each lane. NULL says instead that the lanes' settings have changed.
    due_ats timestamptz[]
) WITH (toast_tuple_target = 8160);
CREATE INDEX wakeups_xid ON hookhold.wakeups (xid);
ALTER TABLE hookhold.wakeups REPLICA IDENTITY FULL;

-- Is emptied whenever wakeups is, which is how a worker learns that it may have missed some.
CREATE UNLOGGED TABLE hookhold.wakeup_readers (
    worker_id uuid PRIMARY KEY REFERENCES hookhold.workers ON DELETE CASCADE
);

-- +goose StatementBegin
CREATE FUNCTION hookhold.wake_lanes() RETURNS trigger LANGUAGE plpgsql AS $$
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
-- +goose StatementEnd
CREATE TRIGGER wake_on_insert AFTER INSERT ON hookhold.notifications
    REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION hookhold.wake_lanes();
CREATE TRIGGER wake_on_update AFTER UPDATE ON hookhold.notifications
    REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION hookhold.wake_lanes();

-- +goose StatementBegin
CREATE FUNCTION hookhold.refresh_lane() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_TABLE_NAME = 'subscriptions' THEN
        INSERT INTO hookhold.wakeups (lanes) VALUES (ARRAY[OLD.id]);
    ELSE
        INSERT INTO hookhold.wakeups (lanes) VALUES (ARRAY[OLD.subscription_id]);
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER refresh AFTER UPDATE OF version ON hookhold.subscriptions
    FOR EACH ROW WHEN (OLD.version <> NEW.version) EXECUTE FUNCTION hookhold.refresh_lane();
CREATE TRIGGER refresh AFTER UPDATE OF renewals, trial_due ON hookhold.lanes
    FOR EACH ROW WHEN (OLD.renewals <> NEW.renewals OR NEW.trial_due) EXECUTE FUNCTION hookhold.refresh_lane();
CREATE TRIGGER refresh AFTER DELETE ON hookhold.handovers FOR EACH ROW EXECUTE FUNCTION hookhold.refresh_lane();

-- Gives River a job in the caller's transaction. River's own client would leave out the notice if another had just
-- been sent, and the job would then wait for a poll. Only a crash uses up an attempt.
-- +goose StatementBegin
CREATE FUNCTION hookhold.enqueue(queue text, kind text, args jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO hookhold.river_job (queue, kind, args, max_attempts) VALUES (queue, kind, args, 10000);
    PERFORM pg_notify('hookhold.river_insert', jsonb_build_object('queue', queue)::text);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION hookhold.enqueue_backlog_job() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_TABLE_NAME = 'replays' THEN
        PERFORM hookhold.enqueue('replays', 'replay', jsonb_build_object('replayId', NEW.id, 'organizationId', NEW.organization_id));
    ELSE
        PERFORM hookhold.enqueue('renewals', 'renewal', jsonb_build_object('webhookId', NEW.subscription_id));
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER enqueue AFTER INSERT ON hookhold.replays FOR EACH ROW EXECUTE FUNCTION hookhold.enqueue_backlog_job();
DROP TRIGGER enqueue ON hookhold.lanes;
DROP FUNCTION hookhold.enqueue_lane;
-- A job that is under way finds a further release by itself.
CREATE TRIGGER enqueue AFTER UPDATE OF releases ON hookhold.lanes
    FOR EACH ROW WHEN (OLD.releases = OLD.renewals AND NEW.releases > NEW.renewals) EXECUTE FUNCTION hookhold.enqueue_backlog_job();

-- Processes of schema 7 may still be running. They lease single lanes, in the columns state, token, lease_until and wake_at.
-- Until those leases end, every shard belongs to a stand-in for them.
WITH earlier AS (
    SELECT gen_random_uuid() AS id, max(lease_until) AS lease_until FROM hookhold.lanes WHERE state = 'RUNNING' HAVING max(lease_until) > now()
), worker AS (
    INSERT INTO hookhold.workers (id, river_client) SELECT id, 'the workers of schema 7' FROM earlier
), heartbeat AS (
    INSERT INTO hookhold.heartbeats (worker_id, lease_until, stopping) SELECT id, lease_until, true FROM earlier
)
UPDATE hookhold.shards SET worker_id = earlier.id FROM earlier;

-- From here on each lane looks to them as if another worker held it for good, so they publish but do not send.
DROP INDEX hookhold.lanes_wake;
UPDATE hookhold.lanes SET state = 'RUNNING', token = token + 1, lease_until = '9999-01-01Z', wake_at = NULL;
ALTER TABLE hookhold.lanes ALTER state SET DEFAULT 'RUNNING', ALTER lease_until SET DEFAULT '9999-01-01Z';

-- +goose StatementBegin
DO $$
BEGIN
    -- In a new database River's tables come after ours.
    IF to_regclass('hookhold.river_job') IS NOT NULL THEN
        DELETE FROM hookhold.river_job WHERE kind = 'lane' OR kind = 'chore' AND state = 'running';
        PERFORM hookhold.enqueue('replays', 'replay', jsonb_build_object('replayId', id, 'organizationId', organization_id))
        FROM hookhold.replays WHERE state = 'RUNNING';
        PERFORM hookhold.enqueue('renewals', 'renewal', jsonb_build_object('webhookId', subscription_id))
        FROM hookhold.lanes WHERE renewals < releases;
    END IF;
END $$;
-- +goose StatementEnd
