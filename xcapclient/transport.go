package xcapclient

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/tls"
	"errors"
	"fmt"
	"html"
	"io"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"
)

// httpClient follows no redirects, so that credentials go only where they were meant to.
func httpClient(options Options) *http.Client {
	config := cmp.Or(options.TLS.Clone(), &tls.Config{})
	// A server that wants the client's certificate on one path only asks for it by renegotiating, which HTTP/2 forbids.
	config.Renegotiation = cmp.Or(config.Renegotiation, tls.RenegotiateFreelyAsClient)
	return &http.Client{
		Timeout: cmp.Or(options.Timeout, 30*time.Second),
		Transport: &http.Transport{
			Proxy: http.ProxyFromEnvironment, OnProxyConnectResponse: checkTunnel,
			TLSClientConfig: config, ForceAttemptHTTP2: len(config.Certificates) == 0,
			DialContext:         (&net.Dialer{Timeout: 10 * time.Second}).DialContext,
			MaxIdleConnsPerHost: 64, IdleConnTimeout: 30 * time.Second, WriteBufferSize: 32 << 10, ReadBufferSize: 32 << 10,
		},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

// isPrivate reports whether nobody on the way can read what is sent to an address.
func isPrivate(u *url.URL) bool {
	return u.Scheme == "https" || u.Hostname() == "localhost" || net.ParseIP(u.Hostname()).IsLoopback()
}

var usualPorts = map[string]string{"http": "80", "https": "443"}

func sameOrigin(a, b *url.URL) bool {
	port := func(u *url.URL) string { return cmp.Or(u.Port(), usualPorts[u.Scheme]) }
	return a.Scheme == b.Scheme && strings.EqualFold(a.Hostname(), b.Hostname()) && port(a) == port(b)
}

// readBody also unpacks the reply of a server that compresses although it was asked not to.
func readBody(response *http.Response) ([]byte, error) {
	if response.ContentLength > MaxReplySize {
		return nil, ErrReplyTooLarge
	}
	var body io.Reader = response.Body
	if strings.EqualFold(response.Header.Get("Content-Encoding"), "gzip") {
		unpacked, err := gzip.NewReader(body)
		if errors.Is(err, io.EOF) { // a 304 has the heading but no body
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		body = unpacked
	}
	var data bytes.Buffer
	data.Grow(int(max(response.ContentLength, 0)) + bytes.MinRead)
	if _, err := data.ReadFrom(io.LimitReader(body, MaxReplySize+1)); err != nil {
		return nil, err
	}
	if data.Len() > MaxReplySize {
		return nil, ErrReplyTooLarge
	}
	return data.Bytes(), nil
}

var (
	pageStart = regexp.MustCompile(`(?is)^\x{FEFF}?(\s|<\?[^>]*>|<!--([^-]|-[^-])*-->)*` +
		`<(!doctype\s+html|html|head|body|title|meta|script|form|div|h1|p)[\s/>]`)
	pageTitle = regexp.MustCompile(`(?is)<title[^>]*>([^<]*)<`)
)

// refuseWebPage goes by the content, since servers also send real documents as text/html.
func refuseWebPage(host string, body []byte) error {
	if !pageStart.Match(body[:min(len(body), 4096)]) {
		return nil
	}
	if title := pageTitle.FindSubmatch(body); title != nil {
		return fmt.Errorf("%s: %w (its title is “%s”)", host, ErrWebPage, printable(html.UnescapeString(string(title[1]))))
	}
	return fmt.Errorf("%s: %w", host, ErrWebPage)
}

// explainForbidden names the cause of a 403 that comes from TLS 1.3, in which Go cannot present a certificate
// after the handshake. Apache says so in its page, unless its operator has replaced that.
func explainForbidden(response *http.Response, body []byte, certificateUnused bool, refusal error) error {
	const cause = "asks for the client certificate only after the handshake, which mcadmin cannot answer in TLS 1.3; " +
		"set the newest TLS version (tls-max) to 1.2, or have the operator ask for the certificate on the whole host"
	switch {
	case response.TLS == nil || response.TLS.Version < tls.VersionTLS13:
		return refusal
	case bytes.Contains(body, []byte("Post-Handshake Authentication")):
		return fmt.Errorf("%s: %w: the server %s", response.Request.URL.Host, ErrCertificate, cause)
	case certificateUnused:
		return fmt.Errorf("%w; the server has not seen your certificate: perhaps it %s", refusal, cause)
	}
	return refusal
}

// watchCertificate returns a configuration that calls asked whenever a server asks for the client's certificate.
func watchCertificate(config *tls.Config, asked func()) *tls.Config {
	watched := config.Clone()
	watched.GetClientCertificate = func(request *tls.CertificateRequestInfo) (*tls.Certificate, error) {
		asked()
		for _, certificate := range config.Certificates {
			if request.SupportsCertificate(&certificate) == nil {
				return &certificate, nil
			}
		}
		return &tls.Certificate{}, nil
	}
	return watched
}
