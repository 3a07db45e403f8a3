package e2e

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/hex"
	"log/slog"
	"net/http"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app"
	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

// beginToStop returns once a server has been told to stop. Its sends in flight may keep it running.
func beginToStop(t *testing.T, server *apptest.Hookhold) (wait func()) {
	t.Helper()
	wait = inBackground(t, server.Stop)
	apptest.Await(t, "the server has begun to stop", func() bool {
		response, err := http.Get(server.URL + "/healthz")
		return err != nil || response.Body.Close() != nil
	})
	return wait
}

func TestAGracefulStopFinishesSendsInFlightAndRepeatsNothing(t *testing.T) {
	h, endpoint := shop(t)
	gate := make(chan struct{})
	endpoint.Handle(func(_ http.ResponseWriter, a apptest.Arrival) { endpoint.Block(a, gate) })
	h.Subscribe("shop", endpoint.URL, J{"maxConcurrency": 4})
	h.PublishRange("shop", 0, 50)
	endpoint.Take(4)

	stopped := beginToStop(t, h)
	close(gate)
	stopped()
	require.Len(t, endpoint.All(), 4)

	h.AddServer().AwaitNotifications("status=DELIVERED", 50)
	require.ElementsMatch(t, apptest.Range(0, 50), apptest.Numbers(endpoint.All()))
}

func TestTheWrongMasterKeyStopsTheStart(t *testing.T) {
	h, endpoint := shop(t)
	h.Subscribe("shop", endpoint.URL)
	other := base64.StdEncoding.EncodeToString(bytes.Repeat([]byte{8}, 32))
	_, err := app.Start(context.Background(), config.Worker, apptest.Settings(t, h.DatabaseURL, config.Worker, "-master-key="+other), slog.New(slog.DiscardHandler))
	require.ErrorContains(t, err, "HOOKHOLD_MASTER_KEY")
}

func TestNoSecretIsInTheLogOrTheDatabase(t *testing.T) {
	h, endpoint := shop(t)
	key := apptest.Read[struct{ Token, Secret string }](h.Do("POST", "/v1/api-keys", J{"role": "operator"}), http.StatusCreated)
	caller := h.As(key.Token)
	caller.Do("POST", "/kms/egress/v2/keys-sym", J{
		"clientRequestAction": "STORE", "keyInformation": J{"organizationId": "shop", "clientKeyId": "client", "key": "oauth-s3cret"},
	}).Expect(http.StatusCreated)
	url := strings.Replace(endpoint.Answer(http.StatusInternalServerError).URL, "//", "//user:url-s3cret@", 1)
	id := caller.Subscribe("shop", url+"/hook?token=query-s3cret", retries(1, "10ms", false), J{"headers": J{"X-Api-Key": "header-s3cret"}})
	caller.Publish("shop", 1, J{"payload": J{"card": "payload-s3cret"}})
	h.AwaitNotifications("status=FAILED", 1)

	a := endpoint.Next()
	_, password, _ := a.BasicAuth()
	require.Equal(t, []string{"url-s3cret", "header-s3cret", "token=query-s3cret"}, []string{password, a.Header.Get("X-Api-Key"), a.URL.RawQuery})

	dump, err := exec.Command(pgtest.Server(t).Bin("pg_dump"), h.DatabaseURL).Output()
	require.NoError(t, err)
	viewer := h.Key("viewer", "")
	shown := string(viewer.Do("GET", apptest.Webhooks+"/"+id, nil).Body) + string(viewer.Do("GET", "/v1/failures", nil).Body)
	secrets := []string{apptest.AdminToken, key.Token, key.Secret, h.Secret(id), "oauth-s3cret", "url-s3cret", "header-s3cret"}
	for _, secret := range secrets {
		forms := []string{secret, hex.EncodeToString([]byte(secret))}
		if raw, err := base64.StdEncoding.DecodeString(secret); err == nil {
			forms = append(forms, hex.EncodeToString(raw))
		}
		for _, form := range forms {
			require.False(t, strings.Contains(string(dump)+h.Logs()+shown, form), "%s is readable", secret)
		}
	}
	require.Contains(t, h.Logs(), "attempt failed")
	require.NotContains(t, h.Logs(), "s3cret")
}
