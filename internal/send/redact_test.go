package send

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestAnAnswerKeepsNoCredentialThatWasSent(t *testing.T) {
	target := &model.Target{}
	target.WebhookURL, target.Secrets.WebhookURL = "https://****@shop.test", "https://user-token:password1@shop.test"
	target.Secrets.Headers = map[string]string{"X-Auth": "Bearer header-token", "X-Version": "2"}
	for answer, want := range map[string]string{
		"bad oauth-token":                        "bad ****",
		"bad Bearer header-token":                "bad ****",
		"bad header-token":                       "bad ****",
		"no user-token with password1":           "no **** with ****",
		"bad Basic dXNlci10b2tlbjpwYXNzd29yZDE=": "bad Basic ****",
		"version 2 is gone":                      "version 2 is gone",
	} {
		require.Equal(t, want, string(redact([]byte(answer), target, "oauth-token")))
	}
}
