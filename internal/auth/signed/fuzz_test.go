package signed

import (
	"strings"
	"testing"

	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/stretchr/testify/require"
)

// Whatever is read must read the same when written back in the usual form.
func FuzzParams(f *testing.F) {
	for _, seed := range []string{`keyid="a", headers="b c"`, ` A = b ,,c="d,e=f"`, `a="`, `=`, `a=1,A=2`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, header string) {
		params, err := parseParams(header)
		if err != nil {
			requireVerdict(t, "signature header", err)
			return
		}
		var written strings.Builder
		for name, value := range params {
			written.WriteString(name + `="` + value + `",`)
		}
		if written.Len() <= maxHeaderBytes {
			again, err := parseParams(written.String())
			require.NoError(t, err)
			require.Equal(t, params, again)
		}
	})
}

// No header passes without the secret, and every refusal is a 401.
func FuzzParse(f *testing.F) {
	f.Add("Signature", signLines(newRequest(), testLines, testSecret).Header.Get("Signature"))
	f.Add("Authorization", "Bearer "+signJWT(f, jwa.HS256(), testSecret, nil))
	f.Fuzz(func(t *testing.T, name, value string) {
		r := signLines(newRequest(), testLines, testSecret)
		r.Header.Del("Signature")
		r.Header.Set(name, value)
		proof, err := Parse(r)
		if err == nil && proof == nil {
			return
		}
		if err == nil {
			err = proof.Verify([]byte(strings.Repeat("another!", 4)), nil, testNow)
		}
		requireVerdict(t, ": ", err)
	})
}
