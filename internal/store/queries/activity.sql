-- In key order, so that two workers cannot deadlock.
-- name: AddActivity :exec
INSERT INTO hookhold.activity AS a (organization_id, grain, start, delivered, failed)
SELECT above.id, grain.name, date_trunc(grain.name, c.minute, 'UTC'), sum(c.delivered), sum(c.failed)
FROM (
    SELECT unnest(@organization_ids::text[]) AS organization_id, unnest(@minutes::timestamptz[]) AS minute,
        unnest(@delivered::integer[]) AS delivered, unnest(@failed::integer[]) AS failed
) c
JOIN hookhold.organizations o ON o.id = c.organization_id
CROSS JOIN LATERAL unnest(o.lineage || ''::text) AS above(id)
CROSS JOIN unnest(ARRAY['minute', 'hour']) AS grain(name)
GROUP BY 1, 2, 3
ORDER BY 1, 2, 3
ON CONFLICT (organization_id, grain, start) DO UPDATE SET delivered = a.delivered + excluded.delivered, failed = a.failed + excluded.failed;

-- name: ReadActivity :many
SELECT start, delivered, failed FROM hookhold.activity WHERE organization_id = @organization_id AND grain = @grain AND start >= @since;

-- name: PurgeActivity :execrows
DELETE FROM hookhold.activity WHERE ctid = ANY(ARRAY(
    SELECT a.ctid FROM hookhold.activity a
    WHERE a.grain = 'minute' AND a.start < now() - interval '2 hours' OR a.grain = 'hour' AND a.start < now() - interval '8 days'
    LIMIT @max::integer
));
