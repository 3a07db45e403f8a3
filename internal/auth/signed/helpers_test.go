package signed

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"io"
	"math/big"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	testHost = "api.example.com"
	testPath = "/v1/events?note=a%2Fb"
	testBody = `{"amount":1}`
)

var (
	testNow    = time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC)
	testSecret = []byte("0123456789abcdef0123456789abcdef")
	testKey    = sync.OnceValue(func() *rsa.PrivateKey { return newRSAKey(2048) })
)

func newRSAKey(bits int) *rsa.PrivateKey {
	key, err := rsa.GenerateKey(rand.Reader, bits)
	if err != nil {
		panic(err)
	}
	return key
}

// certify makes a certificate that is good for a year from the given time.
func certify(t testing.TB, key crypto.PublicKey, from time.Time) []byte {
	template := &x509.Certificate{SerialNumber: big.NewInt(1), NotBefore: from, NotAfter: from.AddDate(1, 0, 0)}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key, testKey())
	require.NoError(t, err)
	return der
}

func digestOf(body string) string {
	sum := sha256.Sum256([]byte(body))
	return base64.StdEncoding.EncodeToString(sum[:])
}

func newRequest() *http.Request {
	r := httptest.NewRequest(http.MethodPost, testPath, nil)
	r.Host = testHost
	setBody(r, testBody)
	return r
}

func setBody(r *http.Request, body string) {
	r.Body, r.ContentLength = io.NopCloser(strings.NewReader(body)), int64(len(body))
}

// authenticate takes the three steps as a server does.
func authenticate(r *http.Request, secret, certificate []byte) error {
	proof, err := Parse(r)
	if err != nil {
		return err
	}
	if proof == nil {
		return errors.New("no proof")
	}
	if err := proof.Verify(secret, certificate, testNow); err != nil {
		return err
	}
	body, _ := io.ReadAll(r.Body)
	return proof.CheckBody(body)
}

// requireVerdict wants no error for an empty reason, and otherwise a 401 that gives it.
func requireVerdict(t testing.TB, reason string, err error) {
	t.Helper()
	if reason == "" {
		require.NoError(t, err)
		return
	}
	refusal, ok := errors.AsType[*model.Error](err)
	require.True(t, ok, "got %v", err)
	require.Equal(t, model.CodeUnauthorized, refusal.Code)
	require.Contains(t, refusal.Reason, reason)
}
