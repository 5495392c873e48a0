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
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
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

// Client talks to one XCAP root. It is safe for concurrent use.
type Client struct {
	root    *url.URL
	options Options
	http    *http.Client
	resume  atomic.Int64 // when a Retry-After ends, in Unix nanoseconds
}

// New returns a client for an XCAP root such as https://cms.example.org/xcap-root.
func New(root string, options Options) (*Client, error) {
	u, err := url.Parse(strings.TrimRight(root, "/"))
	if err != nil || u.Host == "" || u.User != nil || u.Scheme != "http" && u.Scheme != "https" {
		return nil, errors.New("an XCAP root is an http or https address without a name or password in it")
	}
	if options.Auth != nil && !options.AllowPlainHTTP && !isPrivate(u) {
		return nil, fmt.Errorf("%s: %w", u.Host, ErrPlainHTTP)
	}
	options.RetryDelay = cmp.Or(options.RetryDelay, 200*time.Millisecond)
	return &Client{root: u, options: options, http: httpClient(options)}, nil
}

// httpClient follows no redirects, so that credentials go only where they were meant to.
func httpClient(options Options) *http.Client {
	return &http.Client{
		Timeout: cmp.Or(options.Timeout, 30*time.Second),
		Transport: &http.Transport{
			Proxy: http.ProxyFromEnvironment, TLSClientConfig: options.TLS.Clone(), ForceAttemptHTTP2: true,
			DialContext: (&net.Dialer{Timeout: 10 * time.Second}).DialContext, MaxIdleConnsPerHost: 64, IdleConnTimeout: 30 * time.Second,
			WriteBufferSize: 32 << 10, ReadBufferSize: 32 << 10,
		},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

// isPrivate reports whether nobody on the way can read what is sent to an address.
func isPrivate(u *url.URL) bool {
	return u.Scheme == "https" || u.Hostname() == "localhost" || net.ParseIP(u.Hostname()).IsLoopback()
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
// Passing faults are retried a few times.
func (c *Client) Get(ctx context.Context, selector, etag string) (Document, error) {
	header := http.Header{"Cache-Control": {"no-cache"}}
	if etag != "" {
		header.Set("If-None-Match", etag)
	}
	for attempt := 0; ; attempt++ {
		reply, err := c.do(ctx, http.MethodGet, selector, header, nil)
		switch {
		case err == nil && reply.status == http.StatusNotModified:
			return Document{ETag: cmp.Or(reply.etag, etag), NotModified: true}, nil
		case err == nil:
			return Document{Body: reply.body, ETag: reply.etag}, nil
		case attempt == 3 || !errors.Is(err, ErrPassing):
			return Document{}, err
		}
		if err := sleep(ctx, c.options.RetryDelay<<attempt); err != nil {
			return Document{}, err
		}
	}
}

// Condition says what the server must hold for a write to happen. The zero value makes no demand.
type Condition struct {
	ETag   string
	Absent bool
}

func (c Condition) header() http.Header {
	switch {
	case c.Absent:
		return http.Header{"If-None-Match": {"*"}}
	case c.ETag != "" && !strings.HasPrefix(c.ETag, "W/"): // a weak one never matches
		return http.Header{"If-Match": {c.ETag}}
	}
	return http.Header{}
}

// Put writes a whole document and returns its new ETag. It is never repeated:
// after ErrPassing the write may or may not have happened, and only a GET tells.
func (c *Client) Put(ctx context.Context, selector, mediaType string, body []byte, condition Condition) (string, error) {
	header := condition.header()
	header.Set("Content-Type", mediaType)
	reply, err := c.do(ctx, http.MethodPut, selector, header, body)
	return reply.etag, err
}

// Post sends an operation to a document's address. As with [Client.Put], ErrPassing leaves the outcome unknown.
func (c *Client) Post(ctx context.Context, selector, mediaType string, body []byte) error {
	_, err := c.do(ctx, http.MethodPost, selector, http.Header{"Content-Type": {mediaType}}, body)
	return err
}

// Delete removes a document. As with [Client.Put], ErrPassing leaves the outcome unknown.
func (c *Client) Delete(ctx context.Context, selector string, condition Condition) error {
	_, err := c.do(ctx, http.MethodDelete, selector, condition.header(), nil)
	return err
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
func (c *Client) do(ctx context.Context, method, selector string, header http.Header, body []byte) (reply, error) {
	target, challenges := c.URL(selector), 0
	for range 8 {
		if err := sleep(ctx, time.Until(time.Unix(0, c.resume.Load()))); err != nil {
			return reply{}, err
		}
		response, data, err := c.send(ctx, method, target, header, body) //nolint:bodyclose // send has closed it
		if err != nil {
			return reply{}, err
		}
		location, _ := response.Location()
		switch status := response.StatusCode; {
		case status/100 == 2, status == http.StatusNotModified && header.Get("If-None-Match") != "" && method == http.MethodGet:
			return reply{status, response.Header.Get("ETag"), data}, nil
		case status/100 == 3 && location != nil:
			if !sameOrigin(location, c.root) || method != http.MethodGet && status == http.StatusSeeOther {
				return reply{}, fmt.Errorf("%w: %s://%s", ErrRedirected, location.Scheme, location.Host)
			}
			target = location.String()
		case status == http.StatusUnauthorized && c.options.Auth != nil && challenges < 2 && c.options.Auth.Challenged(response):
			challenges++
		default:
			fault := statusError(response, data)
			if fault.RetryAfter > 0 && fault.RetryAfter <= longestWait {
				c.resume.Store(time.Now().Add(fault.RetryAfter).UnixNano())
			}
			return reply{}, fault
		}
	}
	return reply{}, fmt.Errorf("%w: it redirects in a circle", ErrRedirected)
}

func sameOrigin(a, b *url.URL) bool {
	port := func(u *url.URL) string {
		return cmp.Or(u.Port(), map[string]string{"http": "80", "https": "443"}[u.Scheme])
	}
	return a.Scheme == b.Scheme && strings.EqualFold(a.Hostname(), b.Hostname()) && port(a) == port(b)
}

// send returns a response whose body has been read and closed.
func (c *Client) send(ctx context.Context, method, target string, header http.Header, body []byte) (*http.Response, []byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, target, bytes.NewReader(body))
	if err != nil {
		return nil, nil, err
	}
	request.Header = header.Clone()
	request.Header.Set("User-Agent", "mcadmin")
	if c.options.Auth != nil {
		if err := c.options.Auth.Authorize(request); err != nil {
			return nil, nil, err
		}
	}
	response, err := c.http.Do(request)
	if err != nil {
		return nil, nil, networkError(ctx, c.root.Host, err)
	}
	defer func() { _ = response.Body.Close() }() // what was read stands
	var data bytes.Buffer
	if response.ContentLength <= MaxReplySize {
		data.Grow(int(max(response.ContentLength, 0)) + bytes.MinRead)
		if _, err := data.ReadFrom(io.LimitReader(response.Body, MaxReplySize+1)); err != nil {
			return nil, nil, networkError(ctx, c.root.Host, err)
		}
	}
	if max(response.ContentLength, int64(data.Len())) > MaxReplySize {
		return nil, nil, ErrReplyTooLarge
	}
	return response, data.Bytes(), nil
}
