package client_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/hookhold/hookhold/client"
)

func Example() {
	ctx := context.Background()
	c, err := client.New(os.Getenv("HOOKHOLD_URL"), os.Getenv("HOOKHOLD_TOKEN"))
	if err != nil {
		log.Fatal(err)
	}

	event := client.NewEvent{
		OrganizationID: "shop", EventType: "order.paid", IdempotencyKey: "order-17-paid",
		Payload: json.RawMessage(`{"id": 17, "total": 10.50}`),
	}
	first, err := c.PublishEvent(ctx, event)
	if err != nil {
		log.Fatal(err)
	}
	// The key makes it safe to send again, as after a timeout.
	again, err := c.PublishEvent(ctx, event)
	fmt.Println(again.EventID == first.EventID, err)
	// Output: true <nil>
}

func ExampleError() {
	_, err := connect().PublishEvent(context.Background(), client.NewEvent{OrganizationID: "shop", EventType: "order.paid"})

	if refusal, ok := errors.AsType[*client.Error](err); ok {
		fmt.Println(refusal.StatusCode, refusal.Reason, refusal.Details[0].Field)
	}
	fmt.Println(err)
	// Output:
	// 400 INVALID_REQUEST payload
	// hookhold: payload: is required: send {} if the event has no data (HTTP 400)
}

func ExampleClient_UpdateSubscription() {
	ctx, c := context.Background(), connect()
	sub, err := c.CreateSubscription(ctx, client.SubscriptionInput{
		OrganizationID: "shop",
		Products:       []client.Topic{{ProductID: "orders", EventTypes: []string{"order.*"}}},
		WebhookURL:     client.Set("http://127.0.0.1:9000/hook"),
		Name:           client.Set("Back office"),
		MaxConcurrency: client.Set(4),
	})
	if err != nil {
		log.Fatal(err)
	}

	// The name is left alone, the first retry is set, and the cap goes back to its default.
	sub, err = c.UpdateSubscription(ctx, sub.WebhookID, client.SubscriptionInput{
		RetryPolicy:    client.Set(client.RetryPolicyInput{FirstRetry: client.Set(client.Duration(30 * time.Second))}),
		MaxConcurrency: client.Null[int](),
	})
	fmt.Println(sub.Name, sub.RetryPolicy.FirstRetry, sub.MaxConcurrency, err)
	// Output: Back office 30s 16 <nil>
}

func ExampleClient_AllOrganizations() {
	for organization, err := range connect().AllOrganizations(context.Background(), client.ListOrganizationsParams{Q: "shop"}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(organization.OrganizationID)
	}
	// Output: shop
}

func ExamplePublishInTx() {
	ctx := context.Background()
	db, err := pgx.Connect(ctx, os.Getenv("HOOKHOLD_DATABASE_URL"))
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close(ctx)

	err = pgx.BeginFunc(ctx, db, func(tx pgx.Tx) error {
		// Make your own change with tx here. It and the event are committed together, or not at all.
		_, err := client.PublishInTx(ctx, tx, client.NewEvent{
			OrganizationID: "shop", EventType: "order.paid", Payload: json.RawMessage(`{"id": 18}`),
		})
		return err
	})
	fmt.Println(err)
	// Output: <nil>
}
