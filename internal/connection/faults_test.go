package connection_test

import (
	"crypto/x509"
	"encoding/pem"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
)

func fileOf(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	fx.Check(t, os.WriteFile(path, content, 0o600))
	return path
}

func TestCertificateFaultsSayWhatToDo(t *testing.T) {
	server := httptest.NewUnstartedServer(nil)
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	certificate := fileOf(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}))
	key := fx.Must(x509.MarshalPKCS8PrivateKey(server.TLS.Certificates[0].PrivateKey))
	locked := fileOf(t, pem.EncodeToMemory(&pem.Block{Type: "ENCRYPTED PRIVATE KEY", Bytes: key[1:]}))
	otherName := strings.Replace(server.URL, "127.0.0.1", "localhost", 1)
	plain := strings.Replace(serve(t, practice.Options{}).Root, "http:", "https:", 1)

	const securing = "Securing the connection"
	endsAt(t, settingsOf(t, "cms", server.URL), securing, false, "private authority (ca-file)")
	endsAt(t, settingsOf(t, "cms", otherName, "ca-file", certificate), securing, false, "not for localhost, but for example.com")
	endsAt(t, settingsOf(t, "cms", plain), securing, false, "does not speak https")
	endsAt(t, settingsOf(t, "cms", server.URL, "cert-file", certificate), "Settings", false, "no private key")
	endsAt(t, settingsOf(t, "cms", server.URL, "cert-file", certificate, "key-file", locked), "Settings", false, "has a passphrase")
	endsAt(t, settingsOf(t, "cms", server.URL, "cert-file", fileOf(t, key)), "Settings", false, ".p12")
}

// A process reads the proxy from its environment only once, so each test of the connection has its own.
func TestAProxyIsNamed(t *testing.T) {
	working := serve(t, practice.Options{})
	refusing := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusProxyAuthRequired)
	}))
	defer refusing.Close()
	closed := httptest.NewServer(nil)
	closed.Close()
	for _, c := range []struct{ scheme, proxy, want string }{
		{"http", strings.TrimSuffix(working.Root, practice.Root), "ok Connecting cms.invalid, through the proxy"},
		{"http", refusing.URL, "FAILED Connecting the server answers proxy authentication required"},
		{"https", refusing.URL, "the proxy in between refuses: " + refusing.Listener.Addr().String() + " answers 407"},
		{"https", closed.URL, "the proxy in between does not answer"},
	} {
		w := fx.Workspace(t, "cms", c.scheme+"://cms.invalid"+practice.Root)
		program := exec.Command(fx.Must(os.Executable()), "test-connection", "-w", w.Path())
		program.Env = []string{asProgram + "=1", strings.ToUpper(c.scheme) + "_PROXY=" + c.proxy}
		output, _ := program.CombinedOutput() // the words tell how it went
		got := strings.Join(strings.Fields(string(output)), " ")
		if !strings.Contains(got, c.want) || !strings.Contains(got, "left to the proxy 127.0.0.1:") {
			t.Errorf("want %q in %s", c.want, output)
		}
	}
}
