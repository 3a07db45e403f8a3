package delivery

const (
	// minWindow is two, so that one notification that hangs does not stop the rest.
	minWindow = 2
	// A success leaves the window at once, so that the next send need not wait for a commit. This bounds
	// how many windows may be sent and not yet recorded, which is what a crash can repeat.
	unrecordedWindows = 3
)

// window is how many of a lane's sends may be in flight at once.
type window struct {
	size, limit int
}

// grow follows a success. One more for each doubles the window with every round trip.
func (w *window) grow() { w.size = min(w.size+1, w.limit) }

// shrink follows a sign that the endpoint is overloaded.
func (w *window) shrink() { w.size = min(max(w.size/2, minWindow), w.size) }

// hasRoom reports whether another send may start. Unrecorded includes those that are sending.
func (w window) hasRoom(sending, unrecorded int) bool {
	return sending < w.size && unrecorded < unrecordedWindows*w.size
}
