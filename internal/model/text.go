package model

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Ids and event types travel in headers and URL paths, so they keep to what is safe in both.
var (
	idPattern        = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_.:@-]{0,99}$`)
	eventTypePattern = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_.:@/ -]{0,199}$`)
)

// CheckID judges the id of a new organization or product.
func CheckID(field, id string) error {
	if !idPattern.MatchString(id) {
		return Invalid(field, "must be 1 to 100 letters, digits or _ . : @ -, starting with a letter, digit or _")
	}
	return nil
}

// CheckEventType judges the name of a new event type.
func CheckEventType(field, name string) error {
	if !eventTypePattern.MatchString(name) {
		return Invalid(field, "must be 1 to 200 letters, digits, spaces or _ . : @ / -, starting with a letter, digit or _")
	}
	return nil
}

// CheckText bounds free text.
func CheckText(field, text string, maxChars int) error {
	switch {
	case !utf8.ValidString(text) || strings.ContainsRune(text, 0):
		return Invalid(field, "must be UTF-8 text with no NUL character")
	case utf8.RuneCountInString(text) > maxChars:
		return Invalid(field, "is too long: use at most %d characters", maxChars)
	}
	return nil
}

// CheckLine bounds free text that must stay on one line.
func CheckLine(field, text string, maxChars int) error {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return Invalid(field, "must be one line with no control characters")
	}
	return CheckText(field, text, maxChars)
}

// Readable turns whatever an endpoint answered into text that JSON, CSV and Postgres can all hold.
func Readable(raw []byte) string {
	return strings.ReplaceAll(strings.ToValidUTF8(string(raw), "\uFFFD"), "\x00", "\uFFFD")
}
