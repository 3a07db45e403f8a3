// Package lenient reads JSON request bodies, as people write them, into typed
// structs.
//
// It forgives what has only one meaning: a byte-order mark or UTF-16, field
// names in any case, numbers and booleans in quotes, spaces around strings. It
// refuses what would otherwise be lost in silence: an unknown or repeated
// field, a fraction in a whole number, a time with no zone.
//
// Fields are named by their json tag. The tag lenient:"verbatim" keeps the
// spaces around a field's strings. A json.RawMessage gets its value's exact
// bytes. A type reads itself by implementing, in order of priority,
// encoding.TextUnmarshaler, UnmarshalScalar(text string) error (for a struct
// that also has a short form), or json.Unmarshaler.
package lenient

import (
	"bytes"
	"fmt"
	"reflect"
	"sync"

	"github.com/go-json-experiment/json/jsontext"
)

// Decode reads the one JSON value in data into the value that into points to.
// Whatever is wrong with data comes back as an *Error; any other error means
// that into has a type which cannot be decoded. Nothing stored refers to data.
func Decode(data []byte, into any) error {
	target := reflect.ValueOf(into)
	if target.Kind() != reflect.Pointer || target.IsNil() {
		return fmt.Errorf("lenient: Decode needs a non-nil pointer, not %T", into)
	}
	text, err := Text(data)
	if err != nil {
		return err
	}
	if skipSpace(text, 0) == len(text) {
		return &Error{Reason: "the body is empty; send a JSON object"}
	}
	d := newDecoder(text)
	defer d.release()

	plan := planFor(target.Type().Elem())
	// A null body is a client's unset variable, never a request to change nothing.
	if plan.fields != nil && d.json.PeekKind() == 'n' {
		return d.mismatch(wantObject)
	}
	if err := d.value(plan, target.Elem(), false); err != nil {
		return err
	}
	return d.end()
}

// CheckValue returns an *Error unless raw is exactly one JSON value, in UTF-8
// with no byte-order mark, that Decode would accept for a json.RawMessage.
func CheckValue(raw []byte) error {
	if err := checkUTF8(raw); err != nil {
		return err
	}
	if skipSpace(raw, 0) == len(raw) {
		return &Error{Reason: "is empty; send a JSON value"}
	}
	d := newDecoder(raw)
	defer d.release()
	if _, err := d.raw(); err != nil {
		return err
	}
	return d.end()
}

// decoder is the state of one call.
type decoder struct {
	text []byte
	// jsontext reads a bytes.Buffer in place, where it would copy from any other reader.
	input bytes.Buffer
	json  jsontext.Decoder
}

var (
	decoders = sync.Pool{New: func() any { return new(decoder) }}

	// A payload may hold repeated keys and lone surrogates, so jsontext lets
	// them by and we refuse them in typed fields. UTF-8 is checked beforehand.
	permissive = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}
)

func newDecoder(text []byte) *decoder {
	d := decoders.Get().(*decoder)
	d.reset(text)
	return d
}

func (d *decoder) reset(text []byte) {
	d.text = text
	d.input = *bytes.NewBuffer(text)
	d.json.Reset(&d.input, permissive...)
}

// release drops the body first, or the pool would keep it alive.
func (d *decoder) release() {
	d.reset(nil)
	decoders.Put(d)
}

// end refuses anything but white space after the value.
func (d *decoder) end() error {
	if at := skipSpace(d.text, int(d.json.InputOffset())); at < len(d.text) {
		return &Error{Reason: "more follows the JSON value at " + position(d.text, at) + "; send exactly one value"}
	}
	return nil
}

func skipSpace(text []byte, at int) int {
	for at < len(text) && isJSONSpace(text[at]) {
		at++
	}
	return at
}

func isJSONSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }
