package console

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
)

// fieldsOf is a subscription as its form first shows it.
func fieldsOf(sub model.Subscription) url.Values {
	values := url.Values{
		"name": {sub.Name}, "description": {sub.Description}, "organizationId": {sub.OrganizationID},
		"notificationScope": {string(sub.Scope)}, "scopeData": sub.ScopeData, "topic": topicValues(sub.Products), "filter": {sub.Filter},
		"method": {"url"}, "webhookUrl": {sub.WebhookURL}, "email": {sub.Email}, "healthCheckUrl": {sub.HealthCheckURL},
		"profile": {sub.Profile}, "payloadMode": {string(sub.PayloadMode)}, "maxConcurrency": {strconv.Itoa(sub.MaxConcurrency)}, "retries": {"default"},
	}
	if sub.Email != "" {
		values.Set("method", "email")
	}
	if sub.RateLimit != 0 {
		values.Set("rateLimit", decimal(sub.RateLimit))
	}
	if sub.Ordered {
		values.Set("ordered", "on")
	}
	policy := sub.RetryPolicy
	if policy.DeactivateFlag {
		values.Set("deactivateFlag", "on")
	}
	defaults := defaultRetries(sub.Profile)
	if policy.DeactivateFlag = defaults.DeactivateFlag; policy != defaults {
		values.Set("retries", "custom")
	}
	writeRetries(values, policy)
	return values
}

func given[T any](value T) lenient.Optional[T] { return lenient.Optional[T]{Value: value, Set: true} }

// lines undoes what a browser does to the line ends in a textarea.
var lines = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// edited gives a field's text only if it was changed, so that what is stored stays as it is to the byte.
func (f *form) edited(name, stored string) lenient.Optional[string] {
	if text := lines.Replace(f.Get(name)); text != lines.Replace(stored) {
		return given(text)
	}
	return lenient.Optional[string]{}
}

// subscriptionInput turns the form into changes to a subscription. It never names the headers or the security policy,
// which the form does not show, so they stay.
func (f *form) subscriptionInput(current model.Subscription) subscriptions.Input {
	in := subscriptions.Input{
		Name: f.edited("name", current.Name), Description: f.edited("description", current.Description), Filter: f.edited("filter", current.Filter),
		Profile: given(f.Get("profile")), PayloadMode: given(current.PayloadMode), Ordered: given(f.Has("ordered")),
		MaxConcurrency: given(f.whole("maxConcurrency")), RateLimit: given(f.number("rateLimit")),
		Products: given(readTopics(f.values["topic"], current.Products)),
	}
	f.parse("payloadMode", &in.PayloadMode.Value)
	if len(in.Products.Value) == 0 {
		f.refuse("products", "choose at least one event")
	}
	scope := subscriptions.ScopeInput{Scope: given(current.Scope), ScopeData: given(lenient.List(inOrderOf(current.ScopeData, f.values["scopeData"])))}
	f.parse("notificationScope", &scope.Scope.Value)
	in.Scope = given(scope)

	destination := "webhookUrl"
	if f.Is("method", "email") {
		destination, in.Email, in.WebhookURL = "email", given(f.Get("email")), given("")
		if current.Email == "" {
			in.HealthCheckURL = given("")
		}
	} else {
		in.Email, in.WebhookURL, in.HealthCheckURL = given(""), f.edited("webhookUrl", current.WebhookURL), f.edited("healthCheckUrl", current.HealthCheckURL)
	}
	if !f.Has(destination) {
		f.refuse(destination, "is required: say where the notifications are to go")
	}

	p, _ := f.readRetries()
	in.RetryPolicy = given(subscriptions.RetryInput{
		Algorithm: given(p.Algorithm), FirstRetry: given(p.FirstRetry), Interval: given(p.Interval), NumberOfRetries: given(p.NumberOfRetries),
		DeactivateFlag: given(p.DeactivateFlag), RepeatSequenceCount: given(p.RepeatSequenceCount), RepeatSequenceWaitTime: given(p.RepeatSequenceWaitTime),
		Multiplier: given(p.Multiplier), MaxInterval: given(p.MaxInterval), Jitter: given(p.Jitter),
	})
	return in
}

// topicValue is a checkbox's value. A product's id has no space in it, though an event type may.
func topicValue(productID, pattern string) string { return productID + " " + pattern }

func topicValues(topics model.Topics) (values []string) {
	for _, topic := range topics {
		for _, pattern := range topic.EventTypes {
			values = append(values, topicValue(topic.ProductID, pattern))
		}
	}
	return values
}

func readTopics(ticked []string, current model.Topics) (topics []subscriptions.TopicInput) {
	for _, value := range inOrderOf(topicValues(current), ticked) {
		productID, pattern, _ := strings.Cut(value, " ")
		at := slices.IndexFunc(topics, func(topic subscriptions.TopicInput) bool { return topic.ProductID == productID })
		if at < 0 {
			at, topics = len(topics), append(topics, subscriptions.TopicInput{ProductID: productID})
		}
		topics[at].EventTypes = append(topics[at].EventTypes, pattern)
	}
	return topics
}

// inOrderOf puts what is ticked in the order in which it is stored, and new things last, so that the page's order is not an edit.
func inOrderOf(stored, ticked []string) []string {
	kept := slices.DeleteFunc(slices.Clone(stored), func(value string) bool { return !slices.Contains(ticked, value) })
	return append(kept, slices.DeleteFunc(slices.Clone(ticked), func(value string) bool { return slices.Contains(stored, value) })...)
}
