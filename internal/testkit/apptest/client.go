package apptest

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"
)

// J is a JSON object in a request. One that the server accepts must be valid by openapi.yaml.
type J map[string]any

// Client calls the API with one token.
type Client struct {
	T     testing.TB
	URL   string
	Token string
	http  *http.Client
}

// NewClient makes a Client. With no token it sends no credentials.
func NewClient(t testing.TB, url, token string) *Client {
	transport := &http.Transport{MaxIdleConnsPerHost: 64}
	t.Cleanup(transport.CloseIdleConnections)
	return &Client{T: t, URL: url, Token: token, http: &http.Client{Transport: transport, Timeout: Patience}}
}

// As is the same client with another token.
func (c *Client) As(token string) *Client {
	other := *c
	other.Token = token
	return &other
}

// In is the same client, reporting to a subtest.
func (c *Client) In(t testing.TB) *Client {
	other := *c
	other.T = t
	return &other
}

// Do makes a call. The body is nil, a J, or a string that is sent as it is. Headers are names and values in turn.
func (c *Client) Do(method, path string, body any, headers ...string) *Reply {
	c.T.Helper()
	var raw []byte
	text, verbatim := body.(string)
	if verbatim {
		raw = []byte(text)
	} else if body != nil {
		var err error
		raw, err = json.Marshal(body)
		require.NoError(c.T, err)
	}
	request, err := http.NewRequest(method, c.URL+path, bytes.NewReader(raw))
	require.NoError(c.T, err)
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	if c.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := c.http.Do(request)
	require.NoError(c.T, err)
	defer response.Body.Close()
	reply := &Reply{t: c.T, call: method + " " + path, Status: response.StatusCode, Header: response.Header}
	reply.Body, err = io.ReadAll(response.Body)
	require.NoError(c.T, err)

	if verbatim || reply.Status/100 != 2 {
		raw = nil
	}
	require.NoError(c.T, checkExchange(request, raw, reply), "%s does not match openapi.yaml", reply.call)
	return reply
}

// Reply is what the server answered.
type Reply struct {
	Status int
	Header http.Header
	Body   []byte

	t    testing.TB
	call string
}

// Expect fails the test unless the reply has this status.
func (r *Reply) Expect(status int) *Reply {
	r.t.Helper()
	require.Equal(r.t, status, r.Status, "%s answered %.2000s", r.call, r.Body)
	return r
}

// Refused fails the test unless the reply has this status and names this field. It returns the reason given.
func (r *Reply) Refused(status int, field string) string {
	r.t.Helper()
	refusal := Read[struct {
		Details []struct{ Field, Reason string }
	}](r, status)
	require.Len(r.t, refusal.Details, 1, "%s answered %s", r.call, r.Body)
	require.Equal(r.t, field, refusal.Details[0].Field, "%s answered %s", r.call, r.Body)
	return refusal.Details[0].Reason
}

// Read decodes a reply that must have this status.
func Read[T any](r *Reply, status int) (into T) {
	r.t.Helper()
	require.NoError(r.t, json.Unmarshal(r.Expect(status).Body, &into))
	return into
}
