package verify_test

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/lestrrat-go/jwx/v3/jwe"
	"github.com/lestrrat-go/jwx/v3/jws"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/verify"
)

var base64url = base64.RawURLEncoding

func protected(fields map[string]any) jws.WithKeySuboption {
	headers := jws.NewHeaders()
	for name, value := range fields {
		if err := headers.Set(name, value); err != nil {
			panic(err)
		}
	}
	return jws.WithProtectedHeaders(headers)
}

func signRS256(claims []byte) string {
	kid := protected(map[string]any{"kid": platformKey().ID.String()})
	return string(must(jws.Sign(claims, jws.WithKey(jwa.RS256(), platformKey().Private, kid))))
}

func TestWhatOtherLibrariesMake(t *testing.T) {
	v, body, now := trusting("whsec_c2VjcmV0"), []byte(`{"b": 4.50, "a": 1E30}`), time.Now()

	signature := must(must(standardwebhooks.NewWebhook("whsec_c2VjcmV0")).Sign("msg_1", now, body))
	header := http.Header{
		"Webhook-Id": {"msg_1"}, "Webhook-Timestamp": {strconv.FormatInt(now.Unix(), 10)},
		"Webhook-Signature": {"v1a,AAAA v1,AAAA " + signature},
	}
	require.NoError(t, v.Standard(header, body))
	header.Set("Webhook-Id", "msg_2")
	require.ErrorIs(t, v.Standard(header, body), verify.ErrSignature)

	unencoded := protected(map[string]any{"kid": platformKey().ID.String(), "b64": false, "crit": []string{"b64"}})
	detached := must(jws.Sign(nil, jws.WithKey(jwa.RS256(), platformKey().Private, unencoded), jws.WithDetachedPayload([]byte(`{"a":1e+30,"b":4.5}`))))
	require.NoError(t, v.Verifone(t.Context(), http.Header{"X-Vfi-Jws": {string(detached)}}, body))

	token := signRS256(fmt.Appendf(nil, `{"iat":%d,"digest":"%X","digestAlgorithm":"SHA-256"}`, now.Unix(), sha256.Sum256(body)))
	require.NoError(t, v.Payworks(t.Context(), http.Header{"Authorization": {"bearer " + token}}, body))

	key := otherKey().Private
	seal := func(algorithm jwa.KeyAlgorithm) []byte {
		return fmt.Appendf(nil, `{"encData":"%s"}`, must(jwe.Encrypt(body, jwe.WithKey(algorithm, key.Public()), jwe.WithContentEncryption(jwa.A256GCM()))))
	}
	require.Equal(t, body, must(verify.Decrypt(seal(jwa.RSA_OAEP_256()), key)))
	_, err := verify.Decrypt(seal(jwa.RSA_OAEP()), key)
	require.ErrorIs(t, err, verify.ErrMalformed)
}

func TestOnlyRS256IsAccepted(t *testing.T) {
	v, body, key := trusting(""), []byte(`{}`), platformKey()
	claims := fmt.Appendf(nil, `{"iat":%d,"digest":"%x","digestAlgorithm":"SHA-256"}`, time.Now().Unix(), sha256.Sum256(body))
	for algorithm, secret := range map[jwa.SignatureAlgorithm]any{
		jwa.HS256(): must(x509.MarshalPKIXPublicKey(key.Private.Public())), jwa.PS256(): key.Private, jwa.RS512(): key.Private,
	} {
		token := must(jws.Sign(claims, jws.WithKey(algorithm, secret, protected(map[string]any{"kid": key.ID.String()}))))
		require.ErrorIs(t, v.Payworks(t.Context(), http.Header{"Authorization": {"Bearer " + string(token)}}, body), verify.ErrMalformed)

		unencoded := protected(map[string]any{"kid": key.ID.String(), "b64": false, "crit": []string{"b64"}})
		detached := must(jws.Sign(nil, jws.WithKey(algorithm, secret, unencoded), jws.WithDetachedPayload(body)))
		require.ErrorIs(t, v.Verifone(t.Context(), http.Header{"X-Vfi-Jws": {string(detached)}}, body), verify.ErrMalformed)
	}

	none := base64url.EncodeToString(fmt.Appendf(nil, `{"alg":"none","kid":"%s","b64":false,"crit":["b64"]}`, key.ID))
	header := http.Header{"X-Vfi-Jws": {none + ".."}, "Authorization": {"Bearer " + none + "." + base64url.EncodeToString(claims) + "."}}
	require.ErrorIs(t, v.Verifone(t.Context(), header, body), verify.ErrMalformed)
	require.ErrorIs(t, v.Payworks(t.Context(), header, body), verify.ErrMalformed)
}

func TestAnotherJWTOfThePlatformIsNoNotification(t *testing.T) {
	v, claims := trusting(""), fmt.Appendf(nil, `{"iat":%d}`, time.Now().Unix())
	token := signRS256(claims)
	parts := strings.Split(token, ".")
	header := http.Header{"X-Vfi-Jws": {parts[0] + ".." + parts[2]}, "Authorization": {"Bearer " + token}}
	require.ErrorIs(t, v.Verifone(t.Context(), header, claims), verify.ErrMalformed)
	require.ErrorIs(t, v.Payworks(t.Context(), header, claims), verify.ErrMalformed)
}

func TestVerifoneRefusesABodyWithNoCanonicalForm(t *testing.T) {
	const signed = `{"n":1.7976931348623157e308,"s":"\ufffd"}`
	request := send("VERIFONE", func(m *profile.Message) { m.Event.Payload = []byte(signed) })
	require.NoError(t, check(trusting(""), "VERIFONE", request))
	// A lenient canonicalizer gives each of these the form that was signed.
	for _, twin := range []string{`{"n":1e999,"s":"\ufffd"}`, `{"n":1.7976931348623157e308,"s":"\ud800"}`, `{"n":0,` + signed[1:]} {
		body := bytes.Replace(request.Body, []byte(signed), []byte(twin), 1)
		require.ErrorIs(t, trusting("").Verifone(t.Context(), request.Header, body), verify.ErrMalformed, twin)
	}
}

func TestSignedMessageChecksTheResourceWhenItHasKeys(t *testing.T) {
	request := send("SIGNED_MESSAGE")
	request.Body = bytes.Replace(request.Body, []byte("1.50"), []byte("9.50"), 1)
	mac := hmac.New(sha256.New, []byte(request.secret))
	mac.Write(request.Body)
	request.Header.Set("Signature", base64.URLEncoding.EncodeToString(mac.Sum(nil)))

	v := trusting(request.secret)
	require.ErrorIs(t, check(v, "SIGNED_MESSAGE", request), verify.ErrSignature)
	v.Keys = nil
	require.NoError(t, check(v, "SIGNED_MESSAGE", request))
}
