package delivery

import (
	"container/heap"
	"time"
)

// alarms is a heap of the lanes that are waiting for a time, such as that of a retry or the end of a pause.
type alarms []*lane

// set replaces a lane's alarm. The zero time clears it.
func (a *alarms) set(l *lane, at time.Time) {
	if at.Equal(l.alarmAt) {
		return
	}
	if !l.alarmAt.IsZero() {
		heap.Remove(a, l.alarmIndex)
	}
	if l.alarmAt = at; !at.IsZero() {
		heap.Push(a, l)
	}
}

// next is the earliest alarm, or zero.
func (a alarms) next() time.Time {
	if len(a) == 0 {
		return time.Time{}
	}
	return a[0].alarmAt
}

func (a alarms) Len() int           { return len(a) }
func (a alarms) Less(i, j int) bool { return a[i].alarmAt.Before(a[j].alarmAt) }

func (a alarms) Swap(i, j int) {
	a[i], a[j] = a[j], a[i]
	a[i].alarmIndex, a[j].alarmIndex = i, j
}

func (a *alarms) Push(x any) {
	l := x.(*lane)
	l.alarmIndex, *a = len(*a), append(*a, l)
}

func (a *alarms) Pop() any {
	last := len(*a) - 1
	l := (*a)[last]
	(*a)[last], *a = nil, (*a)[:last]
	return l
}
