package expr

import (
	"cel.dev/cel-go/common/types"
	"cel.dev/cel-go/common/types/ref"
	"cel.dev/cel-go/interpreter"
)

const (
	maxReads = 100_000
	// bytesPerRead makes a long string count for the work that can be done on it.
	bytesPerRead = 2
)

// meter hands a payload to a filter piece by piece, and stops it when it has read too much. CEL's own cost
// is counted after each step and by outer size, so one comparison of deep values could otherwise run for minutes.
type meter struct{ reads int }

// NativeToValue is called for every value that the filter looks at, each time that it does.
func (m *meter) NativeToValue(value any) ref.Val {
	text, _ := value.(string)
	if m.reads += 1 + len(text)/bytesPerRead; m.reads > maxReads {
		// This is how CEL itself ends an evaluation. It comes back as an error.
		panic(interpreter.EvalCancelledError{Cause: interpreter.CostLimitExceeded, Message: "cost limit exceeded: it reads too much of the payload"})
	}
	switch v := value.(type) {
	case map[string]any:
		return types.NewStringInterfaceMap(m, v)
	case []any:
		return types.NewDynamicList(m, v)
	default:
		return types.DefaultTypeAdapter.NativeToValue(value)
	}
}
