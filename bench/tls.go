package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"time"
)

// newTLSSink listens on as many loopback addresses, and writes the authority that signed their certificates to a file.
func newTLSSink(hosts int, caFile string) (*sink, error) {
	// One key serves for all: a handshake costs the same.
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	from, until := time.Now().Add(-time.Hour), time.Now().Add(24*time.Hour)
	authority := &x509.Certificate{
		Subject: pkix.Name{CommonName: "benchmark"}, NotBefore: from, NotAfter: until,
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign,
	}
	der, err := x509.CreateCertificate(rand.Reader, authority, authority, key.Public(), key)
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(caFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}), 0o600); err != nil {
		return nil, err
	}
	return listen("https", hosts, 0, func(host int) (net.Listener, error) {
		address := net.IPv4(127, byte(1+host/250/250), byte(host/250%250), byte(1+host%250))
		der, err := x509.CreateCertificate(rand.Reader,
			&x509.Certificate{IPAddresses: []net.IP{address}, NotBefore: from, NotAfter: until}, authority, key.Public(), key)
		if err != nil {
			return nil, err
		}
		listener, err := tls.Listen("tcp", net.JoinHostPort(address.String(), "0"),
			&tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: key}}, MinVersion: tls.VersionTLS13})
		if err != nil {
			return nil, fmt.Errorf("%w (this needs all of 127.0.0.0/8, as on Linux, and a limit of %d open files)", err, 3*hosts)
		}
		return listener, nil
	})
}
