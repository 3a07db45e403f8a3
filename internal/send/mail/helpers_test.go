package mail

import (
	"net"
	"net/textproto"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func newMailer(t *testing.T, smtpURL, caFile string) *Mailer {
	t.Helper()
	parsed, err := url.Parse(smtpURL)
	require.NoError(t, err)
	mailer, err := New(parsed, "Hooks <hooks@example.com>", caFile)
	require.NoError(t, err)
	return mailer
}

func sample() Message {
	date := time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC)
	return Message{
		To: "ops@shop.example", NotificationID: uuid.MustParse("00000000-0000-7000-8000-000000000002"),
		Payload: []byte(`{"amount": 1.10}`), Now: date.Add(time.Minute),
		Event: &model.Event{
			ID:        uuid.MustParse("00000000-0000-7000-8000-000000000001"),
			EventType: "payment.settled", EventDate: date, OrganizationID: "shop", ProductID: "payments", RecordID: "r-1",
		},
	}
}

// listen hands each connection to serve, for servers that misbehave as mailtest's will not. It returns host:port.
func listen(t *testing.T, serve func(*textproto.Conn)) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				defer conn.Close()
				serve(textproto.NewConn(conn))
			}()
		}
	}()
	return listener.Addr().String()
}

// Replies for script that are not sent.
const (
	silence = "silence"
	hangUp  = "hang up"
)

// script accepts mail, but gives the listed replies to lines that start with the listed words. "." ends a message.
func script(replies map[string]string) func(*textproto.Conn) {
	return func(conn *textproto.Conn) {
		_ = conn.PrintfLine("220 ready")
		for {
			line, err := conn.ReadLine()
			if err != nil {
				return
			}
			word, _, _ := strings.Cut(line, " ")
			if word == "DATA" {
				_ = conn.PrintfLine("354 go on")
				_, _ = conn.ReadDotBytes()
				word = "."
			}
			switch reply := replies[word]; reply {
			case silence:
			case hangUp:
				return
			case "":
				_ = conn.PrintfLine("250 ok")
			default:
				_ = conn.PrintfLine("%s", strings.ReplaceAll(reply, "$LINE", line))
			}
		}
	}
}
