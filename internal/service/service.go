// Package service is what callers can do, with every rule and permission, in a package for each noun. The API and the
// console only translate to and from it. A method that serves a caller takes that caller and owns its transaction.
package service

import (
	"context"

	"github.com/hookhold/hookhold/internal/auth/admission"
	"github.com/hookhold/hookhold/internal/publish"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/service/keys"
	"github.com/hookhold/hookhold/internal/service/logs"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
)

// Service is Hookhold as its callers see it.
type Service struct {
	Publisher     *publish.Publisher
	Directory     *directory.Service
	Subscriptions *subscriptions.Service
	Keys          *keys.Service
	Logs          *logs.Service

	// Gate is shared by the API and the console.
	Gate admission.Gate
	// Ready reports whether the database answers, and can be written to.
	Ready func(context.Context) error
	// PublicURL is where browsers reach this server, or empty if that is not configured.
	PublicURL string
}
