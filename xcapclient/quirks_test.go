package xcapclient_test

import (
	"compress/gzip"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"mcadmin/xcapclient"
)

func TestAnAlteredETagIsDroppedOnlyWhenNoFormOfItMatches(t *testing.T) {
	for _, c := range []struct {
		name, read, served, matched string
		written, unconditional      bool
	}{
		{"weakened by a proxy", `W/"7"`, `W/"7"`, `"7"`, true, false},
		{"compared weakly", `W/"7"`, `W/"7"`, `W/"7"`, true, false},
		{"the suffix is the server's own", `"7-gzip"`, `"7-gzip"`, `"7-gzip"`, true, false},
		{"weak at its source", `W/"7"`, `W/"7"`, "", true, true},
		{"weak, and changed meanwhile", `W/"7"`, `W/"8"`, "", false, false},
		{"with a suffix, and changed meanwhile", `"7-gzip"`, `"8"`, `"8"`, false, false},
	} {
		var written atomic.Bool
		client := serve(t, xcapclient.Options{}, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("ETag", c.served)
			if wanted := r.Header.Get("If-Match"); wanted != "" && wanted != c.matched {
				w.WriteHeader(http.StatusPreconditionFailed)
			} else if r.Method == http.MethodPut {
				written.Store(true)
			}
		})
		condition := xcapclient.Condition{ETag: c.read}
		_, err := client.Put(t.Context(), "a", "text/xml", nil, condition)
		if written.Load() != c.written || errors.Is(err, xcapclient.ErrChanged) == c.written || client.Unconditional(condition) != c.unconditional {
			t.Errorf("%s: written %v, unconditional %v, %v", c.name, written.Load(), client.Unconditional(condition), err)
		}
	}
}

func TestAReplyThatIsCompressedUnaskedIsRead(t *testing.T) {
	client := serve(t, xcapclient.Options{}, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		packer := gzip.NewWriter(w)
		_, _ = io.WriteString(packer, r.Header.Get("Accept-Encoding"))
		_ = packer.Close()
	})
	if doc, err := client.Get(t.Context(), "a", ""); err != nil || string(doc.Body) != "identity" {
		t.Errorf("%q, %v", doc.Body, err)
	}
}

func TestAWebPageIsNamed(t *testing.T) {
	get := func(body string) error {
		_, err := serve(t, xcapclient.Options{}, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "text/html")
			_, _ = io.WriteString(w, body)
		}).Get(t.Context(), "a", "")
		return err
	}
	for body, isPage := range map[string]bool{
		"\uFEFF\r\n<!DOCTYPE HTML><br>": true, `<?xml version="1.0"?><!-- portal --><html xmlns="http://www.w3.org/1999/xhtml"/>`: true,
		`<script>location="/login"</script>`: true, "<group><!-- x --><html/></group>": false, "<!-- <html> --><group/>": false,
		"<p:group xmlns:p='urn:x'/>": false, "": false,
	} {
		if err := get(body); errors.Is(err, xcapclient.ErrWebPage) != isPage {
			t.Errorf("%q: %v", body, err)
		}
	}
	if err := get("<html><title>Guest\n Wi-Fi &amp; more</title>"); err == nil || !strings.Contains(err.Error(), "“Guest Wi-Fi & more”") {
		t.Errorf("the title is not given: %v", err)
	}
}

func TestAPassingFaultOnRefreshIsNoSignOut(t *testing.T) {
	for _, c := range []struct {
		status, faults, asked int32
		want                  error
	}{
		{http.StatusServiceUnavailable, 2, 3, nil},
		{http.StatusServiceUnavailable, 99, 4, xcapclient.ErrUnreachable},
		{http.StatusBadRequest, 99, 1, xcapclient.ErrUnauthorized},
	} {
		var asked atomic.Int32
		identity := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			if asked.Add(1) <= c.faults {
				w.WriteHeader(int(c.status))
				return
			}
			w.Header().Set("Content-Type", "application/json")
			_, _ = io.WriteString(w, `{"access_token": "new", "refresh_token": "next", "expires_in": 600}`)
		}))
		defer identity.Close()
		provider := xcapclient.OIDC{AuthURL: identity.URL, TokenURL: identity.URL, Options: xcapclient.Options{RetryDelay: time.Microsecond}}
		var kept xcapclient.Token
		expired := xcapclient.Token{Access: "old", Refresh: "first", Expiry: time.Now().Add(-time.Hour)}
		auth := provider.Authenticator(expired, func(fresh xcapclient.Token) { kept = fresh })
		_, err := serve(t, xcapclient.Options{Auth: auth}, func(http.ResponseWriter, *http.Request) {}).Get(t.Context(), "a", "")
		if !errors.Is(err, c.want) || asked.Load() != c.asked || (kept.Refresh == "next") != (c.want == nil) {
			t.Errorf("%+v: asked %d times, kept %+v, %v", c, asked.Load(), kept, err)
		}
	}
}
