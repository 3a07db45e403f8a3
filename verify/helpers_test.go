package verify_test

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"io"
	"net/http"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/lestrrat-go/jwx/v3/jwk"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/verify"
)

// payload is changed by any encoder that touches it: spacing, order, escapes and digits.
const payload = `{"z": 1.50, "card": "<4111>\u00e9é", "10": [1E30, null], "9": {"\ufb33": 1, "\ud83d\ude00": 2}}`

var platformKey, otherKey = sync.OnceValue(newKey), sync.OnceValue(newKey)

func newKey() model.SigningKey {
	return model.SigningKey{ID: uuid.New(), Private: must(rsa.GenerateKey(rand.Reader, 2048))}
}

// must serves the examples too, which have no testing.T.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// sent is a request as Hookhold renders it, with the secret that the API would show for it.
type sent struct {
	profile.Request
	secret string
}

func send(name string, changes ...func(*profile.Message)) sent {
	format, _ := profile.Find(name)
	key := []byte(rand.Text())
	secret := base64.StdEncoding.EncodeToString(key)
	if format.NewSecret != nil {
		secret = format.NewSecret()
	}
	m := profile.Message{
		Target: &model.Target{
			Secrets: model.SubscriptionSecrets{Secret: secret},
			Keys:    map[model.KeyKind]model.OrganizationKey{model.KeySignature: {ID: uuid.New(), Material: key}},
		},
		Event:          &model.Event{ID: uuid.New(), OrganizationID: "store-7", EventType: "invoice.paid", Payload: []byte(payload)},
		NotificationID: uuid.New(), Now: time.Now(), SigningKey: platformKey(),
	}
	for _, change := range changes {
		change(&m)
	}
	return sent{must(format.Request(m)), secret}
}

func signedAt(at time.Time) func(*profile.Message) { return func(m *profile.Message) { m.Now = at } }

func signedBy(key model.SigningKey) func(*profile.Message) {
	return func(m *profile.Message) { m.SigningKey = key }
}

// encrypted is to otherKey.
func encrypted(m *profile.Message) {
	key := otherKey().Private
	der := must(x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, key.Public(), key))
	m.Event.Encrypt, m.Target.Keys[model.KeyEncryption] = true, model.OrganizationKey{ID: uuid.New(), Material: der}
}

func check(v verify.Verifier, name string, request sent) error {
	ctx, header, body := context.Background(), request.Header, request.Body
	switch name {
	case "CYBERSOURCE":
		return v.Cybersource(header, body)
	case "VERIFONE":
		return v.Verifone(ctx, header, body)
	case "PAYWORKS":
		return v.Payworks(ctx, header, body)
	case "SIGNED_MESSAGE":
		return v.SignedMessage(ctx, header, body)
	case "STANDARD":
		return v.Standard(header, body)
	}
	panic("package verify has no call for profile " + name)
}

// jwks is written by another library than the one that reads it.
func jwks(keys ...model.SigningKey) []byte {
	listed := make([]map[string]any, len(keys))
	for i, key := range keys {
		if err := json.Unmarshal(must(json.Marshal(must(jwk.Import(key.Private.Public())))), &listed[i]); err != nil {
			panic(err)
		}
		listed[i]["kid"], listed[i]["use"], listed[i]["alg"] = key.ID, "sig", "RS256"
	}
	return must(json.Marshal(map[string]any{"keys": listed}))
}

// platform answers fetches in memory, so that tests can run on a fake clock.
type platform func(context.Context) (status int, body []byte)

func (p platform) RoundTrip(request *http.Request) (*http.Response, error) {
	status, body := p(request.Context())
	return &http.Response{StatusCode: status, Body: io.NopCloser(bytes.NewReader(body))}, nil
}

func (p platform) keySet() *verify.KeySet {
	return verify.NewKeySet("http://127.0.0.1/.well-known/jwks.json", &http.Client{Transport: p})
}

// trusting lists a secret and a key that do not sign ahead of those that do, as during a rotation.
func trusting(secret string) verify.Verifier {
	keys := platform(func(context.Context) (int, []byte) { return http.StatusOK, jwks(otherKey(), platformKey()) }).keySet()
	return verify.Verifier{Secrets: []string{"b2xk", secret}, Keys: keys}
}
