package e2e

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/lestrrat-go/jwx/v3/jws"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/testcert"
)

type apiKey struct {
	KeyID  string
	Secret []byte
}

// claim is what a caller signs, which a test may make differ from what it sends.
type claim struct {
	key                  apiKey
	host, path, merchant string
	body                 string
	at                   time.Time
}

func (c claim) digest() string {
	sum := sha256.Sum256([]byte(c.body))
	return base64.StdEncoding.EncodeToString(sum[:])
}

func httpSignature(c claim) []string {
	date, digest := c.at.UTC().Format(http.TimeFormat), "SHA-256="+c.digest()
	mac := hmac.New(sha256.New, c.key.Secret)
	_, _ = fmt.Fprintf(mac, "host: %s\ndate: %s\nrequest-target: post %s\ndigest: %s\nv-c-merchant-id: %s", c.host, date, c.path, digest, c.merchant)
	return []string{"date", date, "digest", digest, "v-c-merchant-id", c.merchant, "signature", fmt.Sprintf(
		`keyid="%s", algorithm="HmacSHA256", headers="host date request-target digest v-c-merchant-id", signature="%s"`,
		c.key.KeyID, base64.StdEncoding.EncodeToString(mac.Sum(nil)))}
}

func bearerJWT(t *testing.T, algorithm jwa.SignatureAlgorithm) func(claim) []string {
	return func(c claim) []string {
		claims, err := json.Marshal(J{
			"iat": c.at.Unix(), "exp": c.at.Add(2 * time.Minute).Unix(), "jti": "1", "iss": c.merchant, "v-c-merchant-id": c.merchant,
			"request-host": c.host, "request-method": "post", "request-resource-path": c.path, "digest": c.digest(),
		})
		require.NoError(t, err)
		header := jws.NewHeaders()
		require.NoError(t, header.Set("kid", c.key.KeyID))
		option := jws.WithInsecureNoSignature(jws.WithProtectedHeaders(header))
		if algorithm == jwa.HS256() {
			option = jws.WithKey(algorithm, c.key.Secret, jws.WithProtectedHeaders(header))
		} else if private, _ := testcert.RSA(); algorithm == jwa.RS256() {
			option = jws.WithKey(algorithm, private, jws.WithProtectedHeaders(header))
		}
		token, err := jws.Sign(claims, option)
		require.NoError(t, err)
		return []string{"Authorization", "Bearer " + string(token)}
	}
}

func TestSignedCallersAreLetInOnlyWithTheRequestTheySigned(t *testing.T) {
	h, _ := shop(t, "-worker=false")
	h.Organization("store", "shop")
	h.Organization("elsewhere", "")
	_, certificate := testcert.RSA()
	newKey := func() apiKey {
		return apptest.Read[apiKey](h.Do("POST", "/v1/api-keys", J{"role": "publisher", "organizationId": "shop", "certificate": certificate}), http.StatusCreated)
	}
	key, revoked, expired := newKey(), newKey(), newKey()
	h.Do("DELETE", "/v1/api-keys/"+revoked.KeyID, nil).Expect(http.StatusOK)
	_, err := h.Database().Exec(t.Context(), "UPDATE hookhold.api_keys SET expires_at = now() WHERE id = $1", expired.KeyID)
	require.NoError(t, err)
	h.Do("POST", "/v1/api-keys", J{"role": "viewer", "certificate": "AAAA"}).Refused(http.StatusBadRequest, "certificate")

	const body = `{"organizationId": "store", "eventType": "` + apptest.EventType + `", "payload": {}}`
	honest := claim{key: key, host: strings.TrimPrefix(h.URL, "http://"), path: "/v1/events", merchant: "store", body: body, at: time.Now()}
	send := func(headers []string) *apptest.Reply { return h.As("").Do("POST", "/v1/events", body, headers...) }
	for _, sign := range []func(claim) []string{httpSignature, bearerJWT(t, jwa.HS256()), bearerJWT(t, jwa.RS256())} {
		send(sign(honest)).Expect(http.StatusAccepted)
		for name, change := range map[string]func(*claim){
			"body":     func(c *claim) { c.body += " " },
			"path":     func(c *claim) { c.path += "/batch" },
			"host":     func(c *claim) { c.host = "localhost" },
			"date":     func(c *claim) { c.at = c.at.Add(-6 * time.Minute) },
			"merchant": func(c *claim) { c.merchant = "elsewhere" },
			"revoked":  func(c *claim) { c.key = revoked },
			"expired":  func(c *claim) { c.key = expired },
			"unknown":  func(c *claim) { c.key.KeyID = "nobody" },
		} {
			changed := honest
			change(&changed)
			require.Equal(t, http.StatusUnauthorized, send(sign(changed)).Status, name)
		}
	}
	send(bearerJWT(t, jwa.NoSignature())(honest)).Expect(http.StatusUnauthorized)
	require.Len(t, apptest.All[struct{}](h.Client, "/v1/events?"), 3)
}
