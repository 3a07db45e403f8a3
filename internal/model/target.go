package model

// Target is a subscription with its secrets opened: all that an attempt needs. It must never be logged.
type Target struct {
	Subscription
	Secrets SubscriptionSecrets
	// Keys are those of the subscription's organization.
	Keys map[KeyKind]OrganizationKey
}
