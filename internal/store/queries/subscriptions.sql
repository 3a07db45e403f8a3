-- name: SaveSubscription :one
INSERT INTO hookhold.subscriptions AS s (
    id, organization_id, name, description, products, webhook_url, health_check_url, email, scope, scope_data,
    retry_policy, security_policy, profile, payload_mode, header_names, filter, max_concurrency, rate_limit, ordered,
    sealed, status, status_reason
) VALUES (
    @id, @organization_id, @name, @description, @products, @webhook_url, @health_check_url, @email, @scope, @scope_data,
    @retry_policy, @security_policy, @profile, @payload_mode, @header_names, @filter, @max_concurrency, @rate_limit, @ordered,
    @sealed, @status, @status_reason
)
ON CONFLICT (id) DO UPDATE SET
    name = excluded.name, description = excluded.description, products = excluded.products,
    webhook_url = excluded.webhook_url, health_check_url = excluded.health_check_url, email = excluded.email,
    scope = excluded.scope, scope_data = excluded.scope_data,
    retry_policy = excluded.retry_policy, security_policy = excluded.security_policy,
    profile = excluded.profile, payload_mode = excluded.payload_mode, header_names = excluded.header_names,
    filter = excluded.filter, max_concurrency = excluded.max_concurrency, rate_limit = excluded.rate_limit,
    filter_errors = CASE WHEN s.filter = excluded.filter THEN s.filter_errors ELSE 0 END,
    ordered = excluded.ordered, sealed = excluded.sealed, version = s.version + 1, updated_at = now()
RETURNING *;

-- name: GetSubscription :one
SELECT * FROM hookhold.subscriptions WHERE id = @id;

-- name: GetSubscriptions :many
SELECT * FROM hookhold.subscriptions WHERE id = ANY(@ids::uuid[]);

-- Whoever needs both locks takes the subscription's before its lane's.
-- name: LockSubscription :one
SELECT * FROM hookhold.subscriptions WHERE id = @id FOR NO KEY UPDATE;

-- name: SetSubscriptionHealth :one
UPDATE hookhold.subscriptions SET
    status_changed_at = CASE WHEN status = @status THEN status_changed_at ELSE now() END,
    updated_at = CASE WHEN status = @status THEN updated_at ELSE now() END,
    version = CASE WHEN status = @status THEN version ELSE version + 1 END,
    status = @status, status_reason = @status_reason, probe_failures = @probe_failures, suspensions = @suspensions
WHERE id = @id
RETURNING *;

-- Makes running lanes load an organization's keys again.
-- name: TouchSubscriptions :exec
UPDATE hookhold.subscriptions SET version = version + 1
WHERE id IN (
    SELECT s.id FROM hookhold.subscriptions s
    WHERE s.organization_id = @organization_id AND s.status <> 'DELETED' ORDER BY s.id FOR NO KEY UPDATE
);

-- name: CountSubscriptions :one
SELECT count(*)::integer FROM hookhold.subscriptions
WHERE (@organization_id::text = '' OR organization_id = @organization_id)
  AND status <> 'DELETED'
  AND products @> jsonb_build_array(jsonb_build_object('productId', @product_id::text));

-- name: ListSubscriptions :many
SELECT s.* FROM hookhold.subscriptions s
JOIN hookhold.organizations o ON o.id = s.organization_id
WHERE s.id < @before AND s.status <> 'DELETED'
  AND (@within::text = '' OR o.lineage @> ARRAY[@within::text])
  AND (@organization_id::text = '' OR s.organization_id = @organization_id)
  AND (@status::text = '' OR s.status = @status)
  AND (@product_id::text = '' AND cardinality(@patterns::text[]) = 0 OR EXISTS (
        SELECT FROM jsonb_array_elements(s.products) AS p(topic)
        WHERE (@product_id = '' OR topic ->> 'productId' = @product_id)
          -- The first pattern is the type itself, which counts even if the catalog has lost it since.
          AND (cardinality(@patterns) = 0 OR topic -> 'eventTypes' ? (@patterns::text[])[1] OR topic -> 'eventTypes' ?| @patterns
               AND EXISTS (SELECT FROM hookhold.event_types t WHERE t.product_id = topic ->> 'productId' AND t.name = ANY(@patterns)))))
  AND (@search::text = '' OR strpos(lower(concat_ws(E'\n', s.name, s.webhook_url, s.email)), lower(@search)) > 0)
ORDER BY s.id DESC
LIMIT @max::integer;

-- name: SetSubscriptionSecrets :exec
UPDATE hookhold.subscriptions SET sealed = @sealed, version = version + 1 WHERE id = @id;

-- name: CountFilterErrors :exec
UPDATE hookhold.subscriptions s SET filter_errors = filter_errors + locked.count, filter_error = locked.reason, filter_error_on = locked.event_id
FROM (
    SELECT failed.* FROM (
        SELECT unnest(@ids::uuid[]) AS id, unnest(@counts::integer[]) AS count, unnest(@reasons::text[]) AS reason, unnest(@event_ids::uuid[]) AS event_id
    ) failed
    JOIN hookhold.subscriptions t ON t.id = failed.id ORDER BY t.id FOR NO KEY UPDATE OF t
) locked
WHERE s.id = locked.id;

-- name: ClientIDIsUsedOutside :one
SELECT EXISTS (
    SELECT FROM hookhold.subscriptions s JOIN hookhold.organizations o ON o.id = s.organization_id
    WHERE s.status <> 'DELETED' AND s.security_policy ->> 'securityType' = 'oAuth_JWT'
      AND s.security_policy #>> '{config,additionalConfig,client_id}' = @client_id::text AND @within::text <> ALL(o.lineage)
);
