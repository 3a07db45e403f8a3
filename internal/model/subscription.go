package model

import (
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/retry"
)

// Subscription is one destination's wish for events. It holds no secret in clear.
// Its fields are those of its table, in order.
type Subscription struct {
	ID             uuid.UUID
	OrganizationID string
	Name           string
	Description    string
	Products       Topics
	// WebhookURL and HealthCheckURL have their credentials masked.
	WebhookURL     string
	HealthCheckURL string
	Email          string
	Scope          Scope
	ScopeData      []string
	RetryPolicy    retry.Policy
	SecurityPolicy SecurityPolicy
	Profile        string
	PayloadMode    PayloadMode
	HeaderNames    []string
	Filter         string
	MaxConcurrency int
	// RateLimit is in attempts a second. Zero is no limit.
	RateLimit float64
	Ordered   bool
	// Sealed holds its SubscriptionSecrets.
	Sealed          []byte
	Status          Status
	StatusReason    Reason
	StatusChangedAt time.Time
	ProbeFailures   int
	Suspensions     int
	Version         int64
	CreatedAt       time.Time
	UpdatedAt       time.Time
	// FilterErrors counts the events on which the filter has failed. The next two tell of the last.
	FilterErrors  int64
	FilterError   string
	FilterErrorOn *uuid.UUID
}

// Scope is whose events a subscription gets.
type Scope string

// The scopes.
const (
	ScopeSelf        Scope = "SELF"
	ScopeDescendants Scope = "DESCENDANTS"
	ScopeCustom      Scope = "CUSTOM"
)

// UnmarshalText reads a scope in any case, and in the provider's older spelling.
func (s *Scope) UnmarshalText(text []byte) error {
	if strings.EqualFold(string(text), "DESCENDENTS") {
		text = []byte(ScopeDescendants)
	}
	return parseEnum(s, text, []Scope{ScopeSelf, ScopeDescendants, ScopeCustom})
}

// PayloadMode is whether notifications carry the payload.
type PayloadMode string

// The payload modes.
const (
	PayloadFull     PayloadMode = "FULL"
	PayloadMetadata PayloadMode = "METADATA"
)

// UnmarshalText reads a payload mode in any case.
func (m *PayloadMode) UnmarshalText(text []byte) error {
	return parseEnum(m, text, []PayloadMode{PayloadFull, PayloadMetadata})
}

// SecurityType is how Hookhold proves itself to an endpoint, beside the signature.
type SecurityType string

// The security types, spelt as the provider spells them.
const (
	SecurityKey      SecurityType = "KEY"
	SecurityOAuth    SecurityType = "oAuth"
	SecurityOAuthJWT SecurityType = "oAuth_JWT"
)

// UnmarshalText reads a security type in any case.
func (t *SecurityType) UnmarshalText(text []byte) error {
	return parseEnum(t, text, []SecurityType{SecurityKey, SecurityOAuth, SecurityOAuthJWT})
}

// SecurityPolicy is stored as JSON, so its names must not change.
type SecurityPolicy struct {
	Type   SecurityType `json:"securityType"`
	Config OAuthConfig  `json:"config,omitzero"`
}

// OAuthConfig says where and how to get a token.
type OAuthConfig struct {
	// URL has its credentials masked.
	URL        string      `json:"oAuthURL"`
	Additional OAuthClaims `json:"additionalConfig,omitzero"`
}

// OAuthClaims go into a token request.
type OAuthClaims struct {
	Audience string `json:"aud,omitempty"`
	ClientID string `json:"client_id,omitempty"`
	KeyID    string `json:"keyId,omitempty"`
	Scope    string `json:"scope,omitempty"`
}
