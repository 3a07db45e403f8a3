// Code generated from openapi.yaml by oapi-codegen. DO NOT EDIT.

package client

import (
	"context"
	"encoding/json"
	"iter"
	"net/url"
	"time"

	"github.com/oapi-codegen/nullable"

	"github.com/hookhold/hookhold/retry"
)

// The values of Cause.
const (
	CauseBlockedAddress Cause = "BLOCKED_ADDRESS"
	CauseConnection     Cause = "CONNECTION"
	CauseDNS            Cause = "DNS"
	CauseEncoding       Cause = "ENCODING"
	CauseHTTPStatus     Cause = "HTTP_STATUS"
	CauseOauth          Cause = "OAUTH"
	CauseSMTP           Cause = "SMTP"
	CauseTimeout        Cause = "TIMEOUT"
	CauseTLS            Cause = "TLS"
)

// Values lists those that this release knows.
func (Cause) Values() []Cause {
	return []Cause{CauseBlockedAddress, CauseConnection, CauseDNS, CauseEncoding, CauseHTTPStatus, CauseOauth, CauseSMTP, CauseTimeout, CauseTLS}
}

// The values of ErrorReason.
const (
	ErrorReasonConflict         ErrorReason = "CONFLICT"
	ErrorReasonForbidden        ErrorReason = "FORBIDDEN"
	ErrorReasonInternalError    ErrorReason = "INTERNAL_ERROR"
	ErrorReasonInvalidRequest   ErrorReason = "INVALID_REQUEST"
	ErrorReasonMethodNotAllowed ErrorReason = "METHOD_NOT_ALLOWED"
	ErrorReasonNotFound         ErrorReason = "NOT_FOUND"
	ErrorReasonTooLarge         ErrorReason = "TOO_LARGE"
	ErrorReasonTooManyRequests  ErrorReason = "TOO_MANY_REQUESTS"
	ErrorReasonUnauthorized     ErrorReason = "UNAUTHORIZED"
	ErrorReasonUnavailable      ErrorReason = "UNAVAILABLE"
)

// Values lists those that this release knows.
func (ErrorReason) Values() []ErrorReason {
	return []ErrorReason{ErrorReasonConflict, ErrorReasonForbidden, ErrorReasonInternalError, ErrorReasonInvalidRequest, ErrorReasonMethodNotAllowed, ErrorReasonNotFound, ErrorReasonTooLarge, ErrorReasonTooManyRequests, ErrorReasonUnauthorized, ErrorReasonUnavailable}
}

// The values of HistoryEntryAction.
const (
	HistoryEntryActionCreated       HistoryEntryAction = "CREATED"
	HistoryEntryActionDeleted       HistoryEntryAction = "DELETED"
	HistoryEntryActionEdited        HistoryEntryAction = "EDITED"
	HistoryEntryActionSecretRotated HistoryEntryAction = "SECRET_ROTATED"
	HistoryEntryActionStatusChanged HistoryEntryAction = "STATUS_CHANGED"
)

// Values lists those that this release knows.
func (HistoryEntryAction) Values() []HistoryEntryAction {
	return []HistoryEntryAction{HistoryEntryActionCreated, HistoryEntryActionDeleted, HistoryEntryActionEdited, HistoryEntryActionSecretRotated, HistoryEntryActionStatusChanged}
}

// The values of HistoryEntryStatus.
const (
	HistoryEntryStatusActive    HistoryEntryStatus = "ACTIVE"
	HistoryEntryStatusDeleted   HistoryEntryStatus = "DELETED"
	HistoryEntryStatusInactive  HistoryEntryStatus = "INACTIVE"
	HistoryEntryStatusSuspended HistoryEntryStatus = "SUSPENDED"
)

// Values lists those that this release knows.
func (HistoryEntryStatus) Values() []HistoryEntryStatus {
	return []HistoryEntryStatus{HistoryEntryStatusActive, HistoryEntryStatusDeleted, HistoryEntryStatusInactive, HistoryEntryStatusSuspended}
}

// The values of KeyRequestClientRequestAction.
const (
	KeyRequestClientRequestActionCreate KeyRequestClientRequestAction = "CREATE"
	KeyRequestClientRequestActionStore  KeyRequestClientRequestAction = "STORE"
)

// Values lists those that this release knows.
func (KeyRequestClientRequestAction) Values() []KeyRequestClientRequestAction {
	return []KeyRequestClientRequestAction{KeyRequestClientRequestActionCreate, KeyRequestClientRequestActionStore}
}

// The values of NotificationStatus.
const (
	NotificationStatusCancelled NotificationStatus = "CANCELLED"
	NotificationStatusDelivered NotificationStatus = "DELIVERED"
	NotificationStatusFailed    NotificationStatus = "FAILED"
	NotificationStatusHeld      NotificationStatus = "HELD"
	NotificationStatusPending   NotificationStatus = "PENDING"
	NotificationStatusRetrying  NotificationStatus = "RETRYING"
)

// Values lists those that this release knows.
func (NotificationStatus) Values() []NotificationStatus {
	return []NotificationStatus{NotificationStatusCancelled, NotificationStatusDelivered, NotificationStatusFailed, NotificationStatusHeld, NotificationStatusPending, NotificationStatusRetrying}
}

// The values of OutcomeVerdict.
const (
	OutcomeVerdictChanged         OutcomeVerdict = "CHANGED"
	OutcomeVerdictCreatedLater    OutcomeVerdict = "CREATED_LATER"
	OutcomeVerdictFilter          OutcomeVerdict = "FILTER"
	OutcomeVerdictInactive        OutcomeVerdict = "INACTIVE"
	OutcomeVerdictNotified        OutcomeVerdict = "NOTIFIED"
	OutcomeVerdictProductDisabled OutcomeVerdict = "PRODUCT_DISABLED"
	OutcomeVerdictRejected        OutcomeVerdict = "REJECTED"
	OutcomeVerdictScope           OutcomeVerdict = "SCOPE"
	OutcomeVerdictType            OutcomeVerdict = "TYPE"
)

// Values lists those that this release knows.
func (OutcomeVerdict) Values() []OutcomeVerdict {
	return []OutcomeVerdict{OutcomeVerdictChanged, OutcomeVerdictCreatedLater, OutcomeVerdictFilter, OutcomeVerdictInactive, OutcomeVerdictNotified, OutcomeVerdictProductDisabled, OutcomeVerdictRejected, OutcomeVerdictScope, OutcomeVerdictType}
}

// The values of PayloadMode.
const (
	PayloadModeFull     PayloadMode = "FULL"
	PayloadModeMetadata PayloadMode = "METADATA"
)

// Values lists those that this release knows.
func (PayloadMode) Values() []PayloadMode {
	return []PayloadMode{PayloadModeFull, PayloadModeMetadata}
}

// The values of PortalLinkInputRole.
const (
	PortalLinkInputRoleAdmin  PortalLinkInputRole = "admin"
	PortalLinkInputRoleViewer PortalLinkInputRole = "viewer"
)

// Values lists those that this release knows.
func (PortalLinkInputRole) Values() []PortalLinkInputRole {
	return []PortalLinkInputRole{PortalLinkInputRoleAdmin, PortalLinkInputRoleViewer}
}

// The values of Profile.
const (
	ProfileCybersource   Profile = "CYBERSOURCE"
	ProfilePayworks      Profile = "PAYWORKS"
	ProfileSignedMessage Profile = "SIGNED_MESSAGE"
	ProfileStandard      Profile = "STANDARD"
	ProfileVerifone      Profile = "VERIFONE"
)

// Values lists those that this release knows.
func (Profile) Values() []Profile {
	return []Profile{ProfileCybersource, ProfilePayworks, ProfileSignedMessage, ProfileStandard, ProfileVerifone}
}

// The values of ReplayState.
const (
	ReplayStateCancelled ReplayState = "CANCELLED"
	ReplayStateCompleted ReplayState = "COMPLETED"
	ReplayStateRunning   ReplayState = "RUNNING"
)

// Values lists those that this release knows.
func (ReplayState) Values() []ReplayState {
	return []ReplayState{ReplayStateCancelled, ReplayStateCompleted, ReplayStateRunning}
}

// The values of Algorithm.
const (
	AlgorithmArithmetic  Algorithm = "ARITHMETIC"
	AlgorithmExponential Algorithm = "EXPONENTIAL"
	AlgorithmGeometric   Algorithm = "GEOMETRIC"
)

// Values lists those that this release knows.
func (Algorithm) Values() []Algorithm {
	return []Algorithm{AlgorithmArithmetic, AlgorithmExponential, AlgorithmGeometric}
}

// The values of Role.
const (
	RoleAdmin     Role = "admin"
	RoleOperator  Role = "operator"
	RolePublisher Role = "publisher"
	RoleViewer    Role = "viewer"
)

// Values lists those that this release knows.
func (Role) Values() []Role {
	return []Role{RoleAdmin, RoleOperator, RolePublisher, RoleViewer}
}

// The values of Scope.
const (
	ScopeCustom      Scope = "CUSTOM"
	ScopeDescendants Scope = "DESCENDANTS"
	ScopeSelf        Scope = "SELF"
)

// Values lists those that this release knows.
func (Scope) Values() []Scope {
	return []Scope{ScopeCustom, ScopeDescendants, ScopeSelf}
}

