package client_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/app"
	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/app/localpg"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// TestMain runs one server for all, because an example has no *testing.T with which to start its own.
func TestMain(m *testing.M) {
	if err := withServer(func() { m.Run() }); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func withServer(run func()) (err error) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	dir, err := localpg.TempDir("client-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	postgres, err := localpg.Start(ctx, localpg.Options{Dir: dir})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, postgres.Stop()) }()

	cfg, err := config.Load(config.Server, []string{
		"-database-url=" + postgres.URL(), "-listen=127.0.0.1:0", "-admin-token=" + apptest.AdminToken,
		"-master-key=" + apptest.MasterKey, "-egress-allow=127.0.0.0/8", "-allow-http=true",
	}, func(string) string { return "" }, io.Discard)
	if err != nil {
		return err
	}
	server, err := app.Start(ctx, config.Server, cfg, slog.New(slog.DiscardHandler))
	if err != nil {
		return err
	}
	err = errors.Join(
		os.Setenv("HOOKHOLD_URL", server.URL), os.Setenv("HOOKHOLD_TOKEN", apptest.AdminToken),
		os.Setenv("HOOKHOLD_DATABASE_URL", postgres.URL()), seed(ctx))
	if err == nil {
		run()
	}
	stop()
	return errors.Join(err, server.Wait())
}

// seed makes what the examples take for granted.
func seed(ctx context.Context) error {
	c := connect()
	if _, err := c.CreateOrganization(ctx, client.OrganizationInput{OrganizationID: "shop"}); err != nil {
		return err
	}
	_, err := c.PutProduct(ctx, "orders", client.ProductInput{EventTypes: []client.EventType{{EventName: "order.paid"}}})
	return err
}

func connect() *client.Client {
	c, err := client.New(os.Getenv("HOOKHOLD_URL"), os.Getenv("HOOKHOLD_TOKEN"))
	if err != nil {
		panic(err)
	}
	return c
}

// subscribe makes an organization of the test's own, with one subscription.
func subscribe(t *testing.T, url string) client.Subscription {
	t.Helper()
	c := connect()
	organization, err := c.CreateOrganization(t.Context(), client.OrganizationInput{OrganizationID: t.Name()})
	require.NoError(t, err)
	sub, err := c.CreateSubscription(t.Context(), client.SubscriptionInput{
		OrganizationID: organization.OrganizationID, ProductID: "orders", EventTypes: []string{"*"},
		WebhookURL: client.Set(url), Status: client.SubscriptionStatusActive,
	})
	require.NoError(t, err)
	return sub
}
