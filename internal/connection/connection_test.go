package connection_test

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io"
	"log"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/zalando/go-keyring"
	"github.com/zitadel/oidc/v3/example/server/exampleop"
	"github.com/zitadel/oidc/v3/example/server/storage"

	"mcadmin/internal/connection"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/xcapclient"
)

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(runProgram())
	}
	keyring.MockInit() // never the user's own
	data := fx.Must(os.MkdirTemp("", "connection"))
	_ = os.Setenv("XDG_DATA_HOME", data)
	status := m.Run()
	_ = os.RemoveAll(data)
	os.Exit(status)
}

// serve starts a server that has a document to read.
func serve(t *testing.T, options practice.Options) *fx.Server {
	return fx.Serve(t, options, fx.New(fx.Service))
}

func settingsOf(t *testing.T, pairs ...string) workspace.Settings {
	return fx.Must(fx.Workspace(t, pairs...).Settings(t.Context()))
}

// endsAt tests a connection, and checks its last step and words in that step's detail.
func endsAt(t *testing.T, settings workspace.Settings, step string, ok bool, words ...string) {
	t.Helper()
	steps := fx.Must(connection.Test(t.Context(), fx.Workspace(t), settings, connection.Trial{}))
	if last := steps[len(steps)-1]; last.Name != step || last.OK != ok || !strings.Contains(last.Detail, strings.Join(words, " ")) {
		t.Errorf("want %s to end %v with %q, got %+v", step, ok, words, steps)
	}
}

const (
	reading  = "Reading a document"
	lastStep = "Conditional writes"
)

func TestSignInWithAnIndependentProvider(t *testing.T) {
	provider := httptest.NewUnstartedServer(nil)
	issuer := "http://" + provider.Listener.Addr().String() + "/"
	clients := map[string]*storage.Client{"mcadmin": storage.NativeClient("mcadmin", "http://127.0.0.1/callback")}
	provider.Config.Handler = exampleop.SetupServer(issuer, storage.NewStorageWithClients(storage.NewUserStore(issuer), clients), slog.New(slog.DiscardHandler), false)
	provider.Start()
	defer provider.Close()

	// The CMS asks the provider about each token, and can be made to refuse those it has seen.
	var mu sync.Mutex
	revoked := map[string]bool{}
	cms := serve(t, practice.Options{})
	cms.Behave(func(w http.ResponseWriter, r *http.Request) {
		token, ask := r.Header.Get("Authorization"), fx.Must(http.NewRequest(http.MethodGet, issuer+"userinfo", nil))
		ask.Header.Set("Authorization", token)
		answer := httptest.NewRecorder()
		provider.Config.Handler.ServeHTTP(answer, ask)
		mu.Lock()
		defer mu.Unlock()
		if answer.Code != http.StatusOK || revoked[token] {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		revoked[token] = false
		cms.ServeHTTP(w, r)
	})
	w := fx.Workspace(t, "cms", cms.Root, "auth", "oidc", "oidc-issuer", issuer)
	settings := fx.Must(w.Settings(t.Context()))
	endsAt(t, settings, "Sign-in", false)

	visit := func(reply *http.Response, err error) *http.Response {
		fx.Check(t, err)
		fx.Check(t, reply.Body.Close())
		return reply
	}
	fx.Check(t, connection.SignIn(t.Context(), settings, func(address string) error {
		query := fx.Must(url.Parse(address)).Query()
		if query.Get("code_challenge_method") != "S256" || query.Get("acr_values") != "3gpp:acr:password" || !strings.Contains(query.Get("scope"), "3gpp:mc:ptt_config_management_service") {
			t.Errorf("asked with %v", query)
		}
		if visit(http.Get(query.Get("redirect_uri")+"?code=forged&state=other")).StatusCode != http.StatusBadRequest { //nolint:bodyclose // visit closes it
			t.Error("an answer with another state was accepted")
		}
		form := visit(http.Get(address)).Request.URL                                                                                                                          //nolint:bodyclose // visit closes it
		visit(http.PostForm(issuer+"login/username", url.Values{"id": {form.Query().Get("authRequestID")}, "username": {"test-user@127.0.0.1"}, "password": {"verysecure"}})) //nolint:bodyclose // visit closes it
		return nil
	}))
	endsAt(t, settings, lastStep, true)
	for range 2 { // the provider rotates its refresh tokens, so each has to be kept
		mu.Lock()
		for token := range revoked {
			revoked[token] = true
		}
		mu.Unlock()
		endsAt(t, settings, lastStep, true)
	}
	stored := append(fx.Must(os.ReadFile(w.Path())), fx.Must(os.ReadFile(w.Path()+"-wal"))...)
	for token := range revoked {
		if bytes.Contains(stored, []byte(strings.TrimPrefix(token, "Bearer "))) {
			t.Error("a token is in the workspace")
		}
	}
	if len(revoked) != 3 {
		t.Errorf("%d tokens", len(revoked))
	}
	fx.Check(t, connection.SignOut(t.Context(), settings))
	endsAt(t, settings, "Sign-in", false)
}

func TestASecretDoesNotFollowAChangedAddress(t *testing.T) {
	keyring.MockInitWithError(errors.New("no keyring"))
	defer keyring.MockInit()
	options := practice.Options{Administrators: []string{"sip:admin@x"}, Tokens: map[string]string{"s3cret": "sip:admin@x"}}
	settings := settingsOf(t, "cms", serve(t, options).Root, "auth", "bearer")
	if err := connection.Remember(t.Context(), settings, "s3cret"); !errors.As(err, new(*connection.KeyringError)) {
		t.Errorf("it claims to last without a keyring: %v", err)
	}
	endsAt(t, settings, lastStep, true)
	elsewhere := settings.With(map[workspace.Key]string{workspace.KeyCMS: serve(t, options).Root})
	endsAt(t, elsewhere, "Sign-in", false)
	t.Setenv("MCADMIN_TOKEN", "s3cret")
	endsAt(t, elsewhere, lastStep, true)
}

func TestAPrivateAuthorityAndAClientCertificate(t *testing.T) {
	server := httptest.NewUnstartedServer(serve(t, practice.Options{}).Server)
	server.TLS, server.Config.ErrorLog = &tls.Config{ClientAuth: tls.RequireAnyClientCert, MaxVersion: tls.VersionTLS12}, log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	file := filepath.Join(t.TempDir(), "both.pem")
	key := fx.Must(x509.MarshalPKCS8PrivateKey(server.TLS.Certificates[0].PrivateKey))
	fx.Check(t, os.WriteFile(file, append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...), 0o600))
	root := server.URL + practice.Root
	endsAt(t, settingsOf(t, "cms", root), "Securing the connection", false)
	endsAt(t, settingsOf(t, "cms", root, "ca-file", file), "Securing the connection", false)
	endsAt(t, settingsOf(t, "cms", root, "ca-file", file, "cert-file", file), lastStep, true)
}

