package xcapclient

import (
	"context"
	"errors"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

// Condition says what the server must hold for a write to happen. The zero value makes no demand.
// The ETag may be one that a compressing proxy has altered.
type Condition struct {
	ETag   string
	Absent bool
}

// Put writes a whole document and returns its new ETag. A write that may have happened is never repeated:
// after ErrPassing only a GET tells.
func (c *Client) Put(ctx context.Context, selector, mediaType string, body []byte, condition Condition) (string, error) {
	reply, err := c.write(ctx, request{http.MethodPut, selector, http.Header{"Content-Type": {mediaType}}, body}, condition)
	return reply.etag, err
}

// Post sends an operation to a document's address. As with [Client.Put], ErrPassing leaves the outcome unknown.
func (c *Client) Post(ctx context.Context, selector, mediaType string, body []byte) error {
	_, err := c.do(ctx, request{http.MethodPost, selector, http.Header{"Content-Type": {mediaType}}, body})
	return err
}

// Delete removes a document. As with [Client.Put], ErrPassing leaves the outcome unknown.
func (c *Client) Delete(ctx context.Context, selector string, condition Condition) error {
	_, err := c.write(ctx, request{http.MethodDelete, selector, http.Header{}, nil}, condition)
	return err
}

// Unconditional reports whether the write that was made with a condition went without one:
// because there was no ETag, or only a weak one that the server matches in no form.
func (c *Client) Unconditional(condition Condition) bool {
	_, dropped := c.unmatchable.Load(condition.ETag)
	return !condition.Absent && (condition.ETag == "" || dropped)
}

var codingSuffix = regexp.MustCompile(`-(gzip|br|deflate|zstd)"$`)

// plainETag undoes what compression does to an ETag: nginx makes it weak, and Apache appends the coding.
func plainETag(etag string) string {
	return codingSuffix.ReplaceAllString(strings.TrimPrefix(etag, "W/"), `"`)
}

func (c *Client) write(ctx context.Context, r request, condition Condition) (reply, error) {
	switch {
	case condition.Absent:
		r.header.Set("If-None-Match", "*")
	case condition.ETag != plainETag(condition.ETag):
		return c.writeWithAlteredETag(ctx, r, condition.ETag)
	case condition.ETag != "":
		r.header.Set("If-Match", condition.ETag)
	}
	return c.do(ctx, r)
}

// writeWithAlteredETag tries each form in which the server may know the ETag, for as long as the document stays the same.
func (c *Client) writeWithAlteredETag(ctx context.Context, r request, etag string) (reply, error) {
	plain, strong := plainETag(etag), strings.TrimPrefix(etag, "W/")
	for _, form := range slices.Compact([]string{plain, strong, etag}) {
		if answer, unmatched, err := c.writeIfMatch(ctx, r, form); !unmatched {
			return answer, err
		}
	}
	if strong == etag {
		return reply{}, &StatusError{Status: http.StatusPreconditionFailed}
	}
	if !c.weakForGood.Load() { // Apache calls a file's ETag weak during the second after a change
		if err := sleep(ctx, 6*c.options.RetryDelay); err != nil {
			return reply{}, err
		}
		if answer, unmatched, err := c.writeIfMatch(ctx, r, plain); !unmatched {
			return answer, err
		}
	}
	c.weakForGood.Store(true)
	c.unmatchable.Store(etag, true)
	r.header.Del("If-Match")
	return c.do(ctx, r)
}

// writeIfMatch reports as unmatched a refusal of the ETag although the document still has it.
func (c *Client) writeIfMatch(ctx context.Context, r request, etag string) (answer reply, unmatched bool, err error) {
	r.header.Set("If-Match", etag)
	answer, err = c.do(ctx, r)
	if !errors.Is(err, ErrChanged) {
		return answer, false, err
	}
	now, readErr := c.Get(ctx, r.selector, "")
	return answer, readErr == nil && plainETag(now.ETag) == plainETag(etag), err
}
