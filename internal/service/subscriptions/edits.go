package subscriptions

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/hookhold/hookhold/health"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// Create stores a subscription. It gets every event published after this returns.
func (s *Service) Create(ctx context.Context, who model.Principal, in Input) (sub model.Subscription, err error) {
	if err := who.Need(model.MayManage); err != nil {
		return sub, err
	}
	if in.Status == model.StatusSuspended {
		if !in.WebhookID.Set {
			return sub, model.Invalid("status", "must be ACTIVE or INACTIVE: only Hookhold suspends")
		}
		in.Status = ""
	}
	copied, err := s.copiedTopics(ctx, who, in)
	if err != nil {
		return sub, err
	}
	err = s.Store.InTx(ctx, func(tx *store.Tx) error {
		if _, err := directory.Named(ctx, tx.Queries, who, "organizationId", in.OrganizationID); err != nil {
			return err
		}
		if err := tx.LockOrganization(ctx, in.OrganizationID); err != nil {
			return err
		}
		d := &draft{isNew: true, copied: copied, Subscription: model.Subscription{
			ID: model.NewID(), OrganizationID: in.OrganizationID, Scope: model.ScopeDescendants, HeaderNames: []string{},
			SecurityPolicy: model.SecurityPolicy{Type: model.SecurityKey}, PayloadMode: model.PayloadFull, MaxConcurrency: DefaultConcurrency,
		}}
		if err := s.apply(ctx, tx, who, d, in); err != nil {
			return err
		}
		d.Status, d.StatusReason = health.Initial(in.Status, d.HealthCheckURL != "")
		if _, err := s.Keyring.SignatureKey(ctx, tx, d.OrganizationID, keyring.DefaultLifetime); err != nil {
			return err
		}
		sub, err = s.save(ctx, tx, who, d, model.ActionCreated, "")
		return err
	})
	return sub, err
}

// Update changes what the input names. The change holds for every event published after this returns.
func (s *Service) Update(ctx context.Context, who model.Principal, id string, in Input) (model.Subscription, error) {
	return Change(ctx, s.Store, who, id, func(tx *store.Tx, current model.Subscription) (model.Subscription, error) {
		switch {
		case in.OrganizationID != "" && in.OrganizationID != current.OrganizationID:
			return current, model.Invalid("organizationId", "cannot be changed: create a subscription in the other organization")
		case in.Status != "" && in.Status != current.Status && !in.WebhookID.Set:
			// In a body that came from a GET it may just be out of date. Anywhere else it is a wish that must not go unheard.
			return current, model.Invalid("status", "cannot be changed by PATCH: use PUT on this subscription's /status")
		}
		if err := in.checkFresh(ctx, tx.Queries, current.ID); err != nil {
			return current, err
		}
		opened, err := s.Keyring.OpenSubscription(current)
		if err != nil {
			return current, err
		}
		before := draft{Subscription: current, secrets: opened}
		d := before
		if err := s.apply(ctx, tx, who, &d, in); err != nil {
			return current, err
		}
		changed := d.changesFrom(before)
		if len(changed) == 0 {
			return current, nil
		}
		if d.secrets.WebhookURL != opened.WebhookURL || d.RateLimit != current.RateLimit {
			// A pause was the old endpoint's wish, or the old limit's doing.
			if err := tx.ClearLanePause(ctx, d.ID); err != nil {
				return current, err
			}
		}
		return s.save(ctx, tx, who, &d, model.ActionEdited, "changed "+strings.Join(changed, ", "))
	})
}

func (s *Service) apply(ctx context.Context, tx *store.Tx, who model.Principal, d *draft, in Input) error {
	policy := d.SecurityPolicy
	if err := cmp.Or(s.applyTopics(ctx, tx, d, in), d.applySettings(in), d.applyScope(in), s.applyDestination(d, in)); err != nil {
		return err
	}
	return checkClientID(ctx, tx, who, d.SecurityPolicy, policy)
}

// changesFrom names the fields that differ, for the history. It gives no values, since some are secrets.
func (d *draft) changesFrom(old draft) (changed []string) {
	note := func(field string, same bool) {
		if !same {
			changed = append(changed, field)
		}
	}
	note("name", d.Name == old.Name)
	note("description", d.Description == old.Description)
	note("products", reflect.DeepEqual(d.Products, old.Products))
	note("notificationScope", d.Scope == old.Scope && slices.Equal(d.ScopeData, old.ScopeData))
	note("webhookUrl", d.secrets.WebhookURL == old.secrets.WebhookURL)
	note("healthCheckUrl", d.secrets.HealthCheckURL == old.secrets.HealthCheckURL)
	note("email", d.Email == old.Email)
	note("headers", maps.Equal(d.secrets.Headers, old.secrets.Headers))
	note("securityPolicy", d.SecurityPolicy == old.SecurityPolicy && d.secrets.OAuthURL == old.secrets.OAuthURL)
	note("profile", d.Profile == old.Profile)
	note("payloadMode", d.PayloadMode == old.PayloadMode)
	note("filter", d.Filter == old.Filter)
	note("retryPolicy", d.RetryPolicy == old.RetryPolicy)
	note("maxConcurrency", d.MaxConcurrency == old.MaxConcurrency)
	note("rateLimit", d.RateLimit == old.RateLimit)
	note("ordered", d.Ordered == old.Ordered)
	return changed
}

// save stores a draft with all that follows from it: its scope, its history, its status and its lane.
func (s *Service) save(ctx context.Context, tx *store.Tx, who model.Principal, d *draft, action model.Action, detail string) (model.Subscription, error) {
	sealed, err := s.Keyring.SealSubscription(d.ID, d.secrets)
	if err != nil {
		return d.Subscription, err
	}
	row, err := tx.SaveSubscription(ctx, db.SaveSubscriptionParams{
		ID: d.ID, OrganizationID: d.OrganizationID, Name: d.Name, Description: d.Description, Products: d.Products,
		WebhookURL: d.WebhookURL, HealthCheckURL: d.HealthCheckURL, Email: d.Email, Scope: d.Scope, ScopeData: d.ScopeData,
		RetryPolicy: d.RetryPolicy, SecurityPolicy: d.SecurityPolicy, Profile: d.Profile, PayloadMode: d.PayloadMode,
		HeaderNames: d.HeaderNames, Filter: d.Filter, MaxConcurrency: d.MaxConcurrency, RateLimit: d.RateLimit, Ordered: d.Ordered,
		Sealed: sealed, Status: d.Status, StatusReason: d.StatusReason,
	})
	if err != nil {
		return d.Subscription, fmt.Errorf("store a subscription: %w", err)
	}
	sub := model.Subscription(row)
	if err := saveScope(ctx, tx, who, sub); err != nil {
		return sub, err
	}
	if d.isNew {
		err = tx.InsertLane(ctx, sub.ID)
	} else {
		tx.Wake()
	}
	if err != nil {
		return sub, fmt.Errorf("tell the lane: %w", err)
	}
	if err := noteHistory(ctx, tx, who, sub, action, detail); err != nil {
		return sub, err
	}
	return s.Monitor.Apply(ctx, tx, sub, health.Report{Signal: health.Edited, Actor: who.Actor})
}

func noteHistory(ctx context.Context, tx *store.Tx, who model.Principal, sub model.Subscription, action model.Action, detail string) error {
	return tx.InsertHistoryEntry(ctx, db.InsertHistoryEntryParams{
		SubscriptionID: sub.ID, Actor: who.Actor, Action: action, Status: sub.Status, Reason: sub.StatusReason, Detail: detail,
	})
}
