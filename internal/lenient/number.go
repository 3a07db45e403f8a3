package lenient

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"regexp"
	"strconv"
)

const (
	wantWhole  = "must be a whole number, such as 3"
	wantNumber = "must be a number, such as 1.5"

	// maxNumberText and the three digits of exponent keep exact arithmetic cheap.
	maxNumberText = 100
)

// decimal leaves out the rest of what Go's parsers take: NaN, Inf, hexadecimal,
// underscores and fractions.
var decimal = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)

func isDecimal(text string) bool {
	return len(text) <= maxNumberText && decimal.MatchString(text)
}

// whole reads forms such as 3.0 and 1e3 exactly. A float64 would take
// 3.0000000000000001 for 3, and lose the last digits of a large id.
func whole(text string) (*big.Int, error) {
	if isDecimal(text) {
		if n, ok := new(big.Rat).SetString(text); ok && n.IsInt() {
			return n.Num(), nil
		}
	}
	return nil, &Error{Reason: wantWhole}
}

func setInt(v reflect.Value, text string) error {
	n, err := whole(text)
	if err != nil {
		return err
	}
	if !n.IsInt64() || v.OverflowInt(n.Int64()) {
		high := int64(math.MaxInt64) >> (64 - v.Type().Bits())
		return &Error{Reason: fmt.Sprintf("must be a whole number from %d to %d", -high-1, high)}
	}
	v.SetInt(n.Int64())
	return nil
}

func setUint(v reflect.Value, text string) error {
	n, err := whole(text)
	if err != nil {
		return err
	}
	if !n.IsUint64() || v.OverflowUint(n.Uint64()) {
		high := uint64(math.MaxUint64) >> (64 - v.Type().Bits())
		return &Error{Reason: fmt.Sprintf("must be a whole number from 0 to %d", high)}
	}
	v.SetUint(n.Uint64())
	return nil
}

func setFloat(v reflect.Value, text string) error {
	if !isDecimal(text) {
		return &Error{Reason: wantNumber}
	}
	f, err := strconv.ParseFloat(text, v.Type().Bits())
	if err != nil {
		return &Error{Reason: "is too large; use a smaller number"}
	}
	v.SetFloat(f)
	return nil
}
