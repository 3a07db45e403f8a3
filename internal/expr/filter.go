// Package expr runs subscriptions' CEL filters.
package expr

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"

	"cel.dev/cel-go/cel"
	"cel.dev/cel-go/common/types/ref"
	lru "github.com/hashicorp/golang-lru/v2"
)

const (
	maxChars = 2000
	// maxCost is about one unit for each field read or comparison. It stops a filter after some milliseconds.
	maxCost = 10_000
	// maxRegexSize bounds the work of a pattern on each character.
	maxRegexSize = 200
	maxPrograms  = 4096
)

var environment = sync.OnceValues(func() (*cel.Env, error) {
	return cel.NewEnv(
		cel.Variable("payload", cel.DynType),
		cel.Variable("eventType", cel.StringType),
		cel.Variable("organizationId", cel.StringType),
		cel.CrossTypeNumericComparisons(true),
		cel.OptionalTypes(),
		cel.ParserExpressionSizeLimit(maxChars),
		cel.ParserRecursionLimit(50),
		cel.RegexProgramSizeLimit(maxRegexSize),
		cel.ASTValidators(cel.ValidateRegexLiterals(), cel.ValidateTimestampLiterals(), cel.ValidateDurationLiterals()),
	)
})

// programs are by their text, so an entry is never out of date. Only a size below one is an error.
var programs, _ = lru.New[string, cel.Program](maxPrograms)

// Check compiles a filter, and says what is wrong with it.
func Check(expression string) error {
	_, err := compile(expression)
	return err
}

func compile(expression string) (cel.Program, error) {
	if program, ok := programs.Get(expression); ok {
		return program, nil
	}
	env, err := environment()
	if err != nil {
		return nil, err
	}
	ast, issues := env.Compile(expression)
	if issues.Err() != nil {
		first := issues.Errors()[0]
		return nil, fmt.Errorf("is not valid CEL over payload, eventType and organizationId: line %d, column %d: %s",
			max(first.Location.Line(), 1), max(first.Location.Column(), 0)+1, first.Message)
	}
	if kind := ast.OutputType(); !kind.IsExactType(cel.BoolType) && !kind.IsExactType(cel.DynType) {
		return nil, fmt.Errorf("gives a %s: it must give true or false", kind)
	}
	program, err := env.Program(ast, cel.CostLimit(maxCost))
	if err != nil {
		return nil, fmt.Errorf("cannot be run: %w", err)
	}
	programs.Add(expression, program)
	return program, nil
}

// Event is what filters see of one event. Its payload is parsed once, and only if a filter reads it.
type Event struct {
	organizationID, eventType string
	payload                   func() any
}

// NewEvent prepares an event for any number of filters.
func NewEvent(organizationID, eventType string, payload []byte) Event {
	return Event{organizationID, eventType, sync.OnceValue(func() any { return parse(payload) })}
}

// IsZero reports whether e did not come from NewEvent.
func (e Event) IsZero() bool { return e.payload == nil }

// Match runs a filter. One that fails does not match, and the error says why.
func (e Event) Match(expression string) (bool, error) {
	program, err := compile(expression)
	if err != nil {
		return false, err
	}
	value, _, err := program.Eval(map[string]any{
		"organizationId": e.organizationID, "eventType": e.eventType,
		"payload": func() ref.Val { return (&meter{}).NativeToValue(e.payload()) },
	})
	if err != nil {
		return false, errors.New(strings.ToValidUTF8(fmt.Sprintf("%.200s", err), ""))
	}
	matched, ok := value.Value().(bool)
	if !ok {
		return false, fmt.Errorf("it gave a %s, not true or false", value.Type().TypeName())
	}
	return matched, nil
}

func parse(payload []byte) any {
	decoder := json.NewDecoder(bytes.NewReader(payload))
	decoder.UseNumber()
	var value any
	_ = decoder.Decode(&value) // It was checked when it was published. An erased one is null.
	return withNumbers(value)
}

// withNumbers keeps whole numbers whole, since a large id would lose its last digits as a double.
func withNumbers(value any) any {
	switch v := value.(type) {
	case json.Number:
		if whole, err := v.Int64(); err == nil {
			return whole
		}
		double, _ := v.Float64() // Out of range, it is an infinity.
		return double
	case []any:
		for i, item := range v {
			v[i] = withNumbers(item)
		}
	case map[string]any:
		for name, item := range v {
			v[name] = withNumbers(item)
		}
	}
	return value
}
