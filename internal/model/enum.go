package model

import (
	"fmt"
	"strings"
)

// parseEnum stores the member of values that text spells, in any case.
func parseEnum[T ~string](into *T, text []byte, values []T) error {
	given := strings.TrimSpace(string(text))
	names := make([]string, len(values))
	for i, value := range values {
		if strings.EqualFold(given, string(value)) {
			*into = value
			return nil
		}
		names[i] = string(value)
	}
	return fmt.Errorf("must be one of %s", strings.Join(names, ", "))
}
