// Package practice is an XCAP server to rehearse on, with an example organisation to fill it.
package practice

import (
	"context"
	"crypto/tls"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"mcadmin/model"
)

// Root is the path of the XCAP root.
const Root = "/xcap-root"

// Options configure a server. With no lists, anybody may read and write.
type Options struct {
	File string // where documents are stored; in memory if empty
	// Administrators may write. MCSServers may read everything, and are believed when they assert an identity.
	Administrators, MCSServers []string
	// Tokens gives the identity that each bearer token stands for.
	Tokens  map[string]string
	Domains []string // that a service configuration may name; any, if empty
	TLS     *tls.Config
}

// Server holds documents, and is an http.Handler.
type Server struct {
	options Options
	db      *sql.DB
	exposed bool // it listens beyond this computer
	http    *http.Server
}

// Open returns a server that does not listen yet.
func Open(ctx context.Context, options Options) (*Server, error) {
	db, err := openStore(ctx, options.File)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", options.File, err)
	}
	return &Server{options: options, db: db}, nil
}

// ErrExposed reports an attempt to open an unprotected server to the network.
var ErrExposed = errors.New("beyond this computer the server listens only with TLS, a list of administrators, a list of MCS servers and their tokens")

// Listen starts serving in the background, and returns the XCAP root.
func (s *Server) Listen(ctx context.Context, address string) (string, error) {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return "", fmt.Errorf("write the address as HOST:PORT: %w", err)
	}
	o, scheme := s.options, "http"
	s.exposed = !isLoopback(host)
	if s.exposed && (o.TLS == nil || len(o.Administrators) == 0 || len(o.MCSServers) == 0 || len(o.Tokens) == 0) {
		return "", ErrExposed
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return "", err
	}
	if o.TLS != nil {
		listener, scheme = tls.NewListener(listener, o.TLS), "https"
	}
	s.http = &http.Server{Handler: s, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 2 * time.Minute}
	go func() { _ = s.http.Serve(listener) }() // it ends when the server is closed
	return scheme + "://" + listener.Addr().String() + Root, nil
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

// Close stops listening and closes the store.
func (s *Server) Close() error {
	var err error
	if s.http != nil {
		err = s.http.Close()
	}
	return errors.Join(err, s.db.Close())
}

// answer is a reply, and an error unless its status is below 400.
type answer struct {
	status          int
	mediaType, etag string
	body            []byte
}

func (a *answer) Error() string { return fmt.Sprintf("%d %s", a.status, a.body) }

func status(code int) *answer { return &answer{status: code} }

// request is an HTTP request for a whole document.
type request struct {
	*http.Request
	sender   sender
	selector string // escaped in one way, whatever the client's was
	segments []string
	ref      model.Ref // zero unless the path is a usual one
	body     []byte
}

// ServeHTTP answers one request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	a, err := s.serve(w, r)
	if err != nil && !errors.As(err, &a) {
		a = &answer{status: http.StatusInternalServerError, mediaType: "text/plain", body: []byte(err.Error())}
	}
	for name, value := range map[string]string{"Content-Type": a.mediaType, "ETag": a.etag} {
		if value != "" {
			w.Header().Set(name, value)
		}
	}
	switch a.status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", `Bearer error="invalid_token"`)
	case http.StatusMethodNotAllowed:
		w.Header().Set("Allow", "GET, PUT, DELETE")
	}
	w.Header().Set("Content-Length", fmt.Sprint(len(a.body)))
	w.WriteHeader(a.status)
	_, _ = w.Write(a.body) // a client that has gone needs no answer
}

func (s *Server) serve(w http.ResponseWriter, hr *http.Request) (*answer, error) {
	r := &request{Request: hr}
	var err error
	if r.sender, err = s.identify(hr); err != nil {
		return nil, err
	}
	if err := r.readPath(); err != nil {
		return nil, err
	}
	if r.Method == http.MethodGet || r.Method == http.MethodHead {
		return s.get(r)
	}
	if !r.sender.administrator {
		return nil, status(http.StatusForbidden)
	}
	if r.body, err = io.ReadAll(http.MaxBytesReader(w, r.Body, model.MaxDocumentSize)); errors.As(err, new(*http.MaxBytesError)) {
		return nil, status(http.StatusRequestEntityTooLarge)
	} else if err != nil {
		return nil, status(http.StatusBadRequest)
	}
	return s.change(r)
}

func (r *request) readPath() error {
	path, ok := strings.CutPrefix(r.URL.EscapedPath(), Root+"/")
	var escaped []string
	for segment := range strings.SplitSeq(path, "/") {
		if segment == "~~" {
			return status(http.StatusNotImplemented) // parts of documents
		}
		plain, err := url.PathUnescape(segment)
		ok = ok && err == nil && plain != ""
		r.segments, escaped = append(r.segments, plain), append(escaped, url.PathEscape(plain))
	}
	r.selector = strings.Join(escaped, "/")
	ref, err := model.ParseRef(r.selector)
	if !ok || err != nil {
		return status(http.StatusNotFound)
	}
	if ref.Kind != model.KindOther {
		r.ref = ref
	}
	return nil
}

// kind returns the kind that the path's application ID stands for.
func (r *request) kind() model.Kind {
	for _, info := range model.Kinds() {
		if info.AUID == r.segments[0] {
			return info.Kind
		}
	}
	return model.KindOther
}

// owner returns the user in whose tree the document lies, or "".
func (r *request) owner() string {
	if r.segments[1] == "users" {
		return r.segments[2]
	}
	return ""
}
