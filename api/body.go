package api

import (
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
)

// bodyLimit is the most that a route reads, with how to say so.
type bodyLimit struct {
	bytes int64
	text  string
}

var (
	ordinaryBody = bodyLimit{256 << 10, "256 KiB"}
	// eventBody leaves room for the fields around a payload of the greatest size.
	eventBody = bodyLimit{model.MaxPayloadBytes + 64<<10, "1 MiB of payload"}
	batchBody = bodyLimit{model.MaxBatchBytes, "16 MiB"}
)

// firstRead is how far a claimed length is trusted. Past it, memory is taken only as the body arrives.
const firstRead = 32 << 10

// read decodes the body, if the caller has the permission that it is for:
// someone who may not ask is told so, not what is wrong with the question.
func read[T any](c *call, need model.Permission, limit bodyLimit) (into T, err error) {
	if err := c.who.Need(need); err != nil {
		return into, err
	}
	body, err := c.body(limit)
	if err != nil {
		return into, err
	}
	err = lenient.Decode(body, &into)
	if bad, ok := errors.AsType[*lenient.Error](err); ok {
		field := bad.Field
		if field == "" {
			field = "body"
		}
		if bad.TooLarge {
			return into, model.Refuse(model.CodeTooLarge, field, "%s", bad.Reason)
		}
		return into, model.Invalid(field, "%s", bad.Reason)
	}
	return into, err
}

// body reads the request's body, and keeps it for a second call.
func (c *call) body(limit bodyLimit) ([]byte, error) {
	if c.r.ContentLength > limit.bytes {
		return nil, limit.refusal()
	}
	if encoding := c.r.Header.Get("Content-Encoding"); encoding != "" && !strings.EqualFold(encoding, "identity") {
		return nil, model.Invalid("Content-Encoding", "is not supported: send the body uncompressed")
	}
	if c.received == nil && c.unreceived == nil {
		c.received, c.unreceived = c.receive(limit)
	}
	return c.received, c.unreceived
}

func (c *call) receive(limit bodyLimit) ([]byte, error) {
	c.deadline.Stop()
	defer c.deadline.Reset(requestTimeout)
	most := int(limit.bytes)
	if c.r.ContentLength >= 0 {
		most = int(c.r.ContentLength)
	}
	source := http.MaxBytesReader(c.w, c.r.Body, limit.bytes)
	body := []byte{}
	for room := 0; ; {
		if len(body) == room {
			// One byte more than can come, so that there is always room for the read that finds the end.
			more := min(max(room, firstRead), most+1-room)
			if err := c.pass.Hold(more); err != nil {
				return nil, err
			}
			body, room = slices.Grow(body, more), room+more
		}
		n, err := source.Read(body[len(body):room])
		body = body[:len(body)+n]
		if _, over := errors.AsType[*http.MaxBytesError](err); over {
			return nil, limit.refusal()
		}
		if errors.Is(err, io.EOF) {
			return body, nil
		}
		if err != nil {
			return nil, model.Invalid("body", "did not arrive whole, or not in time: send it again")
		}
	}
}

func (l bodyLimit) refusal() error {
	return model.Refuse(model.CodeTooLarge, "body", "is larger than %s: send less at a time", l.text)
}
