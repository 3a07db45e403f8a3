package send

import (
	"bytes"
	"encoding/base64"
	"net/url"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
)

// minSecretBytes keeps a header such as "X-Version: 2" from masking every 2 in a response.
const minSecretBytes = 8

// redact masks the request's credentials wherever the response echoes them verbatim.
// Error pages often do, and the attempt log is stored unencrypted and shown to viewers.
func redact(answer []byte, target *model.Target, token string) []byte {
	if len(answer) < minSecretBytes {
		return answer
	}
	sent := []string{token}
	for _, value := range target.Secrets.Headers {
		// The token may be repeated without the scheme before it.
		_, credentials, _ := strings.Cut(value, " ")
		sent = append(sent, value, credentials)
	}
	if target.WebhookURL != target.Secrets.WebhookURL {
		if parsed, err := url.Parse(target.Secrets.WebhookURL); err == nil {
			password, _ := parsed.User.Password()
			sent = append(sent, base64.StdEncoding.EncodeToString([]byte(parsed.User.Username()+":"+password)), password, parsed.User.Username())
		}
	}
	for _, secret := range sent {
		if len(secret) >= minSecretBytes {
			answer = bytes.ReplaceAll(answer, []byte(secret), []byte(model.Mask))
		}
	}
	return answer
}
