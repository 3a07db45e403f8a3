// Package verify checks that a webhook came from Hookhold. It is for the receiving side.
//
// Fill in a [Verifier], and call the method for your subscription's profile with the request's headers and its body
// exactly as it arrived. A nil error means that the request is authentic. The same notification can still arrive
// twice, so do your work once per id.
package verify

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"time"
)

// Every error wraps one of these. The last two are no fault of the request: answer them with a 5xx.
var (
	// ErrMalformed is a signature that is missing, cannot be read or uses another algorithm, or a body that cannot be read.
	ErrMalformed = errors.New("verify: malformed request")
	// ErrSignature is a signature that no accepted secret or key made for this body.
	ErrSignature = errors.New("verify: the signature does not match")
	// ErrTimestamp is a good signature that was made too long before or after now.
	ErrTimestamp = errors.New("verify: the timestamp is outside the tolerance")
	// ErrUnknownKey is a signature that names a key which the platform does not list.
	ErrUnknownKey = errors.New("verify: the signing key is not listed")
	// ErrDecrypt is an encrypted body that none of the given keys opens.
	ErrDecrypt = errors.New("verify: no key decrypts the body")
	// ErrKeysUnavailable says that the key is not cached, and the platform's keys could not be fetched.
	ErrKeysUnavailable = errors.New("verify: the platform's keys could not be fetched")
	// ErrNotConfigured says that the Verifier lacks the secret or the keys that the profile needs.
	ErrNotConfigured = errors.New("verify: not configured")
)

const defaultTolerance = 5 * time.Minute

// Verifier holds what a receiver trusts. It is safe for concurrent use while its fields are left alone.
type Verifier struct {
	// Secrets are accepted for CYBERSOURCE, SIGNED_MESSAGE and STANDARD, each as the API shows it. List the old and
	// the new one during a rotation. One that is empty, or not in the profile's form, is skipped.
	Secrets []string
	// Keys are the platform's public keys, for VERIFONE, PAYWORKS and SIGNED_MESSAGE.
	Keys *KeySet
	// Tolerance is how far a signed timestamp may lie from now, either way. Zero is 5 minutes. Each attempt is signed
	// anew, so it need cover only transit and clock drift. VERIFONE and SIGNED_MESSAGE sign no such timestamp.
	Tolerance time.Duration
	// Now replaces time.Now, to check a recorded request.
	Now func() time.Time
}

// Profile tells which profile a request looks like: "CYBERSOURCE", "VERIFONE", "STANDARD", "PAYWORKS",
// "SIGNED_MESSAGE", or "" for none. It is for tools that take any profile, and proves nothing. An endpoint should
// call the one method for its own profile, or the sender chooses which check it has to pass.
func Profile(header http.Header) string {
	switch {
	case header.Get("V-C-Signature") != "":
		return "CYBERSOURCE"
	case header.Get("X-Vfi-Jws") != "":
		return "VERIFONE"
	case header.Get("Webhook-Signature") != "":
		return "STANDARD"
	case looksLikePayworks(header):
		return "PAYWORKS"
	case header.Get("Signature") != "":
		return "SIGNED_MESSAGE"
	default:
		return ""
	}
}

func (v Verifier) checkTime(signedAt time.Time) error {
	now := time.Now
	if v.Now != nil {
		now = v.Now
	}
	if distance := now().Sub(signedAt).Abs(); distance > cmp.Or(v.Tolerance, defaultTolerance) {
		return fmt.Errorf("%w: it is %s from now: a replay, or a wrong clock", ErrTimestamp, distance.Round(time.Second))
	}
	return nil
}

// malformed never quotes the request, because anyone can send one and the error is likely to be logged.
func malformed(reason string) error { return fmt.Errorf("%w: %s", ErrMalformed, reason) }
