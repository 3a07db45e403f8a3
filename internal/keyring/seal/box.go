// Package seal seals values at rest with AES-256-GCM, so that a copy of the
// database is of no use without the master key.
//
// A sealed value is laid out as
//
//	version (1 byte) | key fingerprint (8) | nonce (12) | ciphertext | tag (16)
//
// The version, the fingerprint and the value's owner are associated data.
package seal

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
)

const (
	version         = 1
	keySize         = 32
	fingerprintSize = 8
	prefixSize      = 1 + fingerprintSize
)

// ErrUnknownMasterKey means that none of the Box's keys sealed the value.
var ErrUnknownMasterKey = errors.New(
	"a stored secret was sealed with a master key that is not configured: " +
		"put the old key back in HOOKHOLD_MASTER_KEY, after the new one and a comma")

var (
	errFormat  = errors.New("a stored secret is damaged, or was sealed by a newer Hookhold: restore it, or upgrade")
	errDamaged = errors.New("a stored secret is damaged, or was copied from another row: restore it, or set it again")
)

// Box seals with its first master key and opens with any of them, which lets a
// key be rotated without a stop. It is safe for concurrent use.
type Box struct {
	keys []masterKey
}

type masterKey struct {
	prefix []byte // version and fingerprint
	aead   cipher.AEAD
}

// NewBox takes one or more 32-byte keys, the current one first.
func NewBox(masterKeys [][]byte) (*Box, error) {
	if len(masterKeys) == 0 {
		return nil, errors.New("no master key: set HOOKHOLD_MASTER_KEY to the output of `openssl rand -base64 32`")
	}
	box := &Box{}
	for i, key := range masterKeys {
		if len(key) != keySize {
			return nil, fmt.Errorf("key %d in HOOKHOLD_MASTER_KEY has %d bytes and needs %d: make one with `openssl rand -base64 32`",
				i+1, len(key), keySize)
		}
		block, err := aes.NewCipher(key)
		if err != nil {
			return nil, fmt.Errorf("master key %d: %w", i+1, err)
		}
		aead, err := cipher.NewGCMWithRandomNonce(block)
		if err != nil {
			return nil, fmt.Errorf("master key %d: %w", i+1, err)
		}
		box.keys = append(box.keys, masterKey{prefix: prefixOf(key), aead: aead})
	}
	return box, nil
}

// prefixOf uses an HMAC under a fixed label, so the fingerprint matches no hash
// of the same key that some other tool may show.
func prefixOf(key []byte) []byte {
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte("hookhold master key fingerprint"))
	return mac.Sum([]byte{version})[:prefixSize]
}

// Seal encrypts plain for one owner, such as "subscription/<id>". The result
// opens only for that owner, so it cannot be moved to another row.
func (b *Box) Seal(plain []byte, owner string) []byte {
	key := b.keys[0]
	return key.aead.Seal(b.CurrentPrefix(), nil, plain, key.associatedData(owner))
}

// Open decrypts what Seal made for the same owner, under any of the Box's keys.
func (b *Box) Open(sealed []byte, owner string) ([]byte, error) {
	if len(sealed) < prefixSize || sealed[0] != version {
		return nil, errFormat
	}
	for _, key := range b.keys {
		if rest, ok := bytes.CutPrefix(sealed, key.prefix); ok {
			plain, err := key.aead.Open(nil, nil, rest, key.associatedData(owner))
			if err != nil {
				return nil, errDamaged
			}
			return plain, nil
		}
	}
	return nil, ErrUnknownMasterKey
}

// CurrentPrefix returns the leading bytes of everything the first key seals. A
// stored value that starts otherwise needs resealing before its key can go.
func (b *Box) CurrentPrefix() []byte {
	return bytes.Clone(b.keys[0].prefix)
}

func (k masterKey) associatedData(owner string) []byte {
	return slices.Concat(k.prefix, []byte(owner))
}
