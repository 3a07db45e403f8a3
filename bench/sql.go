package main

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// An order's id is the number of its event.
const callerSchema = `
	CREATE TABLE orders (id bigint GENERATED ALWAYS AS IDENTITY (MINVALUE 0) PRIMARY KEY, total integer NOT NULL);
	CREATE TABLE outbox (id bigserial PRIMARY KEY, organization_id text NOT NULL, event_type text NOT NULL, payload json NOT NULL)`

// sqlPublishing is what hookhold.publish costs the transaction that calls it, and how soon its event arrives.
func (b *bench) sqlPublishing(ctx context.Context) error {
	return b.on(ctx, few, 0, func(s *site) error {
		if _, err := s.healthy(ctx, "m", few, 1, ""); err != nil {
			return err
		}
		if _, err := s.database.Exec(ctx, callerSchema); err != nil {
			return err
		}
		// The delay stands in for a network disk, on which commits that cannot share a flush are slow.
		return b.withSetting(ctx, "commit_delay", "2000", func() error {
			if err := s.sqlRate(ctx); err != nil {
				return err
			}
			return s.sqlLatency(ctx)
		})
	})
}

// eventArguments is the SQL for the organization, type and payload of the event with a number.
func eventArguments(seq string) string {
	return fmt.Sprintf(`'m' || %[1]s %% %[2]d, '%[3]s', ('{%[4]s' || lpad(%[1]s::text, %[5]d, '0') || '","pad":"%[6]s"}')::json`,
		seq, few, eventType, marker, seqDigits, padding(0))
}

// sqlRate runs the plain insert on both sides of the call, while Hookhold delivers what the call publishes.
func (s *site) sqlRate(ctx context.Context) error {
	const plain = "INSERT INTO outbox (organization_id, event_type, payload) VALUES"
	each := s.n(1000)
	before, err := s.pgbench(ctx, "a plain outbox insert", plain, each)
	if err != nil {
		return err
	}
	t := s.sink.expect(each * publishers)
	if _, err := s.database.Exec(ctx, fmt.Sprint("TRUNCATE orders; ALTER TABLE orders ALTER id RESTART ", t.first)); err != nil {
		return err
	}
	var rate float64
	if _, err := s.measure(ctx, "10 endpoints, published in SQL", 0, "", func() (_ result, err error) {
		began := time.Now()
		if rate, err = s.pgbench(ctx, "hookhold.publish", "SELECT hookhold.publish", each); err != nil {
			return result{}, err
		}
		return t.result(ctx, began)
	}); err != nil {
		return err
	}
	after, err := s.pgbench(ctx, "a plain outbox insert", plain, each)
	if err == nil {
		s.judge("Transactions that call `hookhold.publish`: of a plain outbox insert", rate/((before+after)/2), "", atLeast(0.35))
	}
	return err
}

var transactionsPerSecond = regexp.MustCompile(`tps = ([\d.]+)`)

// pgbench has each client commit so many orders, each with its event as the arguments of a statement.
func (s *site) pgbench(ctx context.Context, label, statement string, each int) (float64, error) {
	cmd := exec.CommandContext(ctx, s.fleet.Postgres.Bin("pgbench"), "--no-vacuum", "--jobs=2", "--file=-",
		fmt.Sprint("--client=", publishers), fmt.Sprint("--transactions=", each), s.databaseURL)
	cmd.Stdin = strings.NewReader("BEGIN;\nINSERT INTO orders (total) VALUES (100) RETURNING id \\gset\n" +
		statement + "(" + eventArguments(":id") + ");\nCOMMIT;\n")
	output, err := cmd.CombinedOutput()
	if err != nil {
		return 0, fmt.Errorf("run pgbench, which comes with a full installation of Postgres: %w\n%s", err, output)
	}
	found := transactionsPerSecond.FindSubmatch(output)
	if found == nil {
		return 0, fmt.Errorf("pgbench gave no rate:\n%s", output)
	}
	rate, err := strconv.ParseFloat(string(found[1]), 64)
	report("an order and "+label, "%6.0f transactions/s", rate)
	return rate, err
}

// sqlLatency leaves Hookhold idle before each event, for uneven spans so as not to fall in step with its polling.
func (s *site) sqlLatency(ctx context.Context) error {
	var times []time.Duration
	for i := range s.n(12) {
		time.Sleep(1500*time.Millisecond + time.Duration(i)*37*time.Millisecond)
		t := s.sink.expect(1)
		t.sent[0] = time.Now()
		if _, err := s.database.Exec(ctx, "SELECT hookhold.publish("+eventArguments("$1::bigint")+")", t.first); err != nil {
			return err
		}
		r, err := t.result(ctx, t.sent[0])
		if err != nil {
			return err
		}
		times = append(times, r.worst)
	}
	p50, _, worst := quantiles(times)
	report(fmt.Sprintf("%d events on an idle system", len(times)), "p50 %s, worst %s", p50, worst)
	s.judge("From `hookhold.publish` to arrival when idle, at worst", milliseconds(worst), "ms", atMost(250))
	return nil
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
