package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

var keyListing = listing[client.APIKey]{
	heading: []string{"KEY", "ROLE", "ORGANIZATION", "NAME", "EXPIRES", "REVOKED"},
	row: func(k client.APIKey) []string {
		return []string{k.KeyID, string(k.Role), cmp.Or(k.OrganizationID, "(all)"), k.Name, when(k.ExpiresAt), when(k.RevokedAt)}
	},
	none: "No API keys found. 'hookhold keys create' makes one.",
}

func (a *app) keys() *cobra.Command {
	var in client.APIKeyInput
	create := a.command("create --role ROLE", "Create an API key, and show its token once", 0, 0, func(ctx context.Context, _ []string) error {
		key, err := a.api.CreateAPIKey(ctx, in)
		return show(a, key, err, func(k client.APIKey) {
			a.fields("Key", k.KeyID, "Role", string(k.Role), "Organization", cmp.Or(k.OrganizationID, "(all)"), "Name", k.Name,
				"Expires", when(k.ExpiresAt), "Token", k.Token, "Secret", k.Secret)
			a.remark("Store the token now: it is not shown again. The secret is only for signing requests.")
		})
	})
	oneOf(in.Role.Values()...).flag(create, &in.Role, "role", "what it may do")
	asName.flag(create, &in.OrganizationID, "organization", "let it reach only this organization and those below")
	create.Flags().StringVar(&in.Name, "name", "", "what it is for")
	asFuture.flag(create, &in.ExpiresAt, "expires", "a time, or a duration such as 90d (default 3 years)")
	_ = create.MarkFlagRequired("role")

	var limit uint
	params := client.ListAPIKeysParams{Limit: pageSize}
	list := a.command("list", "List API keys", 0, 0, func(ctx context.Context, _ []string) error {
		return keyListing.show(a, a.api.AllAPIKeys(ctx, params), limit)
	})
	list.Flags().StringVar(&params.OrganizationID, "organization", "", "only the keys bound to this organization")
	limitFlag(list, &limit, 0)

	revoke := a.command("revoke KEY", "Revoke an API key, at once", 1, 1, func(ctx context.Context, args []string) error {
		key, err := a.api.RevokeAPIKey(ctx, args[0])
		return show(a, key, err, func(k client.APIKey) { a.say("Revoked key %s.", k.KeyID) })
	})

	group := a.group("keys", "Manage API keys", create, list, revoke)
	group.Aliases = []string{"key"}
	return group
}
