package faults

import (
	"fmt"
	"net/http"
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/loader"
	"github.com/compose-spec/compose-go/v2/types"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/fleet"
)

func loadCompose(t *testing.T, env types.Mapping) (*types.Project, error) {
	return loader.LoadWithContext(t.Context(), types.ConfigDetails{WorkingDir: "../..", ConfigFiles: types.ToConfigFiles([]string{"../../docker-compose.yml"}), Environment: env})
}

// There is no Docker engine here, so the services run as plain processes, with their own commands and settings.
// Only what a container's network would provide is changed: where Postgres is, and where each listens.
func TestTheComposeFilesServicesDeliver(t *testing.T) {
	f := newFleet(t)
	_, err := loadCompose(t, nil)
	require.ErrorContains(t, err, "make .env", "it has no secrets of its own")
	project, err := loadCompose(t, types.Mapping{
		"POSTGRES_PASSWORD": "password", "HOOKHOLD_ADMIN_TOKEN": f.AdminToken, "HOOKHOLD_MASTER_KEY": apptest.MasterKey,
		"HOOKHOLD_EGRESS_ALLOW": "127.0.0.1", "HOOKHOLD_ALLOW_HTTP": "true",
	})
	require.NoError(t, err)
	postgres := project.Services["postgres"].Environment

	start := func(service types.ServiceConfig) *fleet.Process {
		cmd := exec.Command(filepath.Join(binaries, strings.TrimPrefix(service.Command[0], "hookhold-")), service.Command[1:]...)
		for name, value := range service.Environment {
			require.Contains(t, config.Names(), name)
			switch setting := *value; {
			case name == "HOOKHOLD_DATABASE_URL":
				parsed, err := url.Parse(setting)
				require.NoError(t, err)
				require.Equal(t, fmt.Sprintf("%s:%s@postgres:5432/%s", *postgres["POSTGRES_USER"], *postgres["POSTGRES_PASSWORD"], *postgres["POSTGRES_DB"]),
					parsed.User.String()+"@"+parsed.Host+parsed.Path)
				cmd.Env = append(cmd.Env, name+"="+f.Postgres.URL())
			case strings.HasPrefix(setting, "0.0.0.0:"):
				cmd.Env = append(cmd.Env, name+"=127.0.0.1:0")
			default:
				cmd.Env = append(cmd.Env, name+"="+setting)
			}
		}
		p, err := f.Run(cmd)
		require.NoError(t, err)
		return p
	}
	server, worker := project.Services["server"], project.Services["worker"]
	require.Equal(t, fmt.Sprint("0.0.0.0:", server.Ports[0].Target), *server.Environment["HOOKHOLD_LISTEN"])
	require.Empty(t, worker.Ports, "or it could not be scaled")
	for range worker.GetScale() {
		apptest.NewClient(t, start(worker).MetricsURL, "").Do("GET", "/healthz", nil).Expect(http.StatusOK)
	}
	api, endpoint := apptest.NewClient(t, start(server).URL, f.AdminToken), apptest.NewEndpoint(t)
	api.Organizations("shop")
	api.Subscribe("shop", endpoint.URL)
	api.Publish("shop", 7)
	require.Equal(t, 7, endpoint.Next().N)
	for _, p := range f.Processes() {
		require.NoError(t, p.Stop())
	}
}
