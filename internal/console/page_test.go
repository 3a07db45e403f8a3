package console_test

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"
)

// page is an answer, read as a person would.
type page struct {
	visitor *visitor
	call    string
	status  int
	header  http.Header
	source  string
}

func (p *page) expect(status int) *page {
	p.visitor.t.Helper()
	require.Equal(p.visitor.t, status, p.status, "%.200s answered: %.600s", p.call, p.text("main"))
	return p
}

func (p *page) follow() *page {
	p.visitor.t.Helper()
	return p.visitor.get(p.expect(http.StatusSeeOther).header.Get("Location")).expect(http.StatusOK)
}

// says checks the text of the element with an id.
func (p *page) says(id string, phrases ...string) *page {
	p.visitor.t.Helper()
	for _, phrase := range phrases {
		require.Contains(p.visitor.t, p.text(id), phrase, p.call)
	}
	return p
}

func (p *page) elements(keep func(*html.Node) bool) (found []*html.Node) {
	document, err := html.Parse(strings.NewReader(p.source))
	require.NoError(p.visitor.t, err)
	for node := range document.Descendants() {
		if node.Type == html.ElementNode && keep(node) {
			found = append(found, node)
		}
	}
	return found
}

func attribute(node *html.Node, name string) (string, bool) {
	at := slices.IndexFunc(node.Attr, func(a html.Attribute) bool { return a.Key == name })
	if at < 0 {
		return "", false
	}
	return node.Attr[at].Val, true
}

// attributes lists the values that an attribute has in the page.
func (p *page) attributes(name string) (values []string) {
	p.elements(func(node *html.Node) bool {
		if value, has := attribute(node, name); has {
			values = append(values, value)
		}
		return false
	})
	return values
}

func textOf(node *html.Node) string {
	var text strings.Builder
	for child := range node.Descendants() {
		if child.Type == html.TextNode {
			text.WriteString(child.Data + " ")
		}
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

func (p *page) text(id string) string {
	for _, node := range p.elements(func(node *html.Node) bool { own, _ := attribute(node, "id"); return own == id }) {
		return textOf(node)
	}
	return ""
}

// link is where the first link with a text leads.
func (p *page) link(text string) string {
	p.visitor.t.Helper()
	links := p.elements(func(node *html.Node) bool { return node.Data == "a" && strings.HasPrefix(textOf(node), text) })
	require.NotEmpty(p.visitor.t, links, "%s has no link %q", p.call, text)
	href, _ := attribute(links[0], "href")
	return href
}

// form is what a browser would send for the form with an action, left as it is.
func (p *page) form(action string) url.Values {
	p.visitor.t.Helper()
	forms := p.elements(func(node *html.Node) bool { own, _ := attribute(node, "action"); return own == action })
	require.Len(p.visitor.t, forms, 1, "%s: forms for %s", p.call, action)
	values := url.Values{}
	for node := range forms[0].Descendants() {
		name, _ := attribute(node, "name")
		kind, _ := attribute(node, "type")
		value, hasValue := attribute(node, "value")
		_, checked := attribute(node, "checked")
		_, selected := attribute(node, "selected")
		switch {
		case node.Type != html.ElementNode || name == "csrf":
		case node.Data == "option" && selected:
			name, _ = attribute(node.Parent, "name")
			values.Add(name, value)
		case node.Data == "textarea" && node.FirstChild != nil:
			values.Add(name, strings.ReplaceAll(node.FirstChild.Data, "\n", "\r\n"))
		case node.Data != "input" || name == "":
		case checked && !hasValue:
			values.Add(name, "on")
		case checked || kind != "checkbox" && kind != "radio":
			values.Add(name, value)
		}
	}
	return values
}
