// Package cli is the hookhold command. It reaches the server only through package client.
//
// Results go to standard output, and remarks to standard error. All text passes through clean on its way to either.
package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/version"
)

const (
	defaultServer = "http://127.0.0.1:8080"
	// answerTimeout leaves room for a test notification, which takes as long as the endpoint does.
	answerTimeout = 2 * time.Minute
)

// Environment is what the process gives a command.
type Environment struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Getenv         func(string) string
}

// app is one run of one command.
type app struct {
	Environment
	server, token string
	json          bool
	// api is nil until the arguments have been accepted.
	api *client.Client
	// errWrite is the first failure to write a result, as to a full disk.
	errWrite error
}

// Run runs the command that args name, and returns its exit code.
func Run(ctx context.Context, args []string, env Environment) int {
	a := &app{Environment: env, token: env.Getenv("HOOKHOLD_TOKEN")}
	root := a.group("hookhold", "Publish events to Hookhold, and manage who gets them",
		a.organizations(), a.products(), a.subscriptions(), a.keys(),
		a.publish(), a.failures(), a.replay(), a.explain(), a.listen())
	root.Long = root.Short + ".\n\nSet HOOKHOLD_URL and HOOKHOLD_TOKEN as the server prints them when it starts.\n\n" + exitCodeHelp
	root.Example = `  hookhold organizations create shop
  hookhold subscriptions create --organization shop --event invoicing.customer.invoice.paid --url http://127.0.0.1:9000
  hookhold listen &
  hookhold publish shop invoicing.customer.invoice.paid '{"invoice": "INV-1"}'`
	root.Version, root.SilenceErrors, root.SilenceUsage = version.String(), true, true
	root.CompletionOptions.SetDefaultShellCompDirective(cobra.ShellCompDirectiveNoFileComp)
	root.PersistentFlags().StringVar(&a.server, "server", "", "the server's `URL` (default HOOKHOLD_URL, or "+defaultServer+")")
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print the API's objects, for scripts")
	root.SetArgs(append([]string{}, args...)) // Given nil, cobra would read os.Args.
	root.SetOut(env.Stdout)
	root.SetErr(env.Stderr)

	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && a.api == nil {
		a.remark("hookhold: %s\nSee '%s --help'.", err, cmd.CommandPath())
		return exitInvalid
	}
	return a.finish(cmp.Or(err, a.errWrite))
}

// command makes one that takes from least to most arguments, and connects before it runs.
func (a *app) command(use, short string, least, most int, run func(ctx context.Context, args []string) error) *cobra.Command {
	return &cobra.Command{
		Use: use, Short: short,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) < least || len(args) > most {
				return fmt.Errorf("got %s, but the form is: %s", count(len(args), "argument"), cmd.UseLine())
			}
			if len(args) > 0 && args[0] == "" {
				return fmt.Errorf("the first argument is empty, but the form is: %s", cmd.UseLine())
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := a.connect(); err != nil {
				return err
			}
			return run(cmd.Context(), args)
		},
	}
}

// group refuses an unknown subcommand, for which cobra would print help and report success.
func (a *app) group(use, short string, commands ...*cobra.Command) *cobra.Command {
	group := &cobra.Command{Use: use, Short: short, Args: cobra.ArbitraryArgs, SuggestionsMinimumDistance: 2}
	group.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return cmd.Help()
		}
		if like := cmd.SuggestionsFor(args[0]); len(like) > 0 {
			return fmt.Errorf("unknown command %q: did you mean %s?", args[0], like[0])
		}
		return fmt.Errorf("unknown command %q", args[0])
	}
	group.AddCommand(commands...)
	return group
}

func (a *app) connect() (err error) {
	a.server = cmp.Or(a.server, a.Getenv("HOOKHOLD_URL"), defaultServer)
	transport := &http.Transport{Proxy: http.ProxyFromEnvironment, ResponseHeaderTimeout: answerTimeout, IdleConnTimeout: 10 * time.Second}
	if a.api, err = client.New(a.server, a.token, client.WithHTTPClient(&http.Client{Transport: transport})); err != nil {
		return fmt.Errorf("HOOKHOLD_URL or --server must look like %s", defaultServer)
	}
	return nil
}

// pause reports false if ctx ended first.
func pause(ctx context.Context, wait time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(wait):
		return true
	}
}
