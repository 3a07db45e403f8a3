package profile

import (
	"crypto/rand"
	"encoding/base64"
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/hookhold/hookhold/retry"
)

var standard = Profile{
	Name:           "STANDARD",
	Render:         renderStandard,
	HeaderPrefixes: []string{"Webhook-Id", "Webhook-Signature", "Webhook-Timestamp"},
	Retry:          standardRetry(),
	NewSecret:      newStandardSecret,
}

const standardSecretPrefix = "whsec_"

// standardRetry doubles from a minute up to 12 hours, for about 3 days in all.
func standardRetry() retry.Policy {
	policy := retry.Default()
	policy.Algorithm = retry.Exponential
	policy.NumberOfRetries = 15
	return policy
}

func newStandardSecret() string {
	key := make([]byte, 32)
	rand.Read(key)
	return standardSecretPrefix + base64.StdEncoding.EncodeToString(key)
}

func renderStandard(m Message) (Request, error) {
	payload := m.Payload()
	body := newObject(payload).
		text("type", m.Event.EventType).
		text("timestamp", m.Event.EventDate.UTC().Format(timeFormat)).
		raw("data", payload).
		close()

	id, timestamp := m.NotificationID.String(), strconv.FormatInt(m.Now.Unix(), 10)
	secrets := m.Target.Secrets
	signatures, ok := signStandard(secrets.Secret, id, timestamp, body)
	if !ok {
		return Request{}, errors.New("the subscription has no whsec_ secret: " + rotateSecret)
	}
	if m.Now.Add(m.DatabaseAhead).Before(secrets.PreviousUntil) {
		// A secret left by another profile cannot sign, and is no reason to fail.
		if previous, ok := signStandard(secrets.PreviousSecret, id, timestamp, body); ok {
			signatures += " " + previous
		}
	}
	return Request{Body: body, Header: http.Header{
		"Webhook-Id":        {id},
		"Webhook-Timestamp": {timestamp},
		"Webhook-Signature": {signatures},
	}}, nil
}

func signStandard(secret, id, timestamp string, body []byte) (signature string, ok bool) {
	encoded, prefixed := strings.CutPrefix(secret, standardSecretPrefix)
	key, err := base64.StdEncoding.DecodeString(encoded)
	if !prefixed || err != nil || len(key) == 0 {
		return "", false
	}
	return "v1," + base64.StdEncoding.EncodeToString(hmacSHA256(key, []byte(id+"."+timestamp+"."), body)), true
}
