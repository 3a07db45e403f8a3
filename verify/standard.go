package verify

import (
	"encoding/base64"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// Standard checks a Standard Webhooks v1 signature against Secrets, and its time against Tolerance.
func (v Verifier) Standard(header http.Header, body []byte) error {
	id, timestamp := header.Get("Webhook-Id"), header.Get("Webhook-Timestamp")
	seconds, err := strconv.ParseInt(timestamp, 10, 64)
	if id == "" || err != nil {
		return malformed("Webhook-Id is missing, or Webhook-Timestamp is not a number")
	}
	var signatures [][]byte
	for entry := range strings.FieldsSeq(header.Get("Webhook-Signature")) {
		// The list may hold other versions, which are for other receivers.
		encoded, isV1 := strings.CutPrefix(entry, "v1,")
		if signature, err := base64.StdEncoding.DecodeString(encoded); isV1 && err == nil {
			signatures = append(signatures, signature)
		}
	}
	if len(signatures) == 0 {
		return malformed("Webhook-Signature has no v1 signature")
	}
	if err := v.checkHMAC(standardKey, id+"."+timestamp+".", body, signatures...); err != nil {
		return err
	}
	return v.checkTime(time.Unix(seconds, 0))
}

func standardKey(secret string) ([]byte, error) {
	return base64.StdEncoding.DecodeString(strings.TrimPrefix(secret, "whsec_"))
}
