-- name: SetMarker :execrows
INSERT INTO hookhold.markers (name) VALUES (@name) ON CONFLICT DO NOTHING;
