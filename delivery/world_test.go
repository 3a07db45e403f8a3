package delivery

import (
	"cmp"
	"encoding/binary"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

// world runs a scheduler on a fake clock. It plays the session's part, over notifications that are kept in memory.
type world struct {
	*scheduler
	t   *testing.T
	now time.Time

	targets map[uuid.UUID]*model.Target
	stored  map[uuid.UUID]flowState
	rows    map[uuid.UUID][]*notification
	lastSeq int64
	// log holds the wake-ups that no round has read yet.
	log []func()

	wantsRound bool
	// open are the sends that have not been answered, and started counts all there have been.
	open    []*result
	started map[uuid.UUID]int
	saving  []*lane
}

func newWorld(t *testing.T) *world {
	w := &world{
		t: t, now: epoch, targets: map[uuid.UUID]*model.Target{}, stored: map[uuid.UUID]flowState{},
		rows: map[uuid.UUID][]*notification{}, started: map[uuid.UUID]int{},
	}
	w.scheduler = newScheduler(w)
	for shard := range shardCount {
		w.take([]int{shard})
	}
	w.settle()
	return w
}

func (w *world) read()                           { w.wantsRound = true }
func (w *world) drained()                        {}
func (w *world) pickTrial(*lane, int, *settings) { w.t.Fatal("no trial is due") }
func (w *world) cancelBacklog(*lane)             { w.t.Fatal("nothing was deleted") }

func (w *world) send(r *result) {
	w.open = append(w.open, r)
	w.started[r.notification.id]++
}

func (w *world) saveFlow(l *lane, state *flowState) {
	w.stored[l.id], w.saving = *state, append(w.saving, l)
}

func (w *world) subscribe(maxConcurrency int) uuid.UUID {
	var id uuid.UUID
	binary.BigEndian.PutUint64(id[8:], uint64(len(w.targets)+1))
	w.targets[id] = &model.Target{Subscription: model.Subscription{
		ID: id, Status: model.StatusActive, Version: 1, MaxConcurrency: maxConcurrency,
	}}
	w.stored[id] = flowState{window: savedWindow}
	return id
}

func (w *world) edit(lane uuid.UUID, change func(*model.Target)) {
	target := *w.targets[lane]
	change(&target)
	target.Version++
	w.targets[lane] = &target
	w.log = append(w.log, func() { w.refresh(lane, w.now) })
}

func (w *world) publish(lane uuid.UUID, count, payloadSize int) (published []*notification) {
	for range count {
		w.lastSeq++
		n := &notification{id: uuid.New(), position: position{seq: w.lastSeq}, payloadSize: payloadSize}
		w.rows[lane], published = append(w.rows[lane], n), append(published, n)
		w.makeDue(lane, n, w.now)
	}
	return published
}

// makeDue does what a statement and its trigger would.
func (w *world) makeDue(lane uuid.UUID, n *notification, at time.Time) {
	n.dueAt = at
	w.log = append(w.log, func() { w.wake(lane, position{dueAt: at}, at, w.now) })
}

// beginRead takes a round's snapshot. The function that it returns brings the answer.
func (w *world) beginRead() (end func()) {
	w.wantsRound = false
	if len(w.beginRound()) > 0 {
		w.scanned(w.now)
		for lane, rows := range w.rows {
			for _, n := range rows {
				w.wake(lane, position{dueAt: n.dueAt}, n.dueAt, w.now)
			}
		}
	}
	for _, wakeup := range w.log {
		wakeup()
	}
	w.log = nil
	reads := w.takeReads(w.now)
	for _, r := range reads {
		flow, target := w.stored[r.lane.id], w.targets[r.lane.id]
		flow.version = target.Version
		r.settings = &settings{target: target, flow: flow}
	}
	w.planFetches(reads, w.now)
	for _, r := range reads {
		rows := w.rows[r.lane.id]
		slices.SortFunc(rows, func(a, b *notification) int { return cmp.Or(a.dueAt.Compare(b.dueAt), cmp.Compare(a.seq, b.seq)) })
		for _, row := range rows {
			n := *row
			if n.dueIn = n.dueAt.Sub(w.now); r.limit > 0 && (n.dueIn > 0 || r.cursor.before(n.position) && len(r.found) < r.limit) {
				r.found = append(r.found, &n)
			}
		}
	}
	return func() {
		for _, r := range reads {
			w.fetched(r, w.now)
		}
		w.endRound(reads, w.now)
		w.tick(w.now)
	}
}

// settle runs rounds until nothing more happens without an answer or the passing of time.
func (w *world) settle() {
	for w.tick(w.now); w.wantsRound || len(w.log)+len(w.saving) > 0; w.tick(w.now) {
		for len(w.saving) > 0 {
			w.taskDone(pop(&w.saving), w.now)
		}
		w.beginRead()()
	}
}

func (w *world) pass(d time.Duration) {
	until := w.now.Add(d)
	w.settle()
	for next := w.alarms.next(); !next.IsZero() && next.Before(until); next = w.alarms.next() {
		w.now = next
		w.settle()
	}
	w.now = until
	w.settle()
}

// respond gives a send its answer, without recording it.
func (w *world) respond(r *result, status int) {
	w.open = slices.DeleteFunc(w.open, func(other *result) bool { return other == r })
	r.Outcome, r.sent, r.state = answer(status, w.now), true, model.Delivered
	if !r.Succeeded() {
		r.state, r.retryAt = model.Retrying, w.now.Add(time.Minute)
	}
	w.attempted(r, w.now)
	w.tick(w.now)
}

// commit writes a result, without the scheduler hearing of it.
func (w *world) commit(r *result) {
	if r.flow != nil {
		w.stored[r.lane.id] = *r.flow
	}
	rows := w.rows[r.lane.id]
	i := slices.IndexFunc(rows, func(n *notification) bool { return n.id == r.notification.id })
	switch rows[i].attemptCount++; {
	case rows[i].generation != r.notification.generation:
		w.makeDue(r.lane.id, rows[i], rows[i].dueAt)
	case r.Succeeded():
		w.rows[r.lane.id] = slices.Delete(rows, i, i+1)
	default:
		w.makeDue(r.lane.id, rows[i], r.retryAt)
	}
}

func (w *world) finish(r *result, status int) {
	w.respond(r, status)
	w.commit(r)
	w.finished(r, w.now)
	w.tick(w.now)
}

func (w *world) openIn(lane uuid.UUID) []*result {
	return slices.DeleteFunc(slices.Clone(w.open), func(r *result) bool { return r.lane.id != lane })
}
