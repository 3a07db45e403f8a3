package lenient

// Optional is a field of a PATCH body, where absent, null and a value all mean
// different things.
type Optional[T any] struct {
	Value T
	Set   bool // present, even as null
	Null  bool
}

// Apply stores the value if the field was present. Null stores the zero value.
func (o Optional[T]) Apply(to *T) {
	switch {
	case o.Given():
		*to = o.Value
	case o.Set:
		var zero T
		*to = zero
	}
}

// Given reports whether the field came with a value other than null.
func (o Optional[T]) Given() bool { return o.Set && !o.Null }

// optional lets reflection recognize every instance of Optional.
type optional interface{ present(null bool) }

func (o *Optional[T]) present(null bool) {
	o.Set, o.Null = true, null
	if null {
		var zero T
		o.Value = zero
	}
}

// Ignored accepts any value and keeps none. It stands for a read-only field, so
// that the body of a GET can be sent back.
type Ignored struct{ Set bool }

// List is an array of strings, or one string with commas between the items.
// Items are trimmed, and empty ones dropped.
type List []string

// scalarUnmarshaler is a struct with a short form, such as "SELF" for
// {"scope": "SELF"}.
type scalarUnmarshaler interface{ UnmarshalScalar(text string) error }
