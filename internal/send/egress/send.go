package egress

import (
	"cmp"
	"context"
	"net/http"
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

// send is the path that every request takes. req.URL must come from parseURL, and send may modify req.
func (c *Client) send(ctx context.Context, req *http.Request) (resp *http.Response, err error) {
	if err = c.guard.checkTarget(req.URL); err == nil {
		req.Header, err = c.wireHeader(req)
	}
	if err != nil {
		closeBody(req)
		return nil, err
	}
	if resp, err = c.roundTrip(ctx, req); err != nil {
		return nil, explain(ctx, err)
	}
	return resp, nil
}

func (c *Client) roundTrip(ctx context.Context, req *http.Request) (*http.Response, error) {
	if err := ctx.Err(); err != nil {
		closeBody(req)
		return nil, err
	}
	to := originOf(req.URL)
	if pooled := c.pool.take(to); pooled != nil {
		e := newExchange(ctx, pooled, &c.pool)
		resp, err := e.run(req)
		// The server may have closed it just as we wrote. That looks the same as a server
		// which read the request and hung up, so only a GET is safe to send again.
		if err == nil || req.Method != http.MethodGet || req.Body != nil || !e.unanswered() {
			return resp, err
		}
	}
	fresh, err := c.dialer.dial(ctx, to)
	if err != nil {
		closeBody(req)
		return nil, err
	}
	return newExchange(ctx, fresh, &c.pool).run(req)
}

// explain reports a timeout or cancellation as the cause, in place of the I/O error that it led to.
func explain(ctx context.Context, err error) error { return diagnose(cmp.Or(ctx.Err(), err)) }

func closeBody(req *http.Request) {
	if req.Body != nil {
		req.Body.Close()
	}
}
