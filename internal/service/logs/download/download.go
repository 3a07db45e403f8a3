// Package download streams a file as an HTTP answer.
package download

import (
	"io"
	"net/http"
	"time"
)

// stallLimit is how long a client may take over each part of a file, however long the whole takes.
const stallLimit = 30 * time.Second

// CSV answers with what write writes. An error before the first byte is returned, for the caller to answer with.
// After it the connection is cut, since a file that ends early must not pass for a whole one.
func CSV(w http.ResponseWriter, name string, write func(io.Writer) error) error {
	f := &file{w: w, name: name}
	err := write(f)
	if err != nil && f.begun {
		panic(http.ErrAbortHandler)
	}
	return err
}

type file struct {
	w     http.ResponseWriter
	name  string
	begun bool
}

func (f *file) Write(part []byte) (int, error) {
	if !f.begun {
		f.begun = true
		f.w.Header().Set("Content-Type", "text/csv; charset=utf-8")
		f.w.Header().Set("Content-Disposition", `attachment; filename="`+f.name+`"`)
		f.w.Header().Set("X-Content-Type-Options", "nosniff")
		f.w.Header().Set("Cache-Control", "no-store")
	}
	// It fails only for a writer that has no deadlines.
	_ = http.NewResponseController(f.w).SetWriteDeadline(time.Now().Add(stallLimit))
	return f.w.Write(part)
}
