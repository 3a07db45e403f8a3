// Package testcert makes throwaway certificates for tests: an authority, and
// server and client certificates signed by it, in memory and as PEM files.
package testcert

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Cert is a certificate and its key. The files are removed when the test ends.
type Cert struct {
	TLS               tls.Certificate
	CertFile, KeyFile string
}

// CA is a certificate authority that nothing else trusts.
type CA struct {
	Cert

	// Pool holds only this authority, for a tls.Config's RootCAs or ClientCAs.
	Pool *x509.CertPool
}

// NewCA makes an authority.
func NewCA(t testing.TB) *CA {
	t.Helper()
	cert := issue(t, nil, &x509.Certificate{
		Subject:               pkix.Name{CommonName: "test CA " + rand.Text()},
		IsCA:                  true,
		BasicConstraintsValid: true,
		KeyUsage:              x509.KeyUsageCertSign,
	})
	pool := x509.NewCertPool()
	pool.AddCert(cert.TLS.Leaf)
	return &CA{Cert: cert, Pool: pool}
}

// Server issues a certificate for the given names and IP addresses, or with
// none for localhost, 127.0.0.1 and ::1.
func (ca *CA) Server(t testing.TB, hosts ...string) Cert {
	t.Helper()
	if len(hosts) == 0 {
		hosts = []string{"localhost", "127.0.0.1", "::1"}
	}
	template := leaf("test server", x509.ExtKeyUsageServerAuth)
	for _, host := range hosts {
		if ip := net.ParseIP(host); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else {
			template.DNSNames = append(template.DNSNames, host)
		}
	}
	return issue(t, ca, template)
}

// Client issues a certificate for mutual TLS with the given common name.
func (ca *CA) Client(t testing.TB, name string) Cert {
	t.Helper()
	return issue(t, ca, leaf(name, x509.ExtKeyUsageClientAuth))
}

func leaf(name string, usage x509.ExtKeyUsage) *x509.Certificate {
	return &x509.Certificate{
		Subject:     pkix.Name{CommonName: name},
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{usage},
	}
}

// issue signs template with ca, or with its own key if ca is nil.
func issue(t testing.TB, ca *CA, template *x509.Certificate) Cert {
	t.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	require.NoError(t, err)

	template.NotBefore = time.Now().Add(-time.Hour)
	template.NotAfter = time.Now().Add(24 * time.Hour)
	parent, signer := template, any(key)
	if ca != nil {
		parent, signer = ca.TLS.Leaf, ca.TLS.PrivateKey
	}
	certDER, err := x509.CreateCertificate(rand.Reader, template, parent, key.Public(), signer)
	require.NoError(t, err)
	keyDER, err := x509.MarshalPKCS8PrivateKey(key)
	require.NoError(t, err)

	dir := t.TempDir()
	cert := Cert{CertFile: filepath.Join(dir, "cert.pem"), KeyFile: filepath.Join(dir, "key.pem")}
	writePEM(t, cert.CertFile, "CERTIFICATE", certDER)
	writePEM(t, cert.KeyFile, "PRIVATE KEY", keyDER)
	cert.TLS, err = tls.LoadX509KeyPair(cert.CertFile, cert.KeyFile)
	require.NoError(t, err)
	return cert
}

func writePEM(t testing.TB, path, kind string, der []byte) {
	t.Helper()
	require.NoError(t, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600))
}
