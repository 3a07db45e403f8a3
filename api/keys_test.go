package api_test

import (
	"encoding/base64"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

const apiKeys = "/v1/api-keys"

func timeAt(t testing.TB, reply J, path string) time.Time {
	t.Helper()
	parsed, err := time.Parse(time.RFC3339, at(reply, path).(string))
	require.NoError(t, err)
	return parsed
}

func TestAPIKeys(t *testing.T) {
	p := start(t)
	other, database := p.AddServer(), p.Database()

	p.run("are shown once and last three years", func(t *testing.T, c *apptest.Client) {
		key := create(c, apiKeys, J{"role": "viewer", "name": "audit", "organizationId": "till"})
		require.WithinDuration(t, time.Now().AddDate(3, 0, 0), timeAt(t, key, "expiresAt"), time.Minute)
		secret, err := base64.StdEncoding.DecodeString(key["secret"].(string))
		require.NoError(t, err)
		require.Len(t, secret, 32)
		requireFields(t, get(c.As(key["token"].(string)), "/v1/organizations/till"), J{"parentId": "shop"})

		delete(key, "token")
		delete(key, "secret")
		require.Equal(t, []J{key}, apptest.All[J](c, apiKeys+"?organizationId=till"))
		revoked := apptest.Read[J](c.Do("DELETE", apiKeys+"/"+key["keyId"].(string), nil), http.StatusOK)
		requireFields(t, revoked, J{"name": "audit", "token": nil, "secret": nil})
	})

	p.run("stop working when they expire", func(t *testing.T, c *apptest.Client) {
		key := create(c, apiKeys, J{"role": "viewer", "expiresAt": "2999-01-01T05:30:00+05:30"})
		require.Equal(t, "2999-01-01T00:00:00Z", key["expiresAt"])
		holder := c.As(key["token"].(string))
		get(holder, "/v1/products")
		_, err := database.Exec(t.Context(), "UPDATE hookhold.api_keys SET expires_at = now() WHERE id = $1", key["keyId"])
		require.NoError(t, err)
		require.Contains(t, string(holder.Do("GET", "/v1/products", nil).Expect(http.StatusUnauthorized).Body), "expired")
	})

	p.run("are revoked at once on every server", func(t *testing.T, c *apptest.Client) {
		key := create(c, apiKeys, J{"role": "publisher"})
		path, elsewhere := apiKeys+"/"+key["keyId"].(string), other.In(t).As(key["token"].(string))
		elsewhere.Publish("shop", 1)
		first := apptest.Read[J](c.Do("DELETE", path, nil), http.StatusOK)
		refusal := elsewhere.Do("POST", "/v1/events", apptest.NewEvent("shop", 2)).Expect(http.StatusUnauthorized)
		require.Contains(t, string(refusal.Body), "revoked")
		require.Equal(t, first, apptest.Read[J](c.Do("DELETE", path, nil), http.StatusOK), "a second revocation changes nothing")
	})

	p.run("grant no role that can do more", func(t *testing.T, c *apptest.Client) {
		roles := []string{"operator", "publisher", "admin", "viewer"}
		for granter, grantable := range map[string][]string{"operator": roles, "admin": {"admin", "viewer"}} {
			holder := c.Key(granter, "shop")
			for _, role := range roles {
				existing := create(c, apiKeys, J{"role": role, "organizationId": "shop"})["keyId"].(string)
				may := slices.Contains(grantable, role)
				require.Equal(t, may, slices.Contains(column(apptest.All[J](holder, apiKeys+"?"), "keyId"), existing))
				grant, revocation := holder.Do("POST", apiKeys, J{"role": role}), holder.Do("DELETE", apiKeys+"/"+existing, nil)
				if may {
					grant.Expect(http.StatusCreated)
					revocation.Expect(http.StatusOK)
				} else {
					grant.Refused(http.StatusForbidden, "role")
					revocation.Refused(http.StatusNotFound, "keyId")
				}
			}
		}
	})

	p.run("grant no wider reach", func(t *testing.T, c *apptest.Client) {
		holder := c.Key("operator", "shop")
		requireFields(t, create(holder, apiKeys, J{"role": "operator"}), J{"organizationId": "shop"})
		requireFields(t, create(holder, apiKeys, J{"role": "operator", "organizationId": "till"}), J{"organizationId": "till"})
		for _, organization := range []string{"reseller", "rival", "nobody"} {
			holder.Do("POST", apiKeys, J{"role": "viewer", "organizationId": organization}).Refused(http.StatusNotFound, "organizationId")
		}
		unbound := create(c, apiKeys, J{"role": "viewer"})["keyId"].(string)
		require.NotContains(t, column(apptest.All[J](holder, apiKeys+"?"), "keyId"), unbound)
		holder.Do("DELETE", apiKeys+"/"+unbound, nil).Refused(http.StatusNotFound, "keyId")
	})

	p.run("grant no longer life", func(t *testing.T, c *apptest.Client) {
		end := time.Now().Add(time.Hour).UTC().Truncate(time.Second)
		holder := c.As(create(c, apiKeys, J{"role": "admin", "expiresAt": end})["token"].(string))
		requireFields(t, create(holder, apiKeys, J{"role": "admin"}), J{"expiresAt": end})
		requireFields(t, create(holder, apiKeys, J{"role": "admin", "expiresAt": end}), J{"expiresAt": end})
		holder.Do("POST", apiKeys, J{"role": "admin", "expiresAt": end.Add(time.Second)}).Refused(http.StatusForbidden, "expiresAt")
	})

	p.run("are listed in pages", func(t *testing.T, c *apptest.Client) {
		require.Equal(t, apptest.All[J](c, apiKeys+"?"), pages(c, apiKeys+"?", "3"))
	})
}
