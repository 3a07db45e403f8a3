package cli

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/verify"
)

// checker verifies a notification of any profile, and finds the secrets for it.
type checker struct {
	*app
	keys            *verify.KeySet
	given, webhooks []string
	port            string

	mu sync.Mutex
	// fetched is by the webhook id that a notification names. Most profiles name none.
	fetched map[string][]string
}

func (c *checker) check(ctx context.Context, profile string, header http.Header, body []byte) error {
	named := header.Get("V-C-Webhook-Id")
	c.mu.Lock()
	secrets := c.fetched[named]
	c.mu.Unlock()
	err := c.verify(ctx, secrets, profile, header, body)

	hasSecret := profile != string(client.ProfileVerifone) && profile != string(client.ProfilePayworks)
	if hasSecret && c.token != "" && (errors.Is(err, verify.ErrNotConfigured) || errors.Is(err, verify.ErrSignature)) {
		// The subscription may be new, or its secret rotated.
		secrets, errFetch := c.fetch(ctx, named)
		if errFetch != nil {
			return fmt.Errorf("%w, and fetching the secret failed: %s", err, c.describe(errFetch).text)
		}
		c.mu.Lock()
		c.fetched[named] = secrets
		c.mu.Unlock()
		err = c.verify(ctx, secrets, profile, header, body)
	}
	if errors.Is(err, verify.ErrNotConfigured) {
		return fmt.Errorf("%w: give --secret, or HOOKHOLD_TOKEN and --webhook", verify.ErrNotConfigured)
	}
	return err
}

func (c *checker) verify(ctx context.Context, fetched []string, profile string, header http.Header, body []byte) error {
	v := verify.Verifier{Secrets: slices.Concat(c.given, fetched), Keys: c.keys}
	switch client.Profile(profile) {
	case client.ProfileCybersource:
		return v.Cybersource(header, body)
	case client.ProfileStandard:
		return v.Standard(header, body)
	case client.ProfileSignedMessage:
		return v.SignedMessage(ctx, header, body)
	case client.ProfileVerifone:
		return v.Verifone(ctx, header, body)
	case client.ProfilePayworks:
		return v.Payworks(ctx, header, body)
	}
	return errors.New("it has no signature")
}

func (c *checker) fetch(ctx context.Context, named string) (secrets []string, err error) {
	ids := c.webhooks
	if named != "" {
		ids = []string{named}
	} else if len(ids) == 0 {
		if ids, err = c.subscriptionsHere(ctx); err != nil {
			return nil, err
		}
	}
	for _, id := range ids {
		secret, err := c.api.GetSecret(ctx, id)
		// A conflict is a subscription whose profile has no secret.
		if err != nil && c.describe(err).code != exitConflict {
			return nil, err
		}
		secrets = append(secrets, secret.Secret)
	}
	return secrets, nil
}

// subscriptionsHere finds those that point at this listener.
func (c *checker) subscriptionsHere(ctx context.Context) (ids []string, err error) {
	for _, host := range []string{"127.0.0.1", "localhost"} {
		subs, _, err := collect(c.api.AllSubscriptions(ctx, client.ListSubscriptionsParams{Q: host + ":" + c.port}), 0)
		if err != nil {
			return nil, err
		}
		ids = append(ids, each(subs, func(s client.Subscription) string { return s.WebhookID })...)
	}
	return ids, nil
}
