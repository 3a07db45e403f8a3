package lenient

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
)

// value reads the next JSON value into v, which is addressable. Verbatim
// reaches through pointers, slices and maps, but a struct's fields choose for
// themselves.
func (d *decoder) value(p *plan, v reflect.Value, verbatim bool) error {
	kind := d.json.PeekKind()
	if kind == 'n' && p.form != formRaw && p.form != formIgnored {
		return d.null(p, v)
	}
	switch p.form {
	case formRaw, formIgnored, formJSON:
		return d.opaque(p, v)
	case formOptional:
		v.Addr().Interface().(optional).present(false)
		return d.value(p.elem, v.Field(0), verbatim)
	case formPointer:
		return d.value(p.elem, pointee(v), verbatim)
	case formStruct:
		if p.short && kind != '{' {
			return d.scalar(p, v, verbatim)
		}
		return d.structure(p.fields, v)
	case formMap:
		return d.mapping(p.elem, v, verbatim)
	case formSlice:
		return d.slice(p.elem, v, verbatim)
	case formList:
		return d.list(v.Addr().Interface().(*List))
	case formAny:
		return d.untyped(v, verbatim)
	case formUnsupported:
		return fmt.Errorf("lenient: cannot decode into %s", v.Type())
	default:
		return d.scalar(p, v, verbatim)
	}
}

// null clears what can be nil and, like encoding/json, leaves the rest alone.
func (d *decoder) null(p *plan, v reflect.Value) error {
	switch p.form {
	case formOptional:
		v.Addr().Interface().(optional).present(true)
	case formPointer, formSlice, formMap, formList, formAny:
		v.SetZero()
	}
	return d.token()
}

// opaque reads a value whose inside is not ours to interpret.
func (d *decoder) opaque(p *plan, v reflect.Value) error {
	raw, err := d.raw()
	if err != nil {
		return err
	}
	switch p.form {
	case formRaw:
		v.SetBytes(bytes.Clone(raw))
	case formIgnored:
		v.Addr().Interface().(*Ignored).Set = true
	default:
		return refusal(v.Addr().Interface().(json.Unmarshaler).UnmarshalJSON(raw))
	}
	return nil
}

func (d *decoder) list(into *List) error {
	var items []string
	if d.json.PeekKind() == '[' {
		v := reflect.ValueOf(&items).Elem()
		if err := d.value(planFor(v.Type()), v, false); err != nil {
			return err
		}
	} else {
		text, _, err := d.scalarText("must be an array of strings, or one string with commas between the items")
		if err != nil {
			return err
		}
		if bytes.Count(text, []byte(",")) >= maxItems {
			return tooMany()
		}
		items = strings.Split(string(text), ",")
	}
	*into = make(List, 0, len(items))
	for _, item := range items {
		if item = strings.TrimFunc(item, isSpace); item != "" {
			*into = append(*into, item)
		}
	}
	return nil
}

// untyped fills an interface as encoding/json would, except that numbers keep
// their digits.
func (d *decoder) untyped(v reflect.Value, verbatim bool) error {
	var t reflect.Type
	switch d.json.PeekKind() {
	case '{':
		t = reflect.TypeFor[map[string]any]()
	case '[':
		t = reflect.TypeFor[[]any]()
	case 't', 'f':
		t = reflect.TypeFor[bool]()
	case '0':
		t = reflect.TypeFor[json.Number]()
	default:
		t = reflect.TypeFor[string]()
	}
	value := reflect.New(t).Elem()
	if err := d.value(planFor(t), value, verbatim); err != nil {
		return err
	}
	v.Set(value)
	return nil
}

func pointee(pointer reflect.Value) reflect.Value {
	if pointer.IsNil() {
		pointer.Set(reflect.New(pointer.Type().Elem()))
	}
	return pointer.Elem()
}
