package cli

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

var productListing = listing[client.Product]{
	heading: []string{"PRODUCT", "NAME", "EVENT TYPES"},
	row: func(p client.Product) []string {
		names := each(p.EventTypes, func(t client.EventType) string { return t.EventName })
		return []string{p.ProductID, p.ProductName, sprintf("%d: %s", len(names), shorten(commas(names), 70))}
	},
	none: "No products found. 'hookhold products put' makes one.",
}

func (a *app) products() *cobra.Command {
	list := a.command("list", "List the catalog", 0, 0, func(ctx context.Context, _ []string) error {
		return productListing.show(a, a.api.AllProducts(ctx, client.ListProductsParams{Limit: pageSize}), 0)
	})
	get := a.command("get PRODUCT", "Show a product and its event types", 1, 1, func(ctx context.Context, args []string) error {
		product, err := a.api.GetProduct(ctx, args[0])
		return show(a, product, err, a.printProduct)
	})

	var path string
	put := a.command("put PRODUCT --file FILE", "Create a product, or replace it whole", 1, 1, func(ctx context.Context, args []string) error {
		product, err := sendFile[client.Product](ctx, a, http.MethodPut, "/v1/products/"+url.PathEscape(args[0]), path)
		return show(a, product, err, a.printProduct)
	})
	put.Example = `  echo '{"eventTypes": [{"eventName": "order.paid"}]}' | hookhold products put orders --file -`
	fileFlag(put, &path, "the product as JSON, as 'get --json' prints it")
	_ = put.MarkFlagRequired("file")

	remove := a.command("delete PRODUCT", "Delete a product to which nobody subscribes", 1, 1, func(ctx context.Context, args []string) error {
		done, err := a.api.DeleteProduct(ctx, args[0])
		return show(a, done, err, func(client.Done) { a.say("Deleted product %s.", args[0]) })
	})

	group := a.group("products", "Manage the catalog of event types", list, get, put, remove)
	group.Aliases = []string{"product"}
	return group
}

func (a *app) printProduct(p client.Product) {
	a.fields("Product", p.ProductID, "Name", p.ProductName)
	a.say("")
	yes := map[bool]string{true: "yes"}
	rows := [][]string{{"EVENT TYPE", "SCHEMA", "ENCRYPTED", "DESCRIPTION"}}
	for _, t := range p.EventTypes {
		rows = append(rows, []string{t.EventName, yes[len(t.Schema) > 0], yes[t.PayloadEncryption], shorten(t.Description, 80)})
	}
	a.table(rows)
}

// findTopics looks up the product of each event type or pattern, so that the user need not know it.
func (a *app) findTopics(ctx context.Context, patterns []string) (topics []client.Topic, err error) {
	catalog, _, err := collect(a.api.AllProducts(ctx, client.ListProductsParams{Limit: pageSize}), 0)
	if err != nil {
		return nil, err
	}
	for _, pattern := range patterns {
		prefix, wild := strings.CutSuffix(pattern, "*")
		matches := func(t client.EventType) bool {
			return t.EventName == pattern || wild && strings.HasPrefix(t.EventName, prefix)
		}
		var owners []string
		for _, product := range catalog {
			if slices.ContainsFunc(product.EventTypes, matches) {
				owners = append(owners, product.ProductID)
			}
		}
		switch len(owners) {
		case 0:
			return nil, fail(exitInvalid, "no product has the event type %s: 'hookhold products list' shows the catalog", pattern)
		case 1:
			// The server merges topics of one product.
			topics = append(topics, client.Topic{ProductID: owners[0], EventTypes: []string{pattern}})
		default:
			return nil, fail(exitInvalid, "several products have %s: add --product with one of %s", pattern, commas(owners))
		}
	}
	return topics, nil
}
