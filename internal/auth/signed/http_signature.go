package signed

import (
	"cmp"
	"crypto/hmac"
	"crypto/sha256"
	"net/http"
	"net/mail"
	"strings"
	"time"
)

// httpSignature is an HMAC over some of a request's headers.
type httpSignature struct {
	// lines is built from the request as it arrived, so a changed host, method or path fails the HMAC.
	lines string
	mac   []byte
	date  time.Time
}

func parseHTTPSignature(r *http.Request) (*Proof, error) {
	params, err := parseParams(strings.Join(r.Header.Values("Signature"), ","))
	if err != nil {
		return nil, err
	}
	for _, name := range []string{"keyid", "algorithm", "headers", "signature"} {
		if params[name] == "" {
			return nil, refuse("the signature header has no %s: give keyid, algorithm, headers and signature", name)
		}
	}
	if !strings.EqualFold(strings.ReplaceAll(params["algorithm"], "-", ""), "HmacSHA256") {
		return nil, refuse(`the signature's algorithm is not supported: use algorithm="HmacSHA256"`)
	}
	mac, ok := decodeSum(params["signature"])
	if !ok {
		return nil, refuse("the signature is malformed: send the 32 bytes of the HMAC in base64")
	}
	lines, values, err := signedLines(r, strings.Fields(strings.ToLower(params["headers"])))
	if err != nil {
		return nil, err
	}
	date, err := parseDate(cmp.Or(values["date"], values["v-c-date"]))
	if err != nil {
		return nil, refuse("the date is malformed: write it as in Mon, 02 Jan 2006 15:04:05 GMT")
	}

	proof := &Proof{
		KeyID: params["keyid"], MerchantID: values["v-c-merchant-id"],
		scheme: httpSignature{lines: lines, mac: mac, date: date}, hasBody: r.ContentLength != 0,
	}
	if digest := values["digest"]; digest != "" {
		algorithm, sum, _ := strings.Cut(digest, "=")
		if proof.digest, ok = decodeSum(sum); !ok || !strings.EqualFold(algorithm, "SHA-256") {
			return nil, refuse("the digest header is malformed: write SHA-256= and the body's SHA-256 in base64")
		}
	}
	return proof, nil
}

// signedLines returns the text that the client must have signed, and the value of each header in it.
func signedLines(r *http.Request, names []string) (string, map[string]string, error) {
	lines, values := make([]string, len(names)), map[string]string{}
	for i, name := range names {
		if values[name] != "" {
			return "", nil, refuse("the signature's headers list %.40q twice: list it once", name)
		}
		if values[name] = headerValue(r, name); values[name] == "" {
			return "", nil, refuse("the signature's headers list %.40q, which the request lacks: send that header", name)
		}
		lines[i] = name + ": " + values[name]
	}
	for _, needed := range [][2]string{{"host"}, {"date", "v-c-date"}, {"request-target", "(request-target)"}, {"v-c-merchant-id"}} {
		if values[needed[0]] == "" && values[needed[1]] == "" {
			return "", nil, refuse("%s is not signed: add it to the signature's headers", needed[0])
		}
	}
	return strings.Join(lines, "\n"), values, nil
}

func headerValue(r *http.Request, name string) string {
	switch name {
	case "host":
		return r.Host
	case "request-target", "(request-target)":
		return strings.ToLower(r.Method) + " " + pathWithQuery(r)
	case "date":
		// Some clients cannot set Date, and send as v-c-date what they signed as date.
		return cmp.Or(r.Header.Get("Date"), r.Header.Get("V-C-Date"))
	}
	return strings.Join(r.Header.Values(name), ", ")
}

func parseDate(text string) (time.Time, error) {
	if date, err := http.ParseTime(text); err == nil {
		return date, nil
	}
	// Java writes days before the 10th with one digit, and others write +0000 for GMT.
	return mail.ParseDate(text)
}

func (s httpSignature) verify(secret, _ []byte, now time.Time) error {
	if err := checkSecret(secret); err != nil {
		return err
	}
	mac := hmac.New(sha256.New, secret)
	mac.Write([]byte(s.lines))
	if !hmac.Equal(mac.Sum(nil), s.mac) {
		return refuse(`the signature does not match the request: sign the lines "name: value" of the listed headers, ` +
			"joined by LF with none at the end, with the base64-decoded secret")
	}
	if now.Sub(s.date).Abs() > maxSkew {
		return refuse("the date is more than 5 minutes from now: sign each request anew, and check your clock")
	}
	return nil
}

func (httpSignature) missingDigest() error {
	return refuse("the body is not signed: send the header digest: SHA-256=<base64>, and add digest to the signature's headers")
}
