// Package apidocs serves openapi.yaml, and the same as a page for people. The page runs no script and loads nothing
// from elsewhere.
package apidocs

import (
	"bytes"
	"crypto/sha256"
	_ "embed" // For the template and the stylesheet.
	"fmt"
	"html/template"
	"net/http"
	"strings"
	"sync"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/hookhold/hookhold"
)

const policy = "default-src 'none'; style-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

var (
	//go:embed page.html
	layout string
	//go:embed style.css
	style string
)

// rendered is made when it is first asked for, which most processes never do.
var rendered = sync.OnceValues(func() (string, error) { return render(hookhold.OpenAPI()) })

// New serves /docs, everything under it, and /openapi.yaml.
func New() (http.Handler, error) {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /docs", func(w http.ResponseWriter, r *http.Request) {
		html, err := rendered()
		if err != nil {
			http.Error(w, "openapi.yaml: "+err.Error(), http.StatusInternalServerError)
			return
		}
		serve(w, r, "text/html", html)
	})
	mux.Handle("GET /docs/{$}", http.RedirectHandler("/docs", http.StatusMovedPermanently))
	mux.HandleFunc("GET /docs/style.css", func(w http.ResponseWriter, r *http.Request) { serve(w, r, "text/css", style) })
	mux.HandleFunc("GET /openapi.yaml", func(w http.ResponseWriter, r *http.Request) { serve(w, r, "application/yaml", hookhold.OpenAPI()) })
	return mux, nil
}

// serve has browsers ask again each time, so that an upgrade shows at once.
func serve(w http.ResponseWriter, r *http.Request, mediaType, content string) {
	header := w.Header()
	header.Set("Content-Type", mediaType+"; charset=utf-8")
	header.Set("Content-Security-Policy", policy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "no-cache")
	header.Set("ETag", fmt.Sprintf(`"%.12x"`, sha256.Sum256([]byte(content))))
	http.ServeContent(w, r, "", time.Time{}, strings.NewReader(content))
}

func render(openAPI string) (string, error) {
	var d document
	if err := yaml.Unmarshal([]byte(openAPI), &d); err != nil {
		return "", err
	}
	p, err := d.page()
	if err != nil {
		return "", err
	}
	t, err := template.New("page").Funcs(template.FuncMap{"prose": prose, "paragraphs": paragraphs}).Parse(layout)
	if err != nil {
		return "", err
	}
	var html bytes.Buffer
	err = t.Execute(&html, p)
	return html.String(), err
}

// run is a stretch of text, or of code.
type run struct {
	Text string
	Code bool
}

// prose splits text at its backticks, which are all the Markdown that the document uses. One with no partner stays.
func prose(text string) (runs []run) {
	for {
		before, rest, _ := strings.Cut(text, "`")
		code, after, closed := strings.Cut(rest, "`")
		if !closed {
			return append(runs, run{Text: text})
		}
		runs, text = append(runs, run{Text: before}, run{Text: code, Code: true}), after
	}
}

func paragraphs(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimSpace(text), "\n\n")
}
