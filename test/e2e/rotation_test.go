package e2e

import (
	"bytes"
	"crypto/x509"
	"encoding/base64"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/lestrrat-go/jwx/v3/jwk"
	"github.com/lestrrat-go/jwx/v3/jws"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
	"github.com/hookhold/hookhold/verify"
)

// steadyTraffic keeps one event in flight for each endpoint, so that their lanes never sleep. Stop returns how many it published.
func steadyTraffic(h *apptest.Hookhold, endpoints ...*apptest.Endpoint) (stop func() int) {
	stopping, published := make(chan struct{}), make(chan int)
	go func() {
		for n := 0; ; n++ {
			select {
			case <-stopping:
				published <- n
				return
			default:
				h.Publish("shop", n)
				for _, endpoint := range endpoints {
					endpoint.Next()
				}
			}
		}
	}()
	return func() int { close(stopping); return <-published }
}

func listedKeys(t *testing.T, h *apptest.Hookhold) jwk.Set {
	t.Helper()
	keys, err := jwk.Parse(h.As("").Do("GET", "/.well-known/jwks.json", nil).Expect(http.StatusOK).Body)
	require.NoError(t, err)
	return keys
}

func TestProcessesThatStartTogetherMakeOneSigningKey(t *testing.T) {
	t.Parallel()
	url := pgtest.Database(t)
	servers := make([]*apptest.Hookhold, 3)
	var starting sync.WaitGroup
	for i := range servers {
		starting.Go(func() { servers[i] = apptest.StartOn(t, url, config.Server, "-worker=false") })
	}
	starting.Wait()
	require.Equal(t, 1, listedKeys(t, servers[0]).Len())
}

func TestANewSigningKeyIsPublishedBeforeItSigns(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.Subscribe("shop", endpoint.URL, J{"profile": "PAYWORKS"})
	type publicKey struct {
		Kid, Alg string
		Value    []byte
	}
	signing := func(query string) publicKey {
		return apptest.Read[publicKey](h.As("").Do("GET", "/signingKeys/public"+query, nil), http.StatusOK)
	}
	signedBy := func(a apptest.Arrival, key publicKey) bool {
		public, err := x509.ParsePKIXPublicKey(key.Value)
		require.NoError(t, err)
		_, err = jws.Verify([]byte(strings.TrimPrefix(a.Header.Get("Authorization"), "Bearer ")), jws.WithKey(jwa.RS256(), public))
		return err == nil
	}
	old := signing("")
	require.Equal(t, "RSA", old.Alg)
	stop := steadyTraffic(h, endpoint)

	later := apptest.Read[publicKey](h.Do("POST", "/v1/signing-keys", J{"signsAfter": "1h"}), http.StatusCreated)
	require.Equal(t, 2, listedKeys(t, h).Len())
	require.Equal(t, old, signing(""))
	h.Do("DELETE", "/v1/signing-keys/"+old.Kid, nil).Refused(http.StatusConflict, "kid")

	fresh := signing("?kid=" + apptest.Read[publicKey](h.Do("POST", "/v1/signing-keys", J{"signsAfter": "500ms"}), http.StatusCreated).Kid)
	apptest.Await(t, "the new key signs", func() bool { all := endpoint.All(); return len(all) > 0 && signedBy(all[len(all)-1], fresh) })
	h.AwaitNotifications("status=DELIVERED", stop())
	require.Equal(t, fresh, signing(""))
	for _, a := range endpoint.All() {
		require.True(t, signedBy(a, old) || signedBy(a, fresh))
	}
	_, stillListed := listedKeys(t, h).LookupKeyID(old.Kid)
	require.True(t, stillListed)

	h.Do("DELETE", "/v1/signing-keys/"+later.Kid, nil).Expect(http.StatusOK)
	require.Equal(t, 2, listedKeys(t, h).Len())
}

func TestARotatedSecretSignsEveryLaterEvent(t *testing.T) {
	h, _ := shopWithTwoWorkers(t)
	profiles := []string{"CYBERSOURCE", "SIGNED_MESSAGE", "STANDARD"}
	ids, endpoints := make([]string, len(profiles)), make([]*apptest.Endpoint, len(profiles))
	for i, profile := range profiles {
		endpoints[i] = apptest.NewEndpoint(t)
		ids[i] = h.Subscribe("shop", endpoints[i].URL, J{"profile": profile})
	}
	stop := steadyTraffic(h, endpoints...)
	for i, profile := range profiles {
		old := h.Secret(ids[i])
		fresh := apptest.Read[struct{ Secret string }](h.Do("POST", apptest.Webhooks+"/"+ids[i]+"/secret/rotate", nil), http.StatusOK).Secret
		require.NotEqual(t, old, fresh)
		require.Equal(t, fresh, h.Secret(ids[i]))
		require.Equal(t, "SECRET_ROTATED", h.History(ids[i])[0].Action)

		// One event may have been on its way. The one after it was published after the rotation.
		later := len(endpoints[i].All()) + 1
		apptest.Await(t, "a later event arrives", func() bool { return len(endpoints[i].All()) > later })
		a := endpoints[i].All()[later]
		require.NoError(t, verifyAs(profile, verify.Verifier{Secrets: []string{fresh}}, a), profile)
		require.Equal(t, profile == "STANDARD", verifyAs(profile, verify.Verifier{Secrets: []string{old}}, a) == nil, "only STANDARD has room for both")
	}
	h.AwaitNotifications("status=DELIVERED", len(profiles)*stop())
	require.Empty(t, h.Failures(""))
}

func TestTheMasterKeyRotatesInThreeRollingRestarts(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	old, fresh := apptest.MasterKey, base64.StdEncoding.EncodeToString(bytes.Repeat([]byte{9}, 32))
	id := h.Subscribe("shop", endpoint.URL, J{"profile": "SIGNED_MESSAGE"})
	secret, admin := h.Secret(id), h.Key("admin", "")
	worker := h.AddWorker()
	stop := steadyTraffic(h, endpoint)

	for step, keys := range []string{old + "," + fresh, fresh + "," + old, fresh} {
		if step == 2 {
			// A server that still sealed with the old key made this after the others had resealed.
			h.Key("viewer", "")
			resealed := apptest.Read[struct{ Resealed int }](h.AddServer("-master-key="+fresh+","+old).Do("POST", "/v1/master-key/reseal", nil), http.StatusOK)
			require.Zero(t, resealed.Resealed, "its start had already done it")
		}
		next := h.AddWorker("-master-key=" + keys)
		worker.Stop()
		worker = next
		seen := len(endpoint.All())
		apptest.Await(t, "the new worker delivers", func() bool { return len(endpoint.All()) > seen+1 })
	}
	published := stop()

	h = h.AddServer("-master-key=" + fresh)
	require.Equal(t, secret, h.As(admin.Token).Secret(id))
	h.AwaitNotifications("status=DELIVERED", published)
	v := verify.Verifier{Secrets: []string{secret}, Keys: platformKeys(h)}
	for _, a := range endpoint.All() {
		require.NoError(t, verifyAs("SIGNED_MESSAGE", v, a))
	}
	require.Len(t, endpoint.All(), published)
}
