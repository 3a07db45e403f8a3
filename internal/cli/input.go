package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/hookhold/hookhold/internal/lenient"
)

// maxDocumentBytes is above the largest payload even in UTF-32, and keeps a wrong file from filling the memory.
const maxDocumentBytes = 8 << 20

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// open takes - for standard input.
func (a *app) open(ctx context.Context, path string) (io.ReadCloser, error) {
	if path != "-" {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return nil, fail(exitInvalid, "%s is a folder: name a file", path)
		}
		file, err := os.Open(path)
		if err != nil {
			return nil, fail(exitInvalid, "%s", err)
		}
		return file, nil
	}
	if isTerminal(a.Stdin) {
		a.remark("Reading standard input. End it with Ctrl-D.")
	}
	// A read of standard input cannot be cancelled, but one of a pipe can.
	reader, writer := io.Pipe()
	context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(writer, a.Stdin)
		writer.CloseWithError(err)
	}()
	return reader, nil
}

// readDocument returns a whole file as UTF-8, however it was saved.
func (a *app) readDocument(ctx context.Context, path string) ([]byte, error) {
	input, err := a.open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer input.Close()
	data, err := io.ReadAll(io.LimitReader(input, maxDocumentBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxDocumentBytes {
		return nil, fail(exitInvalid, "%s is larger than the server takes: check that it is the right file", inputName(path))
	}
	if data, err = lenient.Text(data); err != nil {
		return nil, fail(exitInvalid, "%s: %s", inputName(path), err)
	}
	return data, nil
}

// sendFile leaves the reading of the JSON to the server, so that a file means just what it would in a request.
func sendFile[Reply any](ctx context.Context, a *app, method, route, path string) (reply Reply, err error) {
	body, err := a.readDocument(ctx, path)
	if err != nil {
		return reply, err
	}
	if err := a.api.Do(ctx, method, route, body, &reply); err != nil {
		if f := a.describe(err); f.code == exitInvalid {
			return reply, fail(f.code, "%s: %s", inputName(path), strings.TrimPrefix(f.text, "body: "))
		}
		return reply, err
	}
	return reply, nil
}

// openTwice returns input that can be read again. What comes from a pipe is first copied to a private file.
func (a *app) openTwice(ctx context.Context, path string) (file *os.File, done func(), err error) {
	input, err := a.open(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	if file, ok := input.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return file, func() { _ = file.Close() }, nil
		}
	}
	defer input.Close()
	if file, err = os.CreateTemp("", "hookhold-*"); err != nil {
		return nil, nil, fmt.Errorf("make room for the input (TMPDIR says where): %w", err)
	}
	// Where an open file can be removed, not even a crash leaves payloads behind.
	removed := os.Remove(file.Name()) == nil
	done = func() {
		if _ = file.Close(); !removed {
			_ = os.Remove(file.Name())
		}
	}
	if _, err := io.Copy(file, input); err != nil {
		done()
		return nil, nil, err
	}
	return file, done, nil
}
