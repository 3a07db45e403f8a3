package egress

import (
	"bytes"
	"context"
	"io"
	"net/http"
	"sync"
	"time"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	// maxBodyBytes is how much of an answer is kept for the attempt's record.
	maxBodyBytes = 4 << 10

	// maxDrainBytes is how much more is read and thrown away to keep the
	// connection. Past that, a new handshake is the cheaper of the two.
	maxDrainBytes = 64 << 10

	// bodyWait bounds the wait for the body. It is short, because the status alone decides the attempt.
	bodyWait = time.Second
)

var scratch = sync.Pool{New: func() any { return new([maxBodyBytes]byte) }}

// Request is one outbound call.
type Request struct {
	Method, URL string

	// Header is only read, so calls may share one. Host and the headers that
	// frame the body are ours to set, and are ignored here.
	Header http.Header

	// Body must not be changed afterwards: if the endpoint answers early, it may
	// still be being sent when Do returns.
	Body []byte
}

// Result is the response to a call, or the reason that there was none. A failure is not a Go error.
type Result struct {
	// StatusCode is 0 if there was no answer.
	StatusCode int
	Header     http.Header

	// Body is at most the first 4096 bytes, raw: they need not be text.
	Body []byte

	// Cause is empty whenever there is a status, even an error status. The caller decides which statuses are a success.
	Cause model.Cause

	// Detail says what went wrong when there is a Cause. It is short, valid UTF-8
	// with no NUL, and never has the URL's userinfo, path or query.
	Detail string
}

// Do makes one call and follows no redirect. It returns within the timeout,
// whatever the endpoint does, and a POST never reaches the endpoint twice.
func (c *Client) Do(ctx context.Context, r Request) Result {
	u, err := parseURL(r.URL)
	if err != nil {
		return failed(err)
	}
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()

	req := http.Request{Method: r.Method, URL: u, Header: r.Header}
	if body := r.Body; len(body) > 0 {
		req.ContentLength = int64(len(body))
		req.Body = io.NopCloser(bytes.NewReader(body))
	}
	resp, err := c.send(ctx, &req)
	if err != nil {
		return failed(err)
	}
	defer resp.Body.Close()

	result := Result{StatusCode: resp.StatusCode, Header: resp.Header}
	if resp.Body != http.NoBody {
		defer time.AfterFunc(bodyWait, cancel).Stop()
		result.Body = readBody(resp.Body)
	}
	return result
}

func failed(err error) Result {
	cause, detail := Classify(err)
	return Result{Cause: cause, Detail: detail}
}

// readBody returns the start of the body, as far as it arrives. It ignores read
// errors, since the status stands even if the body is cut off.
func readBody(body io.Reader) []byte {
	buf := scratch.Get().(*[maxBodyBytes]byte)
	defer scratch.Put(buf)

	n, err := io.ReadFull(body, buf[:])
	if err == nil {
		_, _ = io.CopyN(io.Discard, body, maxDrainBytes)
	}
	return append([]byte(nil), buf[:n]...)
}
