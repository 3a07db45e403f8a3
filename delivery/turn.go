package delivery

import "time"

// timeSlice is how long a lane keeps its slot while others are waiting for one.
const timeSlice = time.Second

// turn is a lane's time in a slot.
type turn struct {
	// began is when its first read came back. Counting from then, a lane gets something done however slow the database is.
	began time.Time
}

func (t *turn) begin(now time.Time) {
	if t.began.IsZero() {
		t.began = now
	}
}

func (t turn) isOver(now time.Time, othersWaiting bool) bool {
	return othersWaiting && !t.began.IsZero() && now.Sub(t.began) > timeSlice
}
