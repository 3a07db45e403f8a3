package subscriptions

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/internal/store"
)

const (
	maxHeaders     = 20
	maxHeaderBytes = 4096
)

// SecurityInput changes what it names in a security policy.
type SecurityInput struct {
	Type   lenient.Optional[model.SecurityType] `json:"securityType"`
	Config lenient.Optional[OAuthInput]         `json:"config"`

	ProxyType               lenient.Ignored `json:"proxyType"`
	DigitalSignatureEnabled lenient.Ignored `json:"digitalSignatureEnabled"`
}

// OAuthInput says where and how to get a token.
type OAuthInput struct {
	URL        lenient.Optional[string]      `json:"oAuthURL"`
	Additional lenient.Optional[ClaimsInput] `json:"additionalConfig"`

	TokenExpiry lenient.Ignored `json:"oAuthTokenExpiry"`
	TokenType   lenient.Ignored `json:"oAuthTokenType"`
}

// ClaimsInput is what goes into a token request.
type ClaimsInput struct {
	Audience lenient.Optional[string] `json:"aud"`
	ClientID lenient.Optional[string] `json:"client_id"`
	KeyID    lenient.Optional[string] `json:"keyId"`
	Scope    lenient.Optional[string] `json:"scope"`
}

func (s *Service) applySecurity(d *draft, given lenient.Optional[SecurityInput]) error {
	const config = "securityPolicy.config."
	policy, in := &d.SecurityPolicy, given.Value
	set(in.Type, &policy.Type, model.SecurityKey)
	if given.Null || policy.Type == model.SecurityKey {
		if in.Config.Value.URL.Value != "" && !in.Type.Set {
			return model.Invalid("securityPolicy.securityType", "must be oAuth or oAuth_JWT for oAuthURL to be used")
		}
		*policy, d.secrets.OAuthURL = model.SecurityPolicy{Type: model.SecurityKey}, ""
		return nil
	}
	switch {
	case in.Config.Null:
		policy.Config, d.secrets.OAuthURL = model.OAuthConfig{}, ""
	case in.Config.Value.Additional.Null:
		policy.Config.Additional = model.OAuthClaims{}
	}
	if err := s.applyURL(config+"oAuthURL", in.Config.Value.URL, &d.secrets.OAuthURL, &policy.Config.URL); err != nil {
		return err
	}
	claims, extra := &policy.Config.Additional, in.Config.Value.Additional.Value
	extra.Audience.Apply(&claims.Audience)
	extra.ClientID.Apply(&claims.ClientID)
	extra.KeyID.Apply(&claims.KeyID)
	extra.Scope.Apply(&claims.Scope)
	switch {
	case policy.Config.URL == "":
		return model.Invalid(config+"oAuthURL", "is required with %s: give the URL that issues tokens", policy.Type)
	case policy.Type == model.SecurityOAuthJWT && claims.ClientID == "":
		return model.Invalid(config+"additionalConfig.client_id", "is required with oAuth_JWT: it is the assertion's issuer and subject")
	}
	return model.Within(config+"additionalConfig", cmp.Or(
		model.CheckLine("aud", claims.Audience, 2000), model.CheckLine("client_id", claims.ClientID, 2000),
		model.CheckLine("keyId", claims.KeyID, 2000), model.CheckLine("scope", claims.Scope, 2000)))
}

// checkClientID keeps one tenant from passing for another. The same key signs everyone's assertions, so whoever
// could name another's client would be given that client's tokens.
func checkClientID(ctx context.Context, tx *store.Tx, who model.Principal, policy, before model.SecurityPolicy) error {
	if who.OrganizationID == "" || policy.Type != model.SecurityOAuthJWT || policy == before {
		return nil
	}
	used, err := tx.ClientIDIsUsedOutside(ctx, policy.Config.Additional.ClientID, who.OrganizationID)
	if used {
		return model.Refuse(model.CodeConflict, "securityPolicy.config.additionalConfig.client_id",
			"is in use outside %s: register a client of your own, or ask the platform to set it", who.OrganizationID)
	}
	return err
}

// applyHeaders replaces the custom headers. A masked value keeps the stored one, and null leaves the header out.
func (d *draft) applyHeaders(given lenient.Optional[map[string]*string]) error {
	if len(given.Value) > maxHeaders {
		return model.Invalid("headers", "has more than %d headers: remove some", maxHeaders)
	}
	if given.Set {
		headers := map[string]string{}
		for _, name := range slices.Sorted(maps.Keys(given.Value)) {
			if given.Value[name] == nil {
				continue
			}
			value, canonical := *given.Value[name], http.CanonicalHeaderKey(strings.TrimSpace(name))
			stored, isStored := d.secrets.Headers[canonical]
			_, twice := headers[canonical]
			switch {
			case !httpguts.ValidHeaderFieldName(canonical) || len(canonical) > 100:
				return model.Invalid("headers", "has a name that HTTP does not allow: use at most 100 letters, digits and hyphens")
			case twice:
				return model.Invalid("headers."+canonical, "is given twice: remove one")
			case !httpguts.ValidHeaderFieldValue(value) || len(value) > maxHeaderBytes:
				return model.Invalid("headers."+canonical, "must be one line of at most %d bytes", maxHeaderBytes)
			case value == model.Mask && !isStored:
				return model.Invalid("headers."+canonical, "is %s, but no value is stored: write it out", model.Mask)
			case value == model.Mask:
				value = stored
			}
			headers[canonical] = value
		}
		d.secrets.Headers, d.HeaderNames = headers, slices.AppendSeq([]string{}, maps.Keys(headers))
		slices.Sort(d.HeaderNames)
	}
	// Judged even when they stay the same, since a new profile or policy may need a header that was free.
	for _, name := range d.HeaderNames {
		if profile.Reserved(d.Subscription, name) {
			return model.Invalid("headers."+name, "is set by Hookhold for this subscription: remove it")
		}
	}
	return nil
}
