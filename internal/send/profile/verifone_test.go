package profile

import (
	"encoding/base64"
	"strings"
	"testing"

	"github.com/go-jose/go-jose/v4"
	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/lestrrat-go/jwx/v3/jws"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestVerifoneBody(t *testing.T) {
	const head = `{"eventType":"TxnSaleApproved","eventId":"` + eventID + `","eventDateTime":"2013-07-09T12:12:01.391Z",`
	m := message(&verifone)
	m.Event.RecordID, m.Event.ObjectType, m.Event.Source = "r-1", "Refund", "pdsp"
	require.Equal(t, head+`"recordId":"r-1","entityUid":"store-7","source":"pdsp","objectType":"Refund","itemId":"r-1","content":`+payload+`}`,
		string(render(t, &verifone, m).Body))

	m.Target.PayloadMode = model.PayloadMetadata
	require.Equal(t, head+`"recordId":"r-1","entityUid":"store-7","source":"pdsp"}`, string(render(t, &verifone, m).Body))

	require.Equal(t, "StandardEvents", verifoneObjectType(&model.Event{EventType: "Checkout - Transaction failed"}))
}

func TestAnotherLibraryVerifiesTheDetachedJWS(t *testing.T) {
	signature := render(t, &verifone, message(&verifone)).Header.Get("x-vfi-jws")
	require.JSONEq(t, `{"alg":"RS256","b64":false,"crit":["b64"],"kid":"`+signingKeyID+`"}`, segment(t, signature, 0))
	require.Empty(t, segment(t, signature, 1))

	// Written out, so that the test does not lean on the canonicalizer that signed.
	const signed = `{"content":{"card":"<4111>éé","id":9007199254740992,"z":1.5},"entityUid":"store-7",` +
		`"eventDateTime":"2013-07-09T12:12:01.391Z","eventId":"` + eventID + `","eventType":"TxnSaleApproved",` +
		`"itemId":"` + eventID + `","objectType":"TransactionEvent","recordId":"` + eventID + `","source":"payments"}`
	check := func(signed string) error {
		_, err := jws.Verify([]byte(signature), jws.WithKey(jwa.RS256(), platformKey().Public()), jws.WithDetachedPayload([]byte(signed)))
		return err
	}
	require.NoError(t, check(signed))
	require.Error(t, check(strings.Replace(signed, "1.5", "2.5", 1)))
}

// The RFC's example is HS256, so it pins the options and the signing input, but not the RSA step.
func TestRFC7797Example(t *testing.T) {
	key, err := base64.RawURLEncoding.DecodeString("AyM1SysPpbyDfgZld3umj1qzKObwVMkoqQ-EstJQLr_T-1qS0gZH75aKtMN3Yj0iPS4hcgUuTwjAzZr1Z9CAow")
	require.NoError(t, err)
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.HS256, Key: key}, unencodedPayload())
	require.NoError(t, err)
	signed, err := signer.Sign([]byte("$.02"))
	require.NoError(t, err)
	detached, err := signed.DetachedCompactSerialize()
	require.NoError(t, err)
	require.Equal(t, "eyJhbGciOiJIUzI1NiIsImI2NCI6ZmFsc2UsImNyaXQiOlsiYjY0Il19..A5dxf2s96_n5FLueVuW1Z_vh161FwXZC4YLPff6dmDY", detached)
}

func TestRFC8785Examples(t *testing.T) {
	for _, example := range []struct{ in, want string }{
		{
			`{"numbers": [333333333.33333329, 1E30, 4.50, 2e-3, 0.000000000000000000000000001],
			  "string": "\u20ac$\u000F\u000aA'\u0042\u0022\u005c\\\"\/", "literals": [null, true, false]}`,
			`{"literals":[null,true,false],"numbers":[333333333.3333333,1e+30,4.5,0.002,1e-27],"string":"€$\u000f\nA'B\"\\\\\"/"}`,
		},
		{
			// The RFC's keys for sorting by UTF-16 code unit, each with its place as the value.
			`{"\u20ac":5, "\r":1, "\ufb33":7, "1":2, "\ud83d\ude00":6, "\u0080":3, "\u00f6":4}`,
			"{\"\\r\":1,\"1\":2,\"\u0080\":3,\"\u00f6\":4,\"\u20ac\":5,\"\U0001f600\":6,\"\ufb33\":7}",
		},
		{`[-0, 5e-324, 1.7976931348623157e308, 1e21, 1e-999, "1e999"]`, `[0,5e-324,1.7976931348623157e+308,1e+21,0,"1e999"]`},
	} {
		got, err := canonical([]byte(example.in))
		require.NoError(t, err)
		require.Equal(t, example.want, string(got))
	}
}

func TestWhatRFC8785CannotRepresentFailsOnlyVerifone(t *testing.T) {
	for _, bad := range []struct{ payload, reason string }{
		{`{"4111":1,"4111":2}`, "same key twice"},
		{`[{"4111":1,"\u0034111":2}]`, "same key twice"},
		{`{"4111":"\ud800"}`, "lone surrogate"},
		{`{"4111\udc00":1}`, "lone surrogate"},
		{"{\"4111\":\"\xff\"}", "invalid UTF-8"},
		{`{"4111":1e999}`, "beyond the range"},
		{`{"4111":[-1.8e308]}`, "beyond the range"},
		{"4111" + strings.Repeat("0", 400), "beyond the range"},
	} {
		for _, p := range All {
			m := message(p)
			m.Event.Payload = []byte(bad.payload)
			if p == &verifone {
				_, err := p.Request(m)
				require.ErrorIs(t, err, ErrUnrepresentable, bad.payload)
				require.ErrorContains(t, err, bad.reason)
				require.NotContains(t, err.Error(), "4111")
				m.Target.PayloadMode = model.PayloadMetadata
			}
			render(t, p, m)
		}
	}
}
