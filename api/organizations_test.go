package api_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

const organizations = "/v1/organizations"

func enabledProducts(c *apptest.Client, organizationID string) []string {
	c.T.Helper()
	return productIDs(apptest.Read[[]J](c.Do("GET", "/notification-subscriptions/v2/products/"+organizationID, nil), http.StatusOK))
}

func TestOrganizations(t *testing.T) {
	p := start(t)

	p.run("are listed by parent and by text", func(t *testing.T, c *apptest.Client) {
		created := create(c, organizations, J{"organizationId": "cafe", "parentId": "reseller", "name": "Corner Café"})
		requireFields(t, created, J{"name": "Corner Café", "lineage": []string{"reseller", "cafe"}, "products": nil, "enabledProducts": nil})
		require.Equal(t, created, get(c, organizations+"/cafe"))
		for query, want := range map[string]string{
			"": "cafe rival till shop reseller", "parentId=reseller": "cafe shop", "parentId=till": "",
			"q=CORNER": "cafe", "q=ll": "till reseller", "q=%25": "", "q=o&parentId=reseller": "cafe shop",
		} {
			require.Equal(t, want, strings.Join(column(pages(c, organizations+"?"+query, "2"), "organizationId"), " "), query)
		}
	})

	p.run("move with all below them, and keys follow", func(t *testing.T, c *apptest.Client) {
		c.Organizations("old", "moving", "child")
		before, after := c.Key("viewer", "old"), c.Key("viewer", "rival")
		patch(c, organizations+"/moving", J{"name": "Mover"})
		requireFields(t, patch(c, organizations+"/moving", J{"parentId": "rival"}), J{"name": "Mover", "parentId": "rival"})
		requireFields(t, get(after, organizations+"/child"), J{"lineage": []string{"rival", "moving", "child"}})
		before.Do("GET", organizations+"/child", nil).Refused(http.StatusNotFound, "organizationId")

		for _, parent := range []string{"moving", "child"} {
			require.Contains(t, c.Do("PATCH", organizations+"/moving", J{"parentId": parent}).Refused(http.StatusBadRequest, "parentId"), "cycle")
		}
		requireFields(t, patch(c, organizations+"/moving", J{"parentId": nil, "name": nil}), J{"lineage": []string{"moving"}, "name": ""})
	})

	p.run("are at most 32 levels deep", func(t *testing.T, c *apptest.Client) {
		levels := make([]string, 32)
		for i := range levels {
			levels[i] = fmt.Sprint("level", i+1)
		}
		c.Organizations(levels...)
		c.Do("POST", organizations, J{"organizationId": "level33", "parentId": "level32"}).Refused(http.StatusBadRequest, "parentId")
		c.Do("PATCH", organizations+"/level1", J{"parentId": "rival"}).Refused(http.StatusBadRequest, "parentId")
		require.Len(t, get(c, organizations+"/level32")["lineage"], 32)
	})

	p.run("have their parent's products unless they list their own", func(t *testing.T, c *apptest.Client) {
		c.Organizations("top", "middle", "leaf")
		require.Equal(t, productIDs(apptest.All[J](c, products+"?")), enabledProducts(c, "leaf"))
		requireFields(t, patch(c, organizations+"/top", J{"products": []string{"payments", "cns", "payments"}}), J{"products": []string{"payments", "cns"}})
		require.ElementsMatch(t, []string{"payments", "cns"}, enabledProducts(c, "leaf"))
		patch(c, organizations+"/middle", J{"products": []string{}})
		require.Empty(t, enabledProducts(c, "leaf"))
		requireFields(t, patch(c, organizations+"/middle", J{"products": nil}), J{"products": nil, "enabledProducts": []string{"payments", "cns"}})

		c.Subscribe("leaf", p.endpoint.URL)
		require.Zero(t, c.Publish("leaf", 1).Notifications)
		patch(c, organizations+"/top", J{"products": []string{apptest.Product}})
		require.Equal(t, 1, c.Publish("leaf", 2).Notifications, "the subscription starts when its product is enabled")
	})

	p.run("keep a bound operator within its subtree and its products", func(t *testing.T, c *apptest.Client) {
		patch(c, organizations+"/shop", J{"products": []string{"payments", "cns"}})
		bound := c.Key("operator", "shop")
		create(bound, organizations, J{"organizationId": "kiosk", "parentId": "till", "products": []string{"cns"}})
		bound.Do("POST", organizations, J{"organizationId": "free"}).Refused(http.StatusForbidden, "parentId")
		bound.Do("PATCH", organizations+"/shop", J{"parentId": nil}).Refused(http.StatusForbidden, "parentId")
		bound.Do("PATCH", organizations+"/till", J{"parentId": "rival"}).Refused(http.StatusNotFound, "parentId")
		bound.Do("PATCH", organizations+"/shop", J{"products": nil}).Refused(http.StatusForbidden, "products")
		bound.Do("PATCH", organizations+"/till", J{"products": []string{"cns", "eCheck"}}).Refused(http.StatusForbidden, "products[1]")
		own := get(bound, organizations+"/shop")
		require.Equal(t, own, patch(bound, organizations+"/shop", text(t, own)))
	})
}
