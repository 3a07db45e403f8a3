package store

import (
	"context"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	notificationStatus = "hookhold.notification_status(n.state, s.status)"

	notificationColumns = `SELECT n.id, n.event_id, n.subscription_id, s.organization_id, e.product_id, e.event_type, ` + notificationStatus + `,
		n.attempt_count, CASE WHEN s.status = 'ACTIVE' AND isfinite(n.due_at) THEN greatest(n.due_at, l.paused_until) END, n.created_at, n.finished_at `
	notificationJoins = `
		JOIN hookhold.subscriptions s ON s.id = n.subscription_id
		JOIN hookhold.lanes l ON l.subscription_id = n.subscription_id
		JOIN hookhold.events e ON e.id = n.event_id `
)

// SearchEvents finds events, without their payloads, newest first.
func (s *Store) SearchEvents(ctx context.Context, search Search) ([]model.Event, error) {
	q := search.query("hookhold.events", "created_at")
	q.when(search.EventType != "", "t.event_type = @type")
	q.when(search.RecordID != "", "t.record_id = @record AND t.record_id <> ''")
	q.when(search.TraceID != "", "substr(t.traceparent, 4, 32) = @trace AND t.traceparent <> ''")
	q.when(search.EventID != uuid.Nil, "t.id = @event")
	q.when(search.Rejected, "t.rejection <> ''")
	q.when(search.OrganizationID != "", "t.organization_id = @organization")
	switch {
	case search.Within == "":
	case search.RecordID != "" || search.TraceID != "" || search.EventID != uuid.Nil || search.Rejected || search.OrganizationID != "":
		q.when(true, "t.organization_id IN ("+subtree+")")
	default:
		if err := q.narrow(ctx, s, "organization_id", subtree); err != nil {
			return nil, err
		}
	}
	if search.EventType != "" && search.OrganizationID == "" && len(q.fans) == 0 {
		q.byPeriod(search)
	}
	return collect[model.Event](ctx, s, `
		SELECT id, organization_id, product_id, event_type, NULL::bytea, encrypt, event_date, created_at, lineage, idempotency_key,
			content_hash, ordering_key, record_id, object_type, sub_type, source, traceparent, notification_count, rejection
		FROM hookhold.events WHERE id = ANY(ARRAY(`+q.sql()+`)) ORDER BY id DESC`, q.args)
}

// FindNotification reads one notification as the API shows it.
func (s *Store) FindNotification(ctx context.Context, id uuid.UUID) (model.Notification, error) {
	found, err := collect[model.Notification](ctx, s,
		notificationColumns+"FROM hookhold.notifications n"+notificationJoins+"WHERE n.id = @id", pgx.NamedArgs{"id": id})
	if err != nil {
		return model.Notification{}, err
	}
	if len(found) == 0 {
		return model.Notification{}, pgx.ErrNoRows
	}
	return found[0], nil
}

// SearchNotifications finds notifications, newest first.
func (s *Store) SearchNotifications(ctx context.Context, search Search) ([]model.Notification, error) {
	q := search.query("hookhold.notifications", "created_at")
	few, err := s.fewEvents(ctx, search, q)
	if err != nil {
		return nil, err
	}
	q.when(search.EventType != "", "t.event_id IN (SELECT id FROM hookhold.events WHERE event_type = @type)")
	subscriptions, narrowed := search.subscriptions()
	const states = "unnest(ARRAY['PENDING', 'RETRYING', 'DELIVERED', 'FAILED', 'CANCELLED']) stored(state)"
	switch {
	case few:
		q.when(true, "t.event_id = ANY(@events) AND EXISTS ("+subscriptions+
			" AND s.id = t.subscription_id AND @status IN ('', hookhold.notification_status(t.state, s.status)))")
	case search.Status != "" && search.Status != model.Delivered:
		// These are rare, so each subscription is asked for its own.
		q.fanOut("("+subscriptions+") owner", "t.subscription_id = owner.id")
		q.fanOut(states, "t.state = stored.state")
		q.fanWhere = append(q.fanWhere, "hookhold.notification_status(stored.state, owner.status) = @status")
		q.byPeriod(search)
	default:
		if narrowed {
			if err := q.narrow(ctx, s, "subscription_id", subscriptions); err != nil {
				return nil, err
			}
		}
		q.when(search.Status != "", "t.state = 'DELIVERED'")
		if search.Status == "" && len(q.fans) > 0 {
			q.fanOut(states, "t.state = stored.state")
		}
		if search.Status != "" || len(q.fans) > 0 {
			q.byPeriod(search)
		}
	}
	return collect[model.Notification](ctx, s,
		notificationColumns+"FROM hookhold.notifications n"+notificationJoins+"WHERE n.id = ANY(ARRAY("+q.sql()+")) ORDER BY n.id DESC", q.args)
}

