package profile

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net/http"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/retry"
)

var signedMessage = Profile{
	Name:           "SIGNED_MESSAGE",
	Render:         renderSignedMessage,
	HeaderPrefixes: []string{"Signature"},
	SuccessCodes:   []int{http.StatusOK},
	Retry:          signedMessageRetry(),
	NewSecret:      uuid.NewString,
	UsesSigningKey: true,
}

// signedMessageRetry doubles from a minute, for about 17 hours in all.
func signedMessageRetry() retry.Policy {
	policy := retry.Default()
	policy.Algorithm = retry.Exponential
	policy.NumberOfRetries = 10
	return policy
}

func renderSignedMessage(m Message) (Request, error) {
	resource := m.Payload()
	if resource == nil {
		// The provider's sample receiver throws if there is no resource.
		resource = newObject(nil).text("recordId", m.recordID()).close()
	}
	// A receiver's JSON parser drops whitespace around the resource, so that whitespace must not be signed.
	digest := sha256.Sum256(bytes.TrimSpace(resource))
	signature, err := rsa.SignPKCS1v15(nil, m.SigningKey.Private, crypto.SHA256, digest[:])
	if err != nil {
		return Request{}, fmt.Errorf("signing with the platform's key: %w", err)
	}
	body := newObject(resource).
		text("resourceType", cmp.Or(m.Event.ObjectType, m.Event.ProductID)).
		text("subType", cmp.Or(m.Event.SubType, m.Event.EventType)).
		raw("resource", resource).
		text("traceId", m.NotificationID.String()).
		text("actionDateTime", m.Event.EventDate.UTC().Format(timeFormat)).
		text("hashAlg", "SHA256").
		text("signatureAlg", "RSA").
		text("signature", base64.StdEncoding.EncodeToString(signature)).
		close()

	// The header has room for one signature, so a previous secret stops signing at once.
	mac := hmacSHA256([]byte(m.Target.Secrets.Secret), body)
	return Request{Body: body, Header: http.Header{"Signature": {base64.RawURLEncoding.EncodeToString(mac)}}}, nil
}
