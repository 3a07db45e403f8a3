package console

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/hookhold/hookhold/internal/model"
)

// maxPayloadShown keeps a page with a payload of 1 MiB quick to draw.
const maxPayloadShown = 64 << 10

func stamp(t time.Time) string { return t.UTC().Format(time.DateTime) + " UTC" }

func age(t time.Time) string { return ageAt(t, time.Now()) }

func ageAt(t, now time.Time) string {
	switch passed := now.Sub(t); {
	case passed.Abs() < time.Second:
		return "just now"
	case passed < 0:
		return "in " + roughly(passed.Abs())
	default:
		return roughly(passed) + " ago"
	}
}

var units = []struct {
	length time.Duration
	name   string
}{{24 * time.Hour, "d"}, {time.Hour, "h"}, {time.Minute, "min"}, {time.Second, "s"}, {time.Millisecond, "ms"}}

// span writes a length of time in its two largest units.
func span(d time.Duration) string {
	for i, unit := range units {
		if d < unit.length {
			continue
		}
		text := fmt.Sprintf("%d %s", d/unit.length, unit.name)
		if rest := d % unit.length; i+1 < len(units) && rest >= units[i+1].length {
			text += fmt.Sprintf(" %d %s", rest/units[i+1].length, units[i+1].name)
		}
		return text
	}
	return "0 s"
}

func roughly(d time.Duration) string { return strings.Join(strings.Fields(span(d))[:2], " ") }

func millis(ms int) string {
	if ms < 1000 {
		return strconv.Itoa(ms) + " ms"
	}
	return strconv.FormatFloat(float64(ms)/1000, 'f', 2, 64) + " s"
}

func number(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func count(c model.Count) string {
	if c.More {
		return number(c.N) + "+"
	}
	return number(c.N)
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

func decimal(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }

func clip(maxChars int, text string) string {
	if utf8.RuneCountInString(text) <= maxChars {
		return text
	}
	return string([]rune(text)[:maxChars]) + "…"
}

// pretty indents a payload without reading its numbers, which could change them.
func pretty(payload json.RawMessage) string {
	var indented bytes.Buffer
	if len(payload) > maxPayloadShown || json.Indent(&indented, payload, "", "  ") != nil {
		return clip(maxPayloadShown, model.Readable(payload))
	}
	return clip(4*maxPayloadShown, indented.String())
}

func stop(text string) string {
	if text == "" || strings.HasSuffix(text, ".") || strings.HasSuffix(text, "?") {
		return text
	}
	return text + "."
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

func sentence(text string) string { return capital(stop(text)) }

// nameOf is what to call a subscription, which need not have a name.
func nameOf(sub model.Subscription) string {
	return cmp.Or(sub.Name, sub.Email, sub.WebhookURL, sub.ID.String())
}
