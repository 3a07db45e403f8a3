package config

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
)

// Load reads the settings. args excludes the program's name. A flag wins over its variable, and an
// empty value of either means the default. For -h it writes help to usage and returns flag.ErrHelp.
//
// An error has a line for each bad setting. It never repeats a value, since a secret can be pasted anywhere.
func Load(p Program, args []string, getenv func(string) string, usage io.Writer) (Config, error) {
	var c Config
	table := settings(&c)
	raw := make(map[string]string, len(table))
	for _, s := range table {
		raw[s.name] = strings.TrimSpace(getenv(envPrefix + s.name))
	}
	if err := c.readFlags(p, args, table, raw); err != nil {
		if errors.Is(err, flag.ErrHelp) && usage != nil {
			writeHelp(usage, p, table)
		}
		return Config{}, err
	}
	if c.Version {
		return Config{Version: true}, nil
	}

	var errs []error
	for _, s := range table {
		if text := cmp.Or(raw[s.name], s.fallback); text != "" {
			if err := s.value.set(text); err != nil {
				errs = append(errs, invalid(s.name, err.Error()))
			}
		}
	}
	// The rules between settings would only restate these errors as missing values.
	if len(errs) == 0 {
		errs = append(c.check(p), c.deriveDefaults(p, raw))
	}
	if err := errors.Join(errs...); err != nil {
		return Config{}, err
	}
	return c, nil
}

// readFlags overwrites raw with the flags given. Parsing comes later, as package flag would quote a bad value.
func (c *Config) readFlags(p Program, args []string, table []setting, raw map[string]string) error {
	flags := flag.NewFlagSet(string(p), flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&c.Version, "version", false, "")
	if p == Server {
		flags.BoolVar(&c.Demo, "demo", false, "")
	}
	for _, s := range table {
		define := flags.Func
		if s.value.placeholder == "" {
			define = flags.BoolFunc
		}
		define(s.flag(), "", func(text string) error {
			raw[s.name] = strings.TrimSpace(text)
			return nil
		})
	}

	err := flags.Parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return err
	case err != nil:
		// The message for a malformed flag includes its value.
		message, _, _ := strings.Cut(err.Error(), "=")
		return fmt.Errorf("%s; %s -h lists the flags", message, p)
	case flags.NArg() > 0:
		return fmt.Errorf("argument %d is not a flag, and %s takes only flags: write -name=value, such as -worker=false",
			len(args)-flags.NArg()+1, p)
	}
	return nil
}

// writeHelp uses only the table, so it cannot print a secret.
func writeHelp(w io.Writer, p Program, table []setting) {
	fmt.Fprintf(w, "Usage: %s [flags]\n\nEach setting is a flag or an environment variable, and the flag wins.\n\n", p)
	for _, s := range table {
		help := s.help
		if s.fallback != "" {
			help += " (default " + s.fallback + ")"
		}
		fmt.Fprintf(w, "  -%-38s %s\n      %s\n", s.flag()+" "+s.value.placeholder, envPrefix+s.name, help)
	}
	if p == Server {
		fmt.Fprint(w, "  -demo\n      run the demonstration\n")
	}
	fmt.Fprint(w, "  -version\n      print the version and exit\n")
}

func invalid(name, problem string) error {
	return fmt.Errorf("%s%s (-%s): %s", envPrefix, name, flagName(name), problem)
}
