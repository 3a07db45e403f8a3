package app

import (
	"context"
	"fmt"

	"github.com/hookhold/hookhold/delivery"
	"github.com/hookhold/hookhold/health"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/publish"
	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/send/egress"
	"github.com/hookhold/hookhold/internal/send/mail"
	"github.com/hookhold/hookhold/internal/send/oauth"
	"github.com/hookhold/hookhold/internal/service"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/service/keys"
	"github.com/hookhold/hookhold/internal/service/logs"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
	"github.com/hookhold/hookhold/internal/upkeep"
	"github.com/hookhold/hookhold/internal/version"
)

func (a *App) openKeyring() (err error) {
	if a.keyring, err = keyring.New(a.Config.MasterKeys); err != nil {
		return fmt.Errorf("HOOKHOLD_MASTER_KEY: %w", err)
	}
	resealed, err := a.keyring.Reseal(a.ctx, a.direct)
	if err != nil {
		return err
	}
	if resealed > 0 {
		a.log.Info("resealed secrets under the first master key", "count", resealed)
	}
	return a.keyring.EnsureSigningKey(a.ctx, a.direct)
}

func (a *App) buildSender() error {
	cfg := a.Config
	signer, err := a.keyring.NewSigner(a.ctx, a.engine)
	if err != nil {
		return err
	}
	a.run(func(ctx context.Context) { signer.Run(ctx, a.log) })
	client, err := egress.New(egress.Config{
		Allow: cfg.EgressAllow, AllowHTTP: cfg.AllowHTTP, Timeout: cfg.DeliveryTimeout, Proxy: cfg.EgressProxy,
		CAFile: cfg.CAFile, ClientCert: cfg.ClientCert, ClientKey: cfg.ClientKey, UserAgent: "Hookhold/" + version.String(),
	})
	if err != nil {
		return err
	}
	a.onClose(client.Close)
	a.sender = &send.Sender{
		Egress: client, Tokens: oauth.New(client, cfg.DeliveryTimeout), Signer: signer, Clock: a.engine.Clock,
		Telemetry: a.telemetry, Log: a.log, Timeout: cfg.DeliveryTimeout,
	}
	if cfg.SMTPURL != nil {
		if a.sender.Mailer, err = mail.New(cfg.SMTPURL, cfg.MailFrom, cfg.CAFile); err != nil {
			return err
		}
	}
	return nil
}

func (a *App) buildService() {
	organizations := &directory.Service{Store: a.admin}
	a.service = &service.Service{
		Publisher: publish.New(a.engine, a.telemetry),
		Directory: organizations,
		Subscriptions: &subscriptions.Service{
			Store: a.admin, Directory: organizations, Keyring: a.keyring, Sender: a.sender, Monitor: a.monitor(),
			MaxPerProduct: a.Config.MaxSubscriptionsPerProduct, DeleteRequiresInactive: a.Config.DeleteRequiresInactive,
		},
		Keys:      keys.New(a.admin, a.keyring),
		Logs:      &logs.Service{Store: a.admin},
		Ready:     a.admin.Ready,
		PublicURL: a.Config.PublicURL,
	}
}

func (a *App) monitor() health.Monitor {
	return health.Monitor{ProbeInterval: a.Config.ProbeInterval}
}

// deliver starts a worker's tasks.
func (a *App) deliver() {
	chores := &upkeep.Upkeep{Store: a.engine, Retention: a.Config.Retention, HoldLimit: a.Config.HoldLimit, ProbeInterval: a.Config.ProbeInterval, Log: a.log}
	worker := &delivery.Worker{
		Store: a.engine, Direct: a.direct, Heartbeat: a.heartbeat, Keyring: a.keyring, Sender: a.sender, Monitor: a.monitor(),
		Lease: a.Config.WorkerLease, Chores: chores.Chores(), AddJobs: chores.AddJobs, Log: a.log,
	}
	prober := &health.Prober{Monitor: a.monitor(), Store: a.engine, Keyring: a.keyring, Egress: a.sender.Egress, Log: a.log, Timeout: a.Config.DeliveryTimeout}
	a.tasks.Go(func() error { return worker.Run(a.ctx) })
	a.run(prober.Run)
	a.run(func(ctx context.Context) { a.service.Publisher.RunOutbox(ctx, a.log, loop.RescanInterval) })
}
