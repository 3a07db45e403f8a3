package cli

import (
	"bufio"
	"context"
	"errors"
	"net"
	"net/http"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/verify"
)

const listenHelp = `Receive webhooks on loopback, verify them, and print them.

Any path takes notifications of any profile, and answers health probes. Public keys come from the server. Secrets come
from --secret, or with a token from the server too: that of the subscription which a notification names, and those of
--webhook, or else of the subscriptions whose URL has this port.

It answers 200, 401 to a bad signature, and 503 when it cannot check. Press Enter to start or end an outage, in which
it answers 503 to everything.`

func (a *app) listen() *cobra.Command {
	var (
		r      = &receiver{app: a, checker: checker{app: a, fetched: map[string][]string{}}}
		port   uint16
		outage time.Duration
	)
	cmd := a.command("listen", "Receive webhooks on loopback, verify them, and print them", 0, 0, func(ctx context.Context, _ []string) error {
		listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(int(port))))
		if err != nil {
			return fail(exitOther, "%s: choose another with --port", err)
		}
		_, r.checker.port, _ = net.SplitHostPort(listener.Addr().String())
		r.checker.keys = verify.NewKeySet(strings.TrimRight(a.server, "/")+"/.well-known/jwks.json", nil)
		a.remark("Listening on http://%s. Enter starts or ends an outage, and Ctrl-C stops.", listener.Addr())
		if outage > 0 {
			r.toggleOutage()
			r.outageEnd = time.AfterFunc(outage, r.endOutage)
			defer r.outageEnd.Stop()
		}
		go r.watchEnter(ctx)
		return serve(ctx, listener, r)
	})
	cmd.Long = listenHelp
	cmd.Flags().Uint16Var(&port, "port", 9000, "the port on 127.0.0.1; 0 is any that is free")
	cmd.Flags().StringArrayVar(&r.checker.given, "secret", nil, "a secret to verify with; may be repeated")
	cmd.Flags().StringSliceVar(&r.checker.webhooks, "webhook", nil, "the `id` of a subscription whose secret to fetch; may be repeated")
	cmd.Flags().DurationVar(&outage, "outage", 0, "start with an outage this long, such as 30s")
	cmd.Flags().BoolVar(&r.acceptAll, "accept-unverified", false, "answer 200 whether or not a notification verifies")
	return cmd
}

func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{Handler: handler, ReadTimeout: 30 * time.Second}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// What has been printed as accepted gets a moment to be answered so.
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	_ = server.Shutdown(grace)
	return server.Close()
}

func (r *receiver) watchEnter(ctx context.Context) {
	if isTerminal(r.Stdin) {
		allowBackgroundReads()
	}
	input := bufio.NewReader(r.Stdin)
	for {
		_, err := input.ReadString('\n')
		if err == nil {
			r.toggleOutage()
			continue
		}
		// A background job gets EIO, and may yet be brought to the foreground.
		if !errors.Is(err, syscall.EIO) || !pause(ctx, time.Second) {
			return
		}
	}
}

func (r *receiver) toggleOutage() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.outageEnd != nil {
		r.outageEnd.Stop()
	}
	r.setOutage(!r.down)
}

func (r *receiver) endOutage() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.setOutage(false)
}

func (r *receiver) setOutage(down bool) {
	if r.down = down; down {
		r.remark("Outage: answering 503 to everything.")
	} else {
		r.remark("The outage is over.")
	}
}
