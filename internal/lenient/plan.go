package lenient

import (
	"encoding"
	"encoding/json"
	"reflect"
	"sync"
	"time"
)

// form is the way a Go type is read.
type form int

const (
	formUnsupported form = iota
	formRaw
	formIgnored
	formOptional
	formList
	formTime
	formText
	formJSON
	formStruct
	formPointer
	formSlice
	formMap
	formAny
	formString
	formBool
	formInt
	formUint
	formFloat
)

// plan holds what reflection found out about one type, so it is asked only once.
type plan struct {
	form   form
	elem   *plan       // of a pointer, slice, map or Optional
	fields *fieldTable // of a struct
	short  bool        // the struct also accepts a scalar
}

var plans sync.Map // reflect.Type to *plan

func planFor(t reflect.Type) *plan {
	if p, ok := plans.Load(t); ok {
		return p.(*plan)
	}
	p := planner{}.plan(t)
	plans.Store(t, p)
	return p
}

// planner remembers plans still being built, so that a type may contain itself.
type planner map[reflect.Type]*plan

func (known planner) plan(t reflect.Type) *plan {
	if p, ok := known[t]; ok {
		return p
	}
	p := &plan{form: formOf(t)}
	known[t] = p
	switch p.form {
	case formOptional:
		p.elem = known.plan(t.Field(0).Type)
	case formPointer, formSlice, formMap:
		p.elem = known.plan(t.Elem())
	case formStruct:
		p.fields = known.fieldTable(t)
		p.short = implements[scalarUnmarshaler](t)
	}
	return p
}

func formOf(t reflect.Type) form {
	switch {
	case t == reflect.TypeFor[json.RawMessage]():
		return formRaw
	case t == reflect.TypeFor[Ignored]():
		return formIgnored
	case t == reflect.TypeFor[List]():
		return formList
	case t == reflect.TypeFor[time.Time]():
		return formTime
	case implements[optional](t):
		return formOptional
	case implements[encoding.TextUnmarshaler](t):
		return formText
	case t.Kind() == reflect.Struct && implements[scalarUnmarshaler](t):
		return formStruct
	case implements[json.Unmarshaler](t):
		return formJSON
	}
	return formOfKind(t)
}

func formOfKind(t reflect.Type) form {
	switch t.Kind() {
	case reflect.Struct:
		return formStruct
	case reflect.Pointer:
		return formPointer
	case reflect.Slice:
		return formSlice
	case reflect.Map:
		if t.Key().Kind() == reflect.String {
			return formMap
		}
	case reflect.Interface:
		if t.NumMethod() == 0 {
			return formAny
		}
	case reflect.String:
		return formString
	case reflect.Bool:
		return formBool
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return formInt
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		return formUint
	case reflect.Float32, reflect.Float64:
		return formFloat
	}
	return formUnsupported
}

func implements[I any](t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[I]())
}