func TestTheFailingStepIsNamed(t *testing.T) {
	closed := httptest.NewServer(nil)
	closed.Close()
	page := serve(t, practice.Options{})
	page.Behave(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "<html/>") })
	endsAt(t, settingsOf(t), "Settings", false)
	endsAt(t, settingsOf(t, "cms", closed.URL), "Connecting", false)
	endsAt(t, settingsOf(t, "cms", page.Root), reading, false, "a web page answers")
	endsAt(t, settingsOf(t, "cms", serve(t, practice.Options{}).Root, "gms", closed.URL), "Group server: Connecting", false)
}

func TestKamailioWorksWithoutCapabilities(t *testing.T) {
	w := fx.Workspace(t, "cms", fx.Kamailio(t, "--digest", "control:right"), "auth", "digest", "user", "control")
	settings := fx.Must(w.Settings(t.Context()))
	fx.Check(t, connection.Remember(t.Context(), settings, "wrong"))
	endsAt(t, settings, "Sign-in", false, "the name or the password is wrong")
	fx.Check(t, connection.Remember(t.Context(), settings, "right"))
	endsAt(t, settings, reading, false, "no document was found")
	servers := fx.Must(connection.Open(settings, nil))
	defer servers.Close()
	fx.Must(servers.CMS.Put(t.Context(), fx.Service.Selector(""), "text/xml", fx.New(fx.Service).Bytes(), xcapclient.Condition{}))
	endsAt(t, settings, lastStep, true, "yes")
	readInParallel(t, settings)
}

func TestScopesAreASetting(t *testing.T) {
	settings := settingsOf(t, "auth", "oidc", "oidc-auth-url", "http://127.0.0.1/auth", "oidc-token-url", "http://127.0.0.1/token",
		"oidc-scopes", "openid, \n xcap")
	err := connection.SignIn(t.Context(), settings, func(address string) error {
		query := fx.Must(url.Parse(address)).Query()
		if query.Get("scope") != "openid xcap" {
			t.Errorf("asked for %q", query.Get("scope"))
		}
		return fx.Must(http.Get(query.Get("redirect_uri") + "?error=invalid_scope&state=" + query.Get("state"))).Body.Close() //nolint:bodyclose // closed here
	})
	if err == nil || !strings.Contains(err.Error(), "oidc-scopes") {
		t.Errorf("a refused scope does not lead to the setting: %v", err)
	}
}
