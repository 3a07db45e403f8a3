package egress

import (
	"context"
	"net/http"
	"net/http/httptrace"
)

// roundTripper gives a library's requests the same treatment as Do's.
type roundTripper struct{ client *Client }

func (t roundTripper) RoundTrip(req *http.Request) (*http.Response, error) {
	u, err := parseURL(req.URL.String())
	if err != nil {
		closeBody(req)
		return nil, err
	}
	wire := *req
	wire.URL, wire.Host = u, ""
	return t.client.send(req.Context(), &wire)
}

// send is the one way to the transport. req.URL comes from parseURL.
func (c *Client) send(ctx context.Context, req *http.Request) (*http.Response, error) {
	if err := c.guard.checkTarget(req.URL); err != nil {
		closeBody(req)
		return nil, err
	}
	header, err := c.wireHeader(req)
	if err != nil {
		closeBody(req)
		return nil, err
	}
	watch := &reuseWatch{}
	watch.trace.GotConn = watch.gotConn
	wire := req.WithContext(httptrace.WithClientTrace(ctx, &watch.trace))
	wire.Header = header

	resp, err := c.roundTrip(wire, watch)
	switch {
	case err != nil && ctx.Err() != nil:
		// Whatever broke, it broke because the call was over.
		return nil, diagnose(ctx.Err())
	case err != nil:
		return nil, diagnose(err)
	case resp.StatusCode < http.StatusContinue:
		// net/http takes any three digits, and 000 would read as no answer.
		resp.Body.Close()
		return nil, errNotHTTP
	case resp.StatusCode == http.StatusSwitchingProtocols:
		// This body is the bare connection, which no deadline would interrupt.
		resp.Body.Close()
		resp.Body = http.NoBody
	}
	return resp, nil
}

// roundTrip starts over when a pooled connection failed before any of the
// request was written. net/http does so itself except when it notices the close
// just as the connection is handed out, which it forgives only for a GET. Each
// turn uses up a pooled connection, so the loop ends.
func (c *Client) roundTrip(req *http.Request, watch *reuseWatch) (*http.Response, error) {
	for {
		watch.conn = nil
		resp, err := c.transport.RoundTrip(req)
		if err == nil || !watch.nothingSent() || req.Context().Err() != nil {
			return resp, err
		}
		if req.Body == nil || req.Body == http.NoBody {
			continue
		}
		if req.GetBody == nil {
			return nil, err
		}
		again := *req
		if again.Body, err = req.GetBody(); err != nil {
			return nil, err
		}
		req = &again
	}
}

// reuseWatch follows the pooled connection that a call was given, if any.
type reuseWatch struct {
	trace   httptrace.ClientTrace
	conn    *conn
	written int64
}

func (w *reuseWatch) gotConn(info httptrace.GotConnInfo) {
	w.conn = nil
	c, ok := info.Conn.(*conn)
	if !ok || !info.Reused {
		return
	}
	w.conn, w.written = c, c.written.Load()
	// Under load the server's close can sit unread in the socket. Once we have
	// written, that looks the same as a server that read the request and hung up.
	if hungUp(c.socket) {
		c.Close()
	}
}

func (w *reuseWatch) nothingSent() bool { return w.conn != nil && w.conn.written.Load() == w.written }

func closeBody(req *http.Request) {
	if req.Body != nil {
		req.Body.Close()
	}
}
