package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/hookhold/hookhold/internal/model"
)

// Up to maxFanOut subscriptions or organizations, a search reads the newest few rows of each and merges them.
// With more, their rows are common enough that reading back from the newest of all finds a page sooner.
const maxFanOut = 200

const maxFewEvents = 2000

// Search asks for a page of events, notifications or failures.
type Search struct {
	model.LogFilter
	// Within is the root of the caller's subtree, or empty for everything.
	Within string
	// Before is the id at which the last page ended.
	Before uuid.UUID
	Max    int
}

// pageQuery finds the ids of one page of a table, called t. These searches are written by hand, not for sqlc,
// because each mix of filters needs its own shape to stay off the rest of the history.
// Only constant text goes into the SQL. Every value is an argument.
type pageQuery struct {
	table string
	// fans are row sources, such as a caller's subscriptions. The page is merged from one index range scan for each of
	// their rows that passes fanWhere.
	fans, fanWhere []string
	where          []string
	order          string
	args           pgx.NamedArgs
}

func (s Search) query(table, timeColumn string) *pageQuery {
	q := &pageQuery{table: table, where: []string{"t.id < @before"}, order: "t.id DESC", args: pgx.NamedArgs{
		"before": s.Before, "max": s.Max, "within": s.Within, "subscription": s.SubscriptionID, "organization": s.OrganizationID,
		"event": s.EventID, "type": s.EventType, "record": s.RecordID, "trace": s.TraceID, "status": string(s.Status),
		"since": s.Since, "sinceID": model.IDsFrom(s.Since),
		"until": s.Until, "untilID": model.IDsUntil(s.Until),
	}}
	q.when(!s.Since.IsZero(), "t.id >= @sinceID AND t."+timeColumn+" >= @since")
	q.when(!s.Until.IsZero(), "t.id < @untilID AND t."+timeColumn+" < @until")
	return q
}

func (q *pageQuery) when(wanted bool, condition string) {
	if wanted {
		q.where = append(q.where, condition)
	}
}

// byPeriod reads from an index that has an id's period in place of the id. The order is the same.
func (q *pageQuery) byPeriod(s Search) {
	q.order = "hookhold.id_period(t.id) DESC, t.id DESC"
	q.when(true, "hookhold.id_period(t.id) <= hookhold.id_period(@before)")
	q.when(!s.Since.IsZero(), "hookhold.id_period(t.id) >= hookhold.id_period(@sinceID)")
	q.when(!s.Until.IsZero(), "hookhold.id_period(t.id) <= hookhold.id_period(@untilID)")
}

func (q *pageQuery) fanOut(rows, condition string) {
	q.fans, q.where = append(q.fans, rows), append(q.where, condition)
}

// narrow keeps to the rows whose column is among the ids that owners selects.
func (q *pageQuery) narrow(ctx context.Context, s *Store, column, owners string) error {
	var count int
	if err := s.Pool.QueryRow(ctx, fmt.Sprintf("SELECT count(*) FROM (%s LIMIT %d) few", owners, maxFanOut+1), q.args).Scan(&count); err != nil {
		return fmt.Errorf("size up a search: %w", err)
	}
	if count > maxFanOut {
		q.when(true, fmt.Sprintf("t.%s IN (SELECT id FROM (%s) owner)", column, owners))
	} else {
		q.fanOut("("+owners+") owner", "t."+column+" = owner.id")
	}
	return nil
}

// fewEvents reports whether the search is about only a few events, and if so gives their ids to the query as @events.
// It then starts from them: to look for a rare type among a subscription's notifications would be to read them all.
func (s *Store) fewEvents(ctx context.Context, search Search, q *pageQuery) (bool, error) {
	ids := []uuid.UUID{search.EventID}
	if search.EventID == uuid.Nil {
		if search.EventType == "" {
			return false, nil
		}
		const sql = "SELECT ARRAY(SELECT id FROM hookhold.events WHERE event_type = $1 ORDER BY event_type, hookhold.id_period(id) LIMIT $2)"
		if err := s.Pool.QueryRow(ctx, sql, search.EventType, maxFewEvents+1).Scan(&ids); err != nil {
			return false, fmt.Errorf("size up a search: %w", err)
		}
	}
	q.args["events"] = ids
	return len(ids) <= maxFewEvents, nil
}

func (q *pageQuery) sql() string { return q.build("ORDER BY t.id DESC LIMIT @max") }

// unsorted stops at the first rows that match, which is enough to count them.
func (q *pageQuery) unsorted() string { return q.build("LIMIT @max") }

func (q *pageQuery) build(end string) string {
	inner := fmt.Sprintf("SELECT t.id FROM %s t WHERE %s ORDER BY %s LIMIT @max", q.table, strings.Join(q.where, " AND "), q.order)
	if len(q.fans) == 0 {
		return inner
	}
	return fmt.Sprintf("SELECT t.id FROM %s, LATERAL (%s) t WHERE %s %s",
		strings.Join(q.fans, ", "), inner, strings.Join(append(q.fanWhere, "true"), " AND "), end)
}

// subscriptions selects those that the search is about, and reports whether that leaves any out.
func (s Search) subscriptions() (sql string, narrowed bool) {
	sql = "SELECT s.id, s.status FROM hookhold.subscriptions s WHERE true"
	all := len(sql)
	if s.SubscriptionID != uuid.Nil {
		sql += " AND s.id = @subscription"
	}
	if s.OrganizationID != "" {
		sql += " AND s.organization_id = @organization"
	}
	if s.Within != "" {
		sql += " AND s.organization_id IN (" + subtree + ")"
	}
	return sql, len(sql) > all
}

const subtree = "SELECT id FROM hookhold.organizations WHERE lineage @> ARRAY[@within::text]"

func collect[T any](ctx context.Context, s *Store, sql string, args pgx.NamedArgs) ([]T, error) {
	rows, err := s.Pool.Query(ctx, sql, args)
	if err != nil {
		return nil, fmt.Errorf("search: %w", err)
	}
	return pgx.CollectRows(rows, pgx.RowToStructByPos[T])
}
