package xcapclient

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"time"
)

// networkError says in an administrator's words why a request got no answer.
func networkError(ctx context.Context, host string, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if wrapped := (*url.Error)(nil); errors.As(err, &wrapped) {
		err = wrapped.Err
	}
	kind, cause := classify(err)
	return fmt.Errorf("%s: %w: %w", host, kind, cause)
}

// classify returns the error that callers test for, and the cause to give after it.
func classify(err error) (kind, cause error) {
	var operation *net.OpError
	if errors.As(err, &operation) {
		switch operation.Op {
		case "dial":
			return ErrUnreachable, operation.Err
		case "proxyconnect":
			return ErrUnreachable, fmt.Errorf("the proxy in between does not answer: %w", operation.Err)
		case "remote error":
			return ErrCertificate, fmt.Errorf("%w; the server may want a client certificate, or another one", operation)
		}
	}
	var record tls.RecordHeaderError
	var network net.Error
	switch {
	case errors.As(err, new(*tls.CertificateVerificationError)):
		return ErrCertificate, explainDistrust(err)
	case errors.Is(err, http.ErrSchemeMismatch), errors.As(err, &record) && record.Conn != nil: // Conn is set only for the first record
		return ErrCertificate, reworded{"the server does not speak https on this port; check the address", err}
	case errors.As(err, &network) && network.Timeout():
		return ErrPassing, reworded{"the server did not answer within the time-out", err}
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return ErrPassing, reworded{"the server hung up before it had answered", err}
	}
	return ErrPassing, err
}

func explainDistrust(err error) error {
	var name x509.HostnameError
	var invalid x509.CertificateInvalidError
	switch {
	case errors.As(err, new(x509.UnknownAuthorityError)):
		return reworded{"this computer does not know who issued the server's certificate; " +
			"ask the operator for the issuer's certificate, and set it as the private authority (ca-file)", err}
	case errors.As(err, &name):
		return reworded{"the server's certificate is not for " + name.Host + namesIn(name.Certificate), err}
	case errors.As(err, &invalid) && invalid.Reason == x509.Expired:
		from := invalid.Cert.NotBefore.Format(time.DateOnly)
		until := invalid.Cert.NotAfter.Format(time.DateOnly)
		return reworded{"the server's certificate is valid only from " + from + " to " + until +
			"; tell the operator, unless this computer's clock is wrong", err}
	}
	return err
}

// namesIn gives a name that the user could put in the address.
func namesIn(certificate *x509.Certificate) string {
	switch {
	case len(certificate.DNSNames) > 0:
		return ", but for " + printable(certificate.DNSNames[0])
	case len(certificate.IPAddresses) > 0:
		return ", but for " + certificate.IPAddresses[0].String()
	}
	return ""
}

// reworded is an error of Go's in other words.
type reworded struct {
	words string
	cause error
}

func (e reworded) Error() string { return e.words }

func (e reworded) Unwrap() error { return e.cause }

// checkTunnel sees a proxy's answer to the request for an https connection.
func checkTunnel(_ context.Context, proxy *url.URL, _ *http.Request, response *http.Response) error {
	if response.StatusCode == http.StatusOK {
		return nil
	}
	if isBusy(response.StatusCode) {
		return fmt.Errorf("the proxy %s answers %s", proxy.Host, printable(response.Status))
	}
	return fmt.Errorf("the proxy in between refuses: %s answers %s", proxy.Host, printable(response.Status))
}
