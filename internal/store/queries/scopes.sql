-- name: DeleteScopes :many
DELETE FROM hookhold.scopes WHERE subscription_id = @subscription_id RETURNING *;

-- name: InsertScopes :exec
INSERT INTO hookhold.scopes (subscription_id, organization_id, descends, granted, granted_within)
SELECT @subscription_id, unnest(@organization_ids::text[]), @descends, unnest(@granted::boolean[]), unnest(@granted_within::text[]);

-- Run after a move. A bound operator's grant ends once the subscriber, or the organization listed, is out of its reach.
-- name: EndGrantsOutOfReach :exec
UPDATE hookhold.scopes sc SET granted = false, granted_within = ''
FROM hookhold.subscriptions s, hookhold.organizations owner, hookhold.organizations listed
WHERE sc.granted_within <> '' AND s.id = sc.subscription_id AND owner.id = s.organization_id AND listed.id = sc.organization_id
  AND NOT (sc.granted_within = ANY(owner.lineage) AND sc.granted_within = ANY(listed.lineage));

-- Each organization, with the subscriptions that have it in scope. A deleted one has no scope.
-- A listed organization that has since moved out of the subscriber's subtree counts only if an operator granted it.
-- name: FindPlaces :many
SELECT o.id, o.lineage, ARRAY(
    SELECT sc.subscription_id FROM unnest(o.lineage) AS ancestor(id)
    JOIN hookhold.scopes sc ON sc.organization_id = ancestor.id AND (sc.descends OR ancestor.id = o.id)
    JOIN hookhold.subscriptions s ON s.id = sc.subscription_id
    WHERE sc.granted OR s.organization_id = ANY(o.lineage)
)::uuid[] AS listener_ids
FROM hookhold.organizations o WHERE o.id = ANY(@ids::text[]);

-- name: GetListeners :many
SELECT s.id, (s.status = 'INACTIVE')::boolean AS inactive, s.products, s.filter, s.ordered, owner.enabled_products
FROM hookhold.subscriptions s JOIN hookhold.organizations owner ON owner.id = s.organization_id
WHERE s.id = ANY(@ids::uuid[]);

-- name: GetRoutingVersion :one
SELECT version FROM hookhold.routing;
