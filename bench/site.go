package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"golang.org/x/sync/errgroup"

	"github.com/hookhold/hookhold/internal/testkit/fleet"
)

const webhooks = "/notification-subscriptions/v2/webhooks"

// site is one Hookhold on a database of its own, with its endpoints.
type site struct {
	*bench
	sink        *sink
	databaseURL string
	database    *pgxpool.Pool
	// processes has the server first.
	processes []*fleet.Process
	// token is a publisher's API key, so that each request is authenticated against the database.
	token string
}

// setup is how a site differs from one server with default settings.
type setup struct {
	// apart leaves delivery to a separate worker.
	apart bool
	// flags are for the server.
	flags []string
	// anyMemory exempts it from the bound on memory.
	anyMemory bool
}

// on runs a workload on one server, and on endpoints that each take delay to answer.
func (b *bench) on(ctx context.Context, endpoints int, delay time.Duration, workload func(*site) error) error {
	sink, err := newSink(endpoints, delay)
	if err != nil {
		return err
	}
	return b.withSite(ctx, sink, setup{}, workload)
}

// apart runs a workload on a server and a separate worker.
func (b *bench) apart(ctx context.Context, endpoints int, workload func(*site) error) error {
	sink, err := newSink(endpoints, 0)
	if err != nil {
		return err
	}
	return b.withSite(ctx, sink, setup{apart: true}, workload)
}

// withSite runs a workload, and then closes its sink.
func (b *bench) withSite(ctx context.Context, sink *sink, with setup, workload func(*site) error) (err error) {
	s := &site{bench: b, sink: sink}
	defer s.sink.close()
	url, drop, err := b.newDatabase(ctx)
	if err != nil {
		return err
	}
	defer func() {
		if !with.anyMemory {
			b.peak = max(b.peak, s.peakMemory())
			report("peak memory", "%d MiB", s.peakMemory())
		}
		for _, p := range s.processes {
			p.Kill()
			if log := p.Log(); log != "" {
				fmt.Printf("process %d warned:\n%.2000s\n", p.PID, log)
			}
		}
		err = errors.Join(err, drop())
	}()
	s.databaseURL = url
	if with.apart {
		err = errors.Join(s.start("server", append(with.flags, "-worker=false")...), s.start("worker", b.flags...))
	} else {
		err = s.start("server", slices.Concat(with.flags, b.flags)...)
	}
	if err != nil {
		return err
	}
	if s.database, err = pgxpool.New(ctx, url); err != nil {
		return err
	}
	defer s.database.Close()
	key, err := s.admin(ctx, http.MethodPost, "/v1/api-keys", `{"role": "publisher"}`)
	if err != nil {
		return err
	}
	s.token = key.Token
	if _, err := s.admin(ctx, http.MethodPost, "/v1/organizations", `{"organizationId": "platform"}`); err != nil {
		return err
	}
	return workload(s)
}

func (s *site) start(program string, flags ...string) error {
	p, err := s.fleet.Start(program, s.databaseURL, flags...)
	if err == nil {
		s.processes = append(s.processes, p)
	}
	return err
}

type adminReply struct{ Token, WebhookID, URL string }

func (s *site) admin(ctx context.Context, method, path, body string) (reply adminReply, err error) {
	var raw bytes.Buffer
	if err := call(ctx, method, s.processes[0].URL+path, s.fleet.AdminToken, []byte(body), &raw); err != nil {
		return reply, err
	}
	err = json.Unmarshal(raw.Bytes(), &reply)
	return reply, err
}

// merchants makes the organizations prefix0, prefix1 and so on, under a reseller under the platform.
// Each gets a subscription for every JSON fragment that settings gives for it.
func (s *site) merchants(ctx context.Context, prefix string, count int, settings func(i int) []string) (firstIDs []string, err error) {
	if _, err := s.admin(ctx, http.MethodPost, "/v1/organizations", fmt.Sprintf(`{"organizationId": %q, "parentId": "platform"}`, prefix)); err != nil {
		return nil, err
	}
	// The API makes one organization at a time, under a lock on the whole tree.
	if _, err := s.database.Exec(ctx, `
		INSERT INTO hookhold.organizations (id, parent_id, name, lineage)
		SELECT id || i, id, id || i, lineage || (id || i) FROM hookhold.organizations, generate_series(0, $2 - 1) i WHERE id = $1`, prefix, count); err != nil {
		return nil, fmt.Errorf("make the merchants: %w", err)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(5)
	firstIDs = make([]string, count)
	for i := range count {
		group.Go(func() error {
			id := fmt.Sprint(prefix, i)
			for _, fragment := range slices.Backward(settings(i)) {
				sub, err := s.admin(ctx, http.MethodPost, webhooks, fmt.Sprintf(`{"organizationId": %q, "productId": "customerInvoicing", %s}`, id, fragment))
				if err != nil {
					return err
				}
				firstIDs[i] = sub.WebhookID
			}
			return nil
		})
	}
	return firstIDs, group.Wait()
}

// to is a subscription's settings for an active one to the benchmark's event type.
func to(url string) string {
	return fmt.Sprintf(`"eventTypes": [%q], "webhookUrl": %q, "status": "ACTIVE"`, eventType, url)
}

// held is the settings for one that holds its notifications, because its health URL is down.
func (s *site) held(endpoint int) string {
	return fmt.Sprintf(`"eventTypes": [%q], "webhookUrl": %q, "healthCheckUrl": %q`, eventType, s.sink.url(endpoint, "hook"), s.sink.url(endpoint, "down"))
}

// healthy makes merchants with one working endpoint each, and returns the load for them.
func (s *site) healthy(ctx context.Context, prefix string, count, batch int, extra string) (load, error) {
	copied := count > few && extra == ""
	ids, err := s.merchants(ctx, prefix, count, func(i int) []string {
		if copied && i > 0 {
			return nil
		}
		return []string{to(s.sink.url(i, fmt.Sprint(i))) + extra}
	})
	if copied && err == nil {
		err = s.copySubscription(ctx, ids[0], prefix, count)
	}
	return s.load(prefix, count, batch), err
}

func (s *site) load(prefix string, endpoints, batch int) load {
	url := s.processes[0].URL + "/v1/events"
	if batch > 1 {
		url += "/batch"
	}
	return load{sink: s.sink, url: func(int) string { return url }, token: s.token, prefix: prefix, endpoints: endpoints, batch: batch}
}
