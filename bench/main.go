// Command bench drives the real binaries over loopback, and compares them with a relay that has no database.
// docs/performance.md explains each workload, and has the current figures.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/testkit/fleet"
)

// workload has a database and processes of its own.
type workload struct {
	name string
	run  func(*bench, context.Context) error
	// extra leaves it out of the default run.
	extra bool
}

// workloads run in this order.
var workloads = []workload{
	{"few", (*bench).fewEndpoints, false},
	{"batches", (*bench).batches, false},
	{"release", (*bench).release, false},
	{"many", (*bench).manyEndpoints, false},
	{"most", (*bench).mostEndpoints, false},
	{"tls", (*bench).tlsHosts, false},
	{"fanout", (*bench).fanOut, false},
	{"snapshot-10", (*bench).snapshotFew, false},
	{"snapshot-5000", (*bench).snapshotMany, false},
	{"snapshot-ordered", (*bench).snapshotOrdered, false},
	{"sql", (*bench).sqlPublishing, false},
	{"latency", (*bench).latency, false},
	{"crash", (*bench).crash, false},
	{"storage", (*bench).storage, false},
	{"backlog", (*bench).backlog, false},
	{"slow", (*bench).slowEndpoints, true},
	{"keys", (*bench).keys, true},
	{"retries", (*bench).retries, true},
	{"profiles", (*bench).profiles, true},
	{"idle", (*bench).idle, true},
	{"large", (*bench).large, true},
}

// patience ends a workload that has stalled.
const patience = 30 * time.Minute

// bench is one run.
type bench struct {
	fleet *fleet.Fleet
	// scale multiplies every count.
	scale          float64
	snapshotEvents int
	statements     bool
	flags          []string
	databases      int

	measured []measurement
	verdicts []verdict
	// manyRate is the rate of workload "many", if it has run.
	manyRate float64
	// peak is the most memory that the running workload's processes have taken, in MiB.
	peak int
}

func main() {
	var usual, extra []string
	for _, workload := range workloads {
		if workload.extra {
			extra = append(extra, workload.name)
		} else {
			usual = append(usual, workload.name)
		}
	}
	b := &bench{}
	only := flag.String("only", "^("+strings.Join(usual, "|")+")$", "run the workloads whose name matches this; there are also "+strings.Join(extra, ", "))
	flag.Float64Var(&b.scale, "scale", 1, "multiply every count by this; below 1, a missed bound is no failure")
	flag.IntVar(&b.snapshotEvents, "snapshot-events", firstCheck, "how many events a snapshot stays open for, such as 1000000")
	flag.BoolVar(&b.statements, "statements", false, "show where Postgres spent its time, from pg_stat_statements")
	asRelay := flag.Bool("relay", false, "be the relay; the benchmark starts this itself")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench [flags] [-- flags for the server]")
		flag.PrintDefaults()
	}
	flag.Parse()
	var err error
	if *asRelay {
		err = serveRelay()
	} else {
		b.flags = flag.Args()
		err = run(b, *only)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(b *bench, only string) (err error) {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return fmt.Errorf("-only: %w", err)
	}
	if !slices.ContainsFunc(workloads, func(w workload) bool { return wanted.MatchString(w.name) }) {
		return fmt.Errorf("-only %q matches no workload: -help lists them", only)
	}
	if b.scale <= 0 || b.snapshotEvents <= 0 {
		return errors.New("-scale and -snapshot-events must be above 0")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()

	binaries, err := os.MkdirTemp("", "hookhold-binaries-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(binaries) }()
	if err := fleet.Build(ctx, binaries); err != nil {
		return err
	}
	if b.fleet, err = fleet.New(ctx, binaries); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.fleet.Close()) }()
	postgres, err := b.preparePostgres(ctx)
	if err != nil {
		return err
	}
	fmt.Printf("%d cores, %s/%s, %s, %s; events of 1 KiB from %d publishers\n", runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version(), postgres, publishers)
	return b.runAll(ctx, wanted)
}

// runAll goes on after a workload fails, so that a long run still gives its other figures.
func (b *bench) runAll(ctx context.Context, wanted *regexp.Regexp) (err error) {
	var peak int
	var peakIn string
	for _, workload := range workloads {
		if !wanted.MatchString(workload.name) || ctx.Err() != nil {
			continue
		}
		fmt.Printf("\n%s\n", workload.name)
		began := time.Now()
		b.peak = 0
		bounded, cancel := context.WithTimeout(ctx, patience)
		if failure := workload.run(b, bounded); failure != nil {
			report("FAILED", "%v", failure)
			err = errors.Join(err, fmt.Errorf("%s: %w", workload.name, failure))
		}
		cancel()
		report("took", "%s", time.Since(began).Round(time.Second))
		if b.peak > peak {
			peak, peakIn = b.peak, workload.name
		}
	}
	if peak > 0 {
		b.judge(fmt.Sprintf("Peak memory, which was in `%s`", peakIn), float64(peak), "MiB", atMost(200))
	}
	if missed := b.summarize(os.Stdout); missed > 0 && b.scale >= 1 {
		err = errors.Join(err, fmt.Errorf("%d figures missed their bounds", missed))
	}
	return errors.Join(err, ctx.Err())
}

// n scales a count.
func (b *bench) n(count int) int { return max(int(float64(count)*b.scale), 1) }

func report(label, format string, args ...any) {
	fmt.Printf("  %-46s %s\n", label, fmt.Sprintf(format, args...))
}
