package signed

import (
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"maps"
	"net/http"
	"strings"
	"testing"

	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/lestrrat-go/jwx/v3/jws"
	"github.com/stretchr/testify/require"
)

type object = map[string]any

// signJWT signs good claims for newRequest, with the given changes. Nil removes a claim.
func signJWT(t testing.TB, algorithm jwa.SignatureAlgorithm, key any, changes object) string {
	all := object{
		"iat": testNow.Unix(), "exp": testNow.Unix() + 120, "jti": "j-1", "iss": "portfolio", "v-c-merchant-id": "shop",
		"request-host": testHost, "request-method": "post", "request-resource-path": testPath, "digest": digestOf(testBody),
	}
	maps.Copy(all, changes)
	maps.DeleteFunc(all, func(_ string, value any) bool { return value == nil })
	payload, err := json.Marshal(all)
	require.NoError(t, err)
	header := jws.NewHeaders()
	require.NoError(t, header.Set("kid", "key-1"))
	token, err := jws.Sign(payload, jws.WithKey(algorithm, key, jws.WithProtectedHeaders(header)))
	require.NoError(t, err)
	return string(token)
}

func bearing(token string) *http.Request {
	r := newRequest()
	r.Header.Set("Authorization", "Bearer "+token)
	return r
}

func TestJWTClaims(t *testing.T) {
	check := func(changes object, reason string) {
		t.Helper()
		requireVerdict(t, reason, authenticate(bearing(signJWT(t, jwa.HS256(), testSecret, changes)), testSecret, nil))
	}
	now := testNow.Unix()
	check(nil, "")
	check(object{"request-method": "POST", "request-host": "API.example.com", "digest-algorithm": "SHA-256", "v-c-jwt-version": 2}, "")
	check(object{"iat": now - 300, "exp": now + 1}, "")
	check(object{"iat": now + 300}, "")
	for _, iat := range []any{now - 301, now + 301, now * 1000, 1e300} {
		check(object{"iat": iat}, "iat is more than 5 minutes")
	}
	check(object{"iat": "today"}, "iat has the wrong type")
	check(object{"exp": now}, "exp has passed")
	check(object{"nbf": now + 301}, "nbf is in the future")
	check(object{"request-host": "other.example.com"}, "request-host is not")
	check(object{"request-method": "get"}, "request-method is not")
	check(object{"request-resource-path": "/v1/events"}, "request-resource-path is not")
	check(object{"request-resource-path": "/v1/replays?note=a%2Fb"}, "request-resource-path is not")
	check(object{"digest": nil}, "body is not signed")
	check(object{"digest": digestOf("{}")}, "digest does not match")
	check(object{"digest": "SHA-256=" + digestOf(testBody)}, "digest is malformed")
	for _, name := range strings.Fields("iat exp jti iss v-c-merchant-id request-host request-method request-resource-path") {
		check(object{name: nil}, "has no "+name)
	}
}

func TestJWTKeys(t *testing.T) {
	public := &testKey().PublicKey
	certificate, spki := certify(t, public, testNow), x509.MarshalPKCS1PublicKey(public)
	hs256, rs256 := signJWT(t, jwa.HS256(), testSecret, nil), signJWT(t, jwa.RS256(), testKey(), nil)
	parts := strings.Split(hs256, ".")
	otherClaims := strings.Split(signJWT(t, jwa.HS256(), testSecret, object{"v-c-merchant-id": "other"}), ".")[1]
	headed := func(header string) string {
		return base64.RawURLEncoding.EncodeToString([]byte(header)) + "." + parts[1] + "."
	}

	const mismatch = "signature does not match"
	for name, c := range map[string]struct {
		token       string
		certificate []byte
		reason      string
	}{
		"RS256":                     {rs256, certificate, ""},
		"HS256, certificate lapsed": {hs256, certify(t, public, testNow.AddDate(-2, 0, 0)), ""},
		"RS256, certificate lapsed": {rs256, certify(t, public, testNow.AddDate(-2, 0, 0)), "has expired"},
		"RS256, certificate early":  {rs256, certify(t, public, testNow.AddDate(0, 0, 1)), "not valid yet"},
		"RS256, no certificate":     {rs256, nil, "has no certificate"},
		"RS256, another key":        {rs256, certify(t, &newRSAKey(2048).PublicKey, testNow), mismatch},
		"another secret":            {signJWT(t, jwa.HS256(), []byte(strings.Repeat("x", 32)), nil), nil, mismatch},
		"certificate as secret":     {signJWT(t, jwa.HS256(), certificate, nil), certificate, mismatch},
		"public key as secret":      {signJWT(t, jwa.HS256(), spki, nil), certificate, mismatch},
		"changed claims":            {parts[0] + "." + otherClaims + "." + parts[2], nil, mismatch},
		"signature stripped":        {parts[0] + "." + parts[1] + ".", nil, mismatch},
		"none":                      {headed(`{"alg":"none","kid":"key-1"}`), certificate, "alg is not supported"},
		"HS512":                     {signJWT(t, jwa.HS512(), append(testSecret, testSecret...), nil), nil, "alg is not supported"},
		"PS256":                     {signJWT(t, jwa.PS256(), testKey(), nil), certificate, "alg is not supported"},
		"no kid":                    {headed(`{"alg":"HS256"}`) + parts[2], nil, "has no kid"},
		"not base64":                {parts[0] + ".!." + parts[2], nil, "JWT is malformed"},
	} {
		t.Run(name, func(t *testing.T) {
			requireVerdict(t, c.reason, authenticate(bearing(c.token), testSecret, c.certificate))
		})
	}

	proof, err := Parse(bearing(hs256))
	require.NoError(t, err)
	require.Equal(t, "key-1", proof.KeyID)
	require.Equal(t, "shop", proof.MerchantID)
	requireVerdict(t, "no secret", proof.Verify(nil, certificate, testNow))
	requireVerdict(t, "digest does not match", proof.CheckBody(nil))
}
