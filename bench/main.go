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
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/testkit/fleet"
)

// workloads run in this order. Each has a database and processes of its own.
var workloads = []struct {
	name string
	run  func(*bench, context.Context) error
}{
	{"few", (*bench).fewEndpoints},
	{"many", (*bench).manyEndpoints},
	{"slow", (*bench).slowEndpoints},
	{"batches", (*bench).batches},
	{"release", (*bench).release},
	{"backlog", (*bench).backlog},
	{"keys", (*bench).keys},
	{"latency", (*bench).latency},
	{"retries", (*bench).retries},
	{"profiles", (*bench).profiles},
	{"idle", (*bench).idle},
	{"large", (*bench).large},
}

// bench is one run.
type bench struct {
	fleet *fleet.Fleet
	// scale multiplies every count.
	scale      float64
	statements bool
	flags      []string
	databases  int
	// measured is what has been measured since the relay last was.
	measured []measurement
	// manyRate is the rate of workload "many", if it has run.
	manyRate float64
}

type measurement struct {
	label string
	rate  float64
}

func main() {
	var names []string
	for _, workload := range workloads {
		names = append(names, workload.name)
	}
	only := flag.String("only", "", "run only the workloads whose name matches this: "+strings.Join(names, ", "))
	scale := flag.Float64("scale", 1, "multiply every count by this")
	statements := flag.Bool("statements", false, "show where Postgres spent its time, from pg_stat_statements")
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
		err = run(&bench{scale: *scale, statements: *statements, flags: flag.Args()}, *only)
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
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, time.Hour)
	defer cancel()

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
	for _, workload := range workloads {
		if wanted.MatchString(workload.name) {
			fmt.Printf("\n%s\n", workload.name)
			if err := workload.run(b, ctx); err != nil {
				return fmt.Errorf("%s: %w", workload.name, err)
			}
		}
	}
	return nil
}

// n scales a count.
func (b *bench) n(count int) int { return max(int(float64(count)*b.scale), 1) }

func report(label, format string, args ...any) {
	fmt.Printf("  %-46s %s\n", label, fmt.Sprintf(format, args...))
}
