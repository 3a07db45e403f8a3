package client

import (
	"iter"
	"net/url"
	"strings"
)

// pages fetches a page only when the caller has taken all of the one before.
func pages[T any](first string, fetch func(cursor string) (items []T, next string, err error)) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for cursor := first; ; {
			items, next, err := fetch(cursor)
			if err != nil {
				var none T
				yield(none, err)
				return
			}
			for _, item := range items {
				if !yield(item, nil) {
					return
				}
			}
			if cursor = next; cursor == "" {
				return
			}
		}
	}
}

// linkedCursor takes the cursor out of `<path>; rel="next"`. The path itself knows nothing of a proxy's prefix.
func linkedCursor(link string) string {
	target, _, _ := strings.Cut(strings.TrimPrefix(link, "<"), ">")
	next, err := url.Parse(target)
	if err != nil {
		return ""
	}
	return next.Query().Get("cursor")
}
