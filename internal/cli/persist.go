package cli

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"time"

	"github.com/cenkalti/backoff/v4"

	"github.com/hookhold/hookhold/client"
)

const (
	maxRetries = 5
	// A server that asks for a longer wait than this is not worth waiting for at a prompt.
	maxRetryAfter = time.Minute
)

// persist publishes, and tries again where that cannot publish twice: after a 429, which is refused before any work,
// and after any other outage only if every event has an idempotency key.
// With an error, doubt says that the events may have been committed all the same.
func (a *app) persist(ctx context.Context, keyed bool, publish func(context.Context) error) (doubt bool, err error) {
	waits := backoff.NewExponentialBackOff(backoff.WithInitialInterval(200*time.Millisecond), backoff.WithMultiplier(2))
	for retries := 0; ctx.Err() == nil; retries++ {
		// To abandon a request on Ctrl-C would be to lose the answer that says what was published.
		if err = publish(context.WithoutCancel(ctx)); err == nil {
			return false, nil
		}
		doubt = doubt || mayHaveCommitted(err)

		wait, safe := waits.NextBackOff(), keyed && doubt
		if refusal, ok := errors.AsType[*client.Error](err); ok {
			wait, safe = max(wait, refusal.RetryAfter), safe || refusal.StatusCode == http.StatusTooManyRequests
		}
		f := a.describe(err)
		if !safe || f.code != exitUnavailable || retries == maxRetries || wait > maxRetryAfter {
			return doubt, err
		}
		a.remark("Trying again in %s: %s", wait.Round(100*time.Millisecond), f)
		pause(ctx, wait)
	}
	return doubt, ctx.Err()
}

// mayHaveCommitted is false only when the request was refused, or never left.
func mayHaveCommitted(err error) bool {
	if refusal, ok := errors.AsType[*client.Error](err); ok {
		return refusal.StatusCode >= http.StatusInternalServerError
	}
	if network, ok := errors.AsType[*net.OpError](err); ok {
		return network.Op != "dial" && network.Op != "proxyconnect"
	}
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return !untrusted && !errors.Is(err, http.ErrSchemeMismatch)
}
