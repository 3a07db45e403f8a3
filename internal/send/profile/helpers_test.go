package profile

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	eventID        = "00000000-0000-7000-8000-0000000000e1"
	notificationID = "00000000-0000-7000-8000-0000000000f1"
	signingKeyID   = "00000000-0000-7000-8000-0000000000c1"

	// payload is changed by any encoder that touches it: spacing, order, escapes and digits.
	payload = `{"z": 1.50, "card": "<4111>\u00e9é", "id": 9007199254740993}`
)

var platformKey, merchantKey = sync.OnceValue(newKey), sync.OnceValue(newKey)

func newKey() *rsa.PrivateKey {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		panic(err)
	}
	return key
}

// message has all that a profile needs, and none of an event's optional fields.
func message(p *Profile) Message {
	target := &model.Target{
		Subscription: model.Subscription{ID: uuid.New(), OrganizationID: "reseller", Profile: p.Name},
		Keys:         map[model.KeyKind]model.OrganizationKey{},
	}
	m := Message{
		Target: target, NotificationID: uuid.MustParse(notificationID), AttemptID: uuid.New(), Now: time.Now(),
		Event: &model.Event{
			ID: uuid.MustParse(eventID), OrganizationID: "store-7", ProductID: "payments", EventType: "TxnSaleApproved",
			EventDate: time.Date(2013, 7, 9, 14, 12, 1, 391e6, time.FixedZone("", 2*60*60)), Payload: []byte(payload),
		},
	}
	if p.NewSecret != nil {
		target.Secrets.Secret = p.NewSecret()
	}
	if p.UsesOrganizationKey {
		target.Keys[model.KeySignature] = model.OrganizationKey{ID: uuid.New(), Material: []byte("test_key")}
	}
	if p.UsesSigningKey {
		m.SigningKey = model.SigningKey{ID: uuid.MustParse(signingKeyID), Private: platformKey()}
	}
	return m
}

func render(t *testing.T, p *Profile, m Message) Request {
	t.Helper()
	request, err := p.Request(m)
	require.NoError(t, err)
	return request
}

func certificateFor(t *testing.T, key crypto.PublicKey) []byte {
	t.Helper()
	der, err := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, key, platformKey())
	require.NoError(t, err)
	return der
}
