package app

import (
	"fmt"
	"io"
	"strings"

	"github.com/hookhold/hookhold/internal/app/config"
)

// greet tells a person where the server is and what to try. It names where the token is, never the token,
// because standard output often ends up in a log.
func greet(to io.Writer, url string, cfg config.Config) {
	lines := []string{"", "Hookhold is serving at " + url + ". The console is at /console, and the API reference at /docs."}
	switch {
	case cfg.Demo:
		lines = append(lines, "This is a demo. Its database is a temporary one, removed when you stop it.")
	case cfg.Embedded():
		lines = append(lines, "Its database and keys are in "+cfg.DataDir)
	}
	if cfg.LoopbackDefaults {
		lines = append(lines, "For trying things out, endpoints may be on loopback or plain http. HOOKHOLD_EGRESS_ALLOW and HOOKHOLD_ALLOW_HTTP change that.")
	}
	token := `"$HOOKHOLD_ADMIN_TOKEN"`
	if file := cfg.AdminTokenFile(); file != "" {
		token = `"$(cat '` + strings.ReplaceAll(file, "'", `'\''`) + `')"`
	} else if cfg.AdminToken == "" {
		token = "<an API key's token>  # or set HOOKHOLD_ADMIN_TOKEN and start again"
	}
	lines = append(lines, "", "Authenticate with a bearer token, and try it:", "",
		"  export HOOKHOLD_URL="+url,
		"  export HOOKHOLD_TOKEN="+token,
		`  curl -H "Authorization: Bearer $HOOKHOLD_TOKEN" $HOOKHOLD_URL/v1/organizations -d '{"organizationId": "acme"}'`, "")
	_, _ = fmt.Fprintln(to, strings.Join(lines, "\n"))
}
