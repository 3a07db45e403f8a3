package egress

import (
	"bufio"
	"context"
	"errors"
	"io"
	"math"
	"net/http"
	"os"
	"sync"
	"time"
)

const (
	// maxHeaderBytes covers an answer's headers and any 1xx answers before it.
	maxHeaderBytes = 64 << 10

	// A call holds its read buffer while it waits, and a typical answer is a few hundred bytes.
	readBufferSize  = 2 << 10
	writeBufferSize = 32 << 10

	// A body of up to smallBody fits in the socket whether or not the server reads it.
	smallBody = 8 << 10

	// readAfterErrorWait is how long to keep reading after a write fails, for a response that the server
	// sent before it closed. That is normally in the socket already, so the wait is rarely used up.
	readAfterErrorWait = 500 * time.Millisecond

	// writerWait is how long to wait for the request to be fully written once the response is in, so as to reuse the connection.
	writerWait = 50 * time.Millisecond
)

var (
	readers = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, readBufferSize) }}
	writers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, writeBufferSize) }}
)

// exchange is one request and its response on one connection, using net/http to write and to parse them.
// It also serves as the response body, and returns the connection to the pool at EOF.
type exchange struct {
	ctx  context.Context
	conn *conn
	pool *pool
	// detach stops ctx from aborting the connection. It returns false if that has already happened.
	detach  func() bool
	written chan error

	source io.LimitedReader
	// reader is nil once the exchange is over.
	reader   *bufio.Reader
	body     io.Reader
	reusable bool
}

func newExchange(ctx context.Context, c *conn, p *pool) *exchange {
	e := &exchange{
		ctx: ctx, conn: c, pool: p, detach: context.AfterFunc(ctx, c.abort), written: make(chan error, 1),
		source: io.LimitedReader{R: c.Conn, N: maxHeaderBytes}, reader: readers.Get().(*bufio.Reader),
	}
	e.reader.Reset(&e.source)
	return e
}

// run sends the request and reads the response, even if the write fails or stalls. A server that rejects a request
// has often said why, with a 413 or with the TLS 1.3 alert that refuses our certificate.
func (e *exchange) run(req *http.Request) (*http.Response, error) {
	if req.Body == nil || 0 < req.ContentLength && req.ContentLength <= smallBody {
		e.write(req)
	} else {
		go e.write(req)
	}
	resp, err := e.readHead(req)
	if err != nil {
		e.end()
		if errors.Is(err, os.ErrDeadlineExceeded) {
			err = <-e.written // Only a failed write sets a deadline.
		}
		return nil, err
	}
	e.source.N, e.body = math.MaxInt64, resp.Body
	// After a 101 the connection no longer speaks HTTP.
	e.reusable = !resp.Close && resp.StatusCode != http.StatusSwitchingProtocols
	if resp.Body == http.NoBody {
		e.finish()
	} else {
		resp.Body = e
	}
	return resp, nil
}

func (e *exchange) write(req *http.Request) {
	w := writers.Get().(*bufio.Writer)
	// Hide the socket's ReadFrom, which would allocate a new buffer to copy a large body.
	w.Reset(struct{ io.Writer }{e.conn.Conn})
	err := req.Write(w)
	if err == nil {
		err = w.Flush()
	}
	w.Reset(nil)
	writers.Put(w)
	if err != nil {
		_ = e.conn.SetReadDeadline(time.Now().Add(readAfterErrorWait))
	}
	e.written <- err
}

func (e *exchange) readHead(req *http.Request) (*http.Response, error) {
	for {
		resp, err := http.ReadResponse(e.reader, req)
		switch {
		case err != nil && e.source.N > 0:
			return nil, err
		// net/http takes any three digits, and 000 would read as no answer.
		case err != nil || resp.StatusCode < http.StatusContinue:
			return nil, errNotHTTP
		case resp.StatusCode >= http.StatusOK || resp.StatusCode == http.StatusSwitchingProtocols:
			return resp, nil
		}
	}
}

// unanswered reports whether not one byte came back.
func (e *exchange) unanswered() bool { return e.source.N == maxHeaderBytes }

func (e *exchange) Read(p []byte) (int, error) {
	if e.reader == nil {
		return 0, io.EOF
	}
	n, err := e.body.Read(p)
	if errors.Is(err, io.EOF) {
		e.finish()
	} else if err != nil {
		err = explain(e.ctx, err)
	}
	return n, err
}

// Close gives up the connection, unless the body has been read to its end.
func (e *exchange) Close() error {
	if e.reader != nil {
		e.end()
	}
	return nil
}

// finish returns the connection to the pool if the whole request was written, and nothing followed the response.
func (e *exchange) finish() {
	if !e.reusable || e.reader.Buffered() > 0 || !e.wroteAll() || e.conn.hasUnread() || !e.detach() {
		e.end()
		return
	}
	e.returnReader()
	e.pool.put(e.conn)
}

func (e *exchange) wroteAll() bool {
	if len(e.written) > 0 {
		return <-e.written == nil
	}
	select {
	case err := <-e.written:
		return err == nil
	case <-time.After(writerWait):
		return false
	}
}

func (e *exchange) end() {
	e.detach()
	e.returnReader()
	e.conn.close()
}

func (e *exchange) returnReader() {
	e.reader.Reset(nil)
	readers.Put(e.reader)
	e.reader = nil
}
