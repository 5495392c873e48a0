// Package xcapclient reads and writes whole documents on an XCAP server (RFC 4825), and signs in to one.
// It knows nothing of what the documents hold.
package xcapclient

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// MaxReplySize is the size in bytes above which a reply is refused.
const MaxReplySize = 32 << 20

// Options configure a client. The zero value is usable.
type Options struct {
	Auth    Authenticator
	TLS     *tls.Config
	Timeout time.Duration // of one request; 30 s if zero
	// AllowPlainHTTP lets credentials travel unencrypted to a host other than this one.
	AllowPlainHTTP bool
	// RetryDelay is the first wait before a failed GET is repeated; 200 ms if zero.
	RetryDelay time.Duration
}

func (o Options) retryDelay() time.Duration { return cmp.Or(o.RetryDelay, 200*time.Millisecond) }

// retries is how often a request that is safe to repeat is repeated after a passing fault.
const retries = 3

// Client talks to one XCAP root. It is safe for concurrent use.
type Client struct {
	root    *url.URL
	options Options
	http    *http.Client
	resume  atomic.Int64 // when a Retry-After ends, in Unix nanoseconds

	certificateUnused atomic.Bool // there is a client certificate, and the server has not asked for it
	unmatchable       *sync.Map   // the weak ETags that writes went without
	weakForGood       atomic.Bool // waiting has not made a weak ETag strong
}

// New returns a client for an XCAP root such as https://cms.example.org/xcap-root.
func New(root string, options Options) (*Client, error) {
	u, err := url.Parse(strings.TrimRight(root, "/"))
	if err != nil || u.Host == "" || u.User != nil || u.Scheme != "http" && u.Scheme != "https" {
		return nil, errors.New("write a whole address, starting with https:// or http://, without a name or password in it")
	}
	if options.Auth != nil && !options.AllowPlainHTTP && !isPrivate(u) {
		return nil, fmt.Errorf("%s: %w", u.Host, ErrPlainHTTP)
	}
	options.RetryDelay = options.retryDelay()
	c := &Client{root: u, options: options, unmatchable: &sync.Map{}}
	if options.TLS != nil && len(options.TLS.Certificates) > 0 && options.TLS.GetClientCertificate == nil {
		c.certificateUnused.Store(true)
		options.TLS = watchCertificate(options.TLS, func() { c.certificateUnused.Store(false) })
	}
	c.http = httpClient(options)
	return c, nil
}

// Close drops the connections that are kept open.
func (c *Client) Close() { c.http.CloseIdleConnections() }

// URL returns the address of a document. A selector is escaped already.
func (c *Client) URL(selector string) string { return c.root.String() + "/" + selector }

// Document is what a GET returned.
type Document struct {
	Body        []byte
	ETag        string // empty where the server gives none
	NotModified bool   // Body is then nil
}

// Get fetches a document. With an ETag, one that has not changed is not sent again.
// Passing faults are retried a few times. A web page in place of the document is ErrWebPage.
func (c *Client) Get(ctx context.Context, selector, etag string) (Document, error) {
	header := http.Header{"Cache-Control": {"no-cache"}}
	if etag != "" {
		header.Set("If-None-Match", etag)
	}
	for attempt := 0; ; attempt++ {
		reply, err := c.do(ctx, request{http.MethodGet, selector, header, nil})
		if err == nil {
			err = refuseWebPage(c.root.Host, reply.body)
		}
		switch {
		case err == nil && reply.status == http.StatusNotModified:
			return Document{ETag: cmp.Or(reply.etag, etag), NotModified: true}, nil
		case err == nil:
			return Document{Body: reply.body, ETag: reply.etag}, nil
		case attempt == retries || !errors.Is(err, ErrPassing):
			return Document{}, err
		}
		if err := sleep(ctx, c.options.RetryDelay<<attempt); err != nil {
			return Document{}, err
		}
	}
}

type request struct {
	method, selector string
	header           http.Header
	body             []byte
}

type reply struct {
	status int
	etag   string
	body   []byte
}

func sleep(ctx context.Context, d time.Duration) error {
	if d <= 0 {
		return ctx.Err()
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}

// do sends one request, again only after a challenge or a redirect within the server.
func (c *Client) do(ctx context.Context, r request) (reply, error) {
	const mostRedirects = 7
	auth := newTurn(c.options.Auth)
	defer auth.end()
	target := c.URL(r.selector)
	for redirects := 0; redirects <= mostRedirects; {
		if err := sleep(ctx, time.Until(time.Unix(0, c.resume.Load()))); err != nil {
			return reply{}, err
		}
		response, data, err := c.send(ctx, r, target, auth) //nolint:bodyclose // send has closed it
		if err != nil {
			return reply{}, err
		}
		if auth.answered(response) {
			continue
		}
		location, _ := response.Location()
		reading := r.method == http.MethodGet
		switch status := response.StatusCode; {
		case status/100 == 2, status == http.StatusNotModified && r.header.Get("If-None-Match") != "" && reading:
			return reply{status, response.Header.Get("ETag"), data}, nil
		case status/100 != 3 || location == nil:
			return reply{}, c.refusal(response, data)
		case !sameOrigin(location, c.root), status == http.StatusSeeOther && !reading:
			return reply{}, fmt.Errorf("%w: %s://%s", ErrRedirected, location.Scheme, location.Host)
		}
		target = location.String()
		redirects++
	}
	return reply{}, fmt.Errorf("%w: it redirects in a circle", ErrRedirected)
}

func (c *Client) refusal(response *http.Response, body []byte) error {
	fault := statusError(response, body)
	if fault.RetryAfter > 0 && fault.RetryAfter <= longestWait {
		c.resume.Store(time.Now().Add(fault.RetryAfter).UnixNano())
	}
	if fault.Status == http.StatusForbidden {
		return explainForbidden(response, body, c.certificateUnused.Load(), fault)
	}
	return fault
}

// send returns a response whose body has been read and closed.
func (c *Client) send(ctx context.Context, r request, target string, auth turn) (*http.Response, []byte, error) {
	outgoing, err := http.NewRequestWithContext(ctx, r.method, target, bytes.NewReader(r.body))
	if err != nil {
		return nil, nil, err
	}
	outgoing.Header = r.header.Clone()
	outgoing.Header.Set("User-Agent", "mcadmin")
	outgoing.Header.Set("Accept-Encoding", "identity") // a proxy that compresses alters the ETag
	if err := auth.authorize(outgoing); err != nil {
		return nil, nil, err
	}
	response, err := c.http.Do(outgoing)
	if err != nil {
		return nil, nil, networkError(ctx, c.root.Host, err)
	}
	defer func() { _ = response.Body.Close() }() // what was read stands
	data, err := readBody(response)
	if err != nil && !errors.Is(err, ErrReplyTooLarge) {
		err = networkError(ctx, c.root.Host, err)
	}
	return response, data, err
}
