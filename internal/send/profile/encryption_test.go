package profile

import (
	"crypto/ed25519"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"encoding/pem"
	"math/big"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/lestrrat-go/jwx/v3/jwe"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestAnotherLibraryDecryptsTheBody(t *testing.T) {
	m := message(&cybersource)
	plain := render(t, &cybersource, m).Body
	key := model.OrganizationKey{ID: uuid.New(), Material: certificateFor(t, merchantKey().Public())}
	m.Event.Encrypt, m.Target.Keys[model.KeyEncryption] = true, key
	request := render(t, &cybersource, m)

	var body map[string]string
	require.NoError(t, json.Unmarshal(request.Body, &body))
	require.Len(t, body, 1)
	opened, err := jwe.Decrypt([]byte(body["encData"]), jwe.WithKey(jwa.RSA_OAEP_256(), merchantKey()))
	require.NoError(t, err)
	require.Equal(t, string(plain), string(opened))
	require.JSONEq(t, `{"alg":"RSA-OAEP-256","enc":"A256GCM","kid":"`+key.ID.String()+`"}`, segment(t, body["encData"], 0))
	require.Equal(t, signCybersource(m.Target.Keys[model.KeySignature], m.Now, request.Body), request.Header.Get("V-C-Signature"))
}

func TestEncryptionWaitsForACertificate(t *testing.T) {
	for _, stored := range [][]byte{nil, []byte("junk")} {
		m := message(&cybersource)
		m.Event.Encrypt, m.Target.Keys[model.KeyEncryption] = true, model.OrganizationKey{Material: stored}
		request, err := cybersource.Request(m)
		require.ErrorContains(t, err, "store one with POST /kms/egress/v2/keys-asym")
		require.NotErrorIs(t, err, ErrUnrepresentable)
		require.Empty(t, request.Body)
	}
}

func TestOtherProfilesNeverSendAnEncryptedTypeInClear(t *testing.T) {
	for _, p := range []*Profile{&verifone, &payworks, &signedMessage, &standard} {
		m := message(p)
		m.Event.Encrypt = true
		m.Target.Keys[model.KeyEncryption] = model.OrganizationKey{Material: certificateFor(t, merchantKey().Public())}
		_, err := p.Request(m)
		require.ErrorIs(t, err, ErrUnrepresentable, p.Name)

		m.Target.PayloadMode = model.PayloadMetadata
		require.NotContains(t, string(render(t, p, m).Body), "4111", p.Name)
	}
}

func TestCheckCertificate(t *testing.T) {
	good := certificateFor(t, merchantKey().Public())
	certificate, err := CheckCertificate(good)
	require.NoError(t, err)
	require.True(t, merchantKey().PublicKey.Equal(certificate.PublicKey))

	ofBits := func(bits int) []byte {
		return certificateFor(t, &rsa.PublicKey{N: new(big.Int).SetBit(big.NewInt(1), bits-1, 1), E: 65537})
	}
	for reason, der := range map[string][]byte{
		"is not an X.509 certificate": good[:100],
		"is PEM":                      pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: good}),
		"must hold an RSA key":        certificateFor(t, make(ed25519.PublicKey, ed25519.PublicKeySize)),
		"2047-bit":                    ofBits(2047),
		"16385-bit":                   ofBits(16385),
	} {
		_, err := CheckCertificate(der)
		require.ErrorContains(t, err, reason)
		require.ErrorContains(t, err, "openssl")
	}
}

// segment decodes one part of a compact JWS or JWE.
func segment(t *testing.T, compact string, i int) string {
	t.Helper()
	decoded, err := base64.RawURLEncoding.DecodeString(strings.Split(compact, ".")[i])
	require.NoError(t, err)
	return string(decoded)
}
