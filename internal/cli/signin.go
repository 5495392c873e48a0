package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"mcadmin/internal/connection"
	"mcadmin/internal/workspace"
)

func (a *app) login() *cobra.Command {
	return a.command(spec{use: "login", short: "Sign in as the setting auth says, and keep the result in the keyring", access: reads,
		examples: "config auth oidc && mcadmin config oidc-issuer https://idms.example.org\nlogin"}, func([]string) error {
		settings, err := a.w.Settings(a.ctx)
		if err != nil {
			return err
		}
		err = a.askAndRemember(settings)
		if errors.As(err, new(*connection.KeyringError)) {
			return fmt.Errorf("%w\nWithout it, pull and push sign in by themselves on a terminal, or take MCADMIN_TOKEN or MCADMIN_PASSWORD", err)
		} else if err == nil {
			a.note("Signed in.")
		}
		return err
	})
}

// signIn signs in for the command that is running, which needs no keyring. It reports whether one keeps the result.
func (a *app) signIn(settings workspace.Settings) (lasting bool, err error) {
	err = a.askAndRemember(settings)
	if errors.As(err, new(*connection.KeyringError)) {
		a.note("Signed in for this command alone, since %v", err)
		return false, nil
	}
	return err == nil, err
}

func (a *app) askAndRemember(settings workspace.Settings) error {
	prompt := "Password: "
	switch method := settings.Get(workspace.KeyAuth); method {
	case connection.AuthOIDC:
		return connection.SignIn(a.ctx, settings, a.browse)
	case connection.AuthBearer:
		prompt = "Access token: "
	case connection.AuthNone, connection.AuthAsserted:
		return usagef("the setting auth is %s, which needs no sign-in; set it to oidc, digest or bearer", method)
	}
	secret, err := a.readSecret(prompt)
	if err != nil {
		return err
	}
	return connection.Remember(a.ctx, settings, secret)
}

func (a *app) readSecret(prompt string) (string, error) {
	if descriptor, ok := terminal(a.In); ok {
		_, _ = fmt.Fprint(a.Err, prompt) // typing works without it
		secret, err := term.ReadPassword(descriptor)
		a.note("")
		return string(secret), err
	}
	line, _ := bufio.NewReader(a.In).ReadString('\n') // the last line needs no end
	line = strings.TrimRight(line, "\r\n")
	if line == "" {
		return "", usagef("give the secret on standard input")
	}
	return line, nil
}

func (a *app) browse(address string) error {
	a.note("Sign in at this address, if no browser opens:\n%s", address)
	opener := []string{cmp.Or(os.Getenv("BROWSER"), "xdg-open")}
	switch runtime.GOOS {
	case "windows":
		opener = []string{"rundll32", "url.dll,FileProtocolHandler"}
	case "darwin":
		opener = []string{"open"}
	}
	if browser := exec.Command(opener[0], append(opener[1:], address)...); browser.Start() == nil {
		go func() { _ = browser.Wait() }() // the address has been printed, whatever becomes of the browser
	}
	return nil
}

func (a *app) logout() *cobra.Command {
	return a.command(spec{use: "logout", short: "Forget the sign-in", access: reads, examples: "logout"}, func([]string) error {
		settings, err := a.w.Settings(a.ctx)
		if err != nil {
			return err
		}
		err = connection.SignOut(a.ctx, settings)
		if errors.As(err, new(*connection.KeyringError)) {
			a.note("No sign-in could be looked for, since %v", err)
			return nil
		}
		return err
	})
}

func (a *app) test() *cobra.Command {
	var trial connection.Trial
	var save bool
	c := a.command(spec{use: "test-connection [ID...]", short: "Try each step of the connection, up to reading a document; writes nothing",
		access: reads, lists: true,
		examples: "test-connection\ntest-connection " + exampleID + " --detect-paths\ntest-connection " + exampleID + " --save-paths",
	}, func(ids []string) error {
		trial.IDs = ids
		trial.DetectPaths = trial.DetectPaths || save || trial.Organisation != ""
		report, err := a.testConnection(trial)
		if err == nil && save && report.Paths() != nil {
			if err := a.w.Configure(a.ctx, report.Paths()); err != nil {
				return err
			}
			for _, key := range slices.Sorted(maps.Keys(report.Paths())) {
				a.note("Stored %s = %s", key, report.Paths()[key])
			}
			report, err = a.testConnection(trial)
		}
		if err != nil {
			return err
		}
		err = table(a, report, func(s connection.Step) []string { return []string{verdictOn(s), s.Name, s.Detail} })
		if report.Paths() != nil {
			a.note("To store these paths, run the command again with --save-paths.")
		}
		_, failed := report.Failure()
		return errors.Join(err, refuseIf(failed))
	})
	c.Flags().BoolVar(&trial.DetectPaths, "detect-paths", false, "also try the paths at which other servers keep documents")
	c.Flags().BoolVar(&save, "save-paths", false, "detect the paths, and store them in the workspace's settings")
	c.Flags().StringVar(&trial.Organisation, "organisation", "", "a `NAME` to try in the path of the service configuration")
	return c
}

func (a *app) testConnection(trial connection.Trial) (connection.Report, error) {
	settings, err := a.w.Settings(a.ctx)
	if err != nil {
		return nil, err
	}
	report, err := connection.Test(a.ctx, a.w, settings, trial)
	if err != nil {
		return nil, usageError{err}
	}
	return report, nil
}

func verdictOn(step connection.Step) string {
	switch {
	case !step.OK:
		return "FAILED"
	case step.Warning:
		return "warning"
	}
	return "ok"
}
