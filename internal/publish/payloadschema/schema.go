// Package payloadschema validates payloads against their event type's JSON Schema.
package payloadschema

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	lru "github.com/hashicorp/golang-lru/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	// location is a name for the schema, against which its own references resolve.
	location    = "hookhold:///schema"
	maxCompiled = 1024
	// The validator does exact arithmetic, which on a number such as 1e999999 takes seconds.
	maxNumberChars = 400
)

// compiled caches schemas by their text, so an entry is never stale. lru.New fails only for a size below 1.
var compiled, _ = lru.New[string, *jsonschema.Schema](maxCompiled)

var english = message.NewPrinter(language.English)

// noLoader refuses every reference, to files as well as to other hosts. The standard drafts are built in.
type noLoader struct{}

func (noLoader) Load(string) (any, error) {
	return nil, errors.New("references to other documents are not loaded: put what is referred to under $defs")
}

// Check reports why a schema does not compile, as an error about the field "schema".
func Check(text []byte) error {
	_, err := compile(text)
	return err
}

func compile(text []byte) (*jsonschema.Schema, error) {
	if schema, ok := compiled.Get(string(text)); ok {
		return schema, nil
	}
	document, err := parse("schema", text)
	if err != nil {
		return nil, err
	}
	compiler := jsonschema.NewCompiler()
	compiler.DefaultDraft(jsonschema.Draft2020)
	compiler.UseLoader(noLoader{})
	var schema *jsonschema.Schema
	if err = compiler.AddResource(location, document); err == nil {
		schema, err = compiler.Compile(location)
	}
	if invalid, ok := errors.AsType[*jsonschema.SchemaValidationError](err); ok {
		return nil, refusal("schema", document, "is not valid JSON Schema", invalid.Err)
	}
	if err != nil {
		return nil, model.Invalid("schema", "cannot be used: %.300s", model.Readable([]byte(strings.ReplaceAll(err.Error(), location, ""))))
	}
	compiled.Add(string(text), schema)
	return schema, nil
}

// Validate refuses a payload that does not match, naming the part at fault, as in "payload.items[2].price".
func Validate(text, payload []byte) error {
	schema, err := compile(text)
	if err != nil {
		return err
	}
	value, err := parse("payload", payload)
	if err != nil {
		return err
	}
	if err := schema.Validate(value); err != nil {
		return refusal("payload", value, "does not match the event type's schema", err)
	}
	return nil
}

func parse(field string, text []byte) (any, error) {
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		return nil, model.Invalid(field, "is not valid JSON")
	}
	if hasExtremeNumber(value) {
		return nil, model.Invalid(field, "has a number that is too long, large or small to check against a schema: send it as a string")
	}
	return value, nil
}

func hasExtremeNumber(value any) bool {
	switch v := value.(type) {
	case json.Number:
		_, exponent, scientific := strings.Cut(strings.ToLower(string(v)), "e")
		power, _ := strconv.ParseFloat(exponent, 64)
		return len(v) > maxNumberChars || scientific && math.Abs(power) > maxNumberChars
	case []any:
		for _, item := range v {
			if hasExtremeNumber(item) {
				return true
			}
		}
	case map[string]any:
		for _, item := range v {
			if hasExtremeNumber(item) {
				return true
			}
		}
	}
	return false
}

// refusal reports the first of the innermost validation errors, which is the most specific.
func refusal(field string, value any, what string, err error) error {
	fault, ok := errors.AsType[*jsonschema.ValidationError](err)
	if !ok {
		return model.Invalid(field, "%s", what)
	}
	for len(fault.Causes) > 0 {
		fault = fault.Causes[0]
	}
	for _, step := range fault.InstanceLocation {
		switch parent := value.(type) {
		case []any:
			index, _ := strconv.Atoi(step)
			field, value = field+"["+step+"]", parent[index]
		case map[string]any:
			field, value = field+"."+step, parent[step]
		}
	}
	reason := fault.ErrorKind.LocalizedString(english)
	return model.Invalid(fmt.Sprintf("%.300s", model.Readable([]byte(field))), "%s: %.300s", what, model.Readable([]byte(reason)))
}
