package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"slices"
	"strings"
	"time"
)

// large measures the same rates on one site at its usual size and at ten times that, with a server and a separate worker.
func (b *bench) large(ctx context.Context) error {
	return b.apart(ctx, many, func(s *site) error {
		narrow, err := s.healthy(ctx, "few", few, 1, "")
		if err != nil {
			return err
		}
		wide, err := s.healthy(ctx, "many", b.n(many), 1, "")
		if err != nil {
			return err
		}
		var usual [2]float64
		rates := func(when string) error {
			for i, l := range []load{narrow, wide} {
				r, err := s.rate(ctx, fmt.Sprintf("%d endpoints, %s", l.endpoints, when), usual[i], "the usual", l, b.n(40_000))
				if err != nil {
					return err
				}
				if usual[i] == 0 {
					usual[i] = r.rate
				}
			}
			// These are compared with each other over minutes, so show how the machine's own speed has drifted.
			_, err := b.relayRate(ctx, few)
			return err
		}
		if err := rates("as usual"); err != nil {
			return err
		}
		release, err := s.holdAndRelease(ctx, "held", few, b.n(100_000), 0, "", nil)
		if err != nil {
			return err
		}

		if _, err := s.merchants(ctx, "more", b.n(many), func(i int) []string {
			return slices.Repeat([]string{to(s.sink.url(i, "hook"))}, 9)
		}); err != nil {
			return err
		}
		report("from here on", "%d subscriptions", 10*b.n(many))
		if _, err := s.holdAndRelease(ctx, "heap", few, b.n(1_000_000), release.rate, "the usual", func() error {
			return errors.Join(rates(fmt.Sprintf("%d held", b.n(1_000_000))), s.lists(ctx))
		}); err != nil {
			return err
		}
		if err := errors.Join(rates("all that in history"), s.lists(ctx)); err != nil {
			return err
		}
		if err := s.reportStorage(ctx); err != nil {
			return err
		}
		// The last rates were taken while autovacuum may have been clearing up after the release. The next are not.
		if _, err := s.database.Exec(ctx, "VACUUM hookhold.events, hookhold.notifications, hookhold.attempts"); err != nil {
			return err
		}
		return rates("once that is vacuumed")
	})
}

// lists times each list and console page, as the operator and as keys that reach everything, a reseller and one merchant.
func (s *site) lists(ctx context.Context) error {
	paths := []string{
		"/v1/events", "/v1/events?eventType=invoicing.customer.invoice.send", "/v1/events?recordId=none", "/v1/events?until=2020-01-01T00:00:00Z",
		"/v1/notifications", "/v1/notifications?status=HELD", "/v1/notifications?status=FAILED", "/v1/notifications?status=DELIVERED",
		"/v1/notifications?eventType=invoicing.customer.invoice.send", "/v1/notifications?status=HELD&eventType=" + eventType,
		"/v1/failures", "/v1/failures?cause=TIMEOUT&status=FAILED", "/v1/organizations", webhooks, webhooks + "?q=nowhere",
		"/console", "/console/subscriptions", "/console/failures", "/console/events",
	}
	var times []time.Duration
	var slowest time.Duration
	var slowestPath string
	for _, organization := range []string{"", "platform", "many", "heap", "heap0"} {
		key, err := s.admin(ctx, http.MethodPost, "/v1/api-keys", fmt.Sprintf(`{"role": "viewer", "organizationId": %q}`, organization))
		if err != nil {
			return err
		}
		browser, err := s.signIn(ctx, cmp.Or(organization, "platform"))
		if err != nil {
			return err
		}
		for _, path := range paths {
			began := time.Now()
			if strings.HasPrefix(path, "/console") {
				err = visit(browser, s.processes[0].URL+path)
			} else {
				err = call(ctx, http.MethodGet, s.processes[0].URL+path, key.Token, nil, io.Discard)
			}
			if err != nil {
				return err
			}
			took := time.Since(began)
			if times = append(times, took); took > slowest {
				slowest, slowestPath = took, fmt.Sprintf("%s as %s", path, cmp.Or(organization, "the operator"))
			}
			if s.statements && took > 100*time.Millisecond {
				fmt.Printf("      %s as %q took %s\n", path, organization, took.Round(time.Millisecond))
			}
		}
	}
	p50, _, worst := quantiles(times)
	report(fmt.Sprintf("%d lists and pages", len(times)), "p50 %s, worst %s (%s)", p50, worst, slowestPath)
	return nil
}

func (s *site) signIn(ctx context.Context, organization string) (*http.Client, error) {
	link, err := s.admin(ctx, http.MethodPost, "/v1/portal-links", fmt.Sprintf(`{"organizationId": %q}`, organization))
	if err != nil {
		return nil, err
	}
	jar, _ := cookiejar.New(nil) // It has no error to give.
	browser := &http.Client{Jar: jar, Timeout: time.Minute}
	return browser, visit(browser, link.URL)
}

func visit(browser *http.Client, url string) error {
	response, err := browser.Get(url)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s answered %d", url, response.StatusCode)
	}
	_, err = io.Copy(io.Discard, response.Body)
	return err
}
