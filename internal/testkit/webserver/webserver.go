// Package webserver puts a real nginx or Apache in front of a test's server, on loopback and in a temporary folder.
package webserver

import (
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
)

const nginxConfig = `
daemon off;
master_process off;
pid DIR/pid;
events {}
http {
	access_log off;
	client_body_temp_path DIR/body; proxy_temp_path DIR/proxy;
	fastcgi_temp_path DIR/fastcgi; uwsgi_temp_path DIR/uwsgi; scgi_temp_path DIR/scgi;
	gzip on; gzip_types *; gzip_min_length 1; gzip_http_version 1.0;
	server { listen unix:DIR/inner; location / { proxy_pass BACKEND; } }
	server { listen ADDRESS; location / { proxy_pass http://unix:DIR/inner; EXTRA } }
}`

// Nginx starts nginx with compression on, and returns the XCAP root through it. The directives go into its location.
// It passes each request through itself once more, so that they can stand for a proxy further out.
func Nginx(t testing.TB, root, directives string) string {
	t.Helper()
	s := prepare(t, root, strings.Replace(nginxConfig, "EXTRA", directives, 1))
	s.start(t, exec.Command(reference.Tool(t, "nginx"), "-p", s.dir, "-c", s.config, "-e", s.log))
	return "http://" + s.address + s.path
}

const apacheConfig = `
ServerName 127.0.0.1
Listen ADDRESS
User #65534
Group #65534
DefaultRuntimeDir DIR
PidFile DIR/pid
ErrorLog DIR/log
DocumentRoot DIR
StartServers 1
AllowEncodedSlashes NoDecode
SetOutputFilter DEFLATE
ProxyPass / BACKEND/ nocanon
`

var apacheModules = strings.Fields(`mpm_event authn_core authn_file authz_core authz_user auth_basic auth_digest
	deflate env http2 proxy proxy_http ssl`)

// Apache starts Apache with compression on, and returns the XCAP root through it.
// The directives are added to its configuration, and may name the files as DIR/NAME.
func Apache(t testing.TB, root, directives string, files map[string][]byte) string {
	t.Helper()
	var modules strings.Builder
	for _, name := range apacheModules {
		modules.WriteString("LoadModule " + name + "_module /usr/lib/apache2/modules/mod_" + name + ".so\n")
	}
	s := prepare(t, root, modules.String()+apacheConfig+directives+"\n")
	for name, content := range files {
		fx.Check(t, os.WriteFile(filepath.Join(s.dir, name), content, 0o644))
	}
	// NO_DETACH gives it a session of its own, which it needs: when it stops, it signals its whole process group.
	s.start(t, exec.Command(reference.Tool(t, "apache2"), "-d", s.dir, "-f", s.config, "-DNO_DETACH"))
	if strings.Contains(directives, "SSLEngine on") {
		return "https://" + s.address + s.path
	}
	return "http://" + s.address + s.path
}

type site struct{ dir, config, log, address, path string }

func prepare(t testing.TB, root, config string) site {
	dir := fx.Must(os.MkdirTemp("", "webserver")) // not the test's folder, which Apache's user could not enter
	t.Cleanup(func() { fx.Check(t, os.RemoveAll(dir)) })
	fx.Check(t, os.Chmod(dir, 0o755))
	free := fx.Must(net.Listen("tcp", "127.0.0.1:0"))
	fx.Check(t, free.Close())
	backend := fx.Must(url.Parse(root))
	s := site{dir, filepath.Join(dir, "config"), filepath.Join(dir, "log"), free.Addr().String(), backend.Path}
	config = strings.NewReplacer("DIR", dir, "ADDRESS", s.address, "BACKEND", "http://"+backend.Host).Replace(config)
	fx.Check(t, os.WriteFile(s.config, []byte(config), 0o644))
	return s
}

func (s site) start(t testing.TB, server *exec.Cmd) {
	t.Helper()
	var output strings.Builder
	server.Stderr = &output
	fx.Check(t, server.Start())
	ended := make(chan struct{})
	go func() {
		_ = server.Wait() // it ends by a signal
		close(ended)
	}()
	t.Cleanup(func() {
		_ = server.Process.Signal(syscall.SIGTERM)
		<-ended
	})
	for {
		_, starting := os.Stat(filepath.Join(s.dir, "pid")) // written once it listens and handles signals
		if starting == nil {
			return
		}
		select {
		case <-ended:
			log, _ := os.ReadFile(s.log)
			t.Fatalf("%s ended:\n%s%s", server.Path, &output, log)
		case <-time.After(20 * time.Millisecond):
		}
	}
}