// The values of SecurityType.
const (
	SecurityTypeKey      SecurityType = "KEY"
	SecurityTypeOauth    SecurityType = "oAuth"
	SecurityTypeOauthJwt SecurityType = "oAuth_JWT"
)

// Values lists those that this release knows.
func (SecurityType) Values() []SecurityType {
	return []SecurityType{SecurityTypeKey, SecurityTypeOauth, SecurityTypeOauthJwt}
}

// The values of SigningKeyStatus.
const (
	SigningKeyStatusRetired  SigningKeyStatus = "RETIRED"
	SigningKeyStatusSigning  SigningKeyStatus = "SIGNING"
	SigningKeyStatusUpcoming SigningKeyStatus = "UPCOMING"
)

// Values lists those that this release knows.
func (SigningKeyStatus) Values() []SigningKeyStatus {
	return []SigningKeyStatus{SigningKeyStatusRetired, SigningKeyStatusSigning, SigningKeyStatusUpcoming}
}

// The values of StatusReason.
const (
	StatusReasonAwaitingProbe    StatusReason = "AWAITING_PROBE"
	StatusReasonEndpointGone     StatusReason = "ENDPOINT_GONE"
	StatusReasonNotActivated     StatusReason = "NOT_ACTIVATED"
	StatusReasonProbesFailed     StatusReason = "PROBES_FAILED"
	StatusReasonProbeSucceeded   StatusReason = "PROBE_SUCCEEDED"
	StatusReasonRequested        StatusReason = "REQUESTED"
	StatusReasonRetriesExhausted StatusReason = "RETRIES_EXHAUSTED"
)

// Values lists those that this release knows.
func (StatusReason) Values() []StatusReason {
	return []StatusReason{StatusReasonAwaitingProbe, StatusReasonEndpointGone, StatusReasonNotActivated, StatusReasonProbesFailed, StatusReasonProbeSucceeded, StatusReasonRequested, StatusReasonRetriesExhausted}
}

// The values of SubscriptionStatus.
const (
	SubscriptionStatusActive    SubscriptionStatus = "ACTIVE"
	SubscriptionStatusInactive  SubscriptionStatus = "INACTIVE"
	SubscriptionStatusSuspended SubscriptionStatus = "SUSPENDED"
)

// Values lists those that this release knows.
func (SubscriptionStatus) Values() []SubscriptionStatus {
	return []SubscriptionStatus{SubscriptionStatusActive, SubscriptionStatusInactive, SubscriptionStatusSuspended}
}

// APIKey defines model for APIKey.
type APIKey struct {
	// Certificate Base64 DER.
	Certificate string `json:"certificate,omitzero"`
	CreatedAt   Time   `json:"createdAt"`
	ExpiresAt   Time   `json:"expiresAt"`

	// KeyID A UUID.
	KeyID          ID     `json:"keyId"`
	Name           string `json:"name,omitzero"`
	OrganizationID string `json:"organizationId,omitzero"`
	RevokedAt      Time   `json:"revokedAt,omitzero"`
	Role           Role   `json:"role"`

	// Secret Base64, for signing requests. Shown only when the key is made.
	Secret string `json:"secret,omitzero"`

	// Token Shown only when the key is made.
	Token string `json:"token,omitzero"`
}

// APIKeyInput defines model for APIKeyInput.
type APIKeyInput struct {
	// Certificate An RSA certificate, as base64 DER or PEM, for JWTs signed with RS256.
	Certificate string `json:"certificate,omitzero"`
	ExpiresAt   Time   `json:"expiresAt,omitzero"`
	Name        string `json:"name,omitzero"`

	// OrganizationID Binds it to this subtree. The default is the caller's own, if it has one.
	OrganizationID string `json:"organizationId,omitzero"`
	Role           Role   `json:"role"`
}

