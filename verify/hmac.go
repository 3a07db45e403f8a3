package verify

import (
	"crypto/hmac"
	"crypto/sha256"
	"fmt"
	"strings"
)

// checkHMAC passes if any secret gives any of the signatures over prefix and body.
func (v Verifier) checkHMAC(decode func(secret string) ([]byte, error), prefix string, body []byte, signatures ...[]byte) error {
	usable := false
	for _, secret := range v.Secrets {
		key, err := decode(strings.TrimSpace(secret))
		// An unset environment variable must not become a key that everyone knows.
		if err != nil || len(key) == 0 {
			continue
		}
		usable = true
		mac := hmac.New(sha256.New, key)
		mac.Write([]byte(prefix))
		mac.Write(body)
		want := mac.Sum(nil)
		for _, signature := range signatures {
			if hmac.Equal(want, signature) {
				return nil
			}
		}
	}
	if !usable {
		return fmt.Errorf("%w: set Secrets to what GET /notification-subscriptions/v2/webhooks/{id}/secret gives", ErrNotConfigured)
	}
	return ErrSignature
}
