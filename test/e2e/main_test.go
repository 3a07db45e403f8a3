package e2e

import (
	"testing"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestMain(m *testing.M) { apptest.Main(m) }

type J = apptest.J

// retries is a subscription's change to an arithmetic policy with the same wait each time.
func retries(count int, wait string, deactivate bool) J {
	return J{"retryPolicy": J{"numberOfRetries": count, "firstRetry": wait, "interval": wait, "deactivateFlag": deactivate}}
}

// shop starts a server with one organization, "shop", and an endpoint for it.
func shop(t *testing.T, flags ...string) (*apptest.Hookhold, *apptest.Endpoint) {
	t.Helper()
	t.Parallel()
	h := apptest.Start(t, flags...)
	h.Organizations("shop")
	return h, apptest.NewEndpoint(t)
}

// shopWithTwoWorkers is shop with delivery left to two workers.
func shopWithTwoWorkers(t *testing.T, flags ...string) (*apptest.Hookhold, *apptest.Endpoint) {
	t.Helper()
	t.Parallel()
	h := apptest.StartWithTwoWorkers(t, flags...)
	h.Organizations("shop")
	return h, apptest.NewEndpoint(t)
}
