package apidocs

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
)

// page is the document with its references followed, in the order that it is shown.
type page struct {
	Title, Description string
	Credentials        ordered[struct{ Description string }]
	Sections           []section
	Schemas            []shape
}

type section struct {
	Name, Description string
	Routes            []route
}

type route struct {
	operation
	Method, Path string
	Arguments    []field
	Request      *message
	Replies      []message
}

// message is a request's body, or a reply.
type message struct {
	Status, Description string
	Required            bool
	Headers             []field
	// Shapes has one for each media type, named for it.
	Shapes []shape
}

type shape struct {
	field
	Pattern string
	Fields  []field
}

func (d *document) page() (page, error) {
	p := page{Title: d.Info.Title, Description: d.Info.Description, Credentials: d.Components.SecuritySchemes}
	for _, tag := range d.Tags {
		p.Sections = append(p.Sections, section{Name: tag.Name, Description: tag.Description})
	}
	for _, item := range d.Paths {
		for _, method := range item.Value.operations {
			i := slices.IndexFunc(p.Sections, func(s section) bool { return slices.Contains(method.Value.Tags, s.Name) })
			if i < 0 {
				return p, fmt.Errorf("%s %s: give it one of the document's tags", method.Name, item.Name)
			}
			p.Sections[i].Routes = append(p.Sections[i].Routes, d.route(item, method))
		}
	}
	for _, s := range d.Components.Schemas {
		p.Schemas = append(p.Schemas, shape{d.describe(s.Name, s.Value), s.Value.Pattern, d.fields("", s.Value)})
	}
	slices.SortFunc(p.Schemas, func(a, b shape) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return p, nil
}

func (d *document) route(item entry[pathItem], method entry[operation]) route {
	r := route{operation: method.Value, Method: strings.ToUpper(method.Name), Path: item.Name}
	for _, p := range slices.Concat(item.Value.parameters, r.Parameters) {
		r.Arguments = append(r.Arguments, d.parameter(p))
	}
	if r.RequestBody != nil {
		r.Request = new(d.message("", *r.RequestBody))
	}
	for _, response := range r.Responses {
		r.Replies = append(r.Replies, d.message(response.Name, response.Value))
	}
	return r
}

func (d *document) parameter(p parameter) field {
	if p.Ref != "" {
		p = d.Components.Parameters[path.Base(p.Ref)]
	}
	f := d.describe(p.Name, p.Schema)
	f.In, f.Required, f.Description = p.In, p.Required, cmp.Or(p.Description, f.Description)
	return f
}

func (d *document) message(status string, b body) message {
	if b.Ref != "" {
		b = d.Components.Responses[path.Base(b.Ref)]
	}
	m := message{Status: status, Description: b.Description, Required: b.Required}
	for _, header := range b.Headers {
		header.Value.Name, header.Value.In = header.Name, "header"
		m.Headers = append(m.Headers, d.parameter(header.Value))
	}
	for _, media := range b.Content {
		s := shape{field: d.describe(media.Name, media.Value.Schema)}
		// Every route has the same error, so a link to it is enough.
		if target := d.resolve(media.Value.Schema); status != "default" {
			s.Fields = d.fields("", d.resolve(cmp.Or(target.Items, target)))
		}
		m.Shapes = append(m.Shapes, s)
	}
	return m
}
