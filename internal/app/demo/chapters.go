package demo

import (
	"context"
	"fmt"
	"net/http"
	"time"
)

const (
	webhooks = "/notification-subscriptions/v2/webhooks"
	retries  = 3
	// heldInvoices are published during the outage, after the one that failed.
	heldInvoices = 4
)

func (s *story) subscribe(ctx context.Context) error {
	s.heading("1. A reseller subscribes to the paid invoices of every shop below it")
	for _, organization := range []string{`{"organizationId": "demo-reseller"}`, `{"organizationId": "demo-shop", "parentId": "demo-reseller"}`} {
		if _, err := call[struct{}](ctx, s.api, "POST", "/v1/organizations", organization); err != nil {
			return err
		}
	}
	key, err := call[struct{ KeyInformation struct{ Key []byte } }](ctx, s.api, "POST", "/kms/egress/v2/keys-sym",
		`{"clientRequestAction": "CREATE", "keyInformation": {"organizationId": "demo-reseller"}}`)
	if err != nil {
		return err
	}
	s.merchant.key.Store(&key.KeyInformation.Key)
	sub, err := call[subscription](ctx, s.api, "POST", webhooks, fmt.Sprintf(`{
		"name": "Paid invoices", "organizationId": "demo-reseller",
		"products": [{"productId": "customerInvoicing", "eventTypes": ["invoicing.customer.invoice.paid"]}],
		"webhookUrl": "%[1]s/webhook", "healthCheckUrl": "%[1]s/health", "maxConcurrency": 1,
		"retryPolicy": {"firstRetry": %[2]q, "interval": %[3]q, "numberOfRetries": %[4]d, "deactivateFlag": true}
	}`, s.merchant.url, s.beat, 2*s.beat, retries))
	if err != nil {
		return err
	}
	s.webhookID = sub.WebhookID
	s.say("subscription %s sends to the sample merchant at %s", sub.WebhookID, s.merchant.url)
	return s.awaitStatus(ctx, "ACTIVE")
}

func (s *story) firstEvent(ctx context.Context) error {
	s.heading("2. An invoice is paid in the shop")
	if err := s.publish(ctx); err != nil {
		return err
	}
	return s.awaitDeliveries(ctx, 1)
}

func (s *story) outage(ctx context.Context) error {
	s.heading("3. The merchant has an outage. Hookhold retries %d times, then suspends", retries)
	s.merchant.down.Store(true)
	if err := s.publish(ctx); err != nil {
		return err
	}
	for range 1 + retries {
		if _, err := s.narrateNext(ctx); err != nil {
			return err
		}
	}
	return s.awaitStatus(ctx, "SUSPENDED")
}

func (s *story) hold(ctx context.Context) error {
	s.heading("4. More invoices are paid. Nothing is sent, and nothing is lost")
	for range heldInvoices {
		if err := s.publish(ctx); err != nil {
			return err
		}
		s.pause(ctx, 1)
	}
	held, err := call[struct{ Items []struct{} }](ctx, s.api, "GET", "/v1/notifications?status=HELD&webhookId="+s.webhookID, "")
	s.say("%d notifications are HELD", len(held.Items))
	return err
}

func (s *story) recover(ctx context.Context) error {
	s.heading("5. The merchant recovers. The next health probe releases what was held, oldest first")
	s.merchant.down.Store(false)
	if err := s.awaitStatus(ctx, "ACTIVE"); err != nil {
		return err
	}
	if err := s.awaitDeliveries(ctx, 1+heldInvoices); err != nil {
		return err
	}
	s.say("all %d invoices are delivered", s.invoices)
	return nil
}

func (s *story) failureLog(ctx context.Context) error {
	s.heading("6. The failure log has every attempt that failed")
	log, err := call[struct {
		Items []struct {
			Cause, ResponseBody, Status string
			StatusCode, RetryNumber     int
			AttemptedAt                 time.Time
		}
	}](ctx, s.api, "GET", "/v1/failures?webhookId="+s.webhookID, "")
	for _, f := range log.Items {
		s.say("%s  retry %d  %s %d  %q  now %s", f.AttemptedAt.Local().Format(time.TimeOnly), f.RetryNumber, f.Cause, f.StatusCode, f.ResponseBody, f.Status)
	}
	return err
}

func (s *story) publish(ctx context.Context) error {
	s.invoices++
	invoice := fmt.Sprintf("INV-%d", 1000+s.invoices)
	receipt, err := call[struct{ EventID string }](ctx, s.api, "POST", "/v1/events", fmt.Sprintf(
		`{"organizationId": "demo-shop", "eventType": "invoicing.customer.invoice.paid", "recordId": %[1]q,
		"payload": {"invoiceNumber": %[1]q, "amount": "49.00", "currency": "EUR"}}`, invoice))
	if err == nil {
		s.say("published %s as event %s", invoice, receipt.EventID)
	}
	return err
}

func (s *story) awaitDeliveries(ctx context.Context, count int) error {
	for count > 0 {
		a, err := s.narrateNext(ctx)
		if err != nil {
			return err
		}
		if a.answer == http.StatusOK {
			count--
		}
	}
	return nil
}

type subscription struct{ WebhookID, Status, StatusReason string }

func (s *story) awaitStatus(ctx context.Context, status string) error {
	ticker := time.NewTicker(50 * time.Millisecond)
	defer ticker.Stop()
	for ; ; <-ticker.C {
		sub, err := call[subscription](ctx, s.api, "GET", webhooks+"/"+s.webhookID, "")
		if err != nil {
			return err
		}
		if sub.Status == status {
			s.say("the subscription is %s (%s)", sub.Status, sub.StatusReason)
			return nil
		}
	}
}
