version: "2"
sql:
  - engine: postgresql
    schema: [internal/store/sqlc_schema.sql, migrations]
    queries: internal/store/queries
    gen:
      go:
        package: db
        out: internal/store/db
        sql_package: pgx/v5
        emit_pointers_for_null_types: true
        emit_empty_slices: true
        omit_unused_structs: true
        query_parameter_limit: 3
        initialisms: [id, url]
        rename:
          hookhold_api_key: APIKey
          hookhold_attempt: Attempt
          hookhold_event: Event
          hookhold_event_type: EventType
          hookhold_history_entry: HistoryEntry
          hookhold_lane: Lane
          hookhold_notification: Notification
          hookhold_organization: Organization
          hookhold_organization_key: OrganizationKey
          hookhold_outbox_event: OutboxEvent
          hookhold_replay: Replay
          hookhold_product: Product
          hookhold_scope: Scope
          hookhold_session: Session
          hookhold_signing_key: SigningKey
          hookhold_subscription: Subscription
          duration_ms: DurationMs
        overrides:
          - { db_type: uuid, go_type: github.com/google/uuid.UUID }
          - { db_type: uuid, nullable: true, go_type: { import: github.com/google/uuid, type: UUID, pointer: true } }
          - { db_type: timestamptz, go_type: time.Time }
          - { db_type: timestamptz, nullable: true, go_type: { import: time, type: Time, pointer: true } }
          - { db_type: pg_catalog.interval, go_type: time.Duration }
          - { db_type: interval, go_type: time.Duration }
          - { db_type: xid8, nullable: true, go_type: { import: github.com/jackc/pgx/v5/pgtype, type: Uint64 } }
          - { db_type: pg_catalog.int4, go_type: int }
          - { db_type: integer, go_type: int }
          - { db_type: int, go_type: int }
          - { column: hookhold.api_keys.role, go_type: github.com/hookhold/hookhold/internal/model.Role }
          - { column: hookhold.attempts.cause, go_type: github.com/hookhold/hookhold/internal/model.Cause }
          - { column: hookhold.attempts.response_body, go_type: github.com/hookhold/hookhold/internal/model.ResponseBody }
          - { column: hookhold.events.payload, go_type: encoding/json.RawMessage }
          - { column: hookhold.history_entries.action, go_type: github.com/hookhold/hookhold/internal/model.Action }
          - { column: hookhold.history_entries.previous_status, go_type: github.com/hookhold/hookhold/internal/model.Status }
          - { column: hookhold.history_entries.status, go_type: github.com/hookhold/hookhold/internal/model.Status }
          - { column: hookhold.history_entries.reason, go_type: github.com/hookhold/hookhold/internal/model.Reason }
          - { column: hookhold.organization_keys.kind, go_type: github.com/hookhold/hookhold/internal/model.KeyKind }
          - { column: hookhold.replays.state, go_type: github.com/hookhold/hookhold/internal/model.ReplayState }
          - { column: hookhold.sessions.role, go_type: github.com/hookhold/hookhold/internal/model.Role }
          - { column: hookhold.subscriptions.payload_mode, go_type: github.com/hookhold/hookhold/internal/model.PayloadMode }
          - { column: hookhold.subscriptions.products, go_type: github.com/hookhold/hookhold/internal/model.Topics }
          - { column: hookhold.subscriptions.retry_policy, go_type: github.com/hookhold/hookhold/retry.Policy }
          - { column: hookhold.subscriptions.scope, go_type: github.com/hookhold/hookhold/internal/model.Scope }
          - { column: hookhold.subscriptions.security_policy, go_type: github.com/hookhold/hookhold/internal/model.SecurityPolicy }
          - { column: hookhold.subscriptions.status, go_type: github.com/hookhold/hookhold/internal/model.Status }
          - { column: hookhold.subscriptions.status_reason, go_type: github.com/hookhold/hookhold/internal/model.Reason }
