package health

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestInitial(t *testing.T) {
	for _, c := range []struct {
		asked        model.Status
		hasHealthURL bool
		status       model.Status
		reason       model.Reason
	}{
		{"", false, model.StatusInactive, model.ReasonNotActivated},
		{"", true, model.StatusSuspended, model.ReasonAwaitingProbe},
		{model.StatusActive, false, model.StatusActive, model.ReasonRequested},
		{model.StatusActive, true, model.StatusActive, model.ReasonRequested},
		{model.StatusInactive, true, model.StatusInactive, model.ReasonRequested},
	} {
		status, reason := Initial(c.asked, c.hasHealthURL)
		require.Equal(t, c.status, status, "%+v", c)
		require.Equal(t, c.reason, reason, "%+v", c)
	}
}

// story is the status table written another way: from what has happened, not from a state.
type story struct {
	status model.Status
	// untouched: it was made with no status and has had none since.
	untouched bool
	// failed counts the probes that failed since the last that did not, the last edit or the last change of status.
	failed int
}

func (s story) after(signal Signal, hasHealthURL, flag bool) story {
	to := func(status model.Status) story { return story{status: status} }
	switch s.status {
	case model.StatusDeleted:
		return s
	case model.StatusInactive:
		if signal == Edited && s.untouched && hasHealthURL {
			return to(model.StatusSuspended)
		}
	case model.StatusSuspended:
		if signal == ProbeSucceeded {
			return to(model.StatusActive)
		}
	case model.StatusActive:
		switch {
		case signal == Activated:
			return s
		case signal == Gone:
			return to(model.StatusInactive)
		case signal == Exhausted && flag, signal == ProbeFailed && flag && hasHealthURL && s.failed == 2:
			return to(model.StatusSuspended)
		case signal == ProbeFailed && flag && hasHealthURL:
			s.failed++
		case signal == ProbeSucceeded || signal == Edited:
			s.failed = 0
		}
	}
	if asked, ok := map[Signal]model.Status{Activated: model.StatusActive, Deactivated: model.StatusInactive, Deleted: model.StatusDeleted}[signal]; ok {
		return to(asked)
	}
	return s
}

func TestRandomHistoriesFollowTheTable(t *testing.T) {
	signals := []Signal{Activated, Deactivated, Edited, Edited, ProbeSucceeded, ProbeFailed, ProbeFailed, ProbeFailed, ProbeFailed, ProbeFailed, Exhausted, Gone, accepted}
	reached := map[model.Reason]bool{}
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := state{hasHealthURL: random.IntN(2) == 0, deactivateFlag: random.IntN(3) > 0}
		s.status, s.reason = Initial("", s.hasHealthURL)
		want := story{status: s.status, untouched: !s.hasHealthURL}
		for step := range 60 {
			signal := signals[random.IntN(len(signals))]
			if random.IntN(200) == 0 {
				signal = Deleted
			}
			if signal == Edited {
				s.hasHealthURL, s.deactivateFlag = random.IntN(3) > 0, random.IntN(3) > 0
			}
			s, want = s.next(signal), want.after(signal, s.hasHealthURL, s.deactivateFlag)
			require.Equal(t, want.status, s.status, "seed %d, step %d", seed, step)
			if s.status == model.StatusSuspended {
				require.True(t, s.probed(), "nothing would ever release it")
			}
			if s.status == model.StatusInactive || s.status == model.StatusDeleted {
				require.False(t, s.probed())
			}
			reached[s.reason] = true
		}
	}
	require.Len(t, reached, 7, "the histories reach every reason")
}

func TestEachRelapseWaitsLongerUntilADeliveryIsAccepted(t *testing.T) {
	s := state{status: model.StatusActive, hasHealthURL: true, deactivateFlag: true}
	for _, minutes := range []time.Duration{10, 20, 40, 60, 60} {
		s = s.next(Exhausted)
		require.Equal(t, minutes*time.Minute, s.probeDelay(10*time.Minute))
		require.Equal(t, 10*time.Minute, s.next(ProbeFailed).probeDelay(10*time.Minute), "a health URL that is down is an ordinary outage")
		s = s.next(ProbeSucceeded)
	}
	require.Equal(t, 2*time.Hour, s.next(Exhausted).probeDelay(2*time.Hour))
	require.Equal(t, 10*time.Minute, s.next(accepted).next(Exhausted).probeDelay(10*time.Minute))
}
