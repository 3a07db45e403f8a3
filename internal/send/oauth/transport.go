package oauth

import (
	"bytes"
	"io"
	"net/http"
)

// maxAnswerBytes has room for the largest token beside a refresh token and an ID token.
const maxAnswerBytes = 64 << 10

// boundedTransport reads and limits the response body itself. x/oauth2 would accept up to a megabyte, and would turn a
// read error into plain text that cannot be classified.
type boundedTransport struct{ next http.RoundTripper }

func (b boundedTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := b.next.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxAnswerBytes+1))
	response.Body.Close()
	if err != nil {
		return nil, err
	}
	if len(body) > maxAnswerBytes {
		return nil, failed("the token server answered %d with more than %d KiB", response.StatusCode, maxAnswerBytes>>10)
	}
	// Some servers label JSON as text/plain, which x/oauth2 would read as a form.
	if bytes.HasPrefix(bytes.TrimSpace(body), []byte("{")) {
		response.Header.Set("Content-Type", "application/json")
	}
	response.Body = io.NopCloser(bytes.NewReader(body))
	return response, nil
}
