package admission

import (
	"fmt"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func enter(g *Gate, organizationID string) (*Pass, error) {
	p, err := g.Enter()
	if err == nil {
		err = p.Identify(model.Principal{OrganizationID: organizationID})
	}
	if err != nil {
		p.Leave()
	}
	return p, err
}

// fill enters until it is turned away.
func fill(g *Gate, organizationID string) (passes []*Pass, refusal error) {
	for {
		p, err := enter(g, organizationID)
		if err != nil {
			return passes, err
		}
		passes = append(passes, p)
	}
}

func TestOrganizationsLeaveRoomForEachOtherAndForThePlatform(t *testing.T) {
	var g Gate
	var all []*Pass
	for i := range 6 {
		passes, err := fill(&g, fmt.Sprint("shop", i))
		require.Len(t, passes, 128)
		require.Same(t, errOverShare, err)
		all = append(all, passes...)
	}
	_, err := enter(&g, "late")
	require.Same(t, errFull, err)
	platform, err := fill(&g, "")
	require.Len(t, platform, 256)
	require.Same(t, errFull, err)

	for _, p := range append(all, platform...) {
		p.Leave()
	}
	require.Equal(t, [2]limits{}, [2]limits{g.all, g.bound})
	require.Empty(t, g.byOrganization)
}

func TestMemoryIsSharedTheSameWay(t *testing.T) {
	var g Gate
	hold := func(organizationID string) error {
		p, err := enter(&g, organizationID)
		require.NoError(t, err)
		return p.Hold(model.MaxBatchBytes)
	}
	require.Equal(t, []error{nil, errOverShare, nil, errFull, nil, nil, errFull}, []error{hold("a"), hold("a"), hold("b"), hold("c"), hold(""), hold(""), hold("")})
}

func TestOnlyAFewOfAnOrganizationsRequestsHaveATurn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var g Gate
		turn := func(organizationID string) (*Pass, error) {
			p, _ := enter(&g, organizationID)
			return p, p.AwaitTurn(t.Context())
		}
		first, _ := turn("a")
		for _, organizationID := range []string{"a", "b", "", "", ""} {
			_, err := turn(organizationID)
			require.NoError(t, err)
		}
		_, err := turn("a")
		require.Same(t, errOverShare, err)
		go first.Leave()
		_, err = turn("a")
		require.NoError(t, err)
	})
}
