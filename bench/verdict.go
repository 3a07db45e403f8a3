package main

import (
	"fmt"
	"io"
	"strings"
)

// bound is what a figure must keep to. The zero bound is for a figure that is only shown.
type bound struct {
	limit float64
	upper bool
}

func atLeast(limit float64) bound { return bound{limit, false} }
func atMost(limit float64) bound  { return bound{limit, true} }

// verdict is one figure with its bound.
type verdict struct {
	label string
	value float64
	// unit follows the number, and is empty for a ratio.
	unit string
	bound
}

// met is false for a figure that is not a number.
func (v verdict) met() bool {
	if v.upper {
		return v.value <= v.limit
	}
	return v.value >= v.limit
}

func (v verdict) cells() (measured, goal string) {
	digits := 2
	if v.value >= 10 {
		digits = 0
	}
	measured = strings.TrimSpace(fmt.Sprintf("%.*f %s", digits, v.value, v.unit))
	if !v.met() {
		measured += ", **missed**"
	}
	switch {
	case v.upper:
		goal = fmt.Sprintf("≤ %g %s", v.limit, v.unit)
	case v.limit > 0:
		goal = fmt.Sprintf("≥ %g %s", v.limit, v.unit)
	}
	return measured, strings.TrimSpace(goal)
}

// judge shows a figure now, and keeps it for the summary.
func (b *bench) judge(label string, value float64, unit string, limit bound) {
	v := verdict{label, value, unit, limit}
	b.verdicts = append(b.verdicts, v)
	measured, goal := v.cells()
	report("=> "+label, "%s  %s", measured, goal)
}

// summarize writes the tables of docs/performance.md, and counts the bounds that were missed.
func (b *bench) summarize(w io.Writer) (missed int) {
	fmt.Fprint(w, "\n| Figure | Measured | Bound |\n|---|---|---|\n")
	for _, v := range b.verdicts {
		measured, goal := v.cells()
		fmt.Fprintf(w, "| %s | %s | %s |\n", v.label, measured, goal)
		if !v.met() {
			missed++
		}
	}
	fmt.Fprint(w, "\n| Workload | Deliveries/s | µs in Hookhold | µs in Postgres | Commits | KiB of WAL |\n|---|---|---|---|---|---|\n")
	for _, m := range b.measured {
		fmt.Fprintf(w, "| %s | %.0f | %d | %d | %.2f | %.1f |\n", m.label, m.rate, m.cpu.hookhold.Microseconds(), m.cpu.postgres.Microseconds(), m.commits, m.walKiB)
	}
	return missed
}
