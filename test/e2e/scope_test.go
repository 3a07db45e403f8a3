package e2e

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// naiveTree answers every question by walking up the parents, which the product never does.
type naiveTree struct {
	parent   map[string]string
	products map[string][]string
}

func (tree naiveTree) below(id, ancestor string) bool {
	return id != "" && (id == ancestor || tree.below(tree.parent[id], ancestor))
}

func (tree naiveTree) enabled(id, product string) bool {
	if own, set := tree.products[id]; set {
		return slices.Contains(own, product)
	}
	return id == "" || tree.enabled(tree.parent[id], product)
}

type naiveSubscription struct {
	id, organization, scope, product string
	// listed says for each organization whether it lay outside the subtree when the operator listed it.
	listed map[string]bool
}

func (s naiveSubscription) gets(tree naiveTree, organization, product string) bool {
	granted, listed := s.listed[organization]
	inScope := organization == s.organization ||
		s.scope == "DESCENDANTS" && tree.below(organization, s.organization) ||
		s.scope == "CUSTOM" && listed && (granted || tree.below(organization, s.organization))
	return inScope && product == s.product && tree.enabled(s.organization, product)
}

func TestScopesMatchANaiveModelOnRandomTrees(t *testing.T) {
	if testing.Short() {
		t.Skip("tries many random trees")
	}
	t.Parallel()
	h := apptest.Start(t, "-worker=false")
	endpoint := apptest.NewEndpoint(t)
	products, types := []string{"payments", "eCheck"}, []string{"payments.capture.status.updated", "payments.voids.failed"}
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 0))
		tree, ids := naiveTree{map[string]string{}, map[string][]string{}}, []string{}
		pick := func() string { return ids[random.IntN(len(ids))] }
		for i := range 12 {
			id := fmt.Sprintf("tree%d-%d", seed, i)
			if i > 0 && random.IntN(8) > 0 {
				tree.parent[id] = pick()
			}
			h.Organization(id, tree.parent[id])
			ids = append(ids, id)
		}
		var subs []naiveSubscription
		for range 15 {
			s := naiveSubscription{organization: pick(), scope: []string{"SELF", "DESCENDANTS", "CUSTOM"}[random.IntN(3)], product: products[random.IntN(2)], listed: map[string]bool{}}
			listed := []string{}
			for s.scope == "CUSTOM" && random.IntN(5) > 0 {
				id := pick()
				listed, s.listed[id] = append(listed, id), !tree.below(id, s.organization)
			}
			s.id = h.Subscribe(s.organization, endpoint.URL, J{
				"notificationScope": J{"scope": s.scope, "scopeData": listed}, "products": []J{{"productId": s.product, "eventTypes": []string{"*"}}},
			})
			subs = append(subs, s)
		}

		for step := range 30 {
			switch id, other := pick(), pick(); random.IntN(4) {
			case 0:
				reply := h.Do("PATCH", "/v1/organizations/"+id, J{"parentId": other})
				if tree.below(other, id) {
					reply.Refused(http.StatusBadRequest, "parentId")
				} else {
					reply.Expect(http.StatusOK)
					tree.parent[id] = other
				}
			case 1:
				own := [][]string{nil, {}, products[:1], products[1:], products}[random.IntN(5)]
				h.Do("PATCH", "/v1/organizations/"+id, J{"products": own}).Expect(http.StatusOK)
				if tree.products[id] = own; own == nil {
					delete(tree.products, id)
				}
			}
			organization, kind := pick(), random.IntN(2)
			var want, got []string
			for _, s := range subs {
				if s.gets(tree, organization, products[kind]) {
					want = append(want, s.id)
				}
			}
			receipt := h.Publish(organization, step, J{"eventType": types[kind]})
			for _, n := range h.Notifications("eventId=" + receipt.EventID) {
				got = append(got, n.WebhookID)
			}
			require.ElementsMatch(t, want, got, "seed %d, step %d", seed, step)
			require.Equal(t, len(want), receipt.Notifications)
		}
	}
}

func TestABoundOperatorsGrantEndsWithItsReach(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	h.Organization("rival", "")
	for _, id := range []string{"a", "b", "c"} {
		h.Organization(id, "shop")
	}
	move := func(id, parentID string) {
		h.Do("PATCH", "/v1/organizations/"+id, J{"parentId": parentID}).Expect(http.StatusOK)
	}
	listing := J{"notificationScope": J{"scopeData": []string{"b", "c"}}}
	h.Subscribe("a", endpoint.URL, listing)
	id := h.Key("operator", "shop").Subscribe("a", endpoint.URL, listing)
	h.Patch(id, J{"name": "an edit by the platform does not make the grant its own"})
	listeners := func() []int { return []int{h.Publish("b", 0).Notifications, h.Publish("c", 0).Notifications} }

	move("b", "c")
	require.Equal(t, []int{2, 2}, listeners())
	move("b", "rival")
	require.Equal(t, []int{1, 2}, listeners())
	move("a", "rival")
	require.Equal(t, []int{1, 1}, listeners())
}
