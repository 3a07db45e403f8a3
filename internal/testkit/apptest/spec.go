package apptest

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/hookhold/hookhold"
)

// Spec is openapi.yaml, made strict: a field that it does not list fails validation.
var Spec = sync.OnceValue(func() *openapi3.T {
	spec, err := openapi3.NewLoader().LoadFromData([]byte(hookhold.OpenAPI()))
	if err == nil {
		err = spec.Validate(context.Background())
	}
	if err != nil {
		panic(fmt.Sprintf("openapi.yaml: %v", err))
	}
	closed := false
	for _, schema := range spec.Components.Schemas {
		if len(schema.Value.Properties) > 0 {
			schema.Value.AdditionalProperties.Has = &closed
		}
	}
	return spec
})

// SpecPath is a path as openapi.yaml has it, which is under v2 alone.
func SpecPath(path string) string {
	return strings.Replace(path, "/notification-subscriptions/v1/", "/notification-subscriptions/v2/", 1)
}

func findRoute(request *http.Request) (*routers.Route, map[string]string) {
	given := strings.Split(SpecPath(strings.TrimSuffix(request.URL.EscapedPath(), "/")), "/")
paths:
	for _, path := range Spec().Paths.InMatchingOrder() {
		item, wanted, params := Spec().Paths.Value(path), strings.Split(path, "/"), map[string]string{}
		if len(wanted) != len(given) || item.GetOperation(request.Method) == nil {
			continue
		}
		for i, segment := range wanted {
			if strings.HasPrefix(segment, "{") {
				params[strings.Trim(segment, "{}")] = given[i]
			} else if segment != given[i] {
				continue paths
			}
		}
		return &routers.Route{Spec: Spec(), Path: path, PathItem: item, Method: request.Method, Operation: item.GetOperation(request.Method)}, params
	}
	return nil, nil
}

// checkExchange validates a reply, and the request if its body is given.
func checkExchange(request *http.Request, body []byte, reply *Reply) error {
	route, params := findRoute(request)
	if route == nil {
		if reply.Status == http.StatusNotFound || reply.Status == http.StatusMethodNotAllowed {
			return nil
		}
		return fmt.Errorf("the route answered %d, but is not there", reply.Status)
	}
	options := &openapi3filter.Options{AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, IncludeResponseStatus: true, SkipSettingDefaults: true}
	input := &openapi3filter.RequestValidationInput{Request: request, PathParams: params, Route: route, Options: options}
	if body != nil {
		request.Body = io.NopCloser(bytes.NewReader(body))
		if err := openapi3filter.ValidateRequest(context.Background(), input); err != nil {
			return err
		}
	}
	if reply.Status/100 == 2 {
		// Otherwise the default response, which is for errors, would stand in.
		if route.Operation.Responses.Status(reply.Status) == nil {
			return fmt.Errorf("status %d is not listed", reply.Status)
		}
		for name := range request.URL.Query() {
			if !hasParameter(route.Operation.Parameters, name) {
				return fmt.Errorf("parameter %s is not listed", name)
			}
		}
	}
	return openapi3filter.ValidateResponse(context.Background(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: input, Status: reply.Status, Header: reply.Header, Body: io.NopCloser(bytes.NewReader(reply.Body)), Options: options,
	})
}

func hasParameter(parameters openapi3.Parameters, name string) bool {
	for _, parameter := range parameters {
		if strings.EqualFold(parameter.Value.Name, name) {
			return true
		}
	}
	return false
}
