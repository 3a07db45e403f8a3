package store

import (
	"encoding/hex"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

const sampleRequest = `POST https://shop.example/hook
Content-Type: application/json
V-C-Event-Type: invoicing.customer.invoice.paid
V-C-Organization-Id: shop
V-C-Product-Name: customerInvoicing
V-C-Request-Type: NEW
V-C-Retry-Count: 0
V-C-Signature: t=1797744891486;keyId=01a291f2-15bb-7c93-8f9b-455e16aae99e;sig=hkQGet/e8Ch6d3hHt401di8S/Qx1vBwe1XQROB7v8N4=
V-C-Transaction-Trace-Id: 01a291f2-165e-7126-b942-f2313be6d9fa
V-C-Webhook-Id: 01a291f2-15be-77f0-8bd8-4ebcdba79abb`

var (
	sampleSubject = Subject{OrganizationID: "shop", ProductID: "customerInvoicing", EventType: "invoicing.customer.invoice.paid"}
	sampleRow     = db.Attempt{
		ID: uuid.MustParse("01a291f2-165e-7126-b942-f2313be6d9fa"), NotificationID: uuid.MustParse("01a291f2-1602-790f-ac41-4c55c1cd68fb"),
		SubscriptionID: uuid.MustParse("01a291f2-15be-77f0-8bd8-4ebcdba79abb"), AttemptedAt: time.UnixMicro(1797744891486075),
	}
)

func sampleAttempt(request string) model.Attempt {
	attempt := AttemptOutcome(sampleRow)
	attempt.Request = request
	return attempt
}

func readPacked(packed []byte, about Subject) string {
	row := sampleRow
	row.PackedRequest = packed
	return ReadAttempt(row, about).Request
}

// These bytes are in databases, so this test may grow but never change.
func TestStoredRequestsKeepTheirMeaning(t *testing.T) {
	stored, err := hex.DecodeString("a08b2e6578616d706c652f686f6f6ba489a78ba88aa987ac8101a291f215bb7c938f9b455e16aae99ead820a8644067adfdef0287a777847b78d35762f12fd0c75bc1c1ed57411381eef384e34ae84af86")
	require.NoError(t, err)
	require.Equal(t, sampleRequest, readPacked(stored, sampleSubject))

	var codes []byte
	for code := range byte(22) {
		codes = append(codes, 0xa0+code)
	}
	require.Equal(t, "POST https://POST http://MAIL TO \nAuthorization: ****\nContent-Type: application/json\nV-C-Event-Type: "+
		"\nContent-Type: application/json\nV-C-Event-Type: \nV-C-Organization-Id: \nV-C-Product-Name: "+
		"\nV-C-Request-Type: NEW\nV-C-Retry-Count: 0\nV-C-Signature: t=\nV-C-Request-Type: RETRY\nV-C-Retry-Count: \nV-C-Signature: t="+
		";keyId=;sig==\nV-C-Transaction-Trace-Id: \nV-C-Webhook-Id: \nWebhook-Id: \nWebhook-Signature: v1,=\nWebhook-Timestamp: "+
		"\nSignature: \nX-Vfi-Jws: : ****", readPacked(codes, sampleSubject))
	require.Equal(t, sampleRow.NotificationID.String()+"1797744891\xff-_-_", readPacked([]byte("\x85\x88\x80\xff\x83\x01\xfb\xff\xbf"), sampleSubject))
}

func TestARequestStoredAsTextIsShownWhole(t *testing.T) {
	row := sampleRow
	row.Request = sampleRequest
	require.Equal(t, sampleAttempt(sampleRequest), ReadAttempt(row, sampleSubject))
}

func TestADamagedRequestSaysSo(t *testing.T) {
	for _, packed := range []string{"\x80", "\x81short", "\x82", "\x82\x02abcde", "\x9f", "\xff"} {
		require.Contains(t, readPacked([]byte(packed), sampleSubject), "damaged", "%q", packed)
	}
}

func FuzzPackedRequest(f *testing.F) {
	for _, request := range []string{
		"", sampleRequest, strings.ToUpper(sampleRequest), "MAIL TO zoë@example.com", "\x00\x80\x81\xa0\xff", strings.Repeat("a-_9", 300),
		"POST http://x/01A291F2-15BB-7C93-8F9B-455E16AAE99E\nSignature: ab+/ab-_ab+/ab-_abcdabcdabcdabcdabc", "abcdabcd\r\nabcdabcdabcdabcd==",
	} {
		f.Add(request, "shop", "customerInvoicing", "invoicing.customer.invoice.paid")
		f.Add(request, "", "P", "\n")
	}
	f.Fuzz(func(t *testing.T, request, organizationID, productID, eventType string) {
		about := Subject{organizationID, productID, eventType}
		require.Equal(t, request, readPacked(PackRequest(sampleAttempt(request), about), about))
		require.NotPanics(t, func() { readPacked([]byte(request), about) })
	})
}

func BenchmarkPackRequest(b *testing.B) {
	attempt := sampleAttempt(sampleRequest)
	for b.Loop() {
		PackRequest(attempt, sampleSubject)
	}
}
