package model

import (
	"crypto/rsa"

	"github.com/google/uuid"
)

// SigningKey is the platform's RSA key, opened. Its id is the "kid" of what it signs.
type SigningKey struct {
	ID      uuid.UUID
	Private *rsa.PrivateKey
}
