package apidocs

import (
	"cmp"
	"path"
	"slices"
)

// field is a row of a table: a parameter, a header or a property.
type field struct {
	Name, In, Description string
	Required              bool
	Type                  []word
	Enum, Limits          []string
}

// word is part of a type, as in "array of Event". If Linked, it is a schema's name.
type word struct {
	Text   string
	Linked bool
}

// resolve follows a reference, also in the allOf that OpenAPI 3.0 needs to make one nullable.
func (d *document) resolve(s *schema) *schema {
	switch {
	case s == nil:
		return &schema{}
	case s.Ref != "":
		return d.resolve(d.Components.Schemas.find(path.Base(s.Ref)))
	case len(s.AllOf) == 1:
		return d.resolve(s.AllOf[0])
	}
	return s
}

// describe brings a named type's values and meaning to where it is used, which saves the reader a jump.
func (d *document) describe(name string, s *schema) field {
	s = cmp.Or(s, &schema{})
	target := d.resolve(s)
	f := field{Name: name, Type: typeOf(s), Description: cmp.Or(s.Description, target.Description), Limits: limits(target)}
	if s.Nullable || target.Nullable {
		f.Type = append(f.Type, word{Text: "or null"})
	}
	for _, value := range slices.Concat(target.Enum, d.resolve(target.Items).Enum) {
		if value != nil {
			f.Enum = append(f.Enum, *value)
		}
	}
	return f
}

// fields lists an object's properties. Those of an object with no name follow their parent, as there is nothing to link to.
func (d *document) fields(prefix string, s *schema) (fields []field) {
	if s == nil {
		return nil
	}
	for _, property := range s.Properties {
		f := d.describe(prefix+property.Name, property.Value)
		f.Required = slices.Contains(s.Required, property.Name)
		fields = append(append(fields, f), d.fields(f.Name+".", property.Value)...)
	}
	for _, part := range slices.Concat(s.AllOf, s.OneOf, []*schema{s.Items}) {
		fields = append(fields, d.fields(prefix, part)...)
	}
	return fields
}

func typeOf(s *schema) []word {
	var values schema
	switch {
	case s.Ref != "":
		return []word{{Text: path.Base(s.Ref), Linked: true}}
	case len(s.AllOf) > 0:
		return joinTypes(s.AllOf, "and")
	case len(s.OneOf) > 0:
		return joinTypes(s.OneOf, "or")
	case s.Items != nil:
		return append([]word{{Text: "array of"}}, typeOf(s.Items)...)
	case len(s.Values.Content) > 0 && s.Values.Decode(&values) == nil:
		return append([]word{{Text: "map of"}}, typeOf(&values)...)
	}
	return []word{{Text: cmp.Or(s.Type, "any")}}
}

func joinTypes(schemas []*schema, joint string) []word {
	words := typeOf(schemas[0])
	for _, s := range schemas[1:] {
		words = append(append(words, word{Text: joint}), typeOf(s)...)
	}
	return words
}

func limits(s *schema) (all []string) {
	between := func(least, most, unit string) {
		switch {
		case least != "" && most != "":
			all = append(all, "From "+least+" to "+most+unit+".")
		case least != "":
			all = append(all, "At least "+least+unit+".")
		case most != "":
			all = append(all, "At most "+most+unit+".")
		}
	}
	between(s.Minimum, s.Maximum, "")
	between(s.MinItems, s.MaxItems, " in the list")
	between("", s.MaxLength, " characters")
	if s.Format == "date-time" {
		all = append(all, "An RFC 3339 time.")
	}
	if s.Default != "" {
		all = append(all, "The default is `"+s.Default+"`.")
	}
	if s.Example != "" {
		all = append(all, "For example `"+s.Example+"`.")
	}
	return all
}
