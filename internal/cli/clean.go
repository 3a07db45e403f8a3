package cli

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// steers reports whether a terminal would obey r, or reorder the text around it, in place of showing it.
func steers(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// clean makes anyone's text safe to show on one line, by spelling out what steers.
func clean(text string) string {
	return spellOut(text, func(r rune) string { return strings.Trim(strconv.QuoteRuneToASCII(r), "'") })
}

// cleanJSON keeps the meaning of encoded JSON. The encoder has escaped the characters below a space, but no others.
func cleanJSON(text string) string {
	return spellOut(text, func(r rune) string {
		if r == '\n' {
			return "\n"
		}
		return fmt.Sprintf(`\u%04x`, r)
	})
}

// spellOut also replaces bytes that are not UTF-8, some of which are controls to an 8-bit terminal.
func spellOut(text string, spell func(rune) string) string {
	var safe strings.Builder
	for _, r := range text {
		if steers(r) {
			safe.WriteString(spell(r))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// sprintf trusts the format alone.
func sprintf(format string, args ...any) string {
	safe := make([]any, len(args))
	for i, arg := range args {
		if _, isNumber := arg.(int); isNumber {
			safe[i] = arg
		} else {
			safe[i] = clean(fmt.Sprint(arg))
		}
	}
	return fmt.Sprintf(format, safe...)
}
