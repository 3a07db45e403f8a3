package main

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	publishers = 32
	eventType  = "invoicing.customer.invoice.paid"
)

var client = &http.Client{Timeout: time.Minute, Transport: &http.Transport{MaxIdleConnsPerHost: 2 * publishers}}

var noise = func() string {
	random := make([]byte, 3<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(random)
	return base64.StdEncoding.EncodeToString(random)
}()

// padding brings a payload to 1 KiB. It is random, and differs from its neighbours', so that nothing along the way gains by compressing it.
func padding(seq int) string {
	const size = 1024 - len(`{`+marker+`","pad":""}`) - seqDigits
	return noise[seq%(len(noise)/size)*size:][:size]
}

// load publishes events, one endpoint's after another's in turn. Endpoint i is organization prefix+i's.
type load struct {
	sink      *sink
	url       func(endpoint int) string
	token     string
	prefix    string
	endpoints int
	batch     int
	// copies is how many subscriptions get each event, if more than one. Each copy has a number, and counts as an event.
	copies int
	// interval spaces the requests out. With none, each publisher sends as fast as it is answered.
	interval time.Duration
	// field, if set, gives one more member for an event's JSON, with its comma.
	field func(seq int) string
}

// result is one measured run.
type result struct {
	events           int
	rate             float64
	p50, p99, worst  time.Duration
	lost, duplicates int
}

// run measures from the first publish to the last delivery.
func (l load) run(ctx context.Context, count int) (result, error) {
	t, began := l.sink.expect(count), time.Now()
	if err := l.publish(ctx, t); err != nil {
		return result{}, err
	}
	return t.result(ctx, began)
}

func (t *tally) result(ctx context.Context, began time.Time) (result, error) {
	if err := t.await(ctx); err != nil {
		return result{}, err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	r := result{events: len(t.sent), rate: float64(t.count) / t.last.Sub(began).Seconds(), lost: len(t.sent) - t.count, duplicates: t.duplicates}
	if r.lost > 0 {
		return r, fmt.Errorf("%d of %d events were lost", r.lost, r.events)
	}
	latencies := make([]time.Duration, len(t.sent))
	for i := range latencies {
		latencies[i] = t.arrived[i].Sub(t.sent[i])
	}
	r.p50, r.p99, r.worst = quantiles(latencies)
	return r, nil
}

func quantiles(times []time.Duration) (p50, p99, worst time.Duration) {
	slices.Sort(times)
	at := func(percent int) time.Duration {
		return times[(len(times)-1)*percent/100].Round(10 * time.Microsecond)
	}
	return at(50), at(99), at(100)
}

func (l load) publish(ctx context.Context, t *tally) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	began, step := time.Now(), l.batch*max(l.copies, 1)
	for range publishers {
		group.Go(func() error {
			var body []byte
			for {
				from := int(next.Add(int64(step))) - step
				if from >= len(t.sent) {
					return nil
				}
				time.Sleep(time.Until(began.Add(time.Duration(from) * l.interval)))
				body = l.body(body[:0], t, from, min(from+step, len(t.sent)))
				if err := call(ctx, http.MethodPost, l.url(from%l.endpoints), l.token, body, io.Discard); err != nil {
					return err
				}
			}
		})
	}
	return group.Wait()
}

func (l load) body(body []byte, t *tally, from, to int) []byte {
	if l.batch > 1 {
		body = append(body, `{"events":[`...)
	}
	now := time.Now()
	for i := from; i < to; i++ {
		if t.sent[i] = now; i%max(l.copies, 1) != 0 {
			continue
		}
		if i > from {
			body = append(body, ',')
		}
		if body = append(body, '{'); l.field != nil {
			body = append(body, l.field(t.first+i)...)
		}
		body = fmt.Appendf(body, `"organizationId":"%s%d","eventType":"%s","payload":{%s%0*d","pad":"%s"}}`,
			l.prefix, i%l.endpoints, eventType, marker, seqDigits, t.first+i, padding(t.first+i))
	}
	if l.batch > 1 {
		body = append(body, `]}`...)
	}
	return body
}

func call(ctx context.Context, method, url, token string, body []byte, reply io.Writer) error {
	request, err := http.NewRequestWithContext(ctx, method, url, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", "Bearer "+token)
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode/100 != 2 {
		refusal, _ := io.ReadAll(response.Body)
		return fmt.Errorf("%s %s answered %d: %s", method, url, response.StatusCode, refusal)
	}
	_, err = io.Copy(reply, response.Body)
	return err
}
