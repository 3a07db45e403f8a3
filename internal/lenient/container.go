package lenient

import (
	"reflect"

	"github.com/go-json-experiment/json/jsontext"
)

const (
	wantObject = "must be a JSON object, in { }"
	wantArray  = "must be a JSON array, in [ ]"
	givenTwice = "is given twice; keep one"
)

func (d *decoder) structure(table *fieldTable, v reflect.Value) error {
	if err := d.open('{', wantObject); err != nil {
		return err
	}
	// A constant size stays on the stack, and fits all but the largest structs.
	seen := make([]bool, 64)
	if len(table.list) > len(seen) {
		seen = make([]bool, len(table.list))
	}
	for d.json.PeekKind() != '}' {
		name, err := d.name()
		if err != nil {
			return err
		}
		i := table.find(name)
		if i < 0 {
			return table.unknown(string(name))
		}
		f := &table.list[i]
		if seen[i] {
			return inField(f.name, &Error{Reason: givenTwice + " (names match in any case)"})
		}
		seen[i] = true
		if err := d.value(f.plan, f.in(v), f.verbatim); err != nil {
			return inField(f.name, err)
		}
	}
	return d.token()
}

func (d *decoder) mapping(elem *plan, v reflect.Value, verbatim bool) error {
	if err := d.open('{', wantObject); err != nil {
		return err
	}
	v.Set(reflect.MakeMap(v.Type()))
	for d.json.PeekKind() != '}' {
		name, err := d.name()
		if err != nil {
			return err
		}
		if v.Len() == maxItems {
			return tooMany()
		}
		key := reflect.ValueOf(string(name)).Convert(v.Type().Key())
		if v.MapIndex(key).IsValid() {
			return inField(key.String(), &Error{Reason: givenTwice})
		}
		value := reflect.New(v.Type().Elem()).Elem()
		if err := d.value(elem, value, verbatim); err != nil {
			return inField(key.String(), err)
		}
		v.SetMapIndex(key, value)
	}
	return d.token()
}

func (d *decoder) slice(elem *plan, v reflect.Value, verbatim bool) error {
	if err := d.open('[', wantArray); err != nil {
		return err
	}
	// Never nil, so that callers can tell [] from a field that is absent.
	v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	for i := 0; d.json.PeekKind() != ']'; i++ {
		if i == maxItems {
			return tooMany()
		}
		v.Grow(1)
		v.SetLen(i + 1)
		if err := d.value(elem, v.Index(i), verbatim); err != nil {
			return inItem(i, err)
		}
	}
	return d.token()
}

// open enters an array or object. The depth check is what bounds our recursion
// when a type contains itself.
func (d *decoder) open(kind jsontext.Kind, want string) error {
	if d.json.PeekKind() != kind {
		return d.mismatch(want)
	}
	if d.json.StackDepth() >= maxDepth {
		return tooDeep()
	}
	return d.token()
}

// mismatch reports a value of the wrong kind, unless it is not JSON at all: a
// kind is only a guess from the first byte, and "name=x" starts like null.
func (d *decoder) mismatch(want string) error {
	if err := d.token(); err != nil {
		return err
	}
	return &Error{Reason: want}
}

func (d *decoder) token() error {
	if _, err := d.json.ReadToken(); err != nil {
		return d.syntax(err)
	}
	return nil
}

func (d *decoder) name() ([]byte, error) {
	if d.json.PeekKind() != '"' {
		return nil, d.mismatch(wantObject)
	}
	quoted, err := d.json.ReadValue()
	if err != nil {
		return nil, d.syntax(err)
	}
	name, problem := unquote(quoted)
	if problem != "" {
		return nil, &Error{Reason: "has a name that " + problem}
	}
	return name, nil
}
