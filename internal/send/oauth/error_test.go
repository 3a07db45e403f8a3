package oauth

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestFailuresAreNamedWithoutSecrets(t *testing.T) {
	const (
		notAToken  = "the token server's answer is not a token: it must be JSON with access_token, and expires_in in whole seconds if at all"
		unsendable = "the token server gave an access_token that cannot be sent in a header"
	)
	hangUp := func(http.ResponseWriter, *http.Request, int64) { panic(http.ErrAbortHandler) }
	for name, c := range map[string]struct {
		handle handler
		detail string
		calls  int
	}{
		"bad client":    {answer(401, `{"error":"invalid_client","error_description":"opensesame"}`), "the token server answered 401 (invalid_client)", 2},
		"bad scope":     {answer(400, `{"error":"invalid_scope"}`), "the token server answered 400 (invalid_scope)", 1},
		"echoed secret": {answer(400, `{"error":"bad_opensesame"}`), "the token server answered 400", 2},
		"echoed path":   {answer(404, `{"error":"no /token?key=hidden"}`), "the token server answered 404", 1},
		"down":          {answer(502, `<html>hidden</html>`), "the token server answered 502", 1},
		"redirect":      {answer(307, ``), "the token server answered 307", 1},
		"not JSON":      {answer(200, `hidden`), notAToken, 1},
		"no token":      {answer(200, `{}`), notAToken, 1},
		"line break":    {answer(200, `{"access_token":"a\r\nX: y"}`), unsendable, 1},
		"blank":         {answer(200, `{"access_token":" "}`), unsendable, 1},
		"long token":    {answer(200, `{"access_token":"`+strings.Repeat("a", maxTokenBytes+1)+`"}`), unsendable, 1},
		"long answer":   {answer(200, strings.Repeat(" ", 1<<20)), "the token server answered 200 with more than 64 KiB", 1},
		"hangs up":      {hangUp, "the token request failed: the connection was closed before an answer", 1},
	} {
		t.Run(name, func(t *testing.T) {
			f := start(t, c.handle)
			f.target.Secrets.OAuthURL = strings.Replace(f.url, "//", "//user:hidden@", 1) + "/token?key=hidden"
			require.Equal(t, Error{model.CauseOAuth, c.detail}, f.fail())
			require.EqualValues(t, c.calls, f.calls.Load())
		})
	}
}

func TestAStalledAnswerTimesOut(t *testing.T) {
	f := start(t, func(w http.ResponseWriter, r *http.Request, _ int64) {
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	})
	f.timeout = 100 * time.Millisecond
	require.Equal(t, Error{model.CauseOAuth, "the token request failed: no answer before the deadline"}, f.fail())
}

func TestTheGuardApplies(t *testing.T) {
	f := start(t, issue)
	f.Tokens = newTokens(t)
	require.Equal(t, model.CauseBlockedAddress, f.fail().Cause)
	require.Zero(t, f.calls.Load())
}

func TestMissingSettingsNameTheFix(t *testing.T) {
	f := start(t, issue)
	f.target.Keys = nil
	require.Contains(t, f.fail().Detail, "keys-sym, action STORE")
	f.target.SecurityPolicy.Type = model.SecurityOAuthJWT
	require.Contains(t, f.fail().Detail, "additionalConfig.client_id")
	f.target.Secrets.OAuthURL = ""
	require.Contains(t, f.fail().Detail, "config.oAuthURL")
	require.Zero(t, f.calls.Load())
}
