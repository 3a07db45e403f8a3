package profile

import (
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// object builds a JSON object around a payload. Package encoding/json would compact the payload
// and escape parts of it, and the merchant must get the bytes that were published.
type object []byte

func newObject(payload []byte) object { return make(object, 0, len(payload)+512) }

func (o object) name(name string) object {
	separator := byte(',')
	if len(o) == 0 {
		separator = '{'
	}
	return append(append(append(o, separator, '"'), name...), '"', ':')
}

func (o object) text(name, value string) object {
	// The only error is invalid UTF-8, which is replaced in the output.
	quoted, _ := jsontext.AppendQuote(o.name(name), value)
	return quoted
}

func (o object) number(name string, value int) object {
	return strconv.AppendInt(o.name(name), int64(value), 10)
}

// raw adds a value that is already JSON, unless it is nil.
func (o object) raw(name string, value []byte) object {
	if value == nil {
		return o
	}
	return append(o.name(name), value...)
}

func (o object) close() []byte { return append(o, '}') }
