// Package client calls Hookhold's API, and publishes inside a Postgres transaction.
//
// Each route of openapi.yaml is a method of [Client]. Any reply but a 2xx is an [*Error]. Nothing is retried, because
// only the caller knows whether a repeat is safe: for an event, it is when the event has an idempotency key.
//
// A field that is left at its zero value is not sent. Where null means something, the field is given with [Set] or [Null].
package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/oapi-codegen/nullable"
)

// Client is safe for concurrent use. It sets no deadline of its own: give one in the context.
type Client struct {
	baseURL string
	token   string
	http    http.Client
}

// Option changes how [New] makes a Client.
type Option func(*Client)

// WithHTTPClient sends requests through a copy of httpClient, as for a timeout, a proxy or a private CA.
func WithHTTPClient(httpClient *http.Client) Option {
	return func(c *Client) { c.http = *httpClient }
}

// New takes the server's URL, which may have a path in front of the API's, and the admin token or an API key's.
// With an empty token, only the public routes answer.
func New(serverURL, token string, options ...Option) (*Client, error) {
	base, err := url.Parse(strings.TrimSpace(serverURL))
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Host == "" || base.RawQuery != "" || base.Fragment != "" {
		return nil, errors.New("hookhold: the server's URL must look like https://hookhold.example or http://127.0.0.1:8080")
	}
	c := &Client{baseURL: strings.TrimRight(base.String(), "/"), token: strings.TrimSpace(token)}
	for _, option := range options {
		option(c)
	}
	// A redirect turns a POST into a GET, whose 200 would pass for an event that was published.
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return c, nil
}

// Set gives a field a value, which may be its type's zero.
func Set[T any](value T) nullable.Nullable[T] { return nullable.NewNullableWithValue(value) }

// Null puts a field back to its default.
func Null[T any]() nullable.Nullable[T] { return nullable.NewNullNullable[T]() }

// Do sends JSON that is already written, such as a file's, as it is, and decodes the answer into what reply points to.
// The path is escaped already, and may have a query. A nil body sends none.
func (c *Client) Do(ctx context.Context, method, path string, body json.RawMessage, reply any) error {
	response, err := c.send(ctx, method, path, body)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	return decode(response, reply)
}

// ExportFailures writes the failure log as CSV: all that matches, or one page if there is a Limit.
func (c *Client) ExportFailures(ctx context.Context, params ListFailuresParams, to io.Writer) error {
	query := params.query()
	query.Set("format", "csv")
	response, err := c.send(ctx, http.MethodGet, "/v1/failures?"+query.Encode(), nil)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if _, err := io.Copy(to, response.Body); err != nil {
		return fmt.Errorf("hookhold: the export is cut short: %w", err)
	}
	return nil
}
