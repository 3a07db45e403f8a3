package model

import (
	"slices"
	"strings"
)

// Topic is the event types of one product that a subscription wants. It is stored as JSON.
type Topic struct {
	ProductID  string   `json:"productId"`
	EventTypes []string `json:"eventTypes"`
}

// Topics is all that a subscription wants.
type Topics []Topic

// Match reports whether an event of this product and type is wanted.
func (topics Topics) Match(productID, eventType string) bool {
	return slices.ContainsFunc(topics, func(topic Topic) bool {
		return topic.ProductID == productID &&
			slices.ContainsFunc(topic.EventTypes, func(pattern string) bool { return MatchType(pattern, eventType) })
	})
}

// MatchType reports whether a pattern covers an event type. A pattern is a type, "*", or a prefix ending in ".*".
func MatchType(pattern, eventType string) bool {
	if pattern == "*" || strings.HasSuffix(pattern, ".*") {
		return strings.HasPrefix(eventType, pattern[:len(pattern)-1])
	}
	return pattern == eventType
}

// Patterns lists every pattern that covers an event type, starting with the type itself.
func Patterns(eventType string) []string {
	patterns := []string{eventType, "*"}
	for i, char := range eventType {
		if char == '.' {
			patterns = append(patterns, eventType[:i]+".*")
		}
	}
	return patterns
}
