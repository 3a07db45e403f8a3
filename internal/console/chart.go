package console

import (
	"fmt"
	"strconv"
	"time"
)

const (
	// barShare is how much of its slot a bar fills.
	barShare = 0.72
	// minBarHeight keeps one failure visible beside thousands.
	minBarHeight = 0.015
	// timeLabels is few enough for the narrowest screen.
	timeLabels = 4
)

type point struct {
	start time.Time
	value int
	link  string
}

// chart is a bar chart. Its places are percentages, so that it fills any width without stretching its text.
type chart struct {
	Title, Tone string
	Total       int
	Step        time.Duration
	// Summary stands in for the picture.
	Summary       string
	Bars          []bar
	Levels, Times []tick
}

type bar struct{ X, Y, Width, Height, Title, Link string }

type tick struct{ At, Label string }

func newChart(title, tone string, step time.Duration, points []point) chart {
	c := chart{Title: title, Tone: tone, Step: step}
	var peak point
	for _, p := range points {
		c.Total += p.value
		if p.value > peak.value {
			peak = p
		}
	}
	c.Summary = title + ": none."
	if c.Total > 0 {
		c.Summary = fmt.Sprintf("%s: %s in all. The most was %s, in the %s from %s.", title, number(c.Total), number(peak.value), span(step), stamp(peak.start))
	}
	top := ceiling(peak.value)
	c.Levels = []tick{{"0%", short(top)}, {"50%", short(top / 2)}, {"100%", "0"}}

	slot, layout := 1/float64(len(points)), "15:04"
	if step > time.Hour {
		layout = "2 Jan"
	}
	every := max(len(points)/timeLabels, 1)
	for i, p := range points {
		if i%every == every/2 {
			c.Times = append(c.Times, tick{percent((float64(i) + 0.5) * slot), p.start.Format(layout)})
		}
		if p.value == 0 {
			continue
		}
		height := max(float64(p.value)/float64(top), minBarHeight)
		c.Bars = append(c.Bars, bar{
			X: percent((float64(i) + (1-barShare)/2) * slot), Y: percent(1 - height), Width: percent(barShare * slot), Height: percent(height),
			Title: number(p.value) + " from " + stamp(p.start), Link: p.link,
		})
	}
	return c
}

// ceiling is a round number at or above n, whose half is round too.
func ceiling(n int) int {
	for power := 1; ; power *= 10 {
		for _, round := range []int{2, 3, 4, 6, 8, 10} {
			if top := round * power; top >= n && top%2 == 0 {
				return top
			}
		}
	}
}

// short writes a round number in the little room that an axis has.
func short(n int) string {
	switch {
	case n >= 1_000_000:
		return decimal(float64(n)/1_000_000) + "M"
	case n >= 1000:
		return decimal(float64(n)/1000) + "k"
	}
	return strconv.Itoa(n)
}

func percent(fraction float64) string { return strconv.FormatFloat(100*fraction, 'f', 2, 64) + "%" }
