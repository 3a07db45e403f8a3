package lenient

import (
	"bytes"
	"cmp"
	"reflect"
	"slices"
	"strings"
)

// field is one JSON name of a struct.
type field struct {
	name     string
	index    []int // through any embedded structs
	plan     *plan
	verbatim bool
}

type fieldTable struct {
	list  []field
	exact map[string]int
}

// fieldTable flattens t level by level, so that an outer field hides an
// embedded one of the same name, as it does in Go.
func (known planner) fieldTable(t reflect.Type) *fieldTable {
	type embedded struct {
		typ   reflect.Type
		index []int
	}
	table := &fieldTable{exact: map[string]int{}}
	visited := map[reflect.Type]bool{t: true}
	for queue := []embedded{{typ: t}}; len(queue) > 0; queue = queue[1:] {
		for f := range queue[0].typ.Fields() {
			tag := f.Tag.Get("json")
			if tag == "-" {
				continue
			}
			name, _, _ := strings.Cut(tag, ",")
			index := slices.Concat(queue[0].index, f.Index)
			if inner := flattened(f); inner != nil && name == "" {
				if !visited[inner] {
					visited[inner] = true
					queue = append(queue, embedded{inner, index})
				}
				continue
			}
			if name = cmp.Or(name, f.Name); f.IsExported() && table.find([]byte(name)) < 0 {
				table.exact[name] = len(table.list)
				table.list = append(table.list, field{name, index, known.plan(f.Type), f.Tag.Get("lenient") == "verbatim"})
			}
		}
	}
	return table
}

// flattened returns the struct type that f embeds, or nil. A pointer counts
// only if it is exported, because reflection cannot allocate it otherwise.
func flattened(f reflect.StructField) reflect.Type {
	t := f.Type
	if t.Kind() == reflect.Pointer && f.IsExported() {
		t = t.Elem()
	}
	if !f.Anonymous || t.Kind() != reflect.Struct {
		return nil
	}
	return t
}

// find returns the position of the field with this name in any case, or -1.
func (t *fieldTable) find(name []byte) int {
	if i, ok := t.exact[string(name)]; ok {
		return i
	}
	for i := range t.list {
		if bytes.EqualFold(name, []byte(t.list[i].name)) {
			return i
		}
	}
	return -1
}

// in returns the field within the struct v, allocating embedded pointers.
func (f *field) in(v reflect.Value) reflect.Value {
	for _, i := range f.index {
		if v.Kind() == reflect.Pointer {
			v = pointee(v)
		}
		v = v.Field(i)
	}
	return v
}

// unknown suggests the nearest field or, if none is near, lists those that do
// something.
func (t *fieldTable) unknown(name string) error {
	var names []string
	nearest, best := "", max(2, min(len(name)/3, 4))+1
	for _, f := range t.list {
		if f.plan.form != formIgnored {
			names = append(names, f.name)
		}
		// The length is checked first to bound the work that a long name causes.
		if len(name) >= len(f.name)+best {
			continue
		}
		if n := editDistance(strings.ToLower(name), strings.ToLower(f.name)); n < best && n < len(f.name) {
			nearest, best = f.name, n
		}
	}
	reason := "unknown field; remove it"
	if nearest != "" {
		reason = `unknown field; did you mean "` + nearest + `"?`
	} else if len(names) > 0 {
		reason = "unknown field; the fields here are " + strings.Join(names, ", ")
	}
	return inField(name, &Error{Reason: reason})
}

// editDistance counts the bytes to insert, delete or replace to turn a into b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
