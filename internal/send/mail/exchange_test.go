package mail

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/mailtest"
)

func TestRefusals(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{Username: "hooks", Password: "secret"})
	mailer := newMailer(t, server.URL, "")
	server.Refuse(451)
	require.EqualError(t, mailer.Send(t.Context(), sample()), "the mail server answered RCPT TO with 451 4.0.0 refused by the test")
	server.Refuse(0)
	require.NoError(t, mailer.Send(t.Context(), sample()))

	mailer = newMailer(t, strings.Replace(server.URL, "secret", "wrong", 1), "")
	require.EqualError(t, mailer.Send(t.Context(), sample()), "the mail server answered AUTH with 535 5.7.8 Authentication failed")
}

func TestOddServers(t *testing.T) {
	const plain, login = "250-hi\r\n250 AUTH PLAIN", "250-hi\r\n250 AUTH LOGIN"
	for name, c := range map[string]struct {
		replies map[string]string
		want    string
	}{
		"hangs up at QUIT": {map[string]string{"QUIT": hangUp}, ""},
		"silent at QUIT":   {map[string]string{"QUIT": silence}, ""},
		"LOGIN only": {map[string]string{
			"EHLO": login, "AUTH": "334 VXNlcm5hbWU6", "aG9va3M=": "334 UGFzc3dvcmQ6", "aHVudGVyMg==": "235 ok",
		}, ""},
		"silent at the end": {map[string]string{".": silence}, "failed at DATA: no answer before the deadline"},
		"hangs up":          {map[string]string{"MAIL": hangUp}, "failed at MAIL FROM: the connection was closed before an answer"},
		"not SMTP":          {map[string]string{"MAIL": "hunter2"}, "failed at MAIL FROM: its answer was not valid SMTP or TLS"},
		"echoes the login":  {map[string]string{"AUTH": "535 $LINE hunter2"}, "answered AUTH with 535 AUTH PLAIN ****= ****"},
		"long refusal":      {map[string]string{".": "554-no\r\n554 " + strings.Repeat("x", 900)}, "answered DATA with 554 no " + strings.Repeat("x", 197)},
		"no AUTH": {
			map[string]string{"EHLO": "250 hi"},
			"failed at AUTH: the server offers none of PLAIN, LOGIN and CRAM-MD5: turn one on, or take the credentials out of HOOKHOLD_SMTP_URL",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for word, reply := range map[string]string{"EHLO": plain, "AUTH": "235 ok"} {
				if c.replies[word] == "" {
					c.replies[word] = reply
				}
			}
			limit := time.Minute
			if c.replies["."] == silence {
				limit = time.Second
			}
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			defer cancel()

			err := newMailer(t, "smtp://hooks:hunter2@"+listen(t, script(c.replies)), "").Send(ctx, sample())
			if c.want == "" {
				require.NoError(t, err)
				require.NoError(t, ctx.Err())
			} else {
				require.EqualError(t, err, "the mail server "+c.want)
			}
		})
	}
}
