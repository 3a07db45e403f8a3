package signed

import (
	"crypto/rsa"
	"crypto/x509"
	"time"
)

// The upper bound keeps a registered key from making each request that names it expensive.
const (
	minRSABits = 2048
	maxRSABits = 8192
)

// CheckCertificate says why a certificate could never verify an RS256 JWT. Its dates are judged on each request,
// and its issuer never: it is trusted because the key's owner registered it.
func CheckCertificate(der []byte) error {
	_, _, err := parseCertificate(der)
	return err
}

func parseCertificate(der []byte) (*x509.Certificate, *rsa.PublicKey, error) {
	certificate, err := x509.ParseCertificate(der)
	if err != nil {
		return nil, nil, refuse("the certificate cannot be read: give one X.509 certificate as base64 DER")
	}
	key, ok := certificate.PublicKey.(*rsa.PublicKey)
	if !ok || key.N.BitLen() < minRSABits || key.N.BitLen() > maxRSABits {
		return nil, nil, refuse("the certificate's key is not fit for RS256: use RSA with %d to %d bits", minRSABits, maxRSABits)
	}
	return certificate, key, nil
}

func currentKey(der []byte, now time.Time) (*rsa.PublicKey, error) {
	if len(der) == 0 {
		return nil, refuse("the key has no certificate for RS256: sign with HS256, or make a key with a certificate")
	}
	certificate, key, err := parseCertificate(der)
	switch {
	case err != nil:
		return nil, err
	case now.After(certificate.NotAfter):
		return nil, refuse("the key's certificate has expired: make a key with a new one")
	case now.Add(maxSkew).Before(certificate.NotBefore):
		return nil, refuse("the key's certificate is not valid yet: wait until it is, or sign with HS256")
	}
	return key, nil
}
