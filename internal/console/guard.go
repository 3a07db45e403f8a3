package console

import (
	"cmp"
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	// databaseDeadline bounds all the database work of one request.
	databaseDeadline = 10 * time.Second
	maxFormBytes     = 256 << 10
	maxQueryChars    = 1000

	contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
		"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)

var errForeignForm = model.Refuse(model.CodeForbidden, "", "this form is out of date, or came from another site: go back, reload the page and try again")

// visit is one request.
type visit struct {
	w   http.ResponseWriter
	r   *http.Request
	ctx context.Context
	who model.Principal
	// cookie is the session's token or, on the sign-in page, the visitor's. Forms are tied to it.
	cookie string
	// form is the body of a POST, and the query of anything else.
	form *form
}

// id is the id in the path.
func (v *visit) id() string { return chi.URLParam(v.r, "id") }

// redirect goes to a path within the console.
func (v *visit) redirect(path string) error {
	http.Redirect(v.w, v.r, root+path, http.StatusSeeOther)
	return nil
}

// guard is the only way to a handler.
func (c *console) guard(to route) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Frame-Options", "DENY")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-store")

		v := &visit{w: w, r: r, form: newForm()}
		defer func() {
			if cause := recover(); cause == http.ErrAbortHandler { //nolint:errorlint // A panic's value is never wrapped.
				panic(cause)
			} else if cause != nil {
				c.fail(v, to, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
			}
		}()
		pass, err := c.service.Gate.Enter()
		defer pass.Leave()
		if err == nil && r.ContentLength != 0 {
			err = pass.Hold(int(min(uint64(r.ContentLength), maxFormBytes))) // An unknown length counts as the greatest.
		}
		if err != nil {
			c.fail(v, to, err)
			return
		}
		// The body comes first, so that a slow upload does not use up the database's time.
		unreadable := v.readForm()
		ctx, cancel := context.WithTimeout(r.Context(), databaseDeadline)
		defer cancel()
		v.ctx = ctx
		if err = cmp.Or(c.identify(v, to.need), unreadable, c.checkSender(v), pass.Identify(v.who)); err == nil {
			err = pass.AwaitTurn(ctx)
		}
		if err == nil {
			err = to.handle(v)
		}
		if err != nil {
			c.fail(v, to, err)
		}
	}
}

func (c *console) identify(v *visit, need model.Permission) (err error) {
	if need == anyone {
		v.cookie = readCookie(v.r, visitorCookie)
		return nil
	}
	if v.cookie = readCookie(v.r, sessionCookie); v.cookie == "" {
		return model.Refuse(model.CodeUnauthorized, "", "sign in first")
	}
	if v.who, err = c.auth.Session(v.ctx, v.cookie); err != nil {
		return err
	}
	return v.who.Need(need)
}

// readForm checks all text at the door, so that no handler can pass on what Postgres would choke on.
func (v *visit) readForm() error {
	values, maxChars := v.r.URL.Query(), maxQueryChars
	if v.r.Method == http.MethodPost {
		v.r.Body = http.MaxBytesReader(v.w, v.r.Body, maxFormBytes)
		err := v.r.ParseForm()
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			return model.Refuse(model.CodeTooLarge, "", "the form is larger than 256 KiB: go back and shorten it")
		} else if err != nil {
			return model.Invalid("", "the form cannot be read: go back and send it again")
		}
		values, maxChars = v.r.PostForm, maxFormBytes
	}
	for name, texts := range values {
		for _, text := range texts {
			if err := cmp.Or(model.CheckLine("a field's name", name, 100), model.CheckText(name, text, maxChars)); err != nil {
				return err
			}
		}
	}
	v.form.values = values
	return nil
}

// checkSender lets a POST through only if the browser says that it is from this origin, and it has this session's token.
func (c *console) checkSender(v *visit) error {
	if v.r.Method != http.MethodPost {
		return nil
	}
	if v.r.Header.Get("Origin") == "null" {
		// Our own forms say this, because of the referrer policy. Over plain HTTP there is no Sec-Fetch-Site
		// to vouch for them, so it would lock everyone out. The token decides.
		v.r.Header.Del("Origin")
	}
	if c.origins.Check(v.r) != nil || v.cookie == "" || subtle.ConstantTimeCompare([]byte(v.form.Get("csrf")), []byte(formToken(v.cookie))) != 1 {
		return errForeignForm
	}
	return nil
}
