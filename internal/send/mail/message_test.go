package mail

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/mailtest"
)

func TestMessage(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	mailer, message := newMailer(t, server.URL, ""), sample()
	require.NoError(t, mailer.Send(t.Context(), message))

	const fields = "eventType: payment.settled\r\neventId: 00000000-0000-7000-8000-000000000001\r\n" +
		"eventDate: 2026-03-04T05:06:07Z\r\norganizationId: shop\r\nproductId: payments\r\nrecordId: r-1\r\n" +
		"notificationId: 00000000-0000-7000-8000-000000000002\r\n"
	got := server.Next()
	require.Equal(t, "hooks@example.com", got.From)
	require.Equal(t, []string{"ops@shop.example"}, got.To)
	require.Equal(t, "New event - payment.settled", got.Subject)
	require.Equal(t, fields+"\r\npayload:\r\n"+`{"amount": 1.10}`, got.Body)
	for name, want := range map[string]string{
		"From": `"Hooks" <hooks@example.com>`, "To": "<ops@shop.example>", "Date": "Wed, 04 Mar 2026 05:07:07 +0000",
		"Message-ID":   "<00000000-0000-7000-8000-000000000002@example.com>",
		"Content-Type": "text/plain; charset=UTF-8", "Auto-Submitted": "auto-generated",
	} {
		require.Equal(t, want, got.Header.Get(name))
	}

	message.Payload, message.Now = nil, message.Now.Add(time.Hour)
	require.NoError(t, mailer.Send(t.Context(), message))
	again := server.Next()
	require.Equal(t, fields, again.Body)
	require.Equal(t, got.Header.Get("Message-ID"), again.Header.Get("Message-ID"))
}

func TestEventTextAddsNoHeaderOrRecipient(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	mailer := newMailer(t, server.URL, "")
	require.NoError(t, mailer.Send(t.Context(), sample()))
	headers := slices.Sorted(maps.Keys(server.Next().Header))

	for _, text := range []string{
		"x\r\nBcc: other@example.com", "x\nBcc: other@example.com\n\nbody", "x\rTo: other@example.com",
		"x\r\n.\r\nRCPT TO:<other@example.com>\r\n", "x\n.\n", ".", "é\u2028\x00\xff \t\r\n", strings.Repeat("long ", 40) + "x",
	} {
		message := sample()
		message.Event.EventType, message.Event.RecordID = text, text
		message.Payload = []byte(text + strings.Repeat("x", 5000) + text)
		require.NoError(t, mailer.Send(t.Context(), message))

		got := server.Next()
		require.Equal(t, []string{"ops@shop.example"}, got.To)
		require.Equal(t, headers, slices.Sorted(maps.Keys(got.Header)))
		require.Equal(t, strings.TrimSpace("New event - "+oneLine(text)), strings.TrimSpace(got.Subject))
		fields, payload, _ := strings.Cut(got.Body, "\r\n\r\npayload:\r\n")
		require.Equal(t, string(message.Payload), payload)
		require.Equal(t, 6, strings.Count(fields, "\n"))
	}

	message := sample()
	message.To += ">\r\nRCPT TO:<other@example.com"
	require.EqualError(t, mailer.Send(t.Context(), message), "the recipient must be one line with no control characters")
}

func TestCheckAddress(t *testing.T) {
	for _, good := range []string{"ops@example.com", "o'hara+hooks@sub.example.co.uk", "root@localhost", "a@xn--bcher-kva.example"} {
		require.NoError(t, CheckAddress(good))
	}
	for reason, texts := range map[string][]string{
		"must be an email address": {"", "ops", "ops@", "@example.com", "a@b@example.com", "a..b@example.com", "team:a@example.com"},
		"the address alone":        {"Ops <ops@example.com>", "<ops@example.com>", "ops@example.com (Ops)", `"a b"@example.com`, " ops@example.com"},
		"not a list or group":      {"a@example.com,b@example.com", "team: a@example.com;"},
		"control characters":       {"a@example.com\n", "a@example.com\r\nBcc: b@example.com", "a\x00@example.com"},
		"xn--":                     {"a@bücher.example"},
		"not an IP address":        {"a@[127.0.0.1]"},
		"too long":                 {strings.Repeat("a", 243) + "@example.com"},
	} {
		for _, text := range texts {
			require.ErrorContains(t, CheckAddress(text), reason, "%q", text)
		}
	}
}
