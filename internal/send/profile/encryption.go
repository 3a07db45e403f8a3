package profile

import (
	"bytes"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"

	"github.com/go-jose/go-jose/v4"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	minCertificateBits = 2048
	// Encryption takes longer with a larger key on every attempt, and the subscriber chooses the key.
	maxCertificateBits = 16384

	makeCertificate  = "make one with openssl req -x509 -newkey rsa:2048 -keyout key.pem -outform DER -out cert.der"
	storeCertificate = "store one with POST /kms/egress/v2/keys-asym"
)

// CheckCertificate validates a certificate for payload encryption. Only its public key is used, so its issuer and dates
// are ignored. The error's text reads as a continuation of the name of the field that held it.
func CheckCertificate(der []byte) (*x509.Certificate, error) {
	certificate, err := x509.ParseCertificate(der)
	if err != nil {
		if bytes.Contains(der, []byte("-----BEGIN")) {
			return nil, errors.New("is PEM, and must be DER: convert it with openssl x509 -outform DER")
		}
		return nil, errors.New("is not an X.509 certificate in DER form: " + makeCertificate)
	}
	key, isRSA := certificate.PublicKey.(*rsa.PublicKey)
	if !isRSA {
		return nil, errors.New("must hold an RSA key: " + makeCertificate)
	}
	if bits := key.N.BitLen(); bits < minCertificateBits || bits > maxCertificateBits {
		return nil, fmt.Errorf("holds a %d-bit key, and needs from %d to %d bits: %s", bits, minCertificateBits, maxCertificateBits, makeCertificate)
	}
	return certificate, nil
}

// encrypt returns a compact JWE. Its errors are worth a retry, because the subscriber can store a certificate meanwhile.
func encrypt(key model.OrganizationKey, plain []byte) (string, error) {
	if len(key.Material) == 0 {
		return "", errors.New("this event type needs payload encryption, and the organization has no certificate: " + storeCertificate)
	}
	certificate, err := CheckCertificate(key.Material)
	if err != nil {
		return "", fmt.Errorf("the organization's certificate %w, and %s", err, storeCertificate)
	}
	recipient := jose.Recipient{Algorithm: jose.RSA_OAEP_256, Key: certificate.PublicKey, KeyID: key.ID.String()}
	encrypter, err := jose.NewEncrypter(jose.A256GCM, recipient, nil)
	if err != nil {
		return "", unusableCertificate(err)
	}
	jwe, err := encrypter.Encrypt(plain)
	if err != nil {
		return "", unusableCertificate(err)
	}
	return jwe.CompactSerialize()
}

func unusableCertificate(err error) error {
	return fmt.Errorf("the organization needs another certificate (%w): %s", err, storeCertificate)
}
