package egress

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
)

// resumableHosts is how many hosts can skip the certificate exchange on their
// next connection. Each entry holds a certificate chain.
const resumableHosts = 1024

func loadTLS(cfg Config) (*tls.Config, error) {
	config := &tls.Config{
		MinVersion:         tls.VersionTLS12,
		ClientSessionCache: tls.NewLRUClientSessionCache(resumableHosts),
	}
	if cfg.CAFile != "" {
		roots, err := loadRoots(cfg.CAFile)
		if err != nil {
			return nil, fmt.Errorf("HOOKHOLD_CA_FILE: %w", err)
		}
		config.RootCAs = roots
	}
	if cfg.ClientCert != "" || cfg.ClientKey != "" {
		pair, err := loadKeyPair(cfg.ClientCert, cfg.ClientKey)
		if err != nil {
			return nil, err
		}
		config.Certificates = []tls.Certificate{pair}
		// IIS asks for the certificate by renegotiating once it has seen the path.
		config.Renegotiation = tls.RenegotiateOnceAsClient
	}
	return config, nil
}

func loadRoots(path string) (*x509.CertPool, error) {
	pem, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	roots, err := x509.SystemCertPool()
	if err != nil {
		// A bare container has no roots of its own, and the file's are enough.
		roots = x509.NewCertPool()
	}
	if !roots.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("%s holds no PEM certificate", path)
	}
	return roots, nil
}

func loadKeyPair(certFile, keyFile string) (tls.Certificate, error) {
	if certFile == "" || keyFile == "" {
		return tls.Certificate{}, errors.New("HOOKHOLD_CLIENT_CERT and HOOKHOLD_CLIENT_KEY must be set together")
	}
	cert, err := os.ReadFile(certFile)
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("HOOKHOLD_CLIENT_CERT: %w", err)
	}
	key, err := os.ReadFile(keyFile)
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("HOOKHOLD_CLIENT_KEY: %w", err)
	}
	pair, err := tls.X509KeyPair(cert, key)
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("HOOKHOLD_CLIENT_CERT and HOOKHOLD_CLIENT_KEY must be a PEM certificate and its unencrypted key: %w", err)
	}
	return pair, nil
}
