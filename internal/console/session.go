package console

import (
	"encoding/base64"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/hookhold/hookhold/internal/auth"
	"github.com/hookhold/hookhold/internal/model"
)

const (
	sessionCookie = "hookhold_session"
	// visitorCookie is what the sign-in form is tied to, since there is no session yet.
	visitorCookie = "hookhold_visitor"
)

// ownPage is all that a sign-in may go on to. With no dot, backslash or double slash in the path, it cannot leave the console.
var ownPage = regexp.MustCompile(`^` + root + `(/[A-Za-z0-9-]+)*/?(\?[!-~]*)?$`)

// formToken needs no storage, is the same on every server, and does not give the cookie away.
func formToken(cookie string) string {
	return base64.RawURLEncoding.EncodeToString(auth.Hash("console form " + cookie))
}

func readCookie(r *http.Request, name string) string {
	if cookie, err := r.Cookie(name); err == nil {
		return cookie.Value
	}
	return ""
}

// setCookie keeps a value until the browser closes. An empty one removes the cookie.
func (c *console) setCookie(v *visit, name, value string) {
	cookie := &http.Cookie{
		Name: name, Value: value, Path: root, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: v.r.TLS != nil || strings.EqualFold(v.r.Header.Get("X-Forwarded-Proto"), "https") ||
			strings.HasPrefix(strings.ToLower(c.service.PublicURL), "https:"),
	}
	if value == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(v.w, cookie)
}

func (c *console) showSignIn(v *visit) error {
	if v.cookie == "" {
		v.cookie = auth.NewToken()
		c.setCookie(v, visitorCookie, v.cookie)
	}
	return render(v, "sign-in", v.frame("Sign in", ""))
}

func (c *console) signIn(v *visit) error {
	session, err := c.auth.SignIn(v.ctx, v.form.Get("token"))
	if err == nil {
		return c.begin(v, session)
	}
	if err := v.form.keep(err); err != nil {
		return err
	}
	v.form.refuseAs("token")
	return c.showSignIn(v)
}

// enter redeems a portal link.
func (c *console) enter(v *visit) error {
	if v.r.Method == http.MethodHead {
		// Link checkers ask this way, and must not use the link up.
		return nil
	}
	session, err := c.auth.RedeemLink(v.ctx, v.form.Get("link"))
	if err != nil {
		return err
	}
	return c.begin(v, session)
}

// begin puts a new session in the place of any that the browser had.
func (c *console) begin(v *visit, session string) error {
	if earlier := readCookie(v.r, sessionCookie); earlier != "" {
		if err := c.auth.SignOut(v.ctx, earlier); err != nil {
			return err
		}
	}
	c.setCookie(v, sessionCookie, session)
	next := v.form.Get("next")
	if !ownPage.MatchString(next) {
		next = root
	}
	return v.redirect(strings.TrimPrefix(next, root))
}

func (c *console) signOut(v *visit) error {
	if err := c.auth.SignOut(v.ctx, v.cookie); err != nil {
		return err
	}
	c.setCookie(v, sessionCookie, "")
	return v.redirect("/sign-in?done=signed-out")
}

// askToSignIn remembers the page that was wanted, so that a link in an alert leads to it in the end.
func askToSignIn(v *visit) {
	query := url.Values{}
	if wanted := v.r.URL.RequestURI(); v.r.Method == http.MethodGet && wanted != root && model.CheckText("", wanted, maxQueryChars) == nil {
		query.Set("next", wanted)
	}
	if v.cookie != "" {
		query.Set("done", "ended")
	}
	_ = v.redirect(withQuery("/sign-in", query))
}
