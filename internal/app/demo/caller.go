package demo

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
)

// caller is the demo's way to the API: plain HTTP, as a user's would be.
type caller struct{ url, token string }

func call[Reply any](ctx context.Context, c *caller, method, path, body string) (reply Reply, err error) {
	request, err := http.NewRequestWithContext(ctx, method, c.url+path, strings.NewReader(body))
	if err != nil {
		return reply, err
	}
	request.Header.Set("Authorization", "Bearer "+c.token)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return reply, err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		return reply, err
	}
	if response.StatusCode/100 != 2 {
		return reply, fmt.Errorf("%s %s answered %d: %s", method, path, response.StatusCode, answer)
	}
	err = json.Unmarshal(answer, &reply)
	return reply, err
}
