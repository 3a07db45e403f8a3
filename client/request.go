package client

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"go.opentelemetry.io/otel/propagation"
)

// request is what a generated method asks for.
type request struct {
	method, route string
	// ids fill the route's {names}, in order.
	ids   []string
	query url.Values
	body  any
}

func call[Reply any](ctx context.Context, c *Client, r request) (reply Reply, err error) {
	path, err := r.path()
	if err != nil {
		return reply, err
	}
	body, err := encode(r.body)
	if err != nil {
		return reply, fmt.Errorf("hookhold: %w", err)
	}
	err = c.Do(ctx, r.method, path, body, &reply)
	return reply, err
}

func (r request) path() (string, error) {
	path := r.route
	for _, id := range r.ids {
		before, rest, _ := strings.Cut(path, "{")
		name, after, _ := strings.Cut(rest, "}")
		// These would make it the path of another route.
		if id == "" || id == "." || id == ".." {
			return "", fmt.Errorf("hookhold: %s is required, and %q is not one", name, id)
		}
		path = before + url.PathEscape(id) + after
	}
	if len(r.query) > 0 {
		path += "?" + r.query.Encode()
	}
	return path, nil
}

// addParam leaves out a zero value.
func addParam[T comparable](query url.Values, name string, value T) {
	var zero T
	if at, ok := any(value).(time.Time); ok {
		if !at.IsZero() {
			query.Set(name, at.UTC().Format(time.RFC3339Nano))
		}
	} else if value != zero {
		query.Set(name, fmt.Sprint(value))
	}
}

// send returns a response only if it is a 2xx.
func (c *Client) send(ctx context.Context, method, path string, body []byte) (*http.Response, error) {
	req, err := http.NewRequestWithContext(ctx, method, c.baseURL+"/"+strings.TrimPrefix(path, "/"), bytes.NewReader(body))
	if err != nil {
		return nil, fmt.Errorf("hookhold: %w", err)
	}
	if c.token != "" {
		req.Header.Set("Authorization", "Bearer "+c.token)
	}
	if body != nil {
		req.Header.Set("Content-Type", "application/json")
	}
	propagation.TraceContext{}.Inject(ctx, propagation.HeaderCarrier(req.Header))

	response, err := c.http.Do(req)
	if err != nil {
		return nil, fmt.Errorf("hookhold: %w", err)
	}
	if response.StatusCode/100 != 2 {
		defer response.Body.Close()
		return nil, readError(response, time.Now())
	}
	return response, nil
}

func decode(response *http.Response, reply any) error {
	if page, ok := reply.(*SubscriptionPage); ok {
		page.NextCursor, reply = linkedCursor(response.Header.Get("Link")), &page.Items
	}
	// Reading to the end lets the connection be used again.
	body, err := io.ReadAll(response.Body)
	if err != nil {
		return fmt.Errorf("hookhold: read the reply: %w", err)
	}
	if err := json.Unmarshal(body, reply); err != nil {
		return fmt.Errorf("hookhold: the reply is not the API's, so check the server's URL: %w", err)
	}
	return nil
}
