package verify_test

import (
	"bytes"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/verify"
)

func TestEveryProfile(t *testing.T) {
	for _, name := range profile.Names() {
		t.Run(name, func(t *testing.T) {
			metadata := send(name, func(m *profile.Message) { m.Target.PayloadMode = model.PayloadMetadata })
			require.NoError(t, check(trusting(metadata.secret), name, metadata))

			request := send(name)
			v := trusting(request.secret)
			require.Equal(t, name, verify.Profile(request.Header))
			require.NoError(t, check(v, name, request))
			require.Contains(t, string(request.Body), payload, "the caller's body is left alone")
			require.ErrorIs(t, check(verify.Verifier{Secrets: []string{"", " "}}, name, request), verify.ErrNotConfigured)

			request.Body = bytes.Replace(request.Body, []byte("1.50"), []byte("9.50"), 1)
			require.ErrorIs(t, check(v, name, request), verify.ErrSignature)
			request.Header = nil
			require.ErrorIs(t, check(v, name, request), verify.ErrMalformed)
		})
	}
}

func TestAnotherSecretOrKeyIsRefused(t *testing.T) {
	for _, name := range []string{"CYBERSOURCE", "SIGNED_MESSAGE", "STANDARD"} {
		require.ErrorIs(t, check(trusting(send(name).secret), name, send(name)), verify.ErrSignature, name)
	}
	impostor := model.SigningKey{ID: platformKey().ID, Private: otherKey().Private}
	for _, name := range []string{"VERIFONE", "PAYWORKS"} {
		require.ErrorIs(t, check(trusting(""), name, send(name, signedBy(impostor))), verify.ErrSignature, name)
	}
}

func TestTolerance(t *testing.T) {
	at := time.Unix(1_800_000_000, 0)
	for _, name := range []string{"CYBERSOURCE", "PAYWORKS", "STANDARD"} {
		request := send(name, signedAt(at))
		for _, test := range []struct {
			tolerance, age time.Duration
			want           error
		}{
			{0, 300 * time.Second, nil},
			{0, -300 * time.Second, nil},
			{0, 301 * time.Second, verify.ErrTimestamp},
			{0, -301 * time.Second, verify.ErrTimestamp},
			{time.Hour, time.Hour, nil},
			{time.Second, 2 * time.Second, verify.ErrTimestamp},
		} {
			v := trusting(request.secret)
			v.Tolerance, v.Now = test.tolerance, func() time.Time { return at.Add(test.age) }
			require.ErrorIs(t, check(v, name, request), test.want, "%s %+v", name, test)
		}
	}
}

func TestAnOldRequestCannotBeGivenANewTime(t *testing.T) {
	now := time.Now()
	old := now.Add(-time.Hour)
	seconds := func(at time.Time) string { return strconv.FormatInt(at.Unix(), 10) }
	for name, header := range map[string]string{"CYBERSOURCE": "V-C-Signature", "STANDARD": "Webhook-Timestamp"} {
		request := send(name, signedAt(old))
		request.Header.Set(header, strings.Replace(request.Header.Get(header), seconds(old), seconds(now), 1))
		require.ErrorIs(t, check(trusting(request.secret), name, request), verify.ErrSignature, name)
	}

	request := send("PAYWORKS", signedAt(old))
	parts := strings.Split(request.Header.Get("Authorization"), ".")
	parts[1] = base64url.EncodeToString(bytes.Replace(must(base64url.DecodeString(parts[1])), []byte(seconds(old)), []byte(seconds(now)), 1))
	request.Header.Set("Authorization", strings.Join(parts, "."))
	require.ErrorIs(t, check(trusting(""), "PAYWORKS", request), verify.ErrSignature)
}

func TestAnOAuthTokenDoesNotLookLikePayworks(t *testing.T) {
	token := "Bearer " + signRS256([]byte(`{"iat":1800000000,"sub":"hookhold"}`))
	require.Empty(t, verify.Profile(http.Header{"Authorization": {token}}))
	for _, name := range []string{"CYBERSOURCE", "VERIFONE", "SIGNED_MESSAGE", "STANDARD"} {
		header := send(name).Header
		header.Set("Authorization", token)
		require.Equal(t, name, verify.Profile(header))
	}
}

func TestDecrypt(t *testing.T) {
	request := send("CYBERSOURCE", encrypted)
	require.NoError(t, check(trusting(request.secret), "CYBERSOURCE", request))
	plain, err := verify.Decrypt(request.Body, nil, platformKey().Private, otherKey().Private)
	require.NoError(t, err)
	require.Contains(t, string(plain), `"data":`+payload)

	again, err := verify.Decrypt(plain)
	require.NoError(t, err)
	require.Equal(t, plain, again)

	_, err = verify.Decrypt(request.Body, platformKey().Private)
	require.ErrorIs(t, err, verify.ErrDecrypt)
	parts := bytes.Split(request.Body, []byte("."))
	parts[3] = append([]byte("AAAA"), parts[3]...)
	_, err = verify.Decrypt(bytes.Join(parts, []byte(".")), otherKey().Private)
	require.ErrorIs(t, err, verify.ErrDecrypt)
	for _, body := range []string{``, `{"encData":1}`, `{"encData":""}`} {
		_, err = verify.Decrypt([]byte(body), otherKey().Private)
		require.ErrorIs(t, err, verify.ErrMalformed, body)
	}
}
