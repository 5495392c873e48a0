package connection_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/md5"
	"crypto/rand"
	"crypto/sha1"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"mcadmin/internal/connection"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/webserver"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/xcapclient"
)

// selfSigned returns a file with a key and a certificate that serves as authority, server and client.
func selfSigned(t *testing.T) string {
	key := fx.Must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "control"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true,
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
	}
	certificate := fx.Must(x509.CreateCertificate(rand.Reader, template, template, key.Public(), key))
	both := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: fx.Must(x509.MarshalPKCS8PrivateKey(key))})...)
	file := filepath.Join(t.TempDir(), "both.pem")
	fx.Check(t, os.WriteFile(file, both, 0o600))
	return file
}

const withTLS = "SSLEngine on\nProtocols h2 http/1.1\nSSLCertificateFile DIR/both.pem\nSSLCACertificateFile DIR/both.pem\n"

// apache starts one before a server with a document, and knows the user control with the password right.
func apache(t *testing.T, certificate, directives string) string {
	hash := sha1.Sum([]byte("right"))
	return webserver.Apache(t, serve(t, practice.Options{}).Root, directives, map[string][]byte{
		"both.pem": fx.Must(os.ReadFile(certificate)),
		"Basic":    fmt.Appendf(nil, "control:{SHA}%s\n", base64.StdEncoding.EncodeToString(hash[:])),
		"Digest":   fmt.Appendf(nil, "control:xcap:%x\n", md5.Sum([]byte("control:xcap:right"))),
	})
}

func readInParallel(t *testing.T, settings workspace.Settings) {
	t.Helper()
	servers := fx.Must(connection.Open(settings, nil))
	defer servers.Close()
	fx.Check(t, work.Each(t.Context(), 100, 16, func(int) error {
		_, err := servers.CMS.Get(t.Context(), fx.Service.Selector(""), "")
		return err
	}))
}

func TestApacheAsksForTheCertificateOnOnePath(t *testing.T) {
	const onOnePath = withTLS + "<Location /xcap-root>\nSSLVerifyClient require\n</Location>\n"
	file := selfSigned(t)
	with := func(root string, more ...string) workspace.Settings {
		return settingsOf(t, append([]string{"cms", root, "ca-file", file, "cert-file", file}, more...)...)
	}
	older := apache(t, file, onOnePath+"SSLProtocol TLSv1.2")
	endsAt(t, with(older), lastStep, true)
	readInParallel(t, with(older))
	servers := fx.Must(connection.Open(with(older), nil))
	defer servers.Close()
	group := fx.Group("Fire West") // a write as the first request of its connection
	fx.Must(servers.GMS.Put(t.Context(), group.Selector(""), group.Kind.Info().MediaType, fx.New(group).Bytes(), xcapclient.Condition{Absent: true}))

	newer := apache(t, file, onOnePath)
	endsAt(t, with(newer), "Securing the connection", false, "cannot answer in TLS 1.3")
	endsAt(t, with(newer, "tls-max", "1.2"), lastStep, true)
	endsAt(t, with(apache(t, file, onOnePath+"ErrorDocument 403 Refused")), "Sign-in", false, "cannot answer in TLS 1.3")
}

func TestApacheAsksForAPassword(t *testing.T) {
	file := selfSigned(t)
	for name, c := range map[string]struct{ scheme, more string }{
		"Basic": {"Basic", ""}, "Digest": {"Digest", ""}, "Digest with one-time nonces": {"Digest", "AuthDigestNonceLifetime 0"},
	} {
		t.Run(name, func(t *testing.T) {
			const guarded = "<Location />\nAuthType %s\nAuthName xcap\nAuthUserFile DIR/%[1]s\nRequire valid-user\n%s\n</Location>"
			root := apache(t, file, withTLS+fmt.Sprintf(guarded, c.scheme, c.more))
			settings := settingsOf(t, "cms", root, "ca-file", file, "auth", "digest", "user", "control")
			t.Setenv("MCADMIN_PASSWORD", "wrong")
			endsAt(t, settings, "Sign-in", false, "the name or the password is wrong")
			t.Setenv("MCADMIN_PASSWORD", "right")
			endsAt(t, settings, lastStep, true)
			readInParallel(t, settings)
		})
	}
}
