package cli

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"

	"github.com/hookhold/hookhold/internal/lenient"
)

// line is one that is not blank, as UTF-8 with no space around it.
type line struct {
	// number counts blank lines too, as an editor does.
	number int
	text   []byte
	// err says why it could not be read.
	err error
	// last says that this error also hides all lines after it.
	last bool
}

// readLines holds one line at a time, so a file may be of any size.
func readLines(input io.Reader) iter.Seq[line] {
	return func(yield func(line) bool) {
		buffered := bufio.NewReader(input)
		head, _ := buffered.Peek(4) // The scanner meets the same error.
		encoding := detectEncoding(head)
		scanner := bufio.NewScanner(buffered)
		scanner.Buffer(nil, maxDocumentBytes)
		scanner.Split(encoding.splitLines)

		number := 1
		for ; scanner.Scan(); number++ {
			text, err := lenient.Text(scanner.Bytes())
			if text = bytes.TrimSpace(text); (len(text) > 0 || err != nil) && !yield(line{number: number, text: text, err: err}) {
				return
			}
		}
		switch err := scanner.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			yield(line{number: number, last: true, err: errors.New("is too long: put one event on each line, with a payload of at most 1 MiB")})
		case err != nil:
			yield(line{number: number, last: true, err: err})
		}
	}
}

// lineEnds are a carriage return and a line feed, as one encoding writes them.
type lineEnds struct{ cr, lf []byte }

// detectEncoding needs no byte-order mark: JSON starts with an ASCII character, and the zeros around it tell.
func detectEncoding(head []byte) lineEnds {
	for _, form := range []struct {
		mark       string
		width, low int
	}{{"\xff\xfe\x00\x00", 4, 0}, {"\x00\x00\xfe\xff", 4, 3}, {"\xff\xfe", 2, 0}, {"\xfe\xff", 2, 1}} {
		unit := func(ascii byte) []byte {
			encoded := make([]byte, form.width)
			encoded[form.low] = ascii
			return encoded
		}
		if bytes.HasPrefix(head, []byte(form.mark)) || len(head) >= form.width && bytes.HasPrefix(head, unit(head[form.low])) {
			return lineEnds{unit('\r'), unit('\n')}
		}
	}
	return lineEnds{[]byte{'\r'}, []byte{'\n'}}
}

// splitLines steps by whole code units, because in UTF-16 the byte of a line feed is also half of other characters.
func (e lineEnds) splitLines(data []byte, atEOF bool) (advance int, token []byte, err error) {
	width := len(e.lf)
	for at := 0; at+width <= len(data); at += width {
		unit, rest := data[at:at+width], data[at+width:]
		switch isCR := bytes.Equal(unit, e.cr); {
		case isCR && bytes.HasPrefix(rest, e.lf):
			return at + 2*width, data[:at], nil
		case isCR && len(rest) < width && !atEOF:
			return 0, nil, nil
		case isCR || bytes.Equal(unit, e.lf):
			return at + width, data[:at], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
