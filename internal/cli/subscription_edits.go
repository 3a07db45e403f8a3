package cli

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"reflect"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

const webhooksRoute = "/notification-subscriptions/v2/webhooks"

// subscriptionFlags are what create and update share.
type subscriptionFlags struct {
	client.SubscriptionInput
	retry client.RetryPolicyInput
}

func (a *app) createSubscription() *cobra.Command {
	var flags subscriptionFlags
	var path string
	cmd := a.command("create", "Create a subscription, from flags or a JSON file", 0, 0, func(ctx context.Context, _ []string) error {
		in, err := a.subscriptionInput(ctx, flags, path)
		if err != nil {
			return err
		}
		var sub client.Subscription
		if path != "" {
			sub, err = sendFile[client.Subscription](ctx, a, http.MethodPost, webhooksRoute, path)
			return show(a, sub, err, a.printSubscription)
		}
		if in.OrganizationID == "" || in.Products == nil || in.WebhookURL == nil && in.Email == nil {
			return fail(exitInvalid, "a subscription needs --organization, --event or --product, and --url or --email")
		}
		if in.Status == "" && in.HealthCheckURL.GetOrEmpty() == "" {
			in.Status = client.SubscriptionStatusActive
		}
		sub, err = a.api.CreateSubscription(ctx, in)
		return show(a, sub, err, a.printSubscription)
	})
	cmd.Long = cmd.Short + ".\n\nMade from flags, it starts ACTIVE, or with --health-url once a probe succeeds. A file goes to the API as it is."
	cmd.Example = "  hookhold subscriptions create --organization shop --event 'invoicing.customer.*' --url https://shop.example/hook"
	cmd.Flags().StringVar(&flags.OrganizationID, "organization", "", "the subscriber")
	oneOf(client.SubscriptionStatusActive, client.SubscriptionStatusInactive).flag(cmd, &flags.Status, "status", "how it starts")
	flags.define(cmd, &path)
	return cmd
}

func (a *app) updateSubscription() *cobra.Command {
	var flags subscriptionFlags
	var path string
	cmd := a.command("update WEBHOOK", "Change only what the flags or a JSON file name", 1, 1, func(ctx context.Context, args []string) error {
		var sub client.Subscription
		in, err := a.subscriptionInput(ctx, flags, path)
		switch {
		case err != nil:
		case path != "":
			sub, err = sendFile[client.Subscription](ctx, a, http.MethodPatch, webhooksRoute+"/"+url.PathEscape(args[0]), path)
		case isZero(in):
			err = fail(exitInvalid, "nothing to change: give a flag such as --url, or --file")
		default:
			sub, err = a.api.UpdateSubscription(ctx, args[0], in)
		}
		return show(a, sub, err, a.printSubscription)
	})
	cmd.Long = cmd.Short + ".\n\nAn empty value, as in --filter '', puts a field back to its default. --event, --product and --header replace all."
	flags.define(cmd, &path)
	return cmd
}

func (f *subscriptionFlags) define(cmd *cobra.Command, path *string) {
	cmd.Flags().SortFlags = false
	fileFlag(cmd, path, "the API's JSON, in place of the other flags")
	cmd.Flags().StringSliceVar(&f.EventTypes, "event", nil, "an event `type`, or a prefix that ends in .*; may be repeated")
	cmd.Flags().StringVar(&f.ProductID, "product", "", "the product of those events; alone, all of its events")
	asText.optional(cmd, &f.WebhookURL, "url", "where to send notifications")
	asText.optional(cmd, &f.Email, "email", "an address, in place of --url")
	asText.optional(cmd, &f.HealthCheckURL, "health-url", "where to probe whether the endpoint is up")
	asText.optional(cmd, &f.Name, "name", "a name for people")
	asText.optional(cmd, &f.Description, "description", "a note for people")
	oneOf(client.Scope("").Values()...).optional(cmd, &f.NotificationScope, "scope", "whose events it gets")
	asList.optional(cmd, &f.ScopeData, "scope-data", "the organizations of a CUSTOM scope, with commas")
	asText.optional(cmd, &f.Filter, "filter", "a CEL expression, such as 'payload.total >= 100'")
	oneOf(client.Profile("").Values()...).optional(cmd, &f.Profile, "profile", "the wire format")
	oneOf(client.PayloadMode("").Values()...).optional(cmd, &f.PayloadMode, "payload-mode", "whether the payload is sent")
	asText.define(cmd, "header", "'Name: value' to send with each notification; may be repeated", f.addHeader)
	oneOf(client.Algorithm("").Values()...).optional(cmd, &f.retry.Algorithm, "retry-algorithm", "how waits grow")
	asInt.optional(cmd, &f.retry.NumberOfRetries, "retries", "how many times to retry")
	asWait.optional(cmd, &f.retry.FirstRetry, "first-retry", "the wait before the first retry, such as 30s")
	asWait.optional(cmd, &f.retry.Interval, "retry-interval", "the wait before each later one")
	asBool.optional(cmd, &f.retry.DeactivateFlag, "hold", "suspend and hold while the endpoint is down, in place of failing")
	asInt.optional(cmd, &f.MaxConcurrency, "max-concurrency", "sends at once")
	asNumber.optional(cmd, &f.RateLimit, "rate-limit", "attempts a second")
	asBool.optional(cmd, &f.Ordered, "ordered", "send events that share an ordering key one at a time")
}

func (f *subscriptionFlags) addHeader(text string) error {
	if !f.Headers.IsSpecified() {
		f.Headers.Set(map[string]string{})
	}
	name, value, found := strings.Cut(text, ":")
	if found {
		f.Headers.MustGet()[strings.TrimSpace(name)] = strings.TrimSpace(value)
	} else if text != "" {
		return errors.New("write it as 'Name: value'")
	}
	return nil
}

func (a *app) subscriptionInput(ctx context.Context, flags subscriptionFlags, path string) (in client.SubscriptionInput, err error) {
	if path != "" && !isZero(flags) {
		return in, fail(exitInvalid, "give either --file or other flags: put what the flags say into the file")
	}
	in = flags.SubscriptionInput
	if !isZero(flags.retry) {
		in.RetryPolicy.Set(flags.retry)
	}
	in.ProductID, in.EventTypes = "", nil
	switch patterns := each(flags.EventTypes, strings.TrimSpace); {
	case flags.ProductID != "" && len(patterns) == 0:
		in.Products = []client.Topic{{ProductID: flags.ProductID, EventTypes: []string{"*"}}}
	case flags.ProductID != "":
		in.Products = []client.Topic{{ProductID: flags.ProductID, EventTypes: patterns}}
	case len(patterns) > 0:
		in.Products, err = a.findTopics(ctx, patterns)
	}
	return in, err
}

func isZero[T any](value T) bool { return reflect.ValueOf(value).IsZero() }
