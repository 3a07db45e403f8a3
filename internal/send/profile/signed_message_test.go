package profile

import (
	"crypto"
	"crypto/hmac"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestSignedMessage(t *testing.T) {
	for name, test := range map[string]struct {
		change func(Message)
		start  string
	}{
		"fallbacks": {func(Message) {}, `{"resourceType":"payments","subType":"TxnSaleApproved","resource":` + payload},
		"the event's own types": {
			func(m Message) { m.Event.ObjectType, m.Event.SubType = "TRANSACTION", "Sale" },
			`{"resourceType":"TRANSACTION","subType":"Sale","resource":` + payload,
		},
		"space around the payload": {
			func(m Message) { m.Event.Payload = []byte(" {}\n") },
			`{"resourceType":"payments","subType":"TxnSaleApproved","resource": {}` + "\n",
		},
		"no payload": {
			func(m Message) { m.Target.PayloadMode, m.Event.RecordID = model.PayloadMetadata, "r-1" },
			`{"resourceType":"payments","subType":"TxnSaleApproved","resource":{"recordId":"r-1"}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			m := message(&signedMessage)
			test.change(m)
			request := render(t, &signedMessage, m)

			var body struct {
				Resource  json.RawMessage
				Signature []byte
			}
			require.NoError(t, json.Unmarshal(request.Body, &body))
			digest := sha256.Sum256(body.Resource)
			require.NoError(t, rsa.VerifyPKCS1v15(&platformKey().PublicKey, crypto.SHA256, digest[:], body.Signature))
			require.Equal(t, test.start+`,"traceId":"`+notificationID+`","actionDateTime":"2013-07-09T12:12:01.391Z",`+
				`"hashAlg":"SHA256","signatureAlg":"RSA","signature":"`+base64.StdEncoding.EncodeToString(body.Signature)+`"}`, string(request.Body))

			require.NoError(t, uuid.Validate(m.Target.Secrets.Secret))
			mac := hmac.New(sha256.New, []byte(m.Target.Secrets.Secret))
			mac.Write(request.Body)
			require.Equal(t, base64.RawURLEncoding.EncodeToString(mac.Sum(nil)), request.Header.Get("Signature"))
		})
	}
}
