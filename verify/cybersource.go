package verify

import (
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"
)

// Cybersource checks the V-C-Signature header against Secrets, and its time against Tolerance.
// The other V-C headers are not signed: read the same values from the body.
func (v Verifier) Cybersource(header http.Header, body []byte) error {
	fields := map[string]string{}
	// The provider's own example ends in a stray quote and semicolon.
	for field := range strings.SplitSeq(strings.Trim(header.Get("V-C-Signature"), `"; `), ";") {
		name, value, _ := strings.Cut(strings.TrimSpace(field), "=")
		fields[name] = value
	}
	millis, err := strconv.ParseInt(fields["t"], 10, 64)
	if err != nil {
		return malformed("V-C-Signature is missing, or its t is not a number")
	}
	signature, err := base64.StdEncoding.DecodeString(fields["sig"])
	if err != nil || len(signature) == 0 {
		return malformed("V-C-Signature has no base64 sig")
	}
	if err := v.checkHMAC(base64.StdEncoding.DecodeString, fields["t"]+".", body, signature); err != nil {
		return err
	}
	return v.checkTime(time.UnixMilli(millis))
}

// Decrypt opens a CYBERSOURCE body of the form {"encData": …} with the private key of the certificate that you
// stored; give two while you change it. A body with no encData comes back as it is, because one subscription can
// get both kinds. Call [Verifier.Cybersource] first: anyone who has your certificate can encrypt.
func Decrypt(body []byte, keys ...*rsa.PrivateKey) ([]byte, error) {
	var envelope struct {
		EncData *string `json:"encData"`
	}
	if json.Unmarshal(body, &envelope) != nil {
		return nil, malformed("the body is not a JSON object, or its encData is not a string")
	}
	if envelope.EncData == nil {
		return body, nil
	}
	jwe, err := jose.ParseEncryptedCompact(*envelope.EncData, []jose.KeyAlgorithm{jose.RSA_OAEP_256}, []jose.ContentEncryption{jose.A256GCM})
	if err != nil {
		return nil, malformed("encData is not a compact JWE with RSA-OAEP-256 and A256GCM")
	}
	for _, key := range keys {
		if key == nil {
			continue
		}
		if plain, err := jwe.Decrypt(key); err == nil {
			return plain, nil
		}
	}
	return nil, ErrDecrypt
}
