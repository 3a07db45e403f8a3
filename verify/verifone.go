package verify

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-json-experiment/json/jsontext"
)

// Verifone checks the x-vfi-jws header against Keys. It covers the RFC 8785 form of the body, so not its spacing,
// the order of its keys, or digits that a float64 cannot hold.
//
// The platform signs for all its merchants with one key, so check that entityUid is yours. No time of sending is
// signed, so only eventId tells a replay.
func (v Verifier) Verifone(ctx context.Context, header http.Header, body []byte) error {
	jws, err := jose.ParseDetached(header.Get("X-Vfi-Jws"), []byte{}, onlyRS256)
	// Insisting on b64 keeps the platform's JWTs, which the same key signs, from passing as notifications.
	if err != nil || jws.Signatures[0].Protected.ExtraHeaders["b64"] != false {
		return malformed("x-vfi-jws is missing, or is not a detached RS256 JWS with b64 false")
	}
	canonical := jsontext.Value(bytes.Clone(body))
	if canonical.Canonicalize() != nil || overflows(body) {
		return malformed("the body has no RFC 8785 form")
	}
	return v.checkJWS(ctx, jws, canonical)
}

// overflows finds numbers such as 1e999, which RFC 8785 refuses but Canonicalize turns into the largest float.
func overflows(body []byte) bool {
	decoder := jsontext.NewDecoder(bytes.NewReader(body))
	for {
		token, err := decoder.ReadToken()
		if err != nil {
			return !errors.Is(err, io.EOF)
		}
		if token.Kind() == jsontext.KindNumber {
			if _, err := strconv.ParseFloat(token.String(), 64); err != nil {
				return true
			}
		}
	}
}
