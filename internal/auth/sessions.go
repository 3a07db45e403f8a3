package auth

import (
	"context"
	"crypto/subtle"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// How long each lasts, unless the credential that it came from ends sooner.
const (
	LinkLifetime    = 10 * time.Minute
	SessionLifetime = 8 * time.Hour
)

var (
	errNoSession = refuse("your session has ended: sign in again")
	errNoLink    = refuse("this link has been used or has expired: ask for a new one")
)

// SignIn trades the admin token, or an API key's, for a session's token.
func (a *Authenticator) SignIn(ctx context.Context, token string) (string, error) {
	who, err := a.Token(ctx, token)
	if err == nil {
		err = who.Need(model.MayRead)
	}
	if err != nil {
		return "", err
	}
	return a.issue(ctx, who, false)
}

// NewLink makes the token of a link that signs its holder in as who, once. Who must be the caller, or less.
func (a *Authenticator) NewLink(ctx context.Context, who model.Principal) (token string, expiresAt time.Time, err error) {
	expiresAt = a.store.Clock.Now().Add(LinkLifetime)
	token, err = a.issue(ctx, who, true)
	return token, expiresAt, err
}

// RedeemLink trades a link's token for a session's.
func (a *Authenticator) RedeemLink(ctx context.Context, link string) (string, error) {
	who, err := a.open(ctx, link, a.store.TakeLink, errNoLink)
	if err != nil {
		return "", err
	}
	return a.issue(ctx, who, false)
}

// Session says whose a session is.
func (a *Authenticator) Session(ctx context.Context, session string) (model.Principal, error) {
	return a.open(ctx, session, a.store.GetSession, errNoSession)
}

// SignOut ends a session.
func (a *Authenticator) SignOut(ctx context.Context, session string) error {
	return a.store.DeleteSession(ctx, Hash(session))
}

func (a *Authenticator) issue(ctx context.Context, who model.Principal, isLink bool) (string, error) {
	token, lifetime := NewToken(), SessionLifetime
	if isLink {
		lifetime = LinkLifetime
	}
	row := db.InsertSessionParams{
		TokenHash: Hash(token), IsLink: isLink, Actor: who.Actor, Role: who.Role, OrganizationID: who.OrganizationID, ExpiresAt: a.store.Clock.Now().Add(lifetime),
	}
	if who.KeyID == uuid.Nil {
		row.AdminProof = a.adminProof(token)
	} else {
		row.KeyID = &who.KeyID
	}
	if err := a.store.InsertSession(ctx, row); err != nil {
		return "", fmt.Errorf("store a session: %w", err)
	}
	return token, nil
}

// adminProof ties a session to the admin token. The session's own token is mixed in,
// so that someone with a dump of the database cannot test guesses at the admin token.
func (a *Authenticator) adminProof(token string) []byte { return Hash(token + string(a.adminHash)) }

func (a *Authenticator) open(ctx context.Context, token string, read func(context.Context, []byte) (db.Session, error), ended error) (model.Principal, error) {
	row, err := read(ctx, Hash(token))
	if store.IsMissing(err) || err == nil && row.KeyID == nil && subtle.ConstantTimeCompare(row.AdminProof, a.adminProof(token)) != 1 {
		return model.Principal{}, ended
	}
	if err != nil {
		return model.Principal{}, fmt.Errorf("read a session: %w", err)
	}
	var who model.Principal
	if row.KeyID != nil {
		key, err := a.store.GetAPIKey(ctx, *row.KeyID)
		if err != nil {
			return who, fmt.Errorf("read a session's key: %w", err)
		}
		if who, err = principalOf(&key, a.store.Clock.Now()); err != nil {
			return who, ended
		}
		if who.OrganizationID != "" && who.OrganizationID != row.OrganizationID {
			// A link was for an organization below the key's, which may have moved away since.
			below, err := a.store.GetOrganization(ctx, row.OrganizationID)
			if err != nil {
				return model.Principal{}, fmt.Errorf("read a session's organization: %w", err)
			}
			if !who.Reaches(below.Lineage) {
				return model.Principal{}, ended
			}
		}
	}
	who.Actor, who.Role, who.OrganizationID = row.Actor, row.Role, row.OrganizationID
	return who, nil
}
