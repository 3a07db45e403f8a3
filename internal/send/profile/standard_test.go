package profile

import (
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/stretchr/testify/require"
)

func libraryVerifies(t *testing.T, secret string, request Request) bool {
	t.Helper()
	receiver, err := standardwebhooks.NewWebhook(secret)
	require.NoError(t, err)
	return receiver.Verify(request.Body, request.Header) == nil
}

func TestTheStandardWebhooksLibraryVerifies(t *testing.T) {
	m := message(&standard)
	request := render(t, &standard, m)
	require.Equal(t, `{"type":"TxnSaleApproved","timestamp":"2013-07-09T12:12:01.391Z","data":`+payload+`}`, string(request.Body))
	require.Equal(t, notificationID, request.Header.Get("webhook-id"))
	require.True(t, libraryVerifies(t, m.Target.Secrets.Secret, request))
	require.False(t, libraryVerifies(t, standard.NewSecret(), request))
}

func TestThePreviousSecretSignsUntilItsTime(t *testing.T) {
	m := message(&standard)
	secrets := &m.Target.Secrets
	secrets.PreviousSecret, secrets.PreviousUntil = standard.NewSecret(), m.Now.Add(time.Second)
	request := render(t, &standard, m)
	require.True(t, libraryVerifies(t, secrets.Secret, request))
	require.True(t, libraryVerifies(t, secrets.PreviousSecret, request))

	m.DatabaseAhead = time.Hour
	require.False(t, libraryVerifies(t, secrets.PreviousSecret, render(t, &standard, m)), "its time is by the database's clock")

	m.Now, m.DatabaseAhead = secrets.PreviousUntil, 0
	request = render(t, &standard, m)
	require.True(t, libraryVerifies(t, secrets.Secret, request))
	require.False(t, libraryVerifies(t, secrets.PreviousSecret, request))
}

func TestAnotherProfilesSecretDoesNotSign(t *testing.T) {
	m := message(&standard)
	secrets := &m.Target.Secrets
	secrets.PreviousSecret, secrets.PreviousUntil = signedMessage.NewSecret(), m.Now.Add(time.Hour)
	require.NotContains(t, render(t, &standard, m).Header.Get("webhook-signature"), " ")

	secrets.Secret = secrets.PreviousSecret
	_, err := standard.Request(m)
	require.ErrorContains(t, err, "/secret/rotate")
}
