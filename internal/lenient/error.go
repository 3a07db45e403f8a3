package lenient

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
)

// Error says what is wrong with a body. It may quote a field's name but never a
// value, since values may be secrets and errors end up in logs.
type Error struct {
	// Field is a path such as products[0].eventTypes[1], or "" for the whole body.
	Field string
	// Reason names the fix.
	Reason string
	// TooLarge marks a list with too many items, which is mended by sending it in parts.
	TooLarge bool
}

func (e *Error) Error() string {
	if e.Field == "" {
		return e.Reason
	}
	return e.Field + ": " + e.Reason
}

// maxNameInError keeps an error small however long a name the sender made up.
const maxNameInError = 64

// inField puts name in front of the error's path. Paths are built on the way
// out, so a body with nothing wrong pays nothing for them.
func inField(name string, err error) error {
	if len(name) > maxNameInError {
		name = strings.ToValidUTF8(name[:maxNameInError], "") + "…"
	}
	if name == "" {
		name = `""`
	}
	if e, ok := errors.AsType[*Error](err); ok {
		if e.Field != "" && e.Field[0] != '[' {
			name += "."
		}
		e.Field = name + e.Field
	}
	return err
}

func inItem(index int, err error) error {
	return inField("["+strconv.Itoa(index)+"]", err)
}

// refusal turns the error of a type that reads itself into ours. It copies an
// *Error, because inField writes to it and the original may be shared.
func refusal(err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*Error](err); ok {
		return new(*e)
	}
	return &Error{Reason: err.Error()}
}

// syntax rewords an error of jsontext, whose own messages quote the input.
func (d *decoder) syntax(err error) error {
	at := d.errorOffset(err)
	if errors.Is(err, io.ErrUnexpectedEOF) || at == len(d.text) {
		return &Error{Reason: "the JSON ends early, at " + position(d.text, len(d.text)) + "; close every string, array and object"}
	}
	return &Error{Reason: "invalid JSON at " + position(d.text, at) + "; " + syntaxHint(d.text, at)}
}

func (d *decoder) errorOffset(err error) int {
	if e, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return min(int(e.ByteOffset), len(d.text))
	}
	return len(d.text)
}

// syntaxHint guesses the mistake from the character where reading stopped.
func syntaxHint(text []byte, at int) string {
	r, _ := utf8.DecodeRune(text[at:])
	before := bytes.TrimRight(text[:at], " \t\r\n")
	closes := func(i int) bool { return i < len(text) && (text[i] == '}' || text[i] == ']') }
	switch {
	case r == ',' && closes(skipSpace(text, at+1)), closes(at) && bytes.HasSuffix(before, []byte(",")):
		return "remove the comma after the last item"
	case strings.ContainsRune("'‘’“”", r):
		return "put names and strings in straight double quotes"
	case r == '`':
		return "remove the backticks, and send only the JSON between them"
	case bytes.HasPrefix(text[at:], []byte("NaN")), bytes.HasPrefix(bytes.TrimPrefix(text[at:], []byte("-")), []byte("Infinity")):
		return "JSON has only finite numbers, so write null or a string instead"
	case r == '/' || r == '#':
		return "remove the comment"
	case r == '\\':
		return `write a backslash as \\, and use it only inside a string`
	case r < ' ':
		return `escape line breaks and control characters in a string, as in \n`
	default:
		return "look for a missing comma, colon, bracket or double quote"
	}
}

// position counts columns in characters, as editors do.
func position(text []byte, at int) string {
	before := text[:at]
	line := 1 + bytes.Count(before, []byte("\n"))
	column := 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
	return fmt.Sprintf("line %d, column %d", line, column)
}
