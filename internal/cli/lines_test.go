package cli

import (
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encoded(t *testing.T, as encoding.Encoding, text string) string {
	t.Helper()
	data, err := as.NewEncoder().String(text)
	require.NoError(t, err)
	return data
}

func TestLinesAreTheSameHoweverSaved(t *testing.T) {
	// In UTF-16, these letters hold the bytes of a line feed, within a code unit and across two.
	const first, second = `{"a": "ĊਊĀਊ 😀"}`, `{"b": 2}`
	want := []line{{number: 2, text: []byte(first)}, {number: 4, text: []byte(second)}}

	for _, as := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			for _, last := range []string{"", end + end} {
				data := encoded(t, as, strings.Join([]string{"", first, " \t", second}, end)+last)
				require.Equal(t, want, slices.Collect(readLines(iotest.OneByteReader(strings.NewReader(data)))), "%s %q", as, end)
			}
		}
	}
}

func TestALineThatCannotBeReadIsNamed(t *testing.T) {
	lines := slices.Collect(readLines(strings.NewReader("{}\n\"caf\xe9\"\n" + strings.Repeat("x", maxDocumentBytes+1))))
	require.Len(t, lines, 3)
	require.ErrorContains(t, lines[1].err, "invalid UTF-8")
	require.ErrorContains(t, lines[2].err, "is too long")
	require.Equal(t, 3, lines[2].number)
}
