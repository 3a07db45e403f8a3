package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/testkit/fleet"
)

// cpu is the processor time that each part has used. It is read from /proc, so it is zero on other systems.
type cpu struct{ bench, hookhold, postgres time.Duration }

func (c cpu) since(before cpu) cpu {
	return cpu{c.bench - before.bench, c.hookhold - before.hookhold, c.postgres - before.postgres}
}

// stat gives a process's parent, its own time, and that of its children that have ended.
func stat(pid string) (parent string, own, children time.Duration) {
	text, _ := os.ReadFile("/proc/" + pid + "/stat")
	fields := strings.Fields(string(text[strings.LastIndexByte(string(text), ')')+1:]))
	if len(fields) < 15 {
		return "", 0, 0
	}
	ticks := func(i int) time.Duration {
		count, _ := strconv.Atoi(fields[i])
		return time.Duration(count) * 10 * time.Millisecond
	}
	return fields[1], ticks(11) + ticks(12), ticks(13) + ticks(14)
}

func (s *site) cpu() (c cpu) {
	_, c.bench, _ = stat("self")
	for _, p := range s.processes {
		_, own, _ := stat(strconv.Itoa(p.PID))
		c.hookhold += own
	}
	lockFile, _ := os.ReadFile(filepath.Join(s.fleet.Dir, "postgres", "data", "postmaster.pid"))
	postmaster, _, _ := strings.Cut(string(lockFile), "\n")
	pids, _ := filepath.Glob("/proc/[0-9]*")
	for _, path := range pids {
		if parent, own, children := stat(filepath.Base(path)); parent == postmaster || filepath.Base(path) == postmaster {
			c.postgres += own + children
		}
	}
	return c
}

var highWaterMark = regexp.MustCompile(`VmHWM:\s+(\d+) kB`)

// peakMemory is the most that a process has had resident, in MiB. That includes the pages of its program.
func peakMemory(p *fleet.Process) int {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.PID))
	found := highWaterMark.FindSubmatch(status)
	if found == nil {
		return 0
	}
	kib, _ := strconv.Atoi(string(found[1]))
	return kib >> 10
}

// peakMemory is the sum for the processes that are still running.
func (s *site) peakMemory() (mib int) {
	for _, p := range s.processes {
		mib += peakMemory(p)
	}
	return mib
}

// measurement is a run, with what each event cost.
type measurement struct {
	result
	label           string
	cpu             cpu
	commits, walKiB float64
}

// measure reports a run against a limit, with what each event cost.
func (s *site) measure(ctx context.Context, label string, limit float64, of string, run func() (result, error)) (m measurement, err error) {
	if err := s.resetStatements(ctx); err != nil {
		return m, err
	}
	before, err := s.counters(ctx)
	if err != nil {
		return m, err
	}
	usedBefore := s.cpu()
	r, err := run()
	if err != nil {
		return m, err
	}
	used := s.cpu().since(usedBefore)
	after, err := s.counters(ctx)
	if err != nil {
		return m, err
	}
	events, n := float64(r.events), time.Duration(r.events)
	m = measurement{
		result: r, label: label, cpu: cpu{used.bench / n, used.hookhold / n, used.postgres / n},
		commits: (after.transactions - before.transactions) / events, walKiB: (after.wal - before.wal) / 1024 / events,
	}
	s.measured = append(s.measured, m)
	ratio := ""
	if limit > 0 {
		ratio = fmt.Sprintf("%.2f of %s; ", r.rate/limit, of)
	}
	report(label, "%6.0f/s  %s%d events, %d lost, %d duplicated", r.rate, ratio, r.events, r.lost, r.duplicates)
	report("  each event", "%d µs in Hookhold, %d in Postgres, %d in the benchmark; %.2f commits, %.1f KiB of WAL",
		m.cpu.hookhold.Microseconds(), m.cpu.postgres.Microseconds(), m.cpu.bench.Microseconds(), m.commits, m.walKiB)
	return m, s.showStatements(ctx, r.events)
}

// rate warms a load up with a tenth as many events, and then measures it.
func (s *site) rate(ctx context.Context, label string, limit float64, of string, l load, events int) (measurement, error) {
	if _, err := l.run(ctx, max(events/10, l.endpoints)); err != nil {
		return measurement{}, err
	}
	return s.measure(ctx, label, limit, of, func() (result, error) { return l.run(ctx, events) })
}
