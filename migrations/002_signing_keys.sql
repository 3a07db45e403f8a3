-- +goose Up

-- The platform's RSA keys. All are published. The one whose signs_from passed most recently signs.
CREATE TABLE hookhold.signing_keys (
    id         uuid PRIMARY KEY,
    public_key bytea NOT NULL,
    sealed     bytea NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    signs_from timestamptz NOT NULL
);
