// Package model holds the nouns that every layer shares. It knows neither the database nor HTTP.
package model

import (
	"errors"
	"fmt"
)

// Code is the kind of a refusal. The API maps each to a status in one place.
type Code string

// The reasons for which a request is refused.
const (
	CodeInvalid      Code = "INVALID_REQUEST"
	CodeUnauthorized Code = "UNAUTHORIZED"
	CodeForbidden    Code = "FORBIDDEN"
	CodeNotFound     Code = "NOT_FOUND"
	CodeConflict     Code = "CONFLICT"
	CodeTooLarge     Code = "TOO_LARGE"
	CodeOverloaded   Code = "TOO_MANY_REQUESTS"
	CodeUnavailable  Code = "UNAVAILABLE"
)

// Error is a refusal that is safe to show to the caller. Any other error is our own fault.
type Error struct {
	Code Code
	// Field is the path of the input at fault, if there is one.
	Field string
	// Reason says what is wrong and how to fix it.
	Reason string
}

func (e *Error) Error() string {
	if e.Field == "" {
		return e.Reason
	}
	return e.Field + ": " + e.Reason
}

// Refuse makes an Error.
func Refuse(code Code, field, format string, args ...any) error {
	return &Error{Code: code, Field: field, Reason: fmt.Sprintf(format, args...)}
}

// Invalid refuses the value of one field.
func Invalid(field, format string, args ...any) error {
	return Refuse(CodeInvalid, field, format, args...)
}

// NotFound is the same whether the thing does not exist or lies outside the caller's subtree.
func NotFound(field, noun string) error {
	return Refuse(CodeNotFound, field, "no such %s: check the id, and that your key reaches it", noun)
}

// Within puts the field that err names under a parent, as in "events[3].payload".
func Within(parent string, err error) error {
	refusal, ok := errors.AsType[*Error](err)
	if !ok {
		return err
	}
	nested := *refusal
	nested.Field = parent
	if refusal.Field != "" {
		nested.Field += "." + refusal.Field
	}
	return &nested
}
