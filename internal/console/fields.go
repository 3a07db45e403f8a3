package console

import (
	"cmp"
	"slices"
)

// labels name the fields, beside their inputs and in refusals alike. The fields are called as in the API.
var labels = map[string]string{
	"token": "Token", "q": "Search", "cursor": "The page", "status": "Status", "cause": "Cause", "span": "The period",
	"organizationId": "Organization", "parentId": "The parent", "webhookId": "Subscription id", "eventId": "The event",
	"notificationId": "The notification", "eventType": "Event type", "recordId": "Record id",
	"since": "From (UTC)", "until": "Until (UTC)",

	"name": "Name", "description": "Description", "findOwner": "Find an organization", "findListed": "Find organizations to add",
	"notificationScope": "The scope", "products": "The choice of events", "filter": "Filter",
	"webhookUrl": "Endpoint URL", "email": "Email address", "healthCheckUrl": "Health check URL", "profile": "Format",
	"payloadMode": "Payload", "maxConcurrency": "Requests at once", "rateLimit": "Requests a second",

	"algorithm": "Algorithm", "firstRetry": "First retry after", "interval": "Interval", "numberOfRetries": "Retries",
	"repeatSequenceCount": "Extra sequences", "repeatSequenceWaitTime": "Pause between sequences",
	"multiplier": "Multiplier", "maxInterval": "Longest wait", "jitter": "Jitter",
}

// field is an input with all that goes around it.
type field struct {
	Name, Label, Type, Value, Hint, Problem string
	Options                                 []option
}

type option struct{ Value, Label string }

// optionsOf offers the members of an enum, after a first choice that narrows nothing.
func optionsOf[T ~string](values []T, all string) (options []option) {
	if all != "" {
		options = append(options, option{Label: all})
	}
	for _, value := range values {
		options = append(options, option{string(value), word(string(value))})
	}
	return options
}

// Field describes an input of an HTML type.
func (f *form) Field(name, inputType, hint string) field {
	return field{Name: name, Label: labels[name], Type: inputType, Value: f.values.Get(name), Hint: hint, Problem: f.ProblemWith(name)}
}

// Select describes a list of choices. A value that is not among them is added, so that sending the form does not change it.
func (f *form) Select(name string, options []option, hint string) field {
	described := f.Field(name, "select", hint)
	given := f.Get(name)
	if given != "" && !slices.ContainsFunc(options, func(o option) bool { return o.Value == given }) {
		options = append(slices.Clip(options), option{given, given})
	}
	described.Value, described.Options = given, options
	return described
}

// Problem is what is wrong with the form, as a sentence, or empty.
func (f *form) Problem() string {
	if f.refusal == nil {
		return ""
	}
	return describe(f.refusal, cmp.Or(labels[f.refusal.Field], f.refusal.Field))
}

// ProblemWith is the Problem if it concerns this field.
func (f *form) ProblemWith(name string) string {
	if f.refusal == nil || f.refusal.Field != name {
		return ""
	}
	return f.Problem()
}
