package console

import (
	"errors"
	"net/http"
	"regexp"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
)

var (
	errNoPage   = model.Refuse(model.CodeNotFound, "", "there is no page at this address: check it, or search for what you need")
	standsAlone = regexp.MustCompile(`^(no such|a key|choose) `)
)

// trouble is how a kind of refusal is answered.
type trouble struct {
	Status  int
	Heading string
}

var troubles = map[model.Code]trouble{
	model.CodeInvalid:      {http.StatusBadRequest, "That cannot be used"},
	model.CodeUnauthorized: {http.StatusUnauthorized, "You are not signed in"},
	model.CodeForbidden:    {http.StatusForbidden, "That is not allowed"},
	model.CodeNotFound:     {http.StatusNotFound, "Not found"},
	model.CodeConflict:     {http.StatusConflict, "That cannot be done now"},
	model.CodeTooLarge:     {http.StatusRequestEntityTooLarge, "That is too large"},
	model.CodeOverloaded:   {http.StatusTooManyRequests, "Hookhold is busy"},
	model.CodeUnavailable:  {http.StatusServiceUnavailable, "Hookhold is unavailable"},
}

type errorPage struct {
	frame
	trouble
	Message string
}

// fail shows a refusal as it is. Any other error is ours: it is logged, and the visitor learns only its kind.
func (c *console) fail(v *visit, at route, err error) {
	page := errorPage{trouble: trouble{http.StatusInternalServerError, "Something went wrong"}, Message: "Hookhold's log has the cause."}
	refusal, refused := errors.AsType[*model.Error](err)
	switch {
	case refused && refusal.Code == model.CodeUnauthorized && at.need != anyone:
		askToSignIn(v)
		return
	case refused:
		page.trouble, page.Message = troubles[refusal.Code], describe(refusal, refusal.Field)
	case store.IsUnavailable(err):
		page.trouble, page.Message = troubles[model.CodeUnavailable], "The database did not answer. Try again in a moment."
		if v.r.Context().Err() == nil {
			c.log.Warn("the database did not answer", "route", root+at.path, "error", err)
		}
	default:
		c.log.Error("a request failed", "route", root+at.path, "error", err)
	}
	if page.Status == http.StatusServiceUnavailable || page.Status == http.StatusTooManyRequests {
		v.w.Header().Set("Retry-After", "1")
	}
	v.form = newForm()
	page.frame = v.frame(page.Heading, "")
	if err := write(v.w, page.Status, "error", page); err != nil {
		http.Error(v.w, page.Message, page.Status)
	}
}

// describe makes a sentence of a refusal. Most reasons complete one that starts with the field, but not these.
func describe(refusal *model.Error, subject string) string {
	if subject == "" || refusal.Code == model.CodeNotFound || refusal.Code == model.CodeUnauthorized || standsAlone.MatchString(refusal.Reason) {
		return sentence(refusal.Reason)
	}
	return subject + " " + stop(refusal.Reason)
}
