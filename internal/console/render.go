package console

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"html/template"
	"net/http"
	"path"
	"sync"

	"github.com/go-chi/chi/v5"

	"github.com/hookhold/hookhold/internal/model"
)

const pageLength = 50

//go:embed assets templates
var files embed.FS

var assetTypes = map[string]string{".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml"}

// The templates are parsed on first use, so that a worker never pays for them.
var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"asset": assetURL, "word": word, "tone": tone, "reason": reason, "stop": stop, "sentence": sentence,
		"stamp": stamp, "age": age, "span": span, "millis": millis, "number": number, "count": count, "plural": plural,
		"clip": clip, "pretty": pretty, "nameOf": nameOf,
	}).ParseFS(files, "templates/*.html"))
})

// frame is what every page has around it.
type frame struct {
	Title, Section string
	Who            model.Principal
	// CSRF goes in every form that posts.
	CSRF   string
	Notice string
	Form   *form
}

func (v *visit) frame(title, section string) frame {
	return frame{Title: title, Section: section, Who: v.who, CSRF: formToken(v.cookie), Notice: notices[v.form.Get("done")], Form: v.form}
}

// MayManage decides whether controls that change things are shown.
func (f frame) MayManage() bool { return f.Who.May(model.MayManage) }

type navItem struct{ Section, Label, Path string }

// Navigation lists the sections.
func (frame) Navigation() []navItem {
	return []navItem{
		{"overview", "Overview", root},
		{"subscriptions", "Subscriptions", root + "/subscriptions"},
		{"events", "Events", root + "/events"},
		{"notifications", "Notifications", root + "/notifications"},
		{"failures", "Failures", root + "/failures"},
		{"replays", "Replays", root + "/replays"},
		{"organizations", "Organizations", root + "/organizations"},
	}
}

// listing is a page of rows, with the way to the others.
type listing[T any] struct {
	Items         []T
	Newest, Older string
}

func (v *visit) pageRequest() model.PageRequest {
	return model.PageRequest{Limit: pageLength, Cursor: v.form.Get("cursor")}
}

// list reads the page that was asked for, unless the filters are at fault. A refusal stays with the form.
func list[T any](v *visit, read func(model.PageRequest) (model.Page[T], error)) (listing[T], error) {
	if v.form.Problem() != "" {
		return listing[T]{}, nil
	}
	page, err := read(v.pageRequest())
	shown := listing[T]{Items: page.Items}
	if v.form.Has("cursor") {
		shown.Newest = v.form.Link(v.r.URL.Path)
	}
	if page.NextCursor != nil {
		shown.Older = v.form.Link(v.r.URL.Path, "cursor", *page.NextCursor)
	}
	return shown, v.form.keep(err)
}

func render[T any](v *visit, name string, page T) error {
	return write(v.w, v.form.status(), name, page)
}

// write renders the whole page first, so that a fault cannot leave half of one.
func write[T any](w http.ResponseWriter, status int, name string, page T) error {
	var html bytes.Buffer
	if err := templates().ExecuteTemplate(&html, name+".html", page); err != nil {
		return fmt.Errorf("render a page: %w", err)
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = html.WriteTo(w) // It fails only if the visitor has gone.
	return nil
}

// assetURL changes with the file's content, so browsers may keep it for good.
func assetURL(name string) (string, error) {
	content, err := files.ReadFile("assets/" + name)
	return root + "/assets/" + name + "?v=" + fingerprint(content), err
}

func fingerprint(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:6])
}

func serveAsset(v *visit) error {
	name := chi.URLParam(v.r, "name")
	content, err := files.ReadFile("assets/" + name)
	if err != nil {
		return errNoPage
	}
	v.w.Header().Set("Content-Type", assetTypes[path.Ext(name)])
	// During an upgrade an old server may be asked for the new version.
	if v.form.Get("v") == fingerprint(content) {
		v.w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	_, _ = v.w.Write(content)
	return nil
}
