package e2e

import (
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

// Only a schema's owner can open it to others, so the manual asks for a second grant when that is not Hookhold.
func TestPublishingInSQLIntoASchemaThatAnotherRoleOwns(t *testing.T) {
	t.Parallel()
	owner := pgtest.Database(t)
	// Roles belong to the whole server, so they are named for the database.
	name := ask[string](t, owner, "SELECT current_database()::text")
	ours, theirs := name+"_hookhold", name+"_my_app"
	as := func(role string) string { return strings.Replace(owner, "//postgres@", "//"+role+"@", 1) }
	pgtest.Execute(t, owner, "CREATE ROLE "+ours+" LOGIN; CREATE ROLE "+theirs+" LOGIN; CREATE SCHEMA hookhold; GRANT USAGE, CREATE ON SCHEMA hookhold TO "+ours)

	h, endpoint := apptest.StartOn(t, as(ours), config.Server), apptest.NewEndpoint(t)
	h.Organizations("shop")
	h.Subscribe("shop", endpoint.URL)
	app, err := pgx.Connect(t.Context(), as(theirs))
	require.NoError(t, err)
	defer app.Close(t.Context())
	publish := func() error {
		_, err := app.Exec(t.Context(), publishSQL, "shop", apptest.EventType, `{"n": 1}`, nil)
		return err
	}

	pgtest.Execute(t, as(ours), "GRANT EXECUTE ON FUNCTION hookhold.publish, hookhold.publish_event TO "+theirs)
	require.ErrorContains(t, publish(), "permission denied for schema hookhold")
	pgtest.Execute(t, owner, "GRANT USAGE ON SCHEMA hookhold TO "+theirs)
	require.NoError(t, publish())
	require.Equal(t, 1, endpoint.Next().N)
	_, err = app.Exec(t.Context(), "SELECT FROM hookhold.events")
	require.ErrorContains(t, err, "permission denied for table")
}
