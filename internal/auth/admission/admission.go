// Package admission turns requests away when the server is full, so that overload is an answer and not a growing queue.
// A key that is bound to an organization gets only a share, and all such keys together leave room for the platform's own.
package admission

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/hookhold/hookhold/internal/model"
)

// limits is how much may be in progress at once.
type limits struct{ requests, bytes int }

var (
	serverLimits       = limits{requests: 1024, bytes: 68 << 20}
	organizationsLimit = limits{requests: 768, bytes: 44 << 20}
	// An organization has room for one batch of the greatest size.
	organizationLimits = limits{requests: 128, bytes: model.MaxBatchBytes + 4<<20}
)

const (
	// turns is how many of an organization's requests may use the database at once. The rest wait, for up to turnWait.
	turns    = 2
	turnWait = 5 * time.Second
)

// Both are 429s, which tell a publisher that nothing was committed. A 503 cannot.
var (
	errFull      = &model.Error{Code: model.CodeOverloaded, Reason: "the server is at its limit: try again in a second"}
	errOverShare = &model.Error{Code: model.CodeOverloaded, Reason: "your organization has too much in progress: send less at once, and try again in a second"}
)

// Gate counts what is in progress. The zero value is ready.
type Gate struct {
	mu             sync.Mutex
	all, bound     limits
	byOrganization map[string]*share
}

type share struct {
	limits
	turns chan struct{}
}

// Pass is one request's place. It is for one goroutine.
type Pass struct {
	gate *Gate
	held limits
	// share is nil until the caller is known to be bound to an organization.
	share          *share
	organizationID string
	hasTurn        bool
}

func (l *limits) add(more limits, sign int) {
	l.requests += sign * more.requests
	l.bytes += sign * more.bytes
}

func (l limits) fits(more, limit limits) bool {
	return l.requests+more.requests <= limit.requests && l.bytes+more.bytes <= limit.bytes
}

// Enter admits a request whose caller is not known yet.
func (g *Gate) Enter() (*Pass, error) {
	p := &Pass{gate: g}
	return p, p.take(limits{requests: 1})
}

// Identify moves a request into its organization's share, if the caller is bound to one and it is not there yet.
func (p *Pass) Identify(who model.Principal) error {
	organizationID := cmp.Or(who.Share, who.OrganizationID)
	if organizationID == "" || p.share != nil {
		return nil
	}
	g := p.gate
	g.mu.Lock()
	defer g.mu.Unlock()
	s := g.byOrganization[organizationID]
	if s == nil {
		s = &share{turns: make(chan struct{}, turns)}
	}
	if err := g.checkShare(s, p.held); err != nil {
		return err
	}
	if g.byOrganization == nil {
		g.byOrganization = map[string]*share{}
	}
	g.byOrganization[organizationID], p.share, p.organizationID = s, s, organizationID
	s.add(p.held, 1)
	g.bound.add(p.held, 1)
	return nil
}

func (g *Gate) checkShare(s *share, more limits) error {
	switch {
	case !s.fits(more, organizationLimits):
		return errOverShare
	case !g.bound.fits(more, organizationsLimit):
		return errFull
	}
	return nil
}

// Hold charges a request for memory, as its body arrives.
func (p *Pass) Hold(bytes int) error { return p.take(limits{bytes: bytes}) }

func (p *Pass) take(more limits) error {
	g := p.gate
	g.mu.Lock()
	defer g.mu.Unlock()
	if p.share != nil {
		if err := g.checkShare(p.share, more); err != nil {
			return err
		}
	}
	if !g.all.fits(more, serverLimits) {
		return errFull
	}
	p.count(more, 1)
	return nil
}

func (p *Pass) count(amount limits, sign int) {
	p.held.add(amount, sign)
	p.gate.all.add(amount, sign)
	if p.share != nil {
		p.share.add(amount, sign)
		p.gate.bound.add(amount, sign)
	}
}

// AwaitTurn is for a request that may keep the database busy. It keeps one organization from taking every connection.
func (p *Pass) AwaitTurn(ctx context.Context) error {
	if p.share == nil {
		return nil
	}
	select {
	case p.share.turns <- struct{}{}:
		p.hasTurn = true
		return nil
	case <-time.After(turnWait):
	case <-ctx.Done():
	}
	return errOverShare
}

// Leave gives everything back. Call it also after an error.
func (p *Pass) Leave() {
	if p.hasTurn {
		<-p.share.turns
	}
	p.gate.mu.Lock()
	defer p.gate.mu.Unlock()
	p.count(p.held, -1)
	if p.share != nil && p.share.requests == 0 {
		delete(p.gate.byOrganization, p.organizationID)
	}
}
