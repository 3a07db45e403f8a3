package store

import (
	"encoding/base64"
	"errors"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

// A packed request is ASCII as it stands, mixed with the codes below. A general compressor gains little on one short text,
// most of which is ids and a signature. The codes and phrases are stored, so only ever add to the end of each list.
const (
	codeByte      = 0x80 + iota // followed by a byte that is not ASCII
	codeUUID                    // followed by its 16 bytes
	codeBase64                  // followed by a count of 3-byte groups, and the groups
	codeBase64URL               // the same, in the other alphabet
	codeFact                    // plus an index into facts

	codePhrase = 0xa0 // plus an index into phrases
)

// phrases are what the profiles always write. The first that matches is used.
var phrases = [...]string{
	"POST https://", "POST http://", "MAIL TO ", "\nAuthorization: ****",
	"\nContent-Type: application/json\nV-C-Event-Type: ", "\nContent-Type: application/json",
	"\nV-C-Event-Type: ", "\nV-C-Organization-Id: ", "\nV-C-Product-Name: ",
	"\nV-C-Request-Type: NEW\nV-C-Retry-Count: 0\nV-C-Signature: t=", "\nV-C-Request-Type: RETRY\nV-C-Retry-Count: ", "\nV-C-Signature: t=",
	";keyId=", ";sig=", "=\nV-C-Transaction-Trace-Id: ", "\nV-C-Webhook-Id: ",
	"\nWebhook-Id: ", "\nWebhook-Signature: v1,", "=\nWebhook-Timestamp: ", "\nSignature: ", "\nX-Vfi-Jws: ", ": ****",
}

const (
	uuidLength = 36
	// A group is 4 characters of base64, or 3 bytes. Fewer than minGroups would not pay for their code and count.
	minGroups, maxGroups = 4, 255
)

var errDamaged = errors.New("the stored request is damaged, or was written by a newer Hookhold")

// Subject is what an attempt was about. None of it changes while the attempt is kept, so a packed request only refers to it.
type Subject struct {
	// OrganizationID is the subscription's.
	OrganizationID, ProductID, EventType string
}

// facts are the texts that a reader has without the request.
func facts(a model.Attempt, about Subject) []string {
	return []string{
		a.ID.String(), a.NotificationID.String(), a.SubscriptionID.String(),
		strconv.FormatInt(a.AttemptedAt.UnixMilli(), 10), strconv.FormatInt(a.AttemptedAt.Unix(), 10),
		about.EventType, about.ProductID, about.OrganizationID,
	}
}

// PackRequest makes an attempt's request about a fifth of its size, and loses nothing. ReadAttempt undoes it.
func PackRequest(a model.Attempt, about Subject) []byte {
	known := facts(a, about)
	packed := make([]byte, 0, len(a.Request)/3)
	for rest := a.Request; rest != ""; {
		var used int
		packed, used = packNext(packed, rest, known)
		rest = rest[used:]
	}
	return packed
}

// packNext appends the start of text, and says how much of it that was.
func packNext(packed []byte, text string, known []string) (_ []byte, used int) {
	for i, phrase := range phrases {
		if phrase[0] == text[0] && strings.HasPrefix(text, phrase) {
			return append(packed, byte(codePhrase+i)), len(phrase)
		}
	}
	for i, fact := range known {
		if fact != "" && strings.HasPrefix(text, fact) {
			return append(packed, byte(codeFact+i)), len(fact)
		}
	}
	if len(text) >= uuidLength && text[8] == '-' {
		if id, err := uuid.Parse(text[:uuidLength]); err == nil && id.String() == text[:uuidLength] {
			return append(append(packed, codeUUID), id[:]...), uuidLength
		}
	}
	code, groups := byte(codeBase64), base64Groups(text, '+', '/')
	if other := base64Groups(text, '-', '_'); other > groups {
		code, groups = codeBase64URL, other
	}
	if groups >= minGroups {
		packed, _ = alphabet(code).AppendDecode(append(packed, code, byte(groups)), []byte(text[:4*groups])) // Whole groups always decode.
		return packed, 4 * groups
	}
	if text[0] >= codeByte {
		packed = append(packed, codeByte)
	}
	return append(packed, text[0]), 1
}

// base64Groups counts the whole groups at the start of text, in the alphabet that ends with these two characters.
func base64Groups(text string, char62, char63 byte) int {
	n := 0
	for ; n < min(len(text), 4*maxGroups); n++ {
		if c := text[n]; (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') && (c < '0' || c > '9') && c != char62 && c != char63 {
			break
		}
	}
	return n / 4
}

func alphabet(code byte) *base64.Encoding {
	if code == codeBase64URL {
		return base64.RawURLEncoding
	}
	return base64.RawStdEncoding
}

func unpackRequest(packed []byte, known []string) (string, error) {
	var text []byte
	for len(packed) > 0 {
		code, rest := packed[0], packed[1:]
		switch {
		case code < codeByte:
			text = append(text, code)
		case code == codeByte && len(rest) > 0:
			text, rest = append(text, rest[0]), rest[1:]
		case code == codeUUID && len(rest) >= len(uuid.Nil):
			text, rest = append(text, uuid.UUID(rest).String()...), rest[len(uuid.Nil):]
		case (code == codeBase64 || code == codeBase64URL) && len(rest) > 0 && len(rest) > 3*int(rest[0]):
			end := 1 + 3*int(rest[0])
			text, rest = alphabet(code).AppendEncode(text, rest[1:end]), rest[end:]
		case code >= codeFact && int(code-codeFact) < len(known):
			text = append(text, known[code-codeFact]...)
		case code >= codePhrase && int(code-codePhrase) < len(phrases):
			text = append(text, phrases[code-codePhrase]...)
		default:
			return "", errDamaged
		}
		packed = rest
	}
	return string(text), nil
}
