package verify_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"time"

	"github.com/hookhold/hookhold/verify"
)

func receiver(platformURL, secret string) http.HandlerFunc {
	verifier := verify.Verifier{
		Secrets: []string{secret}, // list two during a rotation
		Keys:    verify.NewKeySet(platformURL+"/.well-known/jwks.json", nil),
	}
	return func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, 2<<20))
		if err == nil {
			err = verifier.SignedMessage(r.Context(), r.Header, body) // Cybersource and Standard take no context
		}
		if err != nil {
			http.Error(w, "not verified", http.StatusUnauthorized)
			return
		}
		// Store the body under its id, unless that id is there already. Returning answers 200.
	}
}

// startPlatform stands in for Hookhold's /.well-known/jwks.json.
func startPlatform() *httptest.Server {
	return httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write(jwks(platformKey()))
	}))
}

// An endpoint gets a real notification, and then one that was changed on the way.
func Example() {
	platform := startPlatform()
	defer platform.Close()
	notification := send("SIGNED_MESSAGE")
	endpoint := receiver(platform.URL, notification.secret)

	for _, body := range [][]byte{notification.Body, bytes.ReplaceAll(notification.Body, []byte("paid"), []byte("void"))} {
		request, response := httptest.NewRequest(http.MethodPost, "/hook", bytes.NewReader(body)), httptest.NewRecorder()
		request.Header = notification.Header
		endpoint(response, request)
		fmt.Println(response.Code)
	}
	// Output:
	// 200
	// 401
}

// The vector is from the provider's guide.
func ExampleVerifier_Cybersource() {
	header := http.Header{}
	header.Set("V-C-Signature", "t=1617830804768;keyId=bf44c857-b182-bb05-e053-34b8d30a7a72;sig=CzHY47nzJgCSD/BREtSIb+9l/vfkaaL4qf9n8MNJ4CY=")
	verifier := verify.Verifier{
		Secrets: []string{"dGVzdF9rZXk="},
		Now:     func() time.Time { return time.UnixMilli(1617830804768) },
	}
	fmt.Println(verifier.Cybersource(header, []byte("this is a decrypted payload")))
	fmt.Println(verifier.Cybersource(header, []byte("this is another payload")))
	// Output:
	// <nil>
	// verify: the signature does not match
}

func ExampleVerifier_Verifone() {
	platform := startPlatform()
	defer platform.Close()
	request := send("VERIFONE")

	verifier := verify.Verifier{Keys: verify.NewKeySet(platform.URL+"/.well-known/jwks.json", nil)}
	fmt.Println(verify.Profile(request.Header), verifier.Verifone(context.Background(), request.Header, request.Body))
	// Output: VERIFONE <nil>
}

func ExampleDecrypt() {
	request, privateKey := send("CYBERSOURCE", encrypted), otherKey().Private

	verifier := verify.Verifier{Secrets: []string{request.secret}}
	if err := verifier.Cybersource(request.Header, request.Body); err != nil {
		fmt.Println(err)
		return
	}
	body, err := verify.Decrypt(request.Body, privateKey)
	fmt.Println(strings.Contains(string(body), `"eventType":"invoice.paid"`), err)
	// Output: true <nil>
}
