# Paths are from the repository's root: run `make generate` there.
package: client
output: client/client.gen.go
generate:
  models: true
  client: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  additional-initialisms: [JWK, JWKS]
  nullable-type: true
  prefer-skip-optional-pointer: true
  # Unlike omitempty, omitzero leaves out a zero time, and keeps a list that is empty on purpose.
  struct-tags:
    tags:
      - { name: json, template: "{{.FieldName}}{{if .IsOptional}},omitzero{{end}}" }
      - { name: form, template: "{{if false}}{{end}}" }
  overlay:
    path: client/overlay.yaml
  # The stock templates export four functions and a reply wrapper per route, and compact payloads on the way out.
  user-templates:
    imports.tmpl: client/templates/imports.tmpl
    constants.tmpl: client/templates/constants.tmpl
    client.tmpl: client/templates/methods.tmpl
    client-with-responses.tmpl: "{{if false}}{{end}}\n"
    request-bodies.tmpl: "{{if false}}{{end}}\n"
