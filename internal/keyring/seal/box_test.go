package seal_test

import (
	"bytes"
	"encoding/hex"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/keyring/seal"
)

const owner = "subscription/42"

// key returns the 32 bytes that count up from first.
func key(first byte) []byte {
	k := make([]byte, 32)
	for i := range k {
		k[i] = first + byte(i)
	}
	return k
}

func newBox(t *testing.T, keys ...[]byte) *seal.Box {
	t.Helper()
	box, err := seal.NewBox(keys)
	require.NoError(t, err)
	return box
}

func requireOpens(t *testing.T, box *seal.Box, sealed []byte, want string) {
	t.Helper()
	plain, err := box.Open(sealed, owner)
	require.NoError(t, err)
	require.Equal(t, want, string(plain))
}

// The vector comes from Python's cryptography package, following the layout in
// the package comment. If it stops opening, so does every stored secret.
func TestFormatIsFixed(t *testing.T) {
	sealed, err := hex.DecodeString("01" + "ba3c20b1affdad28" + "a0a1a2a3a4a5a6a7a8a9aaab" +
		"91700f48269467c70308f7bf6237d2462db134e787a454a5c3af42f230")
	require.NoError(t, err)
	box := newBox(t, key(0))
	requireOpens(t, box, sealed, "whsec_example")
	require.Equal(t, sealed[:9], box.CurrentPrefix())
}

func TestSeal(t *testing.T) {
	box := newBox(t, key(0))
	for _, plain := range []string{"", "a secret", "\x00\xff"} {
		sealed := box.Seal([]byte(plain), owner)
		require.Len(t, sealed, len(plain)+37)
		require.NotContains(t, string(sealed), "a secret")
		require.NotEqual(t, sealed, box.Seal([]byte(plain), owner), "a nonce was used twice")
		requireOpens(t, box, sealed, plain)
	}
}

func TestOpenRefusesAnyChange(t *testing.T) {
	box := newBox(t, key(0))
	sealed := box.Seal([]byte("a secret"), owner)

	_, err := box.Open(sealed, "subscription/43")
	require.ErrorContains(t, err, "copied from another row")

	for i := range sealed {
		flipped := bytes.Clone(sealed)
		flipped[i] ^= 1
		_, err = box.Open(flipped, owner)
		require.Error(t, err, "byte %d flipped", i)
		_, err = box.Open(sealed[:i], owner)
		require.ErrorContains(t, err, "damaged", "cut to %d bytes", i)
	}
}

func TestRotation(t *testing.T) {
	before, during, after := newBox(t, key(0)), newBox(t, key(1), key(0)), newBox(t, key(1))
	old, fresh := before.Seal([]byte("old"), owner), during.Seal([]byte("fresh"), owner)

	requireOpens(t, during, old, "old")
	requireOpens(t, after, fresh, "fresh")
	require.True(t, bytes.HasPrefix(fresh, during.CurrentPrefix()))
	require.False(t, bytes.HasPrefix(old, during.CurrentPrefix()))

	_, err := after.Open(old, owner)
	require.ErrorIs(t, err, seal.ErrUnknownMasterKey)
	require.ErrorContains(t, err, "put the old key back in HOOKHOLD_MASTER_KEY")
}

func TestCurrentPrefixIsACopy(t *testing.T) {
	box := newBox(t, key(0))
	sealed := box.Seal([]byte("a secret"), owner)
	clear(box.CurrentPrefix())
	requireOpens(t, box, sealed, "a secret")
}

func TestNewBoxRefusesBadKeys(t *testing.T) {
	_, err := seal.NewBox(nil)
	require.ErrorContains(t, err, "set HOOKHOLD_MASTER_KEY")
	// AES itself would take 16 bytes, and run as AES-128.
	_, err = seal.NewBox([][]byte{key(0), key(1)[:16]})
	require.ErrorContains(t, err, "key 2 in HOOKHOLD_MASTER_KEY has 16 bytes and needs 32")
}
