package profile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// canonical returns the RFC 8785 form of a body, and leaves the body as it is.
func canonical(body []byte) ([]byte, error) {
	form := jsontext.Value(bytes.Clone(body))
	err := form.Canonicalize()
	switch {
	// The library's errors quote the payload's names, so none is passed on.
	case errors.Is(err, jsontext.ErrDuplicateName):
		return nil, notCanonical("has the same key twice in one object", "with unique keys")
	case err != nil && form.IsValid(jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)):
		return nil, notCanonical("has a string with a lone surrogate or invalid UTF-8", "with valid Unicode")
	case err != nil:
		return nil, notCanonical("is not JSON, or is nested too deeply", "as simpler JSON")
	case overflows(body):
		return nil, notCanonical("has a number beyond the range of a 64-bit float", "with that number as a string")
	}
	return form, nil
}

func notCanonical(fault, fix string) error {
	return fmt.Errorf("%w: the payload %s, so it has no RFC 8785 form to sign: publish it again %s, or set payloadMode to METADATA and replay",
		ErrUnrepresentable, fault, fix)
}

// overflows finds numbers such as 1e999. RFC 8785 makes them an error, but Canonicalize turns them into the
// largest float, which would give a signature that no receiver can check.
func overflows(valid []byte) bool {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(valid))
	for {
		token, err := decoder.ReadToken()
		if err != nil {
			return !errors.Is(err, io.EOF)
		}
		if token.Kind() == jsontext.KindNumber {
			if _, err := strconv.ParseFloat(token.String(), 64); err != nil {
				return true
			}
		}
	}
}
