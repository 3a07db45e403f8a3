package signed

import (
	"strings"

	"golang.org/x/net/http/httpguts"
)

// maxHeaderBytes is many times an honest signature header, and bounds the work done for a stranger.
const maxHeaderBytes = 4 << 10

const blanks = " \t"

// parseParams reads the name="value" pairs of a signature header, with names in lower case. Order, spaces and
// quotes are free. A name given twice is refused, since a proxy before us might believe the other one.
func parseParams(header string) (map[string]string, error) {
	if len(header) > maxHeaderBytes {
		return nil, refuse("the signature header is too long: keep it within %d bytes", maxHeaderBytes)
	}
	params := map[string]string{}
	for rest := header; ; {
		if rest = strings.TrimLeft(rest, blanks+","); rest == "" {
			return params, nil
		}
		name, after, found := strings.Cut(rest, "=")
		name = strings.Trim(name, blanks)
		value, after, closed := cutValue(strings.TrimLeft(after, blanks))
		if !found || !closed || !httpguts.ValidHeaderFieldName(name) {
			return nil, refuse(`the signature header is malformed: write keyid="…", algorithm="HmacSHA256", headers="…", signature="…"`)
		}
		name = strings.ToLower(name)
		if _, twice := params[name]; twice {
			return nil, refuse("the signature header has %.40q twice: send one header, with each parameter once", name)
		}
		params[name], rest = strings.Trim(value, blanks), after
	}
}

// cutValue takes a quoted value, or a bare one up to the next comma.
func cutValue(text string) (value, rest string, ok bool) {
	if quoted, found := strings.CutPrefix(text, `"`); found {
		return strings.Cut(quoted, `"`)
	}
	value, rest, _ = strings.Cut(text, ",")
	return value, rest, !strings.Contains(value, `"`)
}
