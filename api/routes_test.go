package api_test

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/go-chi/chi/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/api"
	"github.com/hookhold/hookhold/internal/telemetry"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// operation is one method on one path of openapi.yaml.
type operation struct {
	*openapi3.Operation
	method, path string
}

func operations() (all []operation) {
	paths := apptest.Spec().Paths.Map()
	for _, path := range slices.Sorted(maps.Keys(paths)) {
		methods := paths[path].Operations()
		for _, method := range slices.Sorted(maps.Keys(methods)) {
			all = append(all, operation{methods[method], method, path})
		}
	}
	return all
}

// paths are all at which the operation answers.
func (o operation) paths() []string {
	return slices.Compact([]string{o.path, strings.Replace(o.path, "/notification-subscriptions/v2/", "/notification-subscriptions/v1/", 1)})
}

func TestTheRouterAndTheSpecHaveTheSameRoutes(t *testing.T) {
	t.Parallel()
	var described, served []string
	for _, o := range operations() {
		for _, path := range o.paths() {
			require.Equal(t, o.path, apptest.SpecPath(path))
			described = append(described, o.method+" "+path)
		}
	}
	router := (&api.Server{Telemetry: &telemetry.Telemetry{}}).Router()
	require.NoError(t, chi.Walk(router, func(method, path string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		served = append(served, method+" "+path)
		return nil
	}))
	require.ElementsMatch(t, described, served, "list A is openapi.yaml, and list B is the router")
}
