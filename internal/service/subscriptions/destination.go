package subscriptions

import (
	"cmp"
	"slices"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/mail"
	"github.com/hookhold/hookhold/internal/send/profile"
)

// applyDestination takes where notifications go, and how Hookhold proves itself there.
func (s *Service) applyDestination(d *draft, in Input) error {
	// To name one kind of destination is to give up the other.
	newURL, newEmail := in.WebhookURL.Value != "" && d.WebhookURL == "", in.Email.Value != "" && d.Email == ""
	if newURL && !newEmail {
		in.Email = lenient.Optional[string]{Set: true}
	} else if newEmail && !newURL {
		in.WebhookURL = lenient.Optional[string]{Set: true}
	}
	if err := cmp.Or(
		s.applyURL("webhookUrl", in.WebhookURL, &d.secrets.WebhookURL, &d.WebhookURL),
		s.applyURL("healthCheckUrl", in.HealthCheckURL, &d.secrets.HealthCheckURL, &d.HealthCheckURL),
		s.applyEmail(d, in.Email),
		s.applySecurity(d, in.SecurityPolicy),
		d.applyHeaders(in.Headers),
	); err != nil {
		return err
	}
	format, known := profile.Find(d.Profile)
	signsInAuthorization, usesOAuth := known && format.OwnsAuthorization, d.SecurityPolicy.Type != model.SecurityKey
	switch {
	case d.WebhookURL == "" && d.Email == "":
		return model.Invalid("webhookUrl", "is required: give the URL that is to get the notifications, or an email address in email")
	case d.WebhookURL != "" && d.Email != "":
		return model.Invalid("email", "cannot be given with webhookUrl: make a subscription for each")
	case usesOAuth && signsInAuthorization:
		return model.Invalid("securityPolicy.securityType", "must be KEY with profile %s, whose signature takes the Authorization header", d.Profile)
	case d.WebhookURL != d.secrets.WebhookURL && (usesOAuth || signsInAuthorization || slices.Contains(d.HeaderNames, "Authorization")):
		return model.Invalid("webhookUrl", "has credentials, but the Authorization header is already taken: remove them")
	}
	return nil
}

func (s *Service) applyEmail(d *draft, given lenient.Optional[string]) error {
	if address := given.Value; address != "" && address != d.Email {
		if s.Sender.Mailer == nil {
			return model.Invalid("email", "needs a mail server, and this Hookhold has none: set HOOKHOLD_SMTP_URL and HOOKHOLD_MAIL_FROM")
		}
		if err := mail.CheckAddress(address); err != nil {
			return model.Invalid("email", "%s", err)
		}
	}
	given.Apply(&d.Email)
	return nil
}

// applyURL keeps a URL twice: whole among the secrets, and masked for people to read.
func (s *Service) applyURL(field string, given lenient.Optional[string], whole, masked *string) error {
	if !given.Set {
		return nil
	}
	url, ok := model.UnmaskURL(given.Value, *whole)
	if !ok {
		return model.Invalid(field, "has %s in place of its credentials: write them out", model.Mask)
	}
	if url != "" && url != *whole {
		if err := s.Sender.Egress.CheckURL(url); err != nil {
			return model.Invalid(field, "%s", err)
		}
	}
	*whole, *masked = url, model.MaskURL(url)
	return nil
}