func (s *Store) failureQuery(ctx context.Context, search Search) (*pageQuery, error) {
	q := search.query("hookhold.attempts", "attempted_at")
	q.args["causes"] = model.Causes
	if search.Cause != "" {
		q.args["causes"] = []model.Cause{search.Cause}
	}
	q.fanOut("unnest(@causes::text[]) wanted(cause)", "t.cause = wanted.cause AND t.cause <> ''")
	const ofNotifications = "t.notification_id IN (SELECT n.id FROM hookhold.notifications n "
	few, err := s.fewEvents(ctx, search, q)
	if err != nil {
		return nil, err
	}
	q.when(few, "t.notification_id = ANY(ARRAY(SELECT id FROM hookhold.notifications WHERE event_id = ANY(@events)))")
	q.when(search.EventType != "", ofNotifications+"JOIN hookhold.events e ON e.id = n.event_id WHERE e.event_type = @type)")
	q.when(search.Status != "", ofNotifications+"JOIN hookhold.subscriptions s ON s.id = n.subscription_id WHERE "+notificationStatus+" = @status)")
	if subscriptions, narrowed := search.subscriptions(); narrowed {
		return q, q.narrow(ctx, s, "subscription_id", subscriptions)
	}
	return q, nil
}

// CountFailures counts failed attempts, up to the search's Max.
func (s *Store) CountFailures(ctx context.Context, search Search) (count int, err error) {
	q, err := s.failureQuery(ctx, search)
	if err == nil {
		err = s.Pool.QueryRow(ctx, "SELECT count(*) FROM ("+q.unsorted()+") found", q.args).Scan(&count)
	}
	return count, err
}

// SearchFailures finds failed attempts, newest first.
func (s *Store) SearchFailures(ctx context.Context, search Search) ([]model.Failure, error) {
	q, err := s.failureQuery(ctx, search)
	if err != nil {
		return nil, err
	}
	type row struct {
		db.Attempt
		Subject
		EventID uuid.UUID
		Status  model.NotificationStatus
	}
	rows, err := collect[row](ctx, s, `
		SELECT a.id, a.notification_id, a.subscription_id, a.retry_number, a.cause, a.detail, a.request, a.status_code,
			a.response_body, a.duration_ms, a.attempted_at, a.packed_request, s.organization_id, e.product_id, e.event_type, n.event_id, `+notificationStatus+`
		FROM hookhold.attempts a JOIN hookhold.notifications n ON n.id = a.notification_id`+notificationJoins+`
		WHERE a.id = ANY(ARRAY(`+q.sql()+`)) ORDER BY a.id DESC`, q.args)
	failures := make([]model.Failure, len(rows))
	for i, r := range rows {
		failures[i] = model.Failure{
			Attempt: ReadAttempt(r.Attempt, r.Subject), EventID: r.EventID, OrganizationID: r.OrganizationID, EventType: r.EventType, Status: r.Status,
		}
	}
	return failures, err
}
