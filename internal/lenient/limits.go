package lenient

import (
	"bytes"
	"fmt"
)

const (
	// maxDepth counts arrays and objects: [[1]] has a depth of 2.
	maxDepth = 100

	// maxItems bounds a typed array or map. Three bytes of "{}," become a whole
	// struct, so the size of a body alone does not bound the memory it takes.
	// No list in the API may have more than half as many.
	maxItems = 2000
)

func tooDeep() error {
	return &Error{Reason: fmt.Sprintf("is nested more than %d levels deep; flatten it", maxDepth)}
}

func tooMany() error {
	return &Error{Reason: fmt.Sprintf("has more than %d items; send fewer at a time", maxItems), TooLarge: true}
}

// raw returns the exact bytes of the next value, as a slice of the input.
func (d *decoder) raw() ([]byte, error) {
	start := int(d.json.InputOffset())
	raw, err := d.json.ReadValue()
	if err != nil {
		// jsontext gives up at a depth of its own, far beyond ours, with an
		// error that only its text would tell from bad syntax.
		if nestedTooDeep(d.text[start:max(start, d.errorOffset(err))]) {
			return nil, tooDeep()
		}
		return nil, d.syntax(err)
	}
	if nestedTooDeep(raw) {
		return nil, tooDeep()
	}
	return raw, nil
}

// nestedTooDeep takes a valid JSON value, or the start of one.
func nestedTooDeep(text []byte) bool {
	// Most payloads have too few brackets to matter, and counting is vectorized.
	if bytes.Count(text, []byte("{"))+bytes.Count(text, []byte("[")) <= maxDepth {
		return false
	}
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			for i++; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case '{', '[':
			if depth++; depth > maxDepth {
				return true
			}
		case '}', ']':
			depth--
		}
	}
	return false
}
