package client

import (
	"encoding/json"
	"errors"
	"fmt"
)

var errPayload = errors.New("payload: is not one JSON value")

// encode writes a request's body. Events are spliced by hand, because encoding/json strips the white space from a
// RawMessage and escapes its <, > and &, and does the same to whatever a MarshalJSON method returns.
func encode(body any) ([]byte, error) {
	switch body := body.(type) {
	case nil:
		return nil, nil
	case NewEvent:
		return appendEvent(nil, body)
	case Batch:
		return encodeBatch(body)
	default:
		return json.Marshal(body)
	}
}

func encodeBatch(batch Batch) (text []byte, err error) {
	text = []byte(`{"events":[`)
	for i, event := range batch.Events {
		if i > 0 {
			text = append(text, ',')
		}
		if text, err = appendEvent(text, event); err != nil {
			return nil, fmt.Errorf("events[%d].%w", i, err)
		}
	}
	return append(text, "]}"...), nil
}

func appendEvent(text []byte, event NewEvent) ([]byte, error) {
	// The outer Payload hides the event's own, and is always left out.
	rest, err := json.Marshal(struct {
		NewEvent
		Payload struct{} `json:"payload,omitzero"`
	}{NewEvent: event})
	switch {
	case err != nil:
		// Of the other fields, only a time can fail to be written.
		return nil, fmt.Errorf("eventDate: %w", err)
	case len(event.Payload) == 0:
		return append(text, rest...), nil
	case !json.Valid(event.Payload):
		// Spliced in unchecked, it could add fields or whole events.
		return nil, errPayload
	}
	text = append(text, rest[:len(rest)-1]...)
	text = append(text, `,"payload":`...)
	return append(append(text, event.Payload...), '}'), nil
}
