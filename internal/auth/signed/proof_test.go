package signed

import (
	"crypto/ed25519"
	"crypto/rsa"
	"fmt"
	"io"
	"math/big"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/stretchr/testify/require"
)

func TestOtherCredentialsAreLeftAlone(t *testing.T) {
	for _, header := range []string{"", "Bearer hh_abc", "Bearer my.admin.token", "Bearer e30.e30", "Basic e30.e30.e30"} {
		r := newRequest()
		r.Header.Set("Authorization", header)
		proof, err := Parse(r)
		require.NoError(t, err, header)
		require.Nil(t, proof, header)
	}
}

func TestOverARealConnection(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, authenticate(r, testSecret, nil))
	}))
	defer server.Close()
	host, path := server.Listener.Addr().String(), "/v1/organizations/a%2fb?q=x%20y+z"

	for name, sign := range map[string]func(*http.Request){
		"HTTP Signature": func(r *http.Request) {
			signLines(r, "host: "+host+"\ndate: Wed, 04 Mar 2026 05:06:07 GMT\nrequest-target: post "+path+"\nv-c-merchant-id: shop", testSecret)
		},
		"JWT": func(r *http.Request) {
			r.Header.Set("Authorization", "bearer "+signJWT(t, jwa.HS256(), testSecret, object{"request-host": host, "request-resource-path": path, "digest": nil}))
		},
	} {
		// A reader of unknown length is sent chunked.
		for body, want := range map[io.Reader]string{http.NoBody: "<nil>", io.MultiReader(strings.NewReader(testBody)): "body is not signed"} {
			r, err := http.NewRequest(http.MethodPost, server.URL+path, body)
			require.NoError(t, err)
			sign(r)
			r.Header.Set("Digest", "SHA-256="+digestOf(testBody))
			response, err := server.Client().Do(r)
			require.NoError(t, err)
			verdict, _ := io.ReadAll(response.Body)
			response.Body.Close()
			require.Contains(t, string(verdict), want, name)
		}
	}
}

func TestEachStepRefusesAnUnsignedBody(t *testing.T) {
	proof, err := Parse(bearing(signJWT(t, jwa.HS256(), testSecret, object{"digest": nil})))
	require.NoError(t, err)
	requireVerdict(t, "body is not signed", proof.Verify(testSecret, nil, testNow))
	requireVerdict(t, "body is not signed", proof.CheckBody([]byte(testBody)))
}

func TestCheckCertificate(t *testing.T) {
	ofBits := func(bits int) []byte {
		return certify(t, &rsa.PublicKey{N: new(big.Int).SetBit(big.NewInt(1), bits-1, 1), E: 65537}, testNow)
	}
	require.NoError(t, CheckCertificate(ofBits(2048)))
	require.NoError(t, CheckCertificate(ofBits(8192)))
	for _, der := range [][]byte{ofBits(2047), ofBits(8193), certify(t, make(ed25519.PublicKey, ed25519.PublicKeySize), testNow)} {
		requireVerdict(t, "use RSA with 2048 to 8192 bits", CheckCertificate(der))
	}
	requireVerdict(t, "cannot be read", CheckCertificate([]byte("-----BEGIN CERTIFICATE-----")))
}
