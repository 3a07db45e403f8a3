// Package convert translates between the shapes of rows, inputs and replies.
package convert

import "slices"

// Slice converts each element. The result is never nil, so it is [] in JSON.
func Slice[From, To any](rows []From, to func(From) To) []To {
	converted := make([]To, len(rows))
	for i, row := range rows {
		converted[i] = to(row)
	}
	return converted
}

// Distinct keeps the first of each value. Nil stays nil, and empty stays empty.
func Distinct(values []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(values), func(value string) bool {
		again := seen[value]
		seen[value] = true
		return again
	})
}

// OrNil points to a value, or is nil for the zero value, as a nullable column wants it.
func OrNil[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}

// OrZero is the inverse of OrNil.
func OrZero[T any](pointer *T) T {
	if pointer == nil {
		var zero T
		return zero
	}
	return *pointer
}
