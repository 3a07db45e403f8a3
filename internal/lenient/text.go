package lenient

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

const byteOrderMark = "\uFEFF"

// Text returns data as valid UTF-8 with no byte-order mark, or an *Error. It
// converts UTF-16 and UTF-32, which Windows tools write without being asked.
// Where there is nothing to convert, the result is a slice of data.
func Text(data []byte) ([]byte, error) {
	width, order := detect(data)
	if width > 1 {
		var ok bool
		if data, ok = transcode(data, width, order); !ok {
			return nil, &Error{Reason: "the body looks like UTF-16 or UTF-32 but is damaged or cut short; send it as UTF-8"}
		}
	}
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	if err := checkUTF8(data); err != nil {
		return nil, err
	}
	return data, nil
}

// detect returns the bytes per code unit, and their order. JSON starts with an
// ASCII character and holds no zero byte in UTF-8, so even without a mark the
// zeros around the first character give the encoding away.
func detect(data []byte) (int, binary.ByteOrder) {
	starts := func(unit uint32) bool { return unit == 0xFEFF || (unit > 0 && unit < utf8.RuneSelf) }
	// UTF-32 goes first: its little-endian mark begins with that of UTF-16.
	for _, width := range [...]int{4, 2} {
		for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			if len(data) >= width && starts(codeUnit(data, width, order)) {
				return width, order
			}
		}
	}
	return 1, nil
}

func codeUnit(data []byte, width int, order binary.ByteOrder) uint32 {
	if width == 2 {
		return uint32(order.Uint16(data))
	}
	return order.Uint32(data)
}

// transcode fails on a broken character. The decoders in x/text would put
// U+FFFD in its place, and so change a payload in silence.
func transcode(data []byte, width int, order binary.ByteOrder) ([]byte, bool) {
	if len(data)%width != 0 {
		return nil, false
	}
	text := make([]byte, 0, len(data)/width)
	for at := 0; at < len(data); at += width {
		r := rune(codeUnit(data[at:], width, order))
		if width == 2 && utf16.IsSurrogate(r) && at+width < len(data) {
			at += width
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[at:]))); r == utf8.RuneError {
				return nil, false
			}
		}
		if !utf8.ValidRune(r) {
			return nil, false
		}
		text = utf8.AppendRune(text, r)
	}
	return text, true
}

func checkUTF8(text []byte) error {
	if utf8.Valid(text) {
		return nil
	}
	for at := 0; ; {
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size <= 1 {
			return &Error{Reason: "invalid UTF-8 at " + position(text, at) + "; encode the body as UTF-8, not Latin-1 or Windows-1252"}
		}
		at += size
	}
}
