package model

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/google/uuid"
)

// BuiltInProduct is the product under which Hookhold reports on itself.
const BuiltInProduct = "hookhold"

// Organization is a node in the platform's tree.
type Organization struct {
	ID       string  `json:"organizationId"`
	ParentID *string `json:"parentId"`
	Name     string  `json:"name"`
	// Products is nil when they are inherited.
	Products []string `json:"products"`
	// EnabledProducts are those in force. Nil is all.
	EnabledProducts []string `json:"enabledProducts"`
	// Lineage runs from the root down to this organization.
	Lineage   []string  `json:"lineage"`
	Seq       int64     `json:"-"`
	CreatedAt time.Time `json:"createdAt"`
}

// ProductEnabled reads an organization's EnabledProducts.
func ProductEnabled(enabled []string, productID string) bool {
	return enabled == nil || productID == BuiltInProduct || slices.Contains(enabled, productID)
}

// Product is a named group of event types.
type Product struct {
	ID         string      `json:"productId"`
	Name       string      `json:"productName"`
	EventTypes []EventType `json:"eventTypes"`
	Seq        int64       `json:"-"`
}

// EventType is one kind of event in a product.
type EventType struct {
	Name              string          `json:"eventName"`
	Description       string          `json:"description"`
	PayloadEncryption bool            `json:"payloadEncryption"`
	Schema            json.RawMessage `json:"schema,omitempty"`
}

// KeyKind is what an organization's key is for. It has at most one of each kind.
type KeyKind string

// The kinds of organization key.
const (
	KeySignature  KeyKind = "SIGNATURE"
	KeyOAuth      KeyKind = "OAUTH"
	KeyEncryption KeyKind = "ENCRYPTION"
)

// OrganizationKey is an opened key.
type OrganizationKey struct {
	ID uuid.UUID
	// ClientID goes with a KeyOAuth.
	ClientID string
	// Material is the HMAC key, the OAuth client secret or the DER certificate.
	Material  []byte
	ExpiresAt time.Time
}
