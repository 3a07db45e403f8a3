package signed

import (
	"encoding/json"
	"errors"
	"math"
	"time"
)

// claims are those of a JWT that we act on or require. Any others are ignored.
type claims struct {
	// The times stay in seconds as they came, since a huge one would overflow a time.Time.
	IssuedAt  float64 `json:"iat"`
	Expiry    float64 `json:"exp"`
	NotBefore float64 `json:"nbf"`

	ID         string `json:"jti"`
	Issuer     string `json:"iss"`
	MerchantID string `json:"v-c-merchant-id"`
	Host       string `json:"request-host"`
	Method     string `json:"request-method"`
	Path       string `json:"request-resource-path"`
	Digest     string `json:"digest"`
}

func parseClaims(payload []byte) (claims, error) {
	var c claims
	err := json.Unmarshal(payload, &c)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		return c, refuse("the JWT's %s has the wrong type: give times as seconds since 1970, and other claims as strings", wrong.Field)
	} else if err != nil {
		return c, refuse("the JWT's claims are malformed: they must be a JSON object")
	}
	for _, claim := range []struct {
		name    string
		missing bool
	}{
		{"iat", c.IssuedAt == 0},
		{"exp", c.Expiry == 0},
		{"jti", c.ID == ""},
		{"iss", c.Issuer == ""},
		{"v-c-merchant-id", c.MerchantID == ""},
		{"request-host", c.Host == ""},
		{"request-method", c.Method == ""},
		{"request-resource-path", c.Path == ""},
	} {
		if claim.missing {
			return c, refuse("the JWT has no %s: add that claim", claim.name)
		}
	}
	return c, nil
}

func (c claims) checkTimes(now time.Time) error {
	seconds := float64(now.UnixMilli()) / 1000
	switch {
	case math.Abs(seconds-c.IssuedAt) > maxSkew.Seconds():
		return refuse("the JWT's iat is more than 5 minutes from now: give seconds since 1970, sign each request anew, and check your clock")
	case seconds >= c.Expiry:
		return refuse("the JWT's exp has passed: sign each request anew, and check your clock")
	case c.NotBefore > seconds+maxSkew.Seconds():
		return refuse("the JWT's nbf is in the future: leave it out, or check your clock")
	}
	return nil
}
