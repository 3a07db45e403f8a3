package verify_test

import (
	"errors"
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/verify"
)

// The seeds are real signatures of other bodies, so whatever is made of them must be refused.
func FuzzSignatureHeaders(f *testing.F) {
	names := []string{"V-C-Signature", "X-Vfi-Jws", "Authorization", "Signature", "Webhook-Signature"}
	for _, name := range profile.Names() {
		for header, values := range send(name).Header {
			if slices.Contains(names, header) {
				f.Add(values[0], "1800000000")
			}
		}
	}
	f.Add("t=;sig=;;=", "-9223372036854775808")
	f.Add("Bearer e30..", "")
	f.Add(base64url.EncodeToString([]byte(`{"alg":"RS256","kid":"k","b64":[],"crit":{}}`))+"..AA", "1")

	v := trusting("dGVzdF9rZXk=")
	refusals := []error{verify.ErrMalformed, verify.ErrSignature, verify.ErrUnknownKey}
	f.Fuzz(func(t *testing.T, signature, timestamp string) {
		header := http.Header{"Webhook-Id": {"id"}, "Webhook-Timestamp": {timestamp}}
		for _, name := range names {
			header.Set(name, signature)
		}
		for _, name := range profile.Names() {
			err := check(v, name, sent{Request: profile.Request{Header: header, Body: []byte(`{}`)}})
			require.True(t, slices.ContainsFunc(refusals, func(refusal error) bool { return errors.Is(err, refusal) }), "%s: %v", name, err)
		}
	})
}
