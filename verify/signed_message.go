package verify

import (
	"context"
	"crypto"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"net/http"
	"strings"
)

// SignedMessage checks the Signature header against Secrets. That covers the whole body. If Keys is set, it also
// checks the body's own signature, which covers only the resource and so is never enough alone.
//
// No time of sending is signed, so only traceId tells a replay.
func (v Verifier) SignedMessage(ctx context.Context, header http.Header, body []byte) error {
	mac, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(header.Get("Signature"), "="))
	if err != nil || len(mac) == 0 {
		return malformed("Signature is missing, or is not base64url")
	}
	asText := func(secret string) ([]byte, error) { return []byte(secret), nil }
	if err := v.checkHMAC(asText, "", body, mac); err != nil || v.Keys == nil {
		return err
	}

	var message struct {
		Resource  json.RawMessage `json:"resource"`
		Signature []byte          `json:"signature"`
	}
	if json.Unmarshal(body, &message) != nil || message.Resource == nil || len(message.Signature) == 0 {
		return malformed("the body needs a resource and a base64 signature")
	}
	digest := sha256.Sum256(message.Resource)
	// The format names no key, so each listed one is tried.
	_, err = v.Keys.find(ctx, func(key publicKey) bool {
		return rsa.VerifyPKCS1v15(key.rsa, crypto.SHA256, digest[:], message.Signature) == nil
	})
	if errors.Is(err, ErrUnknownKey) {
		return ErrSignature
	}
	return err
}
