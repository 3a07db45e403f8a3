package profile

import (
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/hookhold/hookhold/retry"
)

var payworks = Profile{
	Name:              "PAYWORKS",
	Render:            renderPayworks,
	HeaderPrefixes:    []string{"Authorization"},
	SuccessCodes:      []int{http.StatusOK, http.StatusCreated, http.StatusAccepted},
	Retry:             payworksRetry(),
	UsesSigningKey:    true,
	OwnsAuthorization: true,
}

// payworksRetry is one retry after 30 seconds, then one an hour for 3 days.
func payworksRetry() retry.Policy {
	policy := retry.Default()
	policy.FirstRetry = retry.Duration(30 * time.Second)
	policy.Interval = retry.Duration(time.Hour)
	policy.NumberOfRetries = 1 + 3*24
	return policy
}

func renderPayworks(m Message) (Request, error) {
	payload := m.Payload()
	body := newObject(payload).
		text("identifier", m.Event.ID.String()).
		text("created", m.Event.EventDate.UTC().Format(time.DateTime)).
		text("type", m.Event.EventType).
		raw("transaction", payload).
		close()

	digest := sha256.Sum256(body)
	claims := newObject(nil).
		number("iat", int(m.Now.Unix())).
		// Receivers written for the provider may check the issuer.
		text("iss", "payworks").
		text("digest", hex.EncodeToString(digest[:])).
		text("digestAlgorithm", "SHA-256").
		close()
	jws, err := signRS256(m.SigningKey, new(jose.SignerOptions).WithType("JWT"), claims)
	if err != nil {
		return Request{}, err
	}
	token, err := jws.CompactSerialize()
	if err != nil {
		return Request{}, err
	}
	return Request{Body: body, Header: http.Header{"Authorization": {"Bearer " + token}}}, nil
}
