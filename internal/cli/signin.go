package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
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
		lasting, err := a.signIn(settings)
		if err == nil && !lasting {
			return errors.New("there is no keyring here to keep the sign-in; pull and push sign in by themselves on a terminal, or take MCADMIN_TOKEN or MCADMIN_PASSWORD")
		} else if err == nil {
			a.note("Signed in.")
		}
		return err
	})
}

func (a *app) signIn(settings workspace.Settings) (lasting bool, err error) {
	switch method := settings.Get(workspace.KeyAuth); method {
	case connection.AuthOIDC:
		return connection.SignIn(a.ctx, settings, a.browse)
	case connection.AuthDigest, connection.AuthBearer:
		secret, err := a.readSecret(map[string]string{connection.AuthDigest: "Password: ", connection.AuthBearer: "Access token: "}[method])
		return err == nil && connection.Remember(settings, secret), err
	}
	return false, usagef("the setting auth is %s, which needs no sign-in; set it to oidc, digest or bearer", settings.Get(workspace.KeyAuth))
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
	opener := map[string][]string{"windows": {"rundll32", "url.dll,FileProtocolHandler"}, "darwin": {"open"}}[runtime.GOOS]
	if opener == nil {
		opener = []string{cmp.Or(os.Getenv("BROWSER"), "xdg-open")}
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
		return connection.SignOut(settings)
	})
}

func (a *app) test() *cobra.Command {
	return a.command(spec{use: "test-connection", short: "Try the connection, and name the step that fails", access: reads, lists: true, examples: "test-connection"}, func([]string) error {
		settings, err := a.w.Settings(a.ctx)
		if err != nil {
			return err
		}
		steps := connection.Test(a.ctx, settings)
		err = table(a, steps, func(s connection.Step) []string {
			return []string{map[bool]string{true: "ok", false: "FAILED"}[s.OK], s.Name, s.Detail}
		})
		return errors.Join(err, refuseIf(!steps[len(steps)-1].OK))
	})
}
