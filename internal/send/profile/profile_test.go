package profile

import (
	"encoding/json"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestEveryProfile(t *testing.T) {
	for _, p := range All {
		t.Run(p.Name, func(t *testing.T) {
			require.NoError(t, p.Retry.Validate())

			m := message(p)
			request := render(t, p, m)
			require.True(t, json.Valid(request.Body))
			require.Contains(t, string(request.Body), payload)
			require.Equal(t, payload, string(m.Event.Payload), "other subscriptions share the event")
			require.Equal(t, p.OwnsAuthorization, request.Header.Get("Authorization") != "")

			subscription := model.Subscription{Profile: p.Name, SecurityPolicy: model.SecurityPolicy{Type: model.SecurityKey}}
			for name := range request.Header {
				require.NotEmpty(t, request.Header.Get(name), "%s is not in canonical form", name)
				require.True(t, Reserved(subscription, name), "a custom header could take the place of %s", name)
			}

			m.Target.PayloadMode = model.PayloadMetadata
			request = render(t, p, m)
			require.True(t, json.Valid(request.Body))
			require.NotContains(t, string(request.Body), "4111")
		})
	}
}

func TestNothingIsSignedWithoutAKey(t *testing.T) {
	for _, p := range All {
		m := message(p)
		m.Target.Keys, m.Target.Secrets, m.SigningKey = nil, model.SubscriptionSecrets{}, model.SigningKey{}
		_, err := p.Request(m)
		require.Error(t, err, p.Name)
		require.NotErrorIs(t, err, ErrUnrepresentable, p.Name)
	}
}

func TestSuccessCodes(t *testing.T) {
	any2xx := []int{200, 201, 202, 204}
	want := map[string][]int{
		"CYBERSOURCE": any2xx, "VERIFONE": any2xx, "STANDARD": any2xx, "PAYWORKS": {200, 201, 202}, "SIGNED_MESSAGE": {200},
	}
	for _, p := range All {
		accepted := slices.DeleteFunc([]int{199, 200, 201, 202, 204, 302, 500}, func(code int) bool { return !p.Accepts(code) })
		require.Equal(t, want[p.Name], accepted, p.Name)
	}
}

func TestDefaultRetries(t *testing.T) {
	hourly := slices.Repeat([]time.Duration{time.Hour}, 72)
	require.Equal(t, append([]time.Duration{30 * time.Second}, hourly...), payworks.Retry.Schedule())

	total := func(p *Profile) (sum time.Duration) {
		for _, wait := range p.Retry.Schedule() {
			sum += wait
		}
		return sum
	}
	require.Equal(t, 3*time.Minute, total(&verifone))
	require.Equal(t, 17*time.Hour+3*time.Minute, total(&signedMessage))
	require.Equal(t, 77*time.Hour+3*time.Minute, total(&standard))
}
