package verify_test

import (
	"bytes"
	"context"
	"net/http"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/verify"
)

// These tests run on synctest's clock, so their sleeps take no time.

func TestARotationIsPickedUpThoughJunkKeysAreLimited(t *testing.T) {
	for _, name := range []string{"VERIFONE", "SIGNED_MESSAGE"} {
		synctest.Test(t, func(t *testing.T) {
			fetches, listed := 0, jwks(platformKey())
			old, rotated := send(name), send(name, signedBy(otherKey()))
			junk := send("VERIFONE", signedBy(model.SigningKey{ID: uuid.New(), Private: otherKey().Private}))
			v := verify.Verifier{
				Secrets: []string{old.secret, rotated.secret},
				Keys:    platform(func(context.Context) (int, []byte) { fetches++; return http.StatusOK, listed }).keySet(),
			}
			for range 30 {
				require.NoError(t, check(v, name, old))
				require.ErrorIs(t, check(v, "VERIFONE", junk), verify.ErrUnknownKey)
				time.Sleep(100 * time.Millisecond)
			}
			require.Equal(t, 3, fetches)

			listed = jwks(otherKey(), platformKey())
			require.NoError(t, check(v, name, rotated))
			time.Sleep(time.Minute)
			require.NoError(t, check(v, name, old))
			require.Equal(t, 4, fetches)

			listed = jwks(otherKey())
			time.Sleep(5 * time.Minute)
			require.Error(t, check(v, name, old), "a withdrawn key")
		})
	}
}

func TestOneFetchServesConcurrentCallers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var fetches atomic.Int32
		release := make(chan struct{})
		v := verify.Verifier{Keys: platform(func(ctx context.Context) (int, []byte) {
			fetches.Add(1)
			select {
			case <-release:
				return http.StatusOK, jwks(platformKey())
			case <-ctx.Done():
				return http.StatusGatewayTimeout, nil
			}
		}).keySet()}
		request, results := send("VERIFONE"), make(chan error)

		impatient, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		require.ErrorIs(t, v.Verifone(impatient, request.Header, request.Body), verify.ErrKeysUnavailable)

		for range 20 {
			go func() { results <- check(v, "VERIFONE", request) }()
		}
		synctest.Wait()
		close(release)
		for range 20 {
			require.NoError(t, <-results)
		}
		require.EqualValues(t, 1, fetches.Load())
	})
}

func TestCachedKeysOutliveAFailedFetch(t *testing.T) {
	next := jwks(otherKey())
	answer := func(body []byte) platform { return func(context.Context) (int, []byte) { return http.StatusOK, body } }
	for name, broken := range map[string]platform{
		"an error":       func(context.Context) (int, []byte) { return http.StatusInternalServerError, next },
		"a hang":         func(ctx context.Context) (int, []byte) { <-ctx.Done(); return http.StatusGatewayTimeout, nil },
		"not JSON":       answer([]byte("<html>")),
		"no keys":        answer([]byte(`{"keys":[]}`)),
		"too large":      answer(append(bytes.Clone(next), bytes.Repeat([]byte(" "), 256<<10)...)),
		"not for RS256":  answer(bytes.Replace(next, []byte(`"RS256"`), []byte(`"PS256"`), 1)),
		"for encryption": answer(bytes.Replace(next, []byte(`"sig"`), []byte(`"enc"`), 1)),
		"a small key":    answer([]byte(`{"keys":[{"kty":"RSA","kid":"k","n":"wAAB","e":"AQAB"}]}`)),
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				current := answer(bytes.Replace(jwks(platformKey()), []byte("["), []byte(`[{"kty":"FUTURE"},`), 1))
				v := verify.Verifier{Keys: platform(func(ctx context.Context) (int, []byte) { return current(ctx) }).keySet()}
				known, unknown := send("VERIFONE"), send("VERIFONE", signedBy(otherKey()))
				require.NoError(t, check(v, "VERIFONE", known))

				current = broken
				for _, patience := range []time.Duration{time.Second, 0} {
					time.Sleep(time.Hour)
					start := time.Now()
					require.NoError(t, check(v, "VERIFONE", known))
					require.LessOrEqual(t, time.Since(start), patience)
					require.ErrorIs(t, check(v, "VERIFONE", unknown), verify.ErrKeysUnavailable)
				}

				current = answer(next)
				time.Sleep(time.Second)
				require.NoError(t, check(v, "VERIFONE", unknown))
			})
		})
	}
}
