// Package hookhold holds the description of Hookhold's REST API. The programs are in cmd.
package hookhold

import _ "embed" // For openapi.yaml.

//go:embed openapi.yaml
var openAPI string

// OpenAPI returns the OpenAPI 3.0 document, as YAML.
func OpenAPI() string { return openAPI }
