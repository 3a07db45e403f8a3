// Package compat holds the baseline for make check-compat: the last release's openapi.yaml, and the export data of its
// importable packages. Package api cannot be compared whole, since most of it takes internal types, so this file
// stops compiling if the part that other programs can call is changed.
package compat

import (
	"net/http"

	"github.com/hookhold/hookhold/api"
)

var _ func(http.ResponseWriter, *http.Request) = api.Healthz
