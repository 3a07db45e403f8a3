package lenient

import (
	"bytes"
	"encoding"
	"reflect"
	"strings"
	"time"
	"unicode"

	"github.com/go-json-experiment/json/jsontext"
)

// wanted is the reason given when a scalar's place holds something else.
var wanted = [...]string{
	formString: "must be a string",
	formBool:   "must be true or false",
	formInt:    wantWhole,
	formUint:   wantWhole,
	formFloat:  wantNumber,
	formTime:   wantTime,
	formText:   "must be a single value, not an array or object",
	formStruct: "must be a string or a JSON object",
}

// scalar reads a string, number or boolean by its text, so quotes do not matter.
func (d *decoder) scalar(p *plan, v reflect.Value, verbatim bool) error {
	want := wanted[p.form]
	text, kind, err := d.scalarText(want)
	if err != nil {
		return err
	}
	if !verbatim {
		text = bytes.TrimFunc(text, isSpace)
	}
	switch p.form {
	case formString:
		if kind == 't' || kind == 'f' {
			return &Error{Reason: want}
		}
		v.SetString(string(text))
	case formBool:
		yes := bytes.EqualFold(text, []byte("true"))
		if !yes && !bytes.EqualFold(text, []byte("false")) {
			return &Error{Reason: want}
		}
		v.SetBool(yes)
	case formInt:
		return setInt(v, string(text))
	case formUint:
		return setUint(v, string(text))
	case formFloat:
		return setFloat(v, string(text))
	case formTime:
		*v.Addr().Interface().(*time.Time), err = parseTime(string(text), false)
		return err
	case formText:
		return refusal(v.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText(text))
	case formStruct:
		return refusal(v.Addr().Interface().(scalarUnmarshaler).UnmarshalScalar(string(text)))
	}
	return nil
}

// scalarText returns a string's content or another scalar's literal text. The
// result may be a slice of the input.
func (d *decoder) scalarText(want string) ([]byte, jsontext.Kind, error) {
	kind := d.json.PeekKind()
	if kind == '{' || kind == '[' {
		return nil, kind, d.mismatch(want)
	}
	raw, err := d.json.ReadValue()
	if err != nil {
		return nil, kind, d.syntax(err)
	}
	if kind != '"' {
		return raw, kind, nil
	}
	text, problem := unquote(raw)
	if problem != "" {
		return nil, kind, &Error{Reason: problem}
	}
	return text, kind, nil
}

// unquote returns the content of a well-formed JSON string, or the reason why
// Postgres could not hold it as text. Only an escape can bring in either fault.
func unquote(quoted []byte) (text []byte, problem string) {
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1], ""
	}
	text, err := jsontext.AppendUnquote(nil, quoted)
	if err != nil {
		return nil, "contains half of a surrogate pair; send the whole character, or remove it"
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, "contains a NUL character; remove it"
	}
	return text, ""
}

// Trim drops the spaces around text from a path or a query, as Decode does in a body.
func Trim(text string) string { return strings.TrimFunc(text, isSpace) }

// isSpace adds the zero-width characters that come along, unseen, with text
// copied from a web page. Unicode already counts no-break spaces.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200B' || r == '\u2060' || r == '\uFEFF'
}
