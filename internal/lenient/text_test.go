package lenient_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/hookhold/hookhold/internal/lenient"
)

func TestEncodings(t *testing.T) {
	const payload = "[\"é😀\uFEFF\uFFFD\"]"
	for _, charset := range []encoding.Encoding{
		unicode.UTF8,
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, mark := range []string{"", "\uFEFF"} {
			data, err := charset.NewEncoder().Bytes([]byte(mark + `{"payload":` + payload + `}`))
			require.NoError(t, err)
			var got body
			require.NoError(t, lenient.Decode(data, &got), "%v %q", charset, mark)
			require.Equal(t, payload, string(got.Payload))
		}
	}
}

func TestTextRefusesBrokenCharacters(t *testing.T) {
	for name, data := range map[string]string{
		"odd length":          "\xff\xfe{\x00}",
		"high surrogate last": "\xff\xfe\"\x00\x00\xd8",
		"high surrogate":      "\xff\xfe\"\x00\x00\xd8\"\x00",
		"low surrogate":       "\xfe\xff\x00\"\xdc\x00\x00\"",
		"beyond Unicode":      "\"\x00\x00\x00\x00\x00\x11\x00",
	} {
		_, err := lenient.Text([]byte(data))
		require.ErrorContains(t, err, "send it as UTF-8", name)
	}
}
