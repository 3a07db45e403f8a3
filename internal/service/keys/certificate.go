package keys

import (
	"encoding/base64"
	"encoding/pem"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
)

// readCertificate takes a certificate as base64 DER, on one line or several, or as the PEM that people have to hand.
func readCertificate(field, text string) ([]byte, error) {
	if block, _ := pem.Decode([]byte(text)); block != nil && block.Type == "CERTIFICATE" {
		return block.Bytes, nil
	}
	der, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(text), ""), "="))
	if err != nil || len(der) == 0 {
		return nil, model.Invalid(field, "must be an X.509 certificate, as base64 DER or as PEM")
	}
	return der, nil
}
