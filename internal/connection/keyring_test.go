package connection_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/zalando/go-keyring"

	"mcadmin/internal/cli"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/gnomekeyring"
	"mcadmin/xcapclient"
)

// asProgram makes the test binary the command line, so that each command is a process of its own with a real keyring.
const asProgram = "MCADMIN_TEST_AS_PROGRAM"

// runProgram also has two commands that reach the keyring as release 1.0.0 did: one entry for each account.
func runProgram() int {
	var err error
	switch args := os.Args[1:]; args[0] {
	case "entry-set":
		err = keyring.Set("mcadmin", args[1], args[2])
	case "entry-get":
		var entry string
		entry, err = keyring.Get("mcadmin", args[1])
		fmt.Print(entry)
	default:
		return cli.Run(context.Background(), cli.Program{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}, args)
	}
	if err != nil {
		fmt.Print(err)
		return 1
	}
	return 0
}

// desktop is one user's session, with one workspace.
type desktop struct {
	gnomekeyring.Session
	t         *testing.T
	workspace string
}

func newDesktop(t *testing.T, settings ...string) desktop {
	return desktop{gnomekeyring.NewSession(t), t, fx.Workspace(t, settings...).Path()}
}

func (d desktop) run(input string, status int, words string, args ...string) string {
	d.t.Helper()
	program := exec.Command(fx.Must(os.Executable()), args...)
	program.Env = append([]string{asProgram + "=1", "MCADMIN_WORKSPACE=" + d.workspace}, d.Env...)
	program.Stdin = strings.NewReader(input)
	output, _ := program.CombinedOutput() // the status is checked below
	if program.ProcessState.ExitCode() != status || !strings.Contains(string(output), words) {
		d.t.Errorf("%s: %v, want status %d with %q\n%.1000s", args[0], program.ProcessState, status, words, output)
	}
	return string(output)
}

func TestALongSecretInARealKeyring(t *testing.T) {
	long := strings.Repeat("0123456789", 700)
	root := serve(t, practice.Options{Administrators: []string{"sip:admin@x"}, Tokens: map[string]string{long: "sip:admin@x"}}).Root
	account := "bearer  " + root + " " + root
	d := newDesktop(t, "cms", root, "auth", "bearer")
	d.run(long, 1, "org.freedesktop.secrets was not provided", "login")
	d.run("", 1, "org.freedesktop.secrets was not provided", "test-connection")

	d.StartKeyring(t)
	d.run("", 1, "you are not signed in", "test-connection")
	d.run("", 0, "", "entry-set", account, long)
	d.run("", 0, "read service", "test-connection")

	// parts returns the entries that hold the secret, having checked that Windows would take each.
	parts := func() (accounts []string) {
		var name string
		var count int
		fx.Must(fmt.Sscanf(d.run("", 0, "", "entry-get", account), "mcadmin-parts %s %d", &name, &count))
		for i := range count {
			accounts = append(accounts, fmt.Sprintf("part %d of %s", i+1, name))
			if size := len(d.run("", 0, "", "entry-get", accounts[i])); size > 2560 {
				t.Errorf("an entry has %d bytes", size)
			}
		}
		return accounts
	}
	d.run(long+"-wrong", 0, "Signed in", "login")
	stored := parts()
	d.run(long, 0, "Signed in", "login")
	stored = append(stored, parts()...)
	d.run("", 0, "read service", "test-connection")
	d.run("", 0, "", "logout")
	for _, left := range append(stored, account) {
		d.run("", 1, keyring.ErrNotFound.Error(), "entry-get", left)
	}

	d.run(long, 0, "Signed in", "login")
	d.Lock(t)
	d.run("", 1, "failed to unlock", "test-connection")
}

// rotating is an identity server that takes each refresh token once, and ends the sign-in when one comes again.
type rotating struct {
	mu         sync.Mutex
	generation int
	expired    bool
	replays    int
}

func (p *rotating) token(kind string) string {
	return fmt.Sprint(kind, p.generation, strings.Repeat("x", 2000))
}

func (p *rotating) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	time.Sleep(200 * time.Millisecond) // so that programs that do not wait for each other overlap
	p.mu.Lock()
	defer p.mu.Unlock()
	if r.FormValue("refresh_token") != p.token("refresh") || p.replays > 0 {
		p.replays++
		w.WriteHeader(http.StatusBadRequest)
		return
	}
	p.generation++
	p.expired = false
	w.Header().Set("Content-Type", "application/json")
	_, _ = fmt.Fprintf(w, `{"access_token": %q, "refresh_token": %q}`, p.token("access"), p.token("refresh"))
}

func (p *rotating) accepts(r *http.Request) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return !p.expired && r.Header.Get("Authorization") == "Bearer "+p.token("access")
}

func (p *rotating) expire() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.expired = true
}

func TestProgramsShareARotatedToken(t *testing.T) {
	const programs, rounds = 3, 2
	provider := &rotating{}
	identity := httptest.NewServer(provider)
	defer identity.Close()
	cms := serve(t, practice.Options{})
	d := newDesktop(t, "cms", cms.Root, "auth", "oidc", "oidc-auth-url", identity.URL, "oidc-token-url", identity.URL)
	d.StartKeyring(t)
	first := fx.Must(json.Marshal(xcapclient.Token{Access: provider.token("access"), Refresh: provider.token("refresh")}))
	d.run("", 0, "", "entry-set", "oidc  "+cms.Root+" "+cms.Root+"  "+identity.URL, string(first))
	for range rounds {
		provider.expire()
		refused := make(chan struct{}, 100)
		cms.Behave(func(w http.ResponseWriter, r *http.Request) {
			if provider.accepts(r) {
				cms.ServeHTTP(w, r)
				return
			}
			refused <- struct{}{}
			for len(refused) < programs && !t.Failed() { // until every program holds the old token
				time.Sleep(time.Millisecond)
			}
			w.WriteHeader(http.StatusUnauthorized)
		})
		var running sync.WaitGroup
		for range programs {
			running.Go(func() { d.run("", 0, "read service", "test-connection") })
		}
		running.Wait()
	}
	identity.Close()
	if provider.replays != 0 || provider.generation != rounds {
		t.Errorf("%d refreshes, and %d used tokens came again", provider.generation, provider.replays)
	}
}
