package cli

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/demo"
	"mcadmin/internal/launch"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/practice"
	"mcadmin/internal/workspace"
)

func (a *app) demo() *cobra.Command {
	const short = "Open the window on an example organisation, with its practice server"
	return a.command(spec{use: "demo", short: short, examples: "demo"}, func([]string) error {
		d, err := demo.Start(a.ctx)
		if err != nil {
			return err
		}
		if a.NoWindow == nil {
			return errors.Join(a.Window(a.ctx, launch.Request{Version: a.Version, ReadOnly: a.readOnly, Demo: d}), d.Close())
		}
		a.note("%v\nSo here is the demo on the command line.", a.NoWindow)
		for _, args := range [][]string{
			{"pull", exampleUser}, {"get", exampleUser, "allow-emergency-group-call"}, {"set", exampleUser, "allow-emergency-group-call=true"},
			{"diff"}, {"push", "--comment", "Emergency button for Engine 4"}, {"log", exampleUser},
		} {
			a.say("\n$ mcadmin %s", strings.Join(args, " "))
			if err = a.out.Flush(); err != nil || Run(a.ctx, a.Program, append([]string{"-w", d.Workspace.Path()}, args...)) != exitDone {
				return errors.Join(errReported, err, d.Close())
			}
		}
		return d.Close()
	})
}

func (a *app) serve() *cobra.Command {
	var options practice.Options
	var listen, tokens, certificate, key string
	var example bool
	c := a.command(spec{use: "serve", short: "Run the practice server alone, and print its XCAP root",
		examples: "serve --example\n" +
			"serve --listen :8443 --tls-cert cert.pem --admin sip:admin@example.org --mcs-server sip:mcs@example.org --tokens tokens.txt",
	}, func([]string) (err error) {
		if options.Tokens, err = readTokens(tokens); err != nil {
			return usageError{err}
		}
		if certificate != "" {
			pair, err := tls.LoadX509KeyPair(certificate, cmp.Or(key, certificate))
			if err != nil {
				return usageError{err}
			}
			options.TLS = &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}
		}
		server, err := practice.Open(a.ctx, options)
		if err != nil {
			return usageError{err}
		}
		defer func() { err = errors.Join(err, server.Close()) }()
		if example {
			if err := server.SeedExample(a.ctx); err != nil {
				return err
			}
		}
		root, err := server.Listen(a.ctx, listen)
		if err != nil {
			return usageError{err}
		}
		a.say("%s", root)
		a.note("The practice server is running. Stop it with Ctrl+C.")
		<-a.ctx.Done()
		return nil
	})
	f := c.Flags()
	f.StringVar(&listen, "listen", "127.0.0.1:0", "the `ADDRESS` to listen on; port 0 takes any free one")
	f.StringVar(&options.File, "store", "", "an SQLite `FILE` that keeps the documents (default: in memory)")
	f.BoolVar(&example, "example", false, "fill an empty server with the example organisation")
	f.StringArrayVar(&options.Administrators, "admin", nil, "an `ID` that may write (repeatable)")
	f.StringArrayVar(&options.MCSServers, "mcs-server", nil, "an `ID` whose asserted identities are believed (repeatable)")
	f.StringArrayVar(&options.Domains, "domain", nil, "a `NAME` that the service configuration may give (repeatable; default: any)")
	f.StringVar(&tokens, "tokens", "", "a `FILE` with an ID and its bearer token on each line")
	f.StringVar(&certificate, "tls-cert", "", "the server's certificate, a PEM `FILE`")
	f.StringVar(&key, "tls-key", "", "its private key, a PEM `FILE`")
	return c
}

func readTokens(path string) (map[string]string, error) {
	if path == "" {
		return nil, nil
	}
	text, err := plaintext.ReadText(path)
	tokens := map[string]string{}
	for i, line := range strings.Split(text, "\n") {
		switch words := strings.Fields(line); {
		case len(words) == 0 || strings.HasPrefix(words[0], "#"):
		case len(words) != 2:
			return nil, fmt.Errorf("%s:%d: write an ID, a space and its token", path, i+1)
		default:
			tokens[words[1]] = words[0]
		}
	}
	if err == nil && len(tokens) == 0 {
		err = fmt.Errorf("%s holds no tokens", path)
	}
	return tokens, err
}

func (a *app) config() *cobra.Command {
	type line struct {
		Key   workspace.Key `json:"key"`
		Value string        `json:"value"`
		Help  string        `json:"help"`
	}
	return a.command(spec{use: "config [KEY] [VALUE]", short: "Show or change the workspace's settings", lists: true,
		examples: "config\nconfig cms https://cms.example.org/xcap-root\nconfig release 19\nconfig gms ''"}, func(args []string) error {
		if len(args) > 0 {
			if _, err := workspace.Describe(workspace.Key(args[0])); err != nil {
				return usageError{err}
			}
		}
		if len(args) == 2 {
			if err := a.open(creates); err != nil {
				return err
			}
			return a.w.Configure(a.ctx, map[workspace.Key]string{workspace.Key(args[0]): args[1]})
		}
		settings, err := a.settingsIfAny()
		if err != nil {
			return err
		}
		var lines []line
		for _, s := range workspace.AllSettings() {
			if len(args) == 0 || args[0] == string(s.Key) {
				lines = append(lines, line{s.Key, settings.Get(s.Key), s.Help})
			}
		}
		if len(args) == 1 && !a.json {
			a.say("%s", lines[0].Value)
			return nil
		}
		return table(a, lines, func(l line) []string { return []string{string(l.Key), l.Value} })
	})
}

// settingsIfAny returns the defaults where there is no workspace yet.
func (a *app) settingsIfAny() (workspace.Settings, error) {
	if err := a.open(reads); errors.Is(err, workspace.ErrMissing) {
		return workspace.Settings{}, nil
	} else if err != nil {
		return workspace.Settings{}, err
	}
	return a.w.Settings(a.ctx)
}

func refuseIf(refused bool) error {
	if refused {
		return errReported
	}
	return nil
}
