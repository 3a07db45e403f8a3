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

// withSite runs a workload on a server with default settings. Apart, delivery is left to a separate worker.
func (b *bench) withSite(ctx context.Context, endpoints int, delay time.Duration, apart bool, workload func(*site) error) (err error) {
	s := &site{bench: b}
	if s.sink, err = newSink(endpoints, delay); err != nil {
		return err
	}
	defer s.sink.close()
	url, drop, err := b.newDatabase(ctx)
	if err != nil {
		return err
	}
	defer func() {
		for _, p := range s.processes {
			p.Kill()
			if log := p.Log(); log != "" {
				fmt.Printf("process %d warned:\n%.2000s\n", p.PID, log)
			}
		}
		err = errors.Join(err, drop())
	}()
	s.databaseURL = url
	if apart {
		err = errors.Join(s.start("server", "-worker=false"), s.start("worker", b.flags...))
	} else {
		err = s.start("server", b.flags...)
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
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(5)
	firstIDs = make([]string, count)
	for i := range count {
		group.Go(func() error {
			id := fmt.Sprint(prefix, i)
			if _, err := s.admin(ctx, http.MethodPost, "/v1/organizations", fmt.Sprintf(`{"organizationId": %q, "parentId": %q}`, id, prefix)); err != nil {
				return err
			}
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
	_, err := s.merchants(ctx, prefix, count, func(i int) []string { return []string{to(s.sink.url(i, fmt.Sprint(i))) + extra} })
	return s.load(prefix, count, batch), err
}

func (s *site) load(prefix string, endpoints, batch int) load {
	url := s.processes[0].URL + "/v1/events"
	if batch > 1 {
		url += "/batch"
	}
	return load{sink: s.sink, url: func(int) string { return url }, token: s.token, prefix: prefix, endpoints: endpoints, batch: batch}
}
