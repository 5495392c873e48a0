package xcapclient_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"mcadmin/xcapclient"
)

func serve(t *testing.T, options xcapclient.Options, handler http.HandlerFunc) *xcapclient.Client {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	options.RetryDelay = time.Microsecond
	client, err := xcapclient.New(server.URL+"/root/", options)
	if err != nil {
		t.Fatal(err)
	}
	return client
}

func TestWritesCarryTheirConditions(t *testing.T) {
	client := serve(t, xcapclient.Options{Auth: xcapclient.Asserted("sip:mcs@x")}, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("ETag", fmt.Sprint(r.URL.EscapedPath(), " ", r.ContentLength, " ", r.Header["If-Match"], r.Header["If-None-Match"], r.Header["X-3gpp-Asserted-Identity"]))
	})
	for condition, want := range map[xcapclient.Condition]string{
		{ETag: `"7"`}: `["7"] []`, {Absent: true}: `[] [*]`, {ETag: `W/"7"`}: `["7"] []`, {ETag: `"7-gzip"`}: `["7"] []`, {}: `[] []`,
	} {
		if got, err := client.Put(t.Context(), "a/users/x%2Fy/z", "text/xml", []byte("<a/>"), condition); err != nil || got != `/root/a/users/x%2Fy/z 4 `+want+` ["sip:mcs@x"]` {
			t.Errorf("%s, %v", got, err)
		}
	}
}

func TestErrorsAreTyped(t *testing.T) {
	for status, want := range map[int]error{401: xcapclient.ErrUnauthorized, 404: xcapclient.ErrNotFound, 412: xcapclient.ErrChanged, 413: xcapclient.ErrTooLarge, 503: xcapclient.ErrPassing} {
		client := serve(t, xcapclient.Options{Auth: xcapclient.Bearer("s3cret")}, func(w http.ResponseWriter, r *http.Request) {
			http.Error(w, `{"error": "bad \u001b[2J`+r.Header.Get("Authorization")+`"}`, status)
		})
		if err := client.Delete(t.Context(), "a", xcapclient.Condition{}); !errors.Is(err, want) || strings.ContainsAny(err.Error(), "\x1b") || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%d: %q", status, err)
		}
	}
	client := serve(t, xcapclient.Options{}, func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, `<e:xcap-error xmlns:e="urn:ietf:params:xml:ns:xcap-error"><e:uniqueness-failure><e:exists field="x"><e:alt-value>sip:b@x</e:alt-value></e:exists></e:uniqueness-failure></e:xcap-error>`, http.StatusConflict)
	})
	var refusal *xcapclient.StatusError
	if err := client.Post(t.Context(), "a", "text/xml", nil); !errors.As(err, &refusal) || refusal.Condition != "uniqueness-failure" || !slices.Equal(refusal.Alternatives, []string{"sip:b@x"}) {
		t.Errorf("%v", err)
	}
}

func TestTimeOutCancellationAndTheReplyLimit(t *testing.T) {
	hang := func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	_, err := serve(t, xcapclient.Options{Timeout: 10 * time.Millisecond}, hang).Get(t.Context(), "a", "")
	if !errors.Is(err, xcapclient.ErrPassing) || !strings.HasSuffix(err.Error(), "did not answer within the time-out") {
		t.Errorf("time-out: %v", err)
	}
	hangUp := func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	_, err = serve(t, xcapclient.Options{}, hangUp).Get(t.Context(), "a", "")
	if !errors.Is(err, xcapclient.ErrPassing) || !strings.HasSuffix(err.Error(), "hung up before it had answered") {
		t.Errorf("hanging up: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := serve(t, xcapclient.Options{}, func(w http.ResponseWriter, r *http.Request) { cancel(); hang(w, r) }).Get(ctx, "a", ""); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling: %v", err)
	}
	endless := serve(t, xcapclient.Options{}, func(w http.ResponseWriter, _ *http.Request) {
		for block, err := make([]byte, 1<<20), error(nil); err == nil; {
			_, err = w.Write(block)
		}
	})
	if _, err := endless.Get(t.Context(), "a", ""); !errors.Is(err, xcapclient.ErrReplyTooLarge) {
		t.Errorf("an endless reply: %v", err)
	}
}

func TestRetryAfterIsWaitedOut(t *testing.T) {
	var refusedAt atomic.Pointer[time.Time]
	client := serve(t, xcapclient.Options{}, func(w http.ResponseWriter, _ *http.Request) {
		if refusedAt.CompareAndSwap(nil, new(time.Now())) {
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusTooManyRequests)
		} else if time.Since(*refusedAt.Load()) < time.Second {
			w.WriteHeader(http.StatusForbidden)
		}
	})
	if _, err := client.Get(t.Context(), "a", ""); err != nil {
		t.Error(err)
	}
}

func TestCredentialsStayWithTheirServer(t *testing.T) {
	var strayed atomic.Bool
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { strayed.Store(true) }))
	defer other.Close()
	client := serve(t, xcapclient.Options{Auth: xcapclient.Bearer("s3cret")}, func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == "/root/away":
			http.Redirect(w, r, other.URL+"/root/a", http.StatusTemporaryRedirect)
		case r.URL.Path == "/root/moved":
			http.Redirect(w, r, "/root/here", http.StatusMovedPermanently)
		case strings.HasSuffix(r.URL.Path, "directory.xml"):
			_, _ = io.WriteString(w, `<xcap-directory><folder><entry uri="`+other.URL+`/root/a/global/x" etag="7"/><entry uri="/elsewhere/a"/><entry uri="/root/%2e%2e/a"/></folder></xcap-directory>`)
		default:
			w.Header().Set("ETag", r.Method+" "+r.Header.Get("Authorization"))
		}
	})
	if _, err := client.Get(t.Context(), "away", ""); !errors.Is(err, xcapclient.ErrRedirected) {
		t.Errorf("a redirect to another server: %v", err)
	}
	if got, err := client.Put(t.Context(), "moved", "text/xml", nil, xcapclient.Condition{}); err != nil || got != "PUT Bearer s3cret" {
		t.Errorf("a redirect within the server: %s, %v", got, err)
	}
	listed, err := client.Directory(t.Context(), "sip:a@x")
	if err != nil || !slices.Equal(listed, []xcapclient.Listed{{Selector: "a/global/x", ETag: `"7"`}}) || strayed.Load() {
		t.Errorf("%v, %v, strayed: %v", listed, err, strayed.Load())
	}
}

// Making a client sends nothing, so the host need not exist.
func TestPlainHTTPNeedsLeave(t *testing.T) {
	for allow, want := range map[bool]error{false: xcapclient.ErrPlainHTTP, true: nil} {
		if _, err := xcapclient.New("http://cms.invalid/root", xcapclient.Options{Auth: xcapclient.Digest("a", "b"), AllowPlainHTTP: allow}); !errors.Is(err, want) {
			t.Errorf("allowed %v: %v", allow, err)
		}
	}
}
