package apidocs

import (
	"fmt"

	"go.yaml.in/yaml/v3"
)

// document is as much of OpenAPI 3.0 as the page shows.
type document struct {
	Info       struct{ Title, Description string }
	Tags       []struct{ Name, Description string }
	Paths      ordered[pathItem]
	Components struct {
		SecuritySchemes ordered[struct{ Description string }] `yaml:"securitySchemes"`
		Parameters      map[string]parameter
		Responses       map[string]body
		Schemas         ordered[*schema]
	}
}

// ordered is a mapping in the order that it was written, which is the order in which to read it.
type ordered[T any] []entry[T]

type entry[T any] struct {
	Name  string
	Value T
}

func (o *ordered[T]) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind != yaml.MappingNode {
		return fmt.Errorf("line %d: must be a mapping", node.Line)
	}
	*o = make(ordered[T], len(node.Content)/2)
	for i := range *o {
		(*o)[i].Name = node.Content[2*i].Value
		if err := node.Content[2*i+1].Decode(&(*o)[i].Value); err != nil {
			return err
		}
	}
	return nil
}

func (o ordered[T]) find(name string) (value T) {
	for _, e := range o {
		if e.Name == name {
			return e.Value
		}
	}
	return value
}

type pathItem struct {
	parameters []parameter
	operations ordered[operation]
}

// UnmarshalYAML parts the methods from the parameters, which share their mapping.
func (p *pathItem) UnmarshalYAML(node *yaml.Node) error {
	var keys ordered[yaml.Node]
	if err := node.Decode(&keys); err != nil {
		return err
	}
	for _, key := range keys {
		var err error
		switch key.Name {
		case "parameters":
			err = key.Value.Decode(&p.parameters)
		case "get", "head", "post", "put", "patch", "delete":
			p.operations = append(p.operations, entry[operation]{Name: key.Name})
			err = key.Value.Decode(&p.operations[len(p.operations)-1].Value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

type operation struct {
	ID                   string `yaml:"operationId"`
	Tags                 []string
	Summary, Description string
	Roles                []string `yaml:"x-roles"`
	// Platform: the key must not be bound to an organization.
	Platform    bool `yaml:"x-platform"`
	Parameters  []parameter
	RequestBody *body `yaml:"requestBody"`
	Responses   ordered[body]
}

type parameter struct {
	Ref                   string `yaml:"$ref"`
	Name, In, Description string
	Required              bool
	Schema                *schema
}

// body is a request's or a reply's.
type body struct {
	Ref         string `yaml:"$ref"`
	Description string
	Required    bool
	Headers     ordered[parameter]
	Content     ordered[struct{ Schema *schema }]
}

type schema struct {
	Ref                                string `yaml:"$ref"`
	Type, Format, Pattern, Description string
	Nullable                           bool
	// Enum has nil for null.
	Enum       []*string
	Required   []string
	Properties ordered[*schema]
	Items      *schema
	// Values is a schema, or a boolean.
	Values yaml.Node `yaml:"additionalProperties"`
	AllOf  []*schema `yaml:"allOf"`
	OneOf  []*schema `yaml:"oneOf"`

	// These are only shown, so they stay as they were written.
	Default, Example, Minimum, Maximum string
	MaxLength                          string `yaml:"maxLength"`
	MinItems                           string `yaml:"minItems"`
	MaxItems                           string `yaml:"maxItems"`
}
