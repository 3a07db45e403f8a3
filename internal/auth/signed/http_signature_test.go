package signed

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var testLines = "host: api.example.com\n" +
	"date: Wed, 04 Mar 2026 05:06:07 GMT\n" +
	"request-target: post /v1/events?note=a%2Fb\n" +
	"digest: SHA-256=" + digestOf(testBody) + "\n" +
	"v-c-merchant-id: shop"

// signLines signs text as a client would, and sends each of its lines as a header.
func signLines(r *http.Request, lines string, secret []byte) *http.Request {
	var names []string
	for line := range strings.SplitSeq(lines, "\n") {
		name, value, _ := strings.Cut(line, ": ")
		names = append(names, name)
		if name != "host" && !strings.Contains(name, "request-target") {
			r.Header.Set(name, value)
		}
	}
	mac := hmac.New(sha256.New, secret)
	mac.Write([]byte(lines))
	r.Header.Set("Signature", fmt.Sprintf(`keyid="key-1", algorithm="HmacSHA256", headers="%s", signature="%s"`,
		strings.Join(names, " "), base64.StdEncoding.EncodeToString(mac.Sum(nil))))
	return r
}

func TestHTTPSignatureOverWhatIsSigned(t *testing.T) {
	for _, c := range []struct{ old, with, reason string }{
		{"", "", ""},
		{"request-target", "(request-target)", ""},
		{"date", "v-c-date", ""},
		{"04 Mar", "4 Mar", ""},
		{"05:06:07 GMT", "06:06:07 +0100", ""},
		{"shop", "shop\ncontent-type: application/json", ""},
		{"05:06:07", "05:01:07", ""},
		{"05:06:07", "05:11:07", ""},
		{"05:06:07", "05:01:06", "more than 5 minutes"},
		{"05:06:07", "05:11:08", "more than 5 minutes"},
		{"2026", "9999", "more than 5 minutes"},
		{"Wed, 04 Mar", "today", "date is malformed"},
		{"host: api.example.com\n", "", "host is not signed"},
		{"date", "x-date", "date is not signed"},
		{"request-target: post " + testPath + "\n", "", "request-target is not signed"},
		{"v-c-merchant-id", "merchant", "v-c-merchant-id is not signed"},
		{"digest", "x-digest", "body is not signed"},
		{"SHA-256", "SHA-512", "digest header is malformed"},
		{"shop", "shop\nhost: api.example.com", "twice"},
	} {
		t.Run(c.old+" to "+c.with, func(t *testing.T) {
			r := signLines(newRequest(), strings.Replace(testLines, c.old, c.with, 1), testSecret)
			requireVerdict(t, c.reason, authenticate(r, testSecret, nil))
		})
	}
}

func TestHTTPSignatureChangedAfterSigning(t *testing.T) {
	set := func(name, value string) func(*http.Request) {
		return func(r *http.Request) { r.Header.Set(name, value) }
	}
	edit := func(pairs ...string) func(*http.Request) {
		return func(r *http.Request) {
			r.Header.Set("Signature", strings.NewReplacer(pairs...).Replace(r.Header.Get("Signature")))
		}
	}
	const mismatch = "signature does not match"
	for name, c := range map[string]struct {
		change func(*http.Request)
		reason string
	}{
		"spaces and case":  {edit("keyid=", "KeyId = ", ", ", "\t,", "HmacSHA256", "hmac-sha256", "host date", " Host  DATE"), ""},
		"order":            {edit(`keyid="key-1", algorithm="HmacSHA256"`, `algorithm=HmacSHA256,created=1,keyid="key-1"`), ""},
		"sent as v-c-date": {func(r *http.Request) { r.Header["V-C-Date"], r.Header["Date"] = r.Header["Date"], nil }, ""},
		"host":             {func(r *http.Request) { r.Host = "other.example.com" }, mismatch},
		"method":           {func(r *http.Request) { r.Method = http.MethodDelete }, mismatch},
		"path":             {func(r *http.Request) { r.RequestURI = "/v1/replays?note=a%2Fb" }, mismatch},
		"query":            {func(r *http.Request) { r.RequestURI += "&more" }, mismatch},
		"date":             {set("Date", "Wed, 04 Mar 2026 05:06:08 GMT"), mismatch},
		"merchant":         {set("V-C-Merchant-Id", "other"), mismatch},
		"second merchant":  {func(r *http.Request) { r.Header.Add("V-C-Merchant-Id", "other") }, mismatch},
		"digest":           {set("Digest", "SHA-256="+digestOf("{}")), mismatch},
		"digest unlisted":  {edit(" digest", ""), mismatch},
		"digest removed":   {func(r *http.Request) { r.Header.Del("Digest") }, "the request lacks"},
		"body":             {func(r *http.Request) { setBody(r, `{"amount":2}`) }, "digest does not match"},
		"body stripped":    {func(r *http.Request) { setBody(r, "") }, "digest does not match"},
		"algorithm":        {edit("HmacSHA256", "none"), "algorithm is not supported"},
		"no keyid":         {edit(`keyid="key-1",`, ""), "has no keyid"},
		"two keyids":       {edit("algorithm", `KEYID="key-2", algorithm`), "twice"},
		"bad base64":       {edit(`signature="`, `signature="!`), "signature is malformed"},
		"open quote":       {set("Signature", `keyid="key-1`), "header is malformed"},
		"empty":            {set("Signature", ""), "has no keyid"},
		"huge":             {edit("key-1", strings.Repeat("k", maxHeaderBytes)), "too long"},
	} {
		t.Run(name, func(t *testing.T) {
			r := signLines(newRequest(), testLines, testSecret)
			c.change(r)
			requireVerdict(t, c.reason, authenticate(r, testSecret, nil))
		})
	}
}

func TestHTTPSignatureKey(t *testing.T) {
	r := signLines(newRequest(), testLines, nil)
	proof, err := Parse(r)
	require.NoError(t, err)
	require.Equal(t, "key-1", proof.KeyID)
	require.Equal(t, "shop", proof.MerchantID)
	requireVerdict(t, "signature does not match", proof.Verify(testSecret, nil, testNow))
	requireVerdict(t, "no secret", proof.Verify(nil, nil, testNow))
}
