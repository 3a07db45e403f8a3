package apidocs

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold"
)

func get(t *testing.T, path, etag string) *httptest.ResponseRecorder {
	t.Helper()
	handler, err := New()
	require.NoError(t, err)
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, path, nil)
	r.Header.Set("If-None-Match", etag)
	handler.ServeHTTP(w, r)
	return w
}

// article is the words in one of the page's articles.
func article(t *testing.T, html, id string) string {
	t.Helper()
	_, rest, found := strings.Cut(html, `<article id="`+id+`">`)
	require.True(t, found, "%s is not on the page", id)
	rest, _, _ = strings.Cut(rest, "</article>")
	return strings.Join(strings.Fields(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(rest, " ")), " ") + " "
}

func TestThePageHasAllThatAnotherParserFinds(t *testing.T) {
	html := get(t, "/docs", "").Body.String()
	spec, err := openapi3.NewLoader().LoadFromData([]byte(hookhold.OpenAPI()))
	require.NoError(t, err)
	for path, item := range spec.Paths.Map() {
		for method, operation := range item.Operations() {
			text := article(t, html, operation.OperationID)
			require.Contains(t, text, " "+method+" "+path+" ")
			require.Equal(t, operation.Security != nil, strings.Contains(text, "Needs no credentials."), operation.OperationID)
			for _, parameter := range append(operation.Parameters, item.Parameters...) {
				require.Contains(t, text, " "+parameter.Value.Name+" "+parameter.Value.In+" ")
			}
		}
	}
	for name, schema := range spec.Components.Schemas {
		text := article(t, html, "schema-"+name)
		for property := range schema.Value.Properties {
			require.Contains(t, text, " "+property+" ")
		}
		for _, property := range schema.Value.Required {
			require.Contains(t, text, " "+property+" required ")
		}
	}
}

func TestFieldsReadWell(t *testing.T) {
	html := get(t, "/docs", "").Body.String()
	for _, c := range [][2]string{
		{"publishEvent", "Roles operator publisher"},
		{"publishEvent", "Request body NewEvent organizationId required string Where it happened."},
		{"publishEvent", "202 Committed. Receipt eventId required Id"},
		{"publishBatch", "events required array of NewEvent From 1 to 1000 in the list."},
		{"listFailures", "limit query integer From 1 to 1000. The default is 100"},
		{"listFailures", "string as text/csv"},
		{"listSubscriptions", "Link header string The next page, as &lt;path&gt;"},
		{"putProduct", "bound to no organization"},
		{"createSubscription", "notificationScope Scope or object or null notificationScope.scope Scope or null"},
		{"createSubscription", "headers map of string or null"},
		{"schema-RetryPolicyInput", "algorithm string or null One of ARITHMETIC EXPONENTIAL GEOMETRIC firstRetry Duration or null"},
	} {
		require.Contains(t, article(t, html, c[0]), c[1])
	}
	require.Contains(t, html, "The same as <code>idempotencyKey</code>.")
	require.NotContains(t, html, "`")
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	html := get(t, "/docs", "").Body.String()
	ids := map[string]int{}
	for _, id := range regexp.MustCompile(` id="([^"]*)"`).FindAllStringSubmatch(html, -1) {
		ids["#"+id[1]]++
	}
	links := regexp.MustCompile(` (?:href|src)="([^"]*)"`).FindAllStringSubmatch(html, -1)
	require.Greater(t, len(links), 500)
	for _, link := range links {
		if target := link[1]; strings.HasPrefix(target, "#") {
			require.Equal(t, 1, ids[target], target)
		} else {
			require.Contains(t, []string{"/docs/style.css", "/openapi.yaml", "/console"}, target)
		}
	}
}

func TestWhatIsServed(t *testing.T) {
	for path, mediaType := range map[string]string{"/docs": "text/html", "/docs/style.css": "text/css", "/openapi.yaml": "application/yaml"} {
		w := get(t, path, "")
		require.Equal(t, http.StatusOK, w.Code)
		require.Equal(t, mediaType+"; charset=utf-8", w.Header().Get("Content-Type"))
		require.Contains(t, w.Header().Get("Content-Security-Policy"), "default-src 'none'")
		require.Equal(t, http.StatusNotModified, get(t, path, w.Header().Get("ETag")).Code)
	}
	require.Equal(t, hookhold.OpenAPI(), get(t, "/openapi.yaml", "").Body.String())
	require.Equal(t, "/docs", get(t, "/docs/", "").Header().Get("Location"))
	require.Equal(t, http.StatusNotFound, get(t, "/docs/other", "").Code)
}

func TestAnOperationWithNoTagIsNotLeftOutInSilence(t *testing.T) {
	_, err := render("paths: {/lost: {get: {summary: Lost}}}")
	require.EqualError(t, err, "get /lost: give it one of the document's tags")
}