// APIKeyPage defines model for APIKeyPage.
type APIKeyPage struct {
	Items []APIKey `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// Attempt defines model for Attempt.
type Attempt struct {
	AttemptedAt Time   `json:"attemptedAt"`
	Cause       Cause  `json:"cause,omitzero"`
	Detail      string `json:"detail,omitzero"`
	DurationMs  int    `json:"durationMs"`

	// NotificationID A UUID.
	NotificationID ID `json:"notificationId"`

	// Request The request line and headers, without the query and with secrets masked.
	Request string `json:"request,omitzero"`

	// ResponseBody The first 4 KiB.
	ResponseBody string `json:"responseBody"`
	RetryNumber  int    `json:"retryNumber"`

	// StatusCode Absent if no answer came.
	StatusCode int `json:"statusCode,omitzero"`

	// TransactionTraceID A UUID.
	TransactionTraceID ID `json:"transactionTraceId"`

	// WebhookID A UUID.
	WebhookID ID `json:"webhookId"`
}

// Batch defines model for Batch.
type Batch struct {
	Events []NewEvent `json:"events"`
}

// BatchReceipts defines model for BatchReceipts.
type BatchReceipts struct {
	// Items In the order of the events.
	Items []Receipt `json:"items"`
}

// Cause defines model for Cause.
type Cause string

// Done defines model for Done.
type Done struct {
	Status string `json:"status"`
}

// Duration Minutes, or a string with a unit such as `30s`, `250ms` or `2d`. At most 30 days.
type Duration = retry.Duration

// Erasure defines model for Erasure.
type Erasure struct {
	// Cancelled How many of its notifications were still waiting.
	Cancelled int `json:"cancelled"`

	// EventID A UUID.
	EventID ID `json:"eventId"`
}

// Error is any reply but a 2xx. Reason is empty if it came from something else, such as a proxy.
type Error struct {
	Details []ErrorDetail `json:"details"`
	Message string        `json:"message"`
	Reason  ErrorReason   `json:"reason"`

	// RetryAfter is the wait that the server asked for, or zero.
	RetryAfter time.Duration `json:"-"`

	// StatusCode is the HTTP status.
	StatusCode int `json:"-"`
}

// ErrorReason defines model for Error.Reason.
type ErrorReason string

// ErrorDetail defines model for ErrorDetail.
type ErrorDetail struct {
	// Field Example: retryPolicy.firstRetry
	Field string `json:"field"`

	// Reason What is wrong, and how to fix it.
	Reason string `json:"reason"`
}

// Event defines model for Event.
type Event struct {
	CreatedAt Time `json:"createdAt"`
	EventDate Time `json:"eventDate"`

	// EventID A UUID.
	EventID        ID     `json:"eventId"`
	EventType      string `json:"eventType"`
	IdempotencyKey string `json:"idempotencyKey,omitzero"`

	// Notifications How many subscriptions got it when it was published.
	Notifications  int    `json:"notifications"`
	ObjectType     string `json:"objectType,omitzero"`
	OrderingKey    string `json:"orderingKey,omitzero"`
	OrganizationID string `json:"organizationId"`

	// Payload Any JSON value but null, of at most 1 MiB and 100 levels. Endpoints get it byte for byte.
	Payload   Payload `json:"payload,omitzero"`
	ProductID string  `json:"productId"`
	RecordID  string  `json:"recordId,omitzero"`

	// Rejection Why an event that was published in SQL was sent to nobody.
	Rejection string `json:"rejection,omitzero"`
	Source    string `json:"source,omitzero"`
	SubType   string `json:"subType,omitzero"`

	// Traceparent The W3C trace context in which it was published.
	Traceparent string `json:"traceparent,omitzero"`
}

// EventPage defines model for EventPage.
type EventPage struct {
	Items []Event `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// EventType defines model for EventType.
type EventType struct {
	Description string `json:"description,omitzero"`
	EventName   string `json:"eventName"`

	// PayloadEncryption Its payloads never go out in clear.
	PayloadEncryption bool `json:"payloadEncryption,omitzero"`

	// Schema A JSON Schema that its payloads must match. It may not refer to other documents.
	Schema json.RawMessage `json:"schema,omitzero"`
}

// Explanation defines model for Explanation.
type Explanation struct {
	// Complete False if there may be more subscriptions than these.
	Complete bool `json:"complete"`

	// EventID A UUID.
	EventID ID        `json:"eventId"`
	Items   []Outcome `json:"items"`
}

// Failure defines model for Failure.
type Failure struct {
	AttemptedAt Time   `json:"attemptedAt"`
	Cause       Cause  `json:"cause"`
	Detail      string `json:"detail,omitzero"`
	DurationMs  int    `json:"durationMs"`

	// EventID A UUID.
	EventID   ID     `json:"eventId"`
	EventType string `json:"eventType"`

	// NotificationID A UUID.
	NotificationID ID `json:"notificationId"`

	// OrganizationID The subscriber.
	OrganizationID string             `json:"organizationId"`
	Request        string             `json:"request,omitzero"`
	ResponseBody   string             `json:"responseBody"`
	RetryNumber    int                `json:"retryNumber"`
	Status         NotificationStatus `json:"status"`
	StatusCode     int                `json:"statusCode,omitzero"`

	// TransactionTraceID A UUID.
	TransactionTraceID ID `json:"transactionTraceId"`

	// WebhookID A UUID.
	WebhookID ID `json:"webhookId"`
}

// FailurePage defines model for FailurePage.
type FailurePage struct {
	Items []Failure `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// FilterErrors The events on which the filter has failed since it was last changed. Absent if there are none.
type FilterErrors struct {
	Count     int64  `json:"count"`
	LastError string `json:"lastError"`

	// LastEventID A UUID.
	LastEventID ID `json:"lastEventId"`
}

// HistoryEntry defines model for HistoryEntry.
type HistoryEntry struct {
	Action HistoryEntryAction `json:"action"`

	// Actor `hookhold`, `admin token`, or `key` and the API key's id; or `portal link from` one of those.
	Actor     string `json:"actor"`
	ChangedAt Time   `json:"changedAt"`

	// Detail What was seen, or which fields changed.
	Detail         string             `json:"detail,omitzero"`
	PreviousStatus SubscriptionStatus `json:"previousStatus,omitzero"`
	Reason         StatusReason       `json:"reason"`
	Status         HistoryEntryStatus `json:"status"`

	// WebhookID A UUID.
	WebhookID ID `json:"webhookId"`
}

// HistoryEntryAction defines model for HistoryEntry.Action.
type HistoryEntryAction string

// HistoryEntryStatus defines model for HistoryEntry.Status.
type HistoryEntryStatus string

// HistoryPage defines model for HistoryPage.
type HistoryPage struct {
	Items []HistoryEntry `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// ID A UUID.
type ID = string

// JWK defines model for JWK.
type JWK struct {
	Alg string `json:"alg"`
	E   string `json:"e"`

	// Kid A UUID.
	Kid ID     `json:"kid"`
	Kty string `json:"kty"`
	N   string `json:"n"`
	Use string `json:"use"`
}

// JWKS defines model for JWKS.
type JWKS struct {
	Keys []JWK `json:"keys"`
}

// KeyInformation defines model for KeyInformation.
type KeyInformation struct {
	ClientKeyID    string `json:"clientKeyId,omitzero"`
	ExpirationDate Time   `json:"expirationDate"`

	// Key The signature key, in base64.
	Key string `json:"key,omitzero"`

	// KeyID A UUID.
	KeyID          ID     `json:"keyId"`
	KeyType        string `json:"keyType"`
	OrganizationID string `json:"organizationId"`
	Provider       string `json:"provider,omitzero"`
	Status         string `json:"status"`
	Tenant         string `json:"tenant,omitzero"`
}

// KeyInput defines model for KeyInput.
type KeyInput struct {
	// ClientKeyID The OAuth client's id.
	ClientKeyID string `json:"clientKeyId,omitzero"`

	// ExpiryDuration In days. The default is 365, or a certificate's own end.
	ExpiryDuration int `json:"expiryDuration,omitzero"`

	// Key The OAuth client's secret.
	Key string `json:"key,omitzero"`

	// KeyType If given, `sharedSecret` for `CREATE` and `oAuthClientCredentials` for `STORE`.
	KeyType        string `json:"keyType,omitzero"`
	OrganizationID string `json:"organizationId"`

	// Provider Only echoed.
	Provider string `json:"provider,omitzero"`

	// Pub For `keys-asym`: an RSA certificate of at least 2048 bits, as base64 DER or PEM.
	Pub string `json:"pub,omitzero"`

	// Tenant Only echoed.
	Tenant string `json:"tenant,omitzero"`
}

// KeyReply defines model for KeyReply.
type KeyReply struct {
	KeyInformation KeyInformation `json:"keyInformation"`
	Status         string         `json:"status"`
	SubmitTimeUtc  Time           `json:"submitTimeUtc"`
}

// KeyRequest defines model for KeyRequest.
type KeyRequest struct {
	ClientRequestAction KeyRequestClientRequestAction `json:"clientRequestAction"`
	KeyInformation      KeyInput                      `json:"keyInformation"`
}

// KeyRequestClientRequestAction defines model for KeyRequest.ClientRequestAction.
type KeyRequestClientRequestAction string

// NewEvent defines model for NewEvent.
type NewEvent struct {
	EventDate Time   `json:"eventDate,omitzero"`
	EventType string `json:"eventType"`

	// IdempotencyKey Per organization. A repeat gets the first answer, and a repeat with other content gets 409.
	IdempotencyKey string `json:"idempotencyKey,omitzero"`
	ObjectType     string `json:"objectType,omitzero"`

	// OrderingKey For `ordered` subscriptions: events that share it go one at a time.
	OrderingKey string `json:"orderingKey,omitzero"`

	// OrganizationID Where it happened.
	OrganizationID string `json:"organizationId"`

	// Payload Any JSON value but null, of at most 1 MiB and 100 levels. Endpoints get it byte for byte.
	Payload Payload `json:"payload"`

	// ProductID Needed only where two products share the type.
	ProductID string `json:"productId,omitzero"`

	// RecordID Your own id of what the event is about, to search by.
	RecordID string `json:"recordId,omitzero"`
	Source   string `json:"source,omitzero"`
	SubType  string `json:"subType,omitzero"`
}

// NextCursor Empty on the last page.
type NextCursor = string

// Notification defines model for Notification.
type Notification struct {
	AttemptCount int `json:"attemptCount"`

	// Attempts The last 1,000, oldest first. Given, like `payload`, only when one notification is read.
	Attempts  []Attempt `json:"attempts,omitzero"`
	CreatedAt Time      `json:"createdAt"`

	// EventID A UUID.
	EventID    ID     `json:"eventId"`
	EventType  string `json:"eventType"`
	FinishedAt Time   `json:"finishedAt,omitzero"`

	// NextAttemptAt Null if it is final, held, or waiting its turn.
	NextAttemptAt nullable.Nullable[time.Time] `json:"nextAttemptAt"`

	// NotificationID A UUID.
	NotificationID ID `json:"notificationId"`

	// OrganizationID The subscriber.
	OrganizationID string `json:"organizationId"`

	// Payload Any JSON value but null, of at most 1 MiB and 100 levels. Endpoints get it byte for byte.
	Payload   Payload            `json:"payload,omitzero"`
	ProductID string             `json:"productId"`
	Status    NotificationStatus `json:"status"`

	// WebhookID A UUID.
	WebhookID ID `json:"webhookId"`
}

// NotificationPage defines model for NotificationPage.
type NotificationPage struct {
	Items []Notification `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// NotificationStatus defines model for NotificationStatus.
type NotificationStatus string

// OAuthClaims defines model for OAuthClaims.
type OAuthClaims struct {
	Aud      string `json:"aud,omitzero"`
	ClientID string `json:"client_id,omitzero"`
	KeyID    string `json:"keyId,omitzero"`
	Scope    string `json:"scope,omitzero"`
}

// OAuthClaimsInput defines model for OAuthClaimsInput.
type OAuthClaimsInput struct {
	Aud      nullable.Nullable[string] `json:"aud,omitzero"`
	ClientID nullable.Nullable[string] `json:"client_id,omitzero"`
	KeyID    nullable.Nullable[string] `json:"keyId,omitzero"`
	Scope    nullable.Nullable[string] `json:"scope,omitzero"`
}

// OAuthConfig defines model for OAuthConfig.
type OAuthConfig struct {
	AdditionalConfig OAuthClaims `json:"additionalConfig,omitzero"`
	OAuthURL         string      `json:"oAuthURL,omitzero"`
}

// OAuthConfigInput defines model for OAuthConfigInput.
type OAuthConfigInput struct {
	AdditionalConfig nullable.Nullable[OAuthClaimsInput] `json:"additionalConfig,omitzero"`
	OAuthURL         nullable.Nullable[string]           `json:"oAuthURL,omitzero"`
}

// Organization defines model for Organization.
type Organization struct {
	CreatedAt Time `json:"createdAt"`

	// EnabledProducts In force. Null is all.
	EnabledProducts nullable.Nullable[[]string] `json:"enabledProducts"`

	// Lineage From the root down to this one.
	Lineage        []string                  `json:"lineage"`
	Name           string                    `json:"name"`
	OrganizationID string                    `json:"organizationId"`
	ParentID       nullable.Nullable[string] `json:"parentId"`

	// Products As set. Null follows the parent.
	Products nullable.Nullable[[]string] `json:"products"`
}

// OrganizationInput defines model for OrganizationInput.
type OrganizationInput struct {
	Name nullable.Nullable[string] `json:"name,omitzero"`

	// OrganizationID Needed to create. Cannot be changed.
	OrganizationID string `json:"organizationId,omitzero"`

	// ParentID Null or empty makes it a root. A cycle is refused.
	ParentID nullable.Nullable[string] `json:"parentId,omitzero"`

	// Products The products enabled here. Null follows the parent, and at a root is all.
	Products nullable.Nullable[[]string] `json:"products,omitzero"`
}

// OrganizationPage defines model for OrganizationPage.
type OrganizationPage struct {
	Items []Organization `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// Outcome defines model for Outcome.
type Outcome struct {
	// Detail A sentence for people.
	Detail string `json:"detail"`
	Name   string `json:"name"`

	// NotificationID A UUID.
	NotificationID ID                 `json:"notificationId,omitzero"`
	OrganizationID string             `json:"organizationId"`
	Status         NotificationStatus `json:"status,omitzero"`
	Verdict        OutcomeVerdict     `json:"verdict"`

	// WebhookID A UUID.
	WebhookID ID `json:"webhookId"`
}

// OutcomeVerdict defines model for Outcome.Verdict.
type OutcomeVerdict string

// Payload Any JSON value but null, of at most 1 MiB and 100 levels. Endpoints get it byte for byte.
type Payload = json.RawMessage

// PayloadMode `METADATA` leaves the payload out.
type PayloadMode string

// PortalLink defines model for PortalLink.
type PortalLink struct {
	ExpiresAt Time   `json:"expiresAt"`
	URL       string `json:"url"`
}

// PortalLinkInput defines model for PortalLinkInput.
type PortalLinkInput struct {
	// OrganizationID The subtree that its holder sees.
	OrganizationID string `json:"organizationId"`

	// Role The default is `viewer`.
	Role PortalLinkInputRole `json:"role,omitzero"`
}

// PortalLinkInputRole The default is `viewer`.
type PortalLinkInputRole string

// Product defines model for Product.
type Product struct {
	EventTypes  []EventType `json:"eventTypes"`
	ProductID   string      `json:"productId"`
	ProductName string      `json:"productName"`
}

// ProductInput defines model for ProductInput.
type ProductInput struct {
	EventTypes []EventType `json:"eventTypes"`

	// ProductID If given, the one in the path.
	ProductID   string `json:"productId,omitzero"`
	ProductName string `json:"productName,omitzero"`
}

// ProductPage defines model for ProductPage.
type ProductPage struct {
	Items []Product `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// Profile The wire format.
type Profile string

// PublicKey defines model for PublicKey.
type PublicKey struct {
	// Alg Always `RSA`.
	Alg string `json:"alg"`

	// Kid A UUID.
	Kid ID `json:"kid"`

	// Value A SubjectPublicKeyInfo, as base64 DER.
	Value string `json:"value"`
}

// Receipt defines model for Receipt.
type Receipt struct {
	// EventID A UUID.
	EventID ID `json:"eventId"`

	// Notifications How many subscriptions get it.
	Notifications int `json:"notifications"`
}

// Replay defines model for Replay.
type Replay struct {
	Actor          string `json:"actor"`
	CreatedAt      Time   `json:"createdAt"`
	FinishedAt     Time   `json:"finishedAt,omitzero"`
	IncludeMissed  bool   `json:"includeMissed"`
	OrganizationID string `json:"organizationId"`

	// ReplayID A UUID.
	ReplayID ID   `json:"replayId"`
	Replayed int  `json:"replayed"`
	Since    Time `json:"since"`

	// Skipped Out of scope now, no longer wanted, or erased.
	Skipped int `json:"skipped"`

	// State `COMPLETED` means that all is back in line, not that it has all been delivered.
	State ReplayState `json:"state"`

	// Status Of the notifications that it replays.
	Status []NotificationStatus `json:"status"`

	// Total As counted at the start.
	Total int  `json:"total"`
	Until Time `json:"until"`

	// WebhookID A UUID.
	WebhookID ID `json:"webhookId"`
}

// ReplayState `COMPLETED` means that all is back in line, not that it has all been delivered.
type ReplayState string

// ReplayInput defines model for ReplayInput.
type ReplayInput struct {
	// IncludeMissed Also send the events that were in scope while the subscription was inactive.
	IncludeMissed bool `json:"includeMissed,omitzero"`
	Since         Time `json:"since"`

	// Status Any of `FAILED` (the default), `RETRYING` and `DELIVERED`. One may be given as a plain string. With `includeMissed` it may be empty.
	Status []NotificationStatus `json:"status,omitzero"`
	Until  Time                 `json:"until,omitzero"`

	// WebhookID A UUID.
	WebhookID ID `json:"webhookId"`
}

// ReplayPage defines model for ReplayPage.
type ReplayPage struct {
	Items []Replay `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// Republished defines model for Republished.
type Republished struct {
	// EventID A UUID.
	EventID ID `json:"eventId"`
}

// Resealed defines model for Resealed.
type Resealed struct {
	// Resealed How many secrets were under another key.
	Resealed int `json:"resealed"`
}

// RetryPolicy defines model for RetryPolicy.
type RetryPolicy struct {
	Algorithm Algorithm `json:"algorithm"`

	// DeactivateFlag Suspend and hold when the endpoint is down, in place of failing.
	DeactivateFlag bool `json:"deactivateFlag"`

	// FirstRetry Minutes, or a string with a unit such as `30s`, `250ms` or `2d`. At most 30 days.
	FirstRetry Duration `json:"firstRetry"`

	// Interval Minutes, or a string with a unit such as `30s`, `250ms` or `2d`. At most 30 days.
	Interval Duration `json:"interval"`
	Jitter   float64  `json:"jitter"`

	// MaxInterval Minutes, or a string with a unit such as `30s`, `250ms` or `2d`. At most 30 days.
	MaxInterval         Duration `json:"maxInterval"`
	Multiplier          float64  `json:"multiplier"`
	NumberOfRetries     int      `json:"numberOfRetries"`
	RepeatSequenceCount int      `json:"repeatSequenceCount"`

	// RepeatSequenceWaitTime Minutes, or a string with a unit such as `30s`, `250ms` or `2d`. At most 30 days.
	RepeatSequenceWaitTime Duration `json:"repeatSequenceWaitTime"`
}

// Algorithm defines model for RetryPolicy.algorithm.
type Algorithm string

// RetryPolicyInput The defaults are those of the subscription's profile.
type RetryPolicyInput struct {
	Algorithm nullable.Nullable[Algorithm] `json:"algorithm,omitzero"`

	// DeactivateFlag Suspend and hold when the endpoint is down, in place of failing.
	DeactivateFlag         nullable.Nullable[bool]     `json:"deactivateFlag,omitzero"`
	FirstRetry             nullable.Nullable[Duration] `json:"firstRetry,omitzero"`
	Interval               nullable.Nullable[Duration] `json:"interval,omitzero"`
	Jitter                 nullable.Nullable[float64]  `json:"jitter,omitzero"`
	MaxInterval            nullable.Nullable[Duration] `json:"maxInterval,omitzero"`
	Multiplier             nullable.Nullable[float64]  `json:"multiplier,omitzero"`
	NumberOfRetries        nullable.Nullable[int]      `json:"numberOfRetries,omitzero"`
	RepeatSequenceCount    nullable.Nullable[int]      `json:"repeatSequenceCount,omitzero"`
	RepeatSequenceWaitTime nullable.Nullable[Duration] `json:"repeatSequenceWaitTime,omitzero"`
}

// Role defines model for Role.
type Role string

// Scope Its own organization; its own and all below (the default); its own and those in `scopeData`.
type Scope string

// Secret defines model for Secret.
type Secret struct {
	// KeyID A UUID.
	KeyID  ID     `json:"keyId,omitzero"`
	Secret string `json:"secret"`
}

// SecurityPolicy defines model for SecurityPolicy.
type SecurityPolicy struct {
	Config OAuthConfig `json:"config,omitzero"`

	// DigitalSignatureEnabled Always `yes`.
	DigitalSignatureEnabled string       `json:"digitalSignatureEnabled,omitzero"`
	SecurityType            SecurityType `json:"securityType,omitzero"`
}

// SecurityType defines model for SecurityPolicy.securityType.
type SecurityType string

// SecurityPolicyInput defines model for SecurityPolicyInput.
type SecurityPolicyInput struct {
	Config nullable.Nullable[OAuthConfigInput] `json:"config,omitzero"`

	// DigitalSignatureEnabled Ignored.
	DigitalSignatureEnabled string                          `json:"digitalSignatureEnabled,omitzero"`
	SecurityType            nullable.Nullable[SecurityType] `json:"securityType,omitzero"`
}

// SigningKey defines model for SigningKey.
type SigningKey struct {
	CreatedAt Time `json:"createdAt"`

	// Kid A UUID.
	Kid       ID               `json:"kid"`
	SignsFrom Time             `json:"signsFrom"`
	Status    SigningKeyStatus `json:"status"`

	// Value A SubjectPublicKeyInfo, as base64 DER.
	Value string `json:"value"`
}

// SigningKeyStatus defines model for SigningKey.Status.
type SigningKeyStatus string

// SigningKeyInput defines model for SigningKeyInput.
type SigningKeyInput struct {
	SignsAfter *Duration `json:"signsAfter,omitzero"`
}

// SigningKeyPage defines model for SigningKeyPage.
type SigningKeyPage struct {
	Items []SigningKey `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// StatusChange defines model for StatusChange.
type StatusChange struct {
	Status SubscriptionStatus `json:"status"`
}

// StatusReason defines model for StatusReason.
type StatusReason string

// Subscription defines model for Subscription.
type Subscription struct {
	CreatedOn   Time   `json:"createdOn"`
	Description string `json:"description"`
	Email       string `json:"email,omitzero"`

	// EventTypes Of the first of `products`.
	EventTypes []string `json:"eventTypes"`
	Filter     string   `json:"filter,omitzero"`

	// FilterErrors The events on which the filter has failed since it was last changed. Absent if there are none.
	FilterErrors FilterErrors `json:"filterErrors,omitzero"`

	// Headers Each value is `****`.
	Headers        map[string]string `json:"headers,omitzero"`
	HealthCheckURL string            `json:"healthCheckUrl,omitzero"`
	MaxConcurrency int               `json:"maxConcurrency"`
	Name           string            `json:"name"`

	// NotificationScope Its own organization; its own and all below (the default); its own and those in `scopeData`.
	NotificationScope Scope  `json:"notificationScope"`
	Ordered           bool   `json:"ordered"`
	OrganizationID    string `json:"organizationId"`

	// PayloadMode `METADATA` leaves the payload out.
	PayloadMode PayloadMode `json:"payloadMode"`

	// ProductID Of the first of `products`.
	ProductID string  `json:"productId"`
	Products  []Topic `json:"products"`

	// Profile The wire format.
	Profile        Profile            `json:"profile"`
	RateLimit      float64            `json:"rateLimit,omitzero"`
	RetryPolicy    RetryPolicy        `json:"retryPolicy"`
	ScopeData      []string           `json:"scopeData"`
	SecurityPolicy SecurityPolicy     `json:"securityPolicy"`
	Status         SubscriptionStatus `json:"status"`
	StatusReason   StatusReason       `json:"statusReason"`
	UpdatedOn      Time               `json:"updatedOn"`

	// WebhookID A UUID.
	WebhookID  ID     `json:"webhookId"`
	WebhookURL string `json:"webhookUrl,omitzero"`
}

// SubscriptionInput defines model for SubscriptionInput.
type SubscriptionInput struct {
	Description nullable.Nullable[string] `json:"description,omitzero"`

	// Email One address, in place of `webhookUrl`.
	Email      nullable.Nullable[string] `json:"email,omitzero"`
	EventTypes []string                  `json:"eventTypes,omitzero"`

	// Filter CEL over `payload`, `eventType` and `organizationId`. An event on which it fails does not match.
	Filter nullable.Nullable[string] `json:"filter,omitzero"`

	// Headers Up to 20, sent with each notification. Replaces all of them. A value of `****` keeps the stored one, and null leaves the header out.
	Headers        nullable.Nullable[map[string]string] `json:"headers,omitzero"`
	HealthCheckURL nullable.Nullable[string]            `json:"healthCheckUrl,omitzero"`

	// MaxConcurrency Sends at once, across all workers. The default is 16.
	MaxConcurrency    nullable.Nullable[int]    `json:"maxConcurrency,omitzero"`
	Name              nullable.Nullable[string] `json:"name,omitzero"`
	NotificationScope nullable.Nullable[Scope]  `json:"notificationScope,omitzero"`

	// Ordered Notifications that share an `orderingKey`, or have none, go one at a time in publish order.
	Ordered nullable.Nullable[bool] `json:"ordered,omitzero"`

	// OrganizationID Cannot be changed.
	OrganizationID string                         `json:"organizationId,omitzero"`
	PayloadMode    nullable.Nullable[PayloadMode] `json:"payloadMode,omitzero"`

	// ProductID With `eventTypes`, a short form of `products`.
	ProductID string                     `json:"productId,omitzero"`
	Products  []Topic                    `json:"products,omitzero"`
	Profile   nullable.Nullable[Profile] `json:"profile,omitzero"`

	// RateLimit Attempts a second, across all workers. 0 is no limit.
	RateLimit nullable.Nullable[float64] `json:"rateLimit,omitzero"`

	// RetryPolicy The defaults are those of the subscription's profile.
	RetryPolicy nullable.Nullable[RetryPolicyInput] `json:"retryPolicy,omitzero"`

	// ScopeData For `CUSTOM`. They must lie below the subscriber, unless an operator lists them.
	ScopeData      nullable.Nullable[[]string]            `json:"scopeData,omitzero"`
	SecurityPolicy nullable.Nullable[SecurityPolicyInput] `json:"securityPolicy,omitzero"`
	Status         SubscriptionStatus                     `json:"status,omitzero"`

	// WebhookURL Credentials in it are sent as Basic authentication, and shown as `****`.
	WebhookURL nullable.Nullable[string] `json:"webhookUrl,omitzero"`
}

// SubscriptionPage defines model for SubscriptionPage.
type SubscriptionPage struct {
	Items []Subscription `json:"items"`

	// NextCursor Empty on the last page.
	NextCursor NextCursor `json:"nextCursor"`
}

// SubscriptionStatus defines model for SubscriptionStatus.
type SubscriptionStatus string

// TestResult defines model for TestResult.
type TestResult struct {
	Attempt        Attempt `json:"attempt"`
	EventDate      Time    `json:"eventDate"`
	EventType      string  `json:"eventType"`
	OrganizationID string  `json:"organizationId"`

	// Payloads Any JSON value but null, of at most 1 MiB and 100 levels. Endpoints get it byte for byte.
	Payloads    Payload `json:"payloads"`
	ProductID   string  `json:"productId"`
	RequestType string  `json:"requestType"`
	RetryNumber string  `json:"retryNumber"`

	// TransactionTraceID A UUID.
	TransactionTraceID ID `json:"transactionTraceId"`

	// WebhookID A UUID.
	WebhookID ID `json:"webhookId"`
}

// Time defines model for Time.
type Time = time.Time

// Topic defines model for Topic.
type Topic struct {
	// EventTypes Each is a type, `*`, or a prefix that ends in `.*`.
	EventTypes []string `json:"eventTypes"`
	ProductID  string   `json:"productId"`
}

// Cursor defines model for Cursor.
type Cursor = string

// EventFilter A UUID.
type EventFilter = ID

// EventID A UUID.
type EventID = ID

// EventTypeFilter defines model for EventTypeFilter.
type EventTypeFilter = string

// Limit defines model for Limit.
type Limit = int

// NotificationID A UUID.
type NotificationID = ID

// OrganizationFilter defines model for OrganizationFilter.
type OrganizationFilter = string

// OrganizationID defines model for OrganizationId.
type OrganizationID = string

// Since defines model for Since.
type Since = Time

// StatusFilter defines model for StatusFilter.
type StatusFilter = NotificationStatus

// Until defines model for Until.
type Until = Time

// WebhookFilter A UUID.
type WebhookFilter = ID

// WebhookID A UUID.
type WebhookID = ID

// ListSubscriptionsParams defines parameters for ListSubscriptions.
type ListSubscriptionsParams struct {
	// OrganizationID Only what belongs to this organization itself, not to those below it.
	OrganizationID OrganizationFilter `json:"organizationId,omitzero"`
	ProductID      string             `json:"productId,omitzero"`
	EventType      EventTypeFilter    `json:"eventType,omitzero"`
	Status         SubscriptionStatus `json:"status,omitzero"`

	// Q Text to find in the name, URL or email address.
	Q     string `json:"q,omitzero"`
	Limit Limit  `json:"limit,omitzero"`

	// Cursor The last page's `nextCursor`.
	Cursor Cursor `json:"cursor,omitzero"`
}

// ListHistoryParams defines parameters for ListHistory.
type ListHistoryParams struct {
	Limit Limit `json:"limit,omitzero"`

	// Cursor The last page's `nextCursor`.
	Cursor Cursor `json:"cursor,omitzero"`
}

// GetPublicKeyParams defines parameters for GetPublicKey.
type GetPublicKeyParams struct {
	// Kid Another of the platform's keys.
	Kid ID `json:"kid,omitzero"`
}

// ListAPIKeysParams defines parameters for ListAPIKeys.
type ListAPIKeysParams struct {
	// OrganizationID Only what belongs to this organization itself, not to those below it.
	OrganizationID OrganizationFilter `json:"organizationId,omitzero"`
	Limit          Limit              `json:"limit,omitzero"`

	// Cursor The last page's `nextCursor`.
	Cursor Cursor `json:"cursor,omitzero"`
}

// ListEventsParams defines parameters for ListEvents.
type ListEventsParams struct {
	// OrganizationID Only what belongs to this organization itself, not to those below it.
	OrganizationID OrganizationFilter `json:"organizationId,omitzero"`
	EventType      EventTypeFilter    `json:"eventType,omitzero"`
	RecordID       string             `json:"recordId,omitzero"`

	// TraceID The W3C trace in which it was published: a trace id, or a `traceparent`.
	TraceID string `json:"traceId,omitzero"`

	// Rejected If true, only the events that were published in SQL and then rejected.
	Rejected bool `json:"rejected,omitzero"`

	// Since At or after this time.
	Since Since `json:"since,omitzero"`

	// Until Before this time.
	Until Until `json:"until,omitzero"`
	Limit Limit `json:"limit,omitzero"`

	// Cursor The last page's `nextCursor`.
	Cursor Cursor `json:"cursor,omitzero"`
}

// ExplainEventParams defines parameters for ExplainEvent.
type ExplainEventParams struct {
	WebhookID WebhookFilter `json:"webhookId,omitzero"`
}

// ListFailuresParams defines parameters for ListFailures.
type ListFailuresParams struct {
	WebhookID WebhookFilter `json:"webhookId,omitzero"`

	// OrganizationID Only what belongs to this organization itself, not to those below it.
	OrganizationID OrganizationFilter `json:"organizationId,omitzero"`
	EventID        EventFilter        `json:"eventId,omitzero"`
	EventType      EventTypeFilter    `json:"eventType,omitzero"`

	// Status The notification's status now.
	Status StatusFilter `json:"status,omitzero"`
	Cause  Cause        `json:"cause,omitzero"`

	// Since At or after this time.
	Since Since `json:"since,omitzero"`

	// Until Before this time.
	Until Until `json:"until,omitzero"`
	Limit Limit `json:"limit,omitzero"`

	// Cursor The last page's `nextCursor`.
	Cursor Cursor `json:"cursor,omitzero"`
}

// ListNotificationsParams defines parameters for ListNotifications.
type ListNotificationsParams struct {
	WebhookID WebhookFilter `json:"webhookId,omitzero"`

	// OrganizationID Only what belongs to this organization itself, not to those below it.
	OrganizationID OrganizationFilter `json:"organizationId,omitzero"`
	EventID        EventFilter        `json:"eventId,omitzero"`
	EventType      EventTypeFilter    `json:"eventType,omitzero"`

	// Status The notification's status now.
	Status StatusFilter `json:"status,omitzero"`

	// Since At or after this time.
	Since Since `json:"since,omitzero"`

	// Until Before this time.
	Until Until `json:"until,omitzero"`
	Limit Limit `json:"limit,omitzero"`

	// Cursor The last page's `nextCursor`.
	Cursor Cursor `json:"cursor,omitzero"`
}

// ListOrganizationsParams defines parameters for ListOrganizations.
type ListOrganizationsParams struct {
	// ParentID Only its children.
	ParentID string `json:"parentId,omitzero"`

	// Q Text to find in the id or name.
	Q     string `json:"q,omitzero"`
	Limit Limit  `json:"limit,omitzero"`

	// Cursor The last page's `nextCursor`.
	Cursor Cursor `json:"cursor,omitzero"`
}

// ListProductsParams defines parameters for ListProducts.
type ListProductsParams struct {
	Limit Limit `json:"limit,omitzero"`

	// Cursor The last page's `nextCursor`.
	Cursor Cursor `json:"cursor,omitzero"`
}

// ListReplaysParams defines parameters for ListReplays.
type ListReplaysParams struct {
	WebhookID WebhookFilter `json:"webhookId,omitzero"`
	Limit     Limit         `json:"limit,omitzero"`

	// Cursor The last page's `nextCursor`.
	Cursor Cursor `json:"cursor,omitzero"`
}

// GetJWKS calls GET /.well-known/jwks.json: the platform's public keys, as a JSON Web Key Set.
func (c *Client) GetJWKS(ctx context.Context) (JWKS, error) {
	return call[JWKS](ctx, c, request{
		method: "GET", route: "/.well-known/jwks.json",
	})
}

// Healthz calls GET /healthz: whether the process is alive.
func (c *Client) Healthz(ctx context.Context) (Done, error) {
	return call[Done](ctx, c, request{
		method: "GET", route: "/healthz",
	})
}

// AsymmetricKey calls POST /kms/egress/v2/keys-asym: store the certificate to which an organization's payloads are encrypted.
func (c *Client) AsymmetricKey(ctx context.Context, body KeyRequest) (KeyReply, error) {
	return call[KeyReply](ctx, c, request{
		method: "POST", route: "/kms/egress/v2/keys-asym", body: body,
	})
}

// SymmetricKey calls POST /kms/egress/v2/keys-sym: get an organization's signature key, or store its OAuth credentials.
//
// `CREATE` gives the same key each time. `STORE` replaces the credentials, and does not echo the secret.
func (c *Client) SymmetricKey(ctx context.Context, body KeyRequest) (KeyReply, error) {
	return call[KeyReply](ctx, c, request{
		method: "POST", route: "/kms/egress/v2/keys-sym", body: body,
	})
}

// ListEnabledProducts calls GET /notification-subscriptions/v2/products/{organizationId}: list the products enabled for an organization.
func (c *Client) ListEnabledProducts(ctx context.Context, organizationID string) ([]Product, error) {
	return call[[]Product](ctx, c, request{
		method: "GET", route: "/notification-subscriptions/v2/products/{organizationId}", ids: []string{organizationID},
	})
}

// ListSubscriptions calls GET /notification-subscriptions/v2/webhooks: list subscriptions.
func (c *Client) ListSubscriptions(ctx context.Context, params ListSubscriptionsParams) (SubscriptionPage, error) {
	return call[SubscriptionPage](ctx, c, request{
		method: "GET", route: "/notification-subscriptions/v2/webhooks", query: params.query(),
	})
}

func (p ListSubscriptionsParams) query() url.Values {
	query := url.Values{}
	addParam(query, "organizationId", p.OrganizationID)
	addParam(query, "productId", p.ProductID)
	addParam(query, "eventType", p.EventType)
	addParam(query, "status", p.Status)
	addParam(query, "q", p.Q)
	addParam(query, "limit", p.Limit)
	addParam(query, "cursor", p.Cursor)
	return query
}

// AllSubscriptions yields the items of [Client.ListSubscriptions] page after page, until the last or an error. Limit is the size of a page.
func (c *Client) AllSubscriptions(ctx context.Context, params ListSubscriptionsParams) iter.Seq2[Subscription, error] {
	return pages(params.Cursor, func(cursor string) ([]Subscription, string, error) {
		params := params
		params.Cursor = cursor
		page, err := c.ListSubscriptions(ctx, params)
		return page.Items, page.NextCursor, err
	})
}

// CreateSubscription calls POST /notification-subscriptions/v2/webhooks: create a subscription.
//
// Needs `organizationId`, `products` and a destination. With `status` it starts as asked. Without, it starts
// `SUSPENDED` and is probed at once if it has a `healthCheckUrl`, and `INACTIVE` if not.
func (c *Client) CreateSubscription(ctx context.Context, body SubscriptionInput) (Subscription, error) {
	return call[Subscription](ctx, c, request{
		method: "POST", route: "/notification-subscriptions/v2/webhooks", body: body,
	})
}

// DeleteSubscription calls DELETE /notification-subscriptions/v2/webhooks/{webhookId}: delete a subscription.
//
// Its history stays. What was waiting becomes `CANCELLED`.
func (c *Client) DeleteSubscription(ctx context.Context, webhookID string) (Done, error) {
	return call[Done](ctx, c, request{
		method: "DELETE", route: "/notification-subscriptions/v2/webhooks/{webhookId}", ids: []string{webhookID},
	})
}

// GetSubscription calls GET /notification-subscriptions/v2/webhooks/{webhookId}: read a subscription.
func (c *Client) GetSubscription(ctx context.Context, webhookID string) (Subscription, error) {
	return call[Subscription](ctx, c, request{
		method: "GET", route: "/notification-subscriptions/v2/webhooks/{webhookId}", ids: []string{webhookID},
	})
}

// UpdateSubscription calls PATCH /notification-subscriptions/v2/webhooks/{webhookId}: change a subscription.
//
// Changes only what it names, also inside `retryPolicy` and `securityPolicy`. Null puts a field back to its default.
// The change holds for every event published after the reply.
//
// A reply has both `products` and the flat `productId` and `eventTypes`. If it is sent back, here or as a new
// subscription, with only one of them edited, that one counts; but if the products have changed since its
// `updatedOn`, the answer is 409.
func (c *Client) UpdateSubscription(ctx context.Context, webhookID string, body SubscriptionInput) (Subscription, error) {
	return call[Subscription](ctx, c, request{
		method: "PATCH", route: "/notification-subscriptions/v2/webhooks/{webhookId}", ids: []string{webhookID}, body: body,
	})
}

// TestSubscription calls POST /notification-subscriptions/v2/webhooks/{webhookId}: send a signed test notification now.
//
// Works in any status. Nothing is stored, and the outcome changes nothing.
func (c *Client) TestSubscription(ctx context.Context, webhookID string) (TestResult, error) {
	return call[TestResult](ctx, c, request{
		method: "POST", route: "/notification-subscriptions/v2/webhooks/{webhookId}", ids: []string{webhookID},
	})
}

// ListHistory calls GET /notification-subscriptions/v2/webhooks/{webhookId}/history: list a subscription's status changes and edits.
func (c *Client) ListHistory(ctx context.Context, webhookID string, params ListHistoryParams) (HistoryPage, error) {
	return call[HistoryPage](ctx, c, request{
		method: "GET", route: "/notification-subscriptions/v2/webhooks/{webhookId}/history", ids: []string{webhookID}, query: params.query(),
	})
}

func (p ListHistoryParams) query() url.Values {
	query := url.Values{}
	addParam(query, "limit", p.Limit)
	addParam(query, "cursor", p.Cursor)
	return query
}

// AllHistory yields the items of [Client.ListHistory] page after page, until the last or an error. Limit is the size of a page.
func (c *Client) AllHistory(ctx context.Context, webhookID string, params ListHistoryParams) iter.Seq2[HistoryEntry, error] {
	return pages(params.Cursor, func(cursor string) ([]HistoryEntry, string, error) {
		params := params
		params.Cursor = cursor
		page, err := c.ListHistory(ctx, webhookID, params)
		return page.Items, page.NextCursor, err
	})
}

// GetSecret calls GET /notification-subscriptions/v2/webhooks/{webhookId}/secret: show the secret that signs a subscription's notifications.
func (c *Client) GetSecret(ctx context.Context, webhookID string) (Secret, error) {
	return call[Secret](ctx, c, request{
		method: "GET", route: "/notification-subscriptions/v2/webhooks/{webhookId}/secret", ids: []string{webhookID},
	})
}

// RotateSecret calls POST /notification-subscriptions/v2/webhooks/{webhookId}/secret/rotate: replace the secret that signs a subscription's notifications.
//
// With `CYBERSOURCE` it is the organization's key, so it changes for all its subscriptions on that profile.
// With `STANDARD` the old secret also signs for 24 hours. `VERIFONE`, `PAYWORKS` and email have no secret, and answer 409.
func (c *Client) RotateSecret(ctx context.Context, webhookID string) (Secret, error) {
	return call[Secret](ctx, c, request{
		method: "POST", route: "/notification-subscriptions/v2/webhooks/{webhookId}/secret/rotate", ids: []string{webhookID},
	})
}

// SetSubscriptionStatus calls PUT /notification-subscriptions/v2/webhooks/{webhookId}/status: activate or deactivate a subscription.
func (c *Client) SetSubscriptionStatus(ctx context.Context, webhookID string, body StatusChange) (StatusChange, error) {
	return call[StatusChange](ctx, c, request{
		method: "PUT", route: "/notification-subscriptions/v2/webhooks/{webhookId}/status", ids: []string{webhookID}, body: body,
	})
}

// Readyz calls GET /readyz: whether the database answers and is not read-only.
func (c *Client) Readyz(ctx context.Context) (Done, error) {
	return call[Done](ctx, c, request{
		method: "GET", route: "/readyz",
	})
}

// GetPublicKey calls GET /signingKeys/public: the public key that signs now.
func (c *Client) GetPublicKey(ctx context.Context, params GetPublicKeyParams) (PublicKey, error) {
	return call[PublicKey](ctx, c, request{
		method: "GET", route: "/signingKeys/public", query: params.query(),
	})
}

func (p GetPublicKeyParams) query() url.Values {
	query := url.Values{}
	addParam(query, "kid", p.Kid)
	return query
}

// ListAPIKeys calls GET /v1/api-keys: list the API keys that the caller could have made.
func (c *Client) ListAPIKeys(ctx context.Context, params ListAPIKeysParams) (APIKeyPage, error) {
	return call[APIKeyPage](ctx, c, request{
		method: "GET", route: "/v1/api-keys", query: params.query(),
	})
}

func (p ListAPIKeysParams) query() url.Values {
	query := url.Values{}
	addParam(query, "organizationId", p.OrganizationID)
	addParam(query, "limit", p.Limit)
	addParam(query, "cursor", p.Cursor)
	return query
}

// AllAPIKeys yields the items of [Client.ListAPIKeys] page after page, until the last or an error. Limit is the size of a page.
func (c *Client) AllAPIKeys(ctx context.Context, params ListAPIKeysParams) iter.Seq2[APIKey, error] {
	return pages(params.Cursor, func(cursor string) ([]APIKey, string, error) {
		params := params
		params.Cursor = cursor
		page, err := c.ListAPIKeys(ctx, params)
		return page.Items, page.NextCursor, err
	})
}

// CreateAPIKey calls POST /v1/api-keys: create an API key.
//
// The new key can do no more, reach no further and last no longer than the caller's.
func (c *Client) CreateAPIKey(ctx context.Context, body APIKeyInput) (APIKey, error) {
	return call[APIKey](ctx, c, request{
		method: "POST", route: "/v1/api-keys", body: body,
	})
}

// RevokeAPIKey calls DELETE /v1/api-keys/{keyId}: revoke an API key.
//
// It holds at once, on every server.
func (c *Client) RevokeAPIKey(ctx context.Context, keyID string) (APIKey, error) {
	return call[APIKey](ctx, c, request{
		method: "DELETE", route: "/v1/api-keys/{keyId}", ids: []string{keyID},
	})
}

// ListEvents calls GET /v1/events: list events, without their payloads.
func (c *Client) ListEvents(ctx context.Context, params ListEventsParams) (EventPage, error) {
	return call[EventPage](ctx, c, request{
		method: "GET", route: "/v1/events", query: params.query(),
	})
}

func (p ListEventsParams) query() url.Values {
	query := url.Values{}
	addParam(query, "organizationId", p.OrganizationID)
	addParam(query, "eventType", p.EventType)
	addParam(query, "recordId", p.RecordID)
	addParam(query, "traceId", p.TraceID)
	addParam(query, "rejected", p.Rejected)
	addParam(query, "since", p.Since)
	addParam(query, "until", p.Until)
	addParam(query, "limit", p.Limit)
	addParam(query, "cursor", p.Cursor)
	return query
}

// AllEvents yields the items of [Client.ListEvents] page after page, until the last or an error. Limit is the size of a page.
func (c *Client) AllEvents(ctx context.Context, params ListEventsParams) iter.Seq2[Event, error] {
	return pages(params.Cursor, func(cursor string) ([]Event, string, error) {
		params := params
		params.Cursor = cursor
		page, err := c.ListEvents(ctx, params)
		return page.Items, page.NextCursor, err
	})
}

// PublishEvent calls POST /v1/events: publish an event.
//
// Answers once the event and its notifications are committed.
func (c *Client) PublishEvent(ctx context.Context, body NewEvent) (Receipt, error) {
	return call[Receipt](ctx, c, request{
		method: "POST", route: "/v1/events", body: body,
	})
}

// PublishBatch calls POST /v1/events/batch: publish up to 1,000 events, all or none.
//
// The body may be up to 16 MiB. An error names the event, as in `events[3].eventType`.
func (c *Client) PublishBatch(ctx context.Context, body Batch) (BatchReceipts, error) {
	return call[BatchReceipts](ctx, c, request{
		method: "POST", route: "/v1/events/batch", body: body,
	})
}

// GetEvent calls GET /v1/events/{eventId}: read an event with its payload.
func (c *Client) GetEvent(ctx context.Context, eventID string) (Event, error) {
	return call[Event](ctx, c, request{
		method: "GET", route: "/v1/events/{eventId}", ids: []string{eventID},
	})
}

// ExplainEvent calls GET /v1/events/{eventId}/explanation: tell which subscriptions got an event, and why the others did not.
//
// It covers those that got or missed it, those at or above its organization, and up to 50 others. Ask about any other with `webhookId`.
// `NOTIFIED`, `REJECTED`, `INACTIVE` and `CREATED_LATER` are on record. The rest are judged by the subscription as it is now.
func (c *Client) ExplainEvent(ctx context.Context, eventID string, params ExplainEventParams) (Explanation, error) {
	return call[Explanation](ctx, c, request{
		method: "GET", route: "/v1/events/{eventId}/explanation", ids: []string{eventID}, query: params.query(),
	})
}

func (p ExplainEventParams) query() url.Values {
	query := url.Values{}
	addParam(query, "webhookId", p.WebhookID)
	return query
}

// ErasePayload calls DELETE /v1/events/{eventId}/payload: erase an event's payload.
//
// The endpoints' answers to it go too. Its waiting notifications become `CANCELLED`, and none can be replayed.
func (c *Client) ErasePayload(ctx context.Context, eventID string) (Erasure, error) {
	return call[Erasure](ctx, c, request{
		method: "DELETE", route: "/v1/events/{eventId}/payload", ids: []string{eventID},
	})
}

// RepublishEvent calls POST /v1/events/{eventId}/republish: judge a rejected event again.
//
// It keeps its id, and shows again once a worker has routed it.
func (c *Client) RepublishEvent(ctx context.Context, eventID string) (Republished, error) {
	return call[Republished](ctx, c, request{
		method: "POST", route: "/v1/events/{eventId}/republish", ids: []string{eventID},
	})
}

// ListFailures calls GET /v1/failures: read the failure log.
func (c *Client) ListFailures(ctx context.Context, params ListFailuresParams) (FailurePage, error) {
	return call[FailurePage](ctx, c, request{
		method: "GET", route: "/v1/failures", query: params.query(),
	})
}

func (p ListFailuresParams) query() url.Values {
	query := url.Values{}
	addParam(query, "webhookId", p.WebhookID)
	addParam(query, "organizationId", p.OrganizationID)
	addParam(query, "eventId", p.EventID)
	addParam(query, "eventType", p.EventType)
	addParam(query, "status", p.Status)
	addParam(query, "cause", p.Cause)
	addParam(query, "since", p.Since)
	addParam(query, "until", p.Until)
	addParam(query, "limit", p.Limit)
	addParam(query, "cursor", p.Cursor)
	return query
}

// AllFailures yields the items of [Client.ListFailures] page after page, until the last or an error. Limit is the size of a page.
func (c *Client) AllFailures(ctx context.Context, params ListFailuresParams) iter.Seq2[Failure, error] {
	return pages(params.Cursor, func(cursor string) ([]Failure, string, error) {
		params := params
		params.Cursor = cursor
		page, err := c.ListFailures(ctx, params)
		return page.Items, page.NextCursor, err
	})
}

// Reseal calls POST /v1/master-key/reseal: put every stored secret under this server's first master key.
func (c *Client) Reseal(ctx context.Context) (Resealed, error) {
	return call[Resealed](ctx, c, request{
		method: "POST", route: "/v1/master-key/reseal",
	})
}

// ListNotifications calls GET /v1/notifications: list notifications.
func (c *Client) ListNotifications(ctx context.Context, params ListNotificationsParams) (NotificationPage, error) {
	return call[NotificationPage](ctx, c, request{
		method: "GET", route: "/v1/notifications", query: params.query(),
	})
}

func (p ListNotificationsParams) query() url.Values {
	query := url.Values{}
	addParam(query, "webhookId", p.WebhookID)
	addParam(query, "organizationId", p.OrganizationID)
	addParam(query, "eventId", p.EventID)
	addParam(query, "eventType", p.EventType)
	addParam(query, "status", p.Status)
	addParam(query, "since", p.Since)
	addParam(query, "until", p.Until)
	addParam(query, "limit", p.Limit)
	addParam(query, "cursor", p.Cursor)
	return query
}

// AllNotifications yields the items of [Client.ListNotifications] page after page, until the last or an error. Limit is the size of a page.
func (c *Client) AllNotifications(ctx context.Context, params ListNotificationsParams) iter.Seq2[Notification, error] {
	return pages(params.Cursor, func(cursor string) ([]Notification, string, error) {
		params := params
		params.Cursor = cursor
		page, err := c.ListNotifications(ctx, params)
		return page.Items, page.NextCursor, err
	})
}

// GetNotification calls GET /v1/notifications/{notificationId}: read a notification with its payload and attempts.
func (c *Client) GetNotification(ctx context.Context, notificationID string) (Notification, error) {
	return call[Notification](ctx, c, request{
		method: "GET", route: "/v1/notifications/{notificationId}", ids: []string{notificationID},
	})
}

// ReplayNotification calls POST /v1/notifications/{notificationId}/replay: send a notification again.
//
// It keeps its id and gets a fresh retry budget. It is held if its subscription is not active.
func (c *Client) ReplayNotification(ctx context.Context, notificationID string) (Notification, error) {
	return call[Notification](ctx, c, request{
		method: "POST", route: "/v1/notifications/{notificationId}/replay", ids: []string{notificationID},
	})
}

// ListOrganizations calls GET /v1/organizations: list organizations.
func (c *Client) ListOrganizations(ctx context.Context, params ListOrganizationsParams) (OrganizationPage, error) {
	return call[OrganizationPage](ctx, c, request{
		method: "GET", route: "/v1/organizations", query: params.query(),
	})
}

func (p ListOrganizationsParams) query() url.Values {
	query := url.Values{}
	addParam(query, "parentId", p.ParentID)
	addParam(query, "q", p.Q)
	addParam(query, "limit", p.Limit)
	addParam(query, "cursor", p.Cursor)
	return query
}

// AllOrganizations yields the items of [Client.ListOrganizations] page after page, until the last or an error. Limit is the size of a page.
func (c *Client) AllOrganizations(ctx context.Context, params ListOrganizationsParams) iter.Seq2[Organization, error] {
	return pages(params.Cursor, func(cursor string) ([]Organization, string, error) {
		params := params
		params.Cursor = cursor
		page, err := c.ListOrganizations(ctx, params)
		return page.Items, page.NextCursor, err
	})
}

// CreateOrganization calls POST /v1/organizations: create an organization.
func (c *Client) CreateOrganization(ctx context.Context, body OrganizationInput) (Organization, error) {
	return call[Organization](ctx, c, request{
		method: "POST", route: "/v1/organizations", body: body,
	})
}

// GetOrganization calls GET /v1/organizations/{organizationId}: read an organization.
func (c *Client) GetOrganization(ctx context.Context, organizationID string) (Organization, error) {
	return call[Organization](ctx, c, request{
		method: "GET", route: "/v1/organizations/{organizationId}", ids: []string{organizationID},
	})
}

// UpdateOrganization calls PATCH /v1/organizations/{organizationId}: rename or move an organization, or change its products.
func (c *Client) UpdateOrganization(ctx context.Context, organizationID string, body OrganizationInput) (Organization, error) {
	return call[Organization](ctx, c, request{
		method: "PATCH", route: "/v1/organizations/{organizationId}", ids: []string{organizationID}, body: body,
	})
}

// CreatePortalLink calls POST /v1/portal-links: make a link that signs a merchant in to the console.
//
// It works once, within ten minutes. The session lasts eight hours, and ends if the caller's own key does.
func (c *Client) CreatePortalLink(ctx context.Context, body PortalLinkInput) (PortalLink, error) {
	return call[PortalLink](ctx, c, request{
		method: "POST", route: "/v1/portal-links", body: body,
	})
}

// ListProducts calls GET /v1/products: list the catalog.
func (c *Client) ListProducts(ctx context.Context, params ListProductsParams) (ProductPage, error) {
	return call[ProductPage](ctx, c, request{
		method: "GET", route: "/v1/products", query: params.query(),
	})
}

func (p ListProductsParams) query() url.Values {
	query := url.Values{}
	addParam(query, "limit", p.Limit)
	addParam(query, "cursor", p.Cursor)
	return query
}

// AllProducts yields the items of [Client.ListProducts] page after page, until the last or an error. Limit is the size of a page.
func (c *Client) AllProducts(ctx context.Context, params ListProductsParams) iter.Seq2[Product, error] {
	return pages(params.Cursor, func(cursor string) ([]Product, string, error) {
		params := params
		params.Cursor = cursor
		page, err := c.ListProducts(ctx, params)
		return page.Items, page.NextCursor, err
	})
}

// DeleteProduct calls DELETE /v1/products/{productId}: delete a product to which nobody subscribes.
func (c *Client) DeleteProduct(ctx context.Context, productID string) (Done, error) {
	return call[Done](ctx, c, request{
		method: "DELETE", route: "/v1/products/{productId}", ids: []string{productID},
	})
}

// GetProduct calls GET /v1/products/{productId}: read a product.
func (c *Client) GetProduct(ctx context.Context, productID string) (Product, error) {
	return call[Product](ctx, c, request{
		method: "GET", route: "/v1/products/{productId}", ids: []string{productID},
	})
}

// PutProduct calls PUT /v1/products/{productId}: create a product, or replace it whole.
func (c *Client) PutProduct(ctx context.Context, productID string, body ProductInput) (Product, error) {
	return call[Product](ctx, c, request{
		method: "PUT", route: "/v1/products/{productId}", ids: []string{productID}, body: body,
	})
}

// ListReplays calls GET /v1/replays: list bulk replays.
func (c *Client) ListReplays(ctx context.Context, params ListReplaysParams) (ReplayPage, error) {
	return call[ReplayPage](ctx, c, request{
		method: "GET", route: "/v1/replays", query: params.query(),
	})
}

func (p ListReplaysParams) query() url.Values {
	query := url.Values{}
	addParam(query, "webhookId", p.WebhookID)
	addParam(query, "limit", p.Limit)
	addParam(query, "cursor", p.Cursor)
	return query
}

// AllReplays yields the items of [Client.ListReplays] page after page, until the last or an error. Limit is the size of a page.
func (c *Client) AllReplays(ctx context.Context, params ListReplaysParams) iter.Seq2[Replay, error] {
	return pages(params.Cursor, func(cursor string) ([]Replay, string, error) {
		params := params
		params.Cursor = cursor
		page, err := c.ListReplays(ctx, params)
		return page.Items, page.NextCursor, err
	})
}

// StartReplay calls POST /v1/replays: replay a subscription's notifications in bulk.
//
// It runs in the background, behind live traffic. It skips events that the subscription would not get if they were published now.
func (c *Client) StartReplay(ctx context.Context, body ReplayInput) (Replay, error) {
	return call[Replay](ctx, c, request{
		method: "POST", route: "/v1/replays", body: body,
	})
}

// CancelReplay calls DELETE /v1/replays/{replayId}: cancel a bulk replay.
//
// What it has already put back in line is still sent.
func (c *Client) CancelReplay(ctx context.Context, replayID string) (Replay, error) {
	return call[Replay](ctx, c, request{
		method: "DELETE", route: "/v1/replays/{replayId}", ids: []string{replayID},
	})
}

// GetReplay calls GET /v1/replays/{replayId}: read a bulk replay's progress.
func (c *Client) GetReplay(ctx context.Context, replayID string) (Replay, error) {
	return call[Replay](ctx, c, request{
		method: "GET", route: "/v1/replays/{replayId}", ids: []string{replayID},
	})
}

// ListSigningKeys calls GET /v1/signing-keys: list the platform's RSA keys.
func (c *Client) ListSigningKeys(ctx context.Context) (SigningKeyPage, error) {
	return call[SigningKeyPage](ctx, c, request{
		method: "GET", route: "/v1/signing-keys",
	})
}

// RotateSigningKey calls POST /v1/signing-keys: rotate the platform's RSA key.
//
// The new key is published at once, and signs after `signsAfter`, which is 10 minutes by default. The old one stays published.
func (c *Client) RotateSigningKey(ctx context.Context, body SigningKeyInput) (SigningKey, error) {
	return call[SigningKey](ctx, c, request{
		method: "POST", route: "/v1/signing-keys", body: body,
	})
}

// DeleteSigningKey calls DELETE /v1/signing-keys/{kid}: stop publishing a retired or upcoming key.
func (c *Client) DeleteSigningKey(ctx context.Context, kid string) (Done, error) {
	return call[Done](ctx, c, request{
		method: "DELETE", route: "/v1/signing-keys/{kid}", ids: []string{kid},
	})
}
