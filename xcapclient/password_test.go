package xcapclient_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/icholy/digest"

	"mcadmin/xcapclient"
)

// strictDigest is a server whose account locks after three refusals. Its password is "right".
type strictDigest struct {
	uses       int  // how often a nonce may be used, with rising counts
	saysStale  bool // of a nonce that is used up
	givesNext  bool
	newestOnly bool // a challenge ends the nonces before it

	mu       sync.Mutex
	counts   map[string]int
	issued   int
	failures int
}

func (s *strictDigest) nonce() string {
	if s.counts == nil || s.newestOnly {
		s.counts = map[string]int{}
	}
	s.issued++
	s.counts[fmt.Sprint(s.issued)] = 0
	return fmt.Sprint(s.issued)
}

func (s *strictDigest) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	challenge := &digest.Challenge{Realm: "xcap", QOP: []string{"auth"}}
	if given, err := digest.ParseCredentials(r.Header.Get("Authorization")); err == nil {
		challenge.Nonce = given.Nonce
		want, _ := digest.Digest(challenge, digest.Options{
			Method: r.Method, URI: r.RequestURI, Count: given.Nc, Cnonce: given.Cnonce, Username: "control", Password: "right",
		})
		right := given.Response == want.Response && s.failures < 3
		count, known := s.counts[given.Nonce]
		if right && known && given.Nc == count+1 && given.Nc <= s.uses {
			s.counts[given.Nonce]++
			if s.givesNext {
				w.Header().Set("Authentication-Info", `qop=auth, nextnonce="`+s.nonce()+`"`)
			}
			return
		}
		challenge.Stale = right && s.saysStale
		if !challenge.Stale {
			s.failures++
		}
	}
	challenge.Nonce = s.nonce()
	w.Header().Add("WWW-Authenticate", `Basic realm="xcap"`)
	w.Header().Add("WWW-Authenticate", challenge.String())
	w.WriteHeader(http.StatusUnauthorized)
}

// crowd makes 160 writes, 16 at a time, and returns their errors.
func crowd(t *testing.T, client *xcapclient.Client) []error {
	faults := make([]error, 160)
	var workers sync.WaitGroup
	for worker := range 16 {
		workers.Go(func() {
			for i := worker; i < len(faults); i += 16 {
				_, faults[i] = client.Put(t.Context(), fmt.Sprint("a/", i), "text/xml", []byte("<a/>"), xcapclient.Condition{})
			}
		})
	}
	workers.Wait()
	return faults
}

func TestDigestWithStrictNonces(t *testing.T) {
	for name, server := range map[string]*strictDigest{
		"counted":                 {uses: 1000},
		"counted until stale":     {uses: 5, saysStale: true},
		"one-time":                {uses: 1},
		"one-time, said stale":    {uses: 1, saysStale: true},
		"one-time, with the next": {uses: 1, givesNext: true},
		"only the newest":         {uses: 1000, saysStale: true, newestOnly: true},
	} {
		client := serve(t, xcapclient.Options{Auth: xcapclient.Digest("control", "right")}, server.ServeHTTP)
		if err := errors.Join(crowd(t, client)...); err != nil || server.failures > 1 {
			t.Errorf("%s: %d failures were counted against the account; %.200v", name, server.failures, err)
		}
	}
}

func TestAWrongPasswordIsSentOnce(t *testing.T) {
	for _, readsAreOpen := range []bool{false, true} {
		server := &strictDigest{uses: 1000}
		client := serve(t, xcapclient.Options{Auth: xcapclient.Digest("control", "wrong")}, func(w http.ResponseWriter, r *http.Request) {
			if r.Method != http.MethodGet {
				server.ServeHTTP(w, r)
			}
		})
		if readsAreOpen {
			if _, err := client.Get(t.Context(), "a", ""); err != nil {
				t.Fatal(err)
			}
		}
		for _, err := range crowd(t, client) {
			if !errors.Is(err, xcapclient.ErrUnauthorized) {
				t.Fatal(err)
			}
		}
		if server.failures != 1 {
			t.Errorf("the password was sent %d times", server.failures)
		}
	}
}

func TestBasicIsSpokenOnlyOverTLS(t *testing.T) {
	var sent []string
	var mu sync.Mutex
	handler := func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		_, password, given := r.BasicAuth()
		if given {
			sent = append(sent, password)
		}
		if password != "right" {
			w.Header().Set("WWW-Authenticate", `Negotiate, Basic realm="xcap"`)
			w.WriteHeader(http.StatusUnauthorized)
		}
	}
	_, err := serve(t, xcapclient.Options{Auth: xcapclient.Digest("control", "right"), AllowPlainHTTP: true}, handler).Get(t.Context(), "a", "")
	if !errors.Is(err, xcapclient.ErrUnauthorized) || !strings.Contains(err.Error(), "only over https") || sent != nil {
		t.Errorf("without TLS: sent %v, %v", sent, err)
	}
	server := httptest.NewTLSServer(http.HandlerFunc(handler))
	defer server.Close()
	trust := server.Client().Transport.(*http.Transport).TLSClientConfig
	for password, times := range map[string]int{"right": 160, "wrong": 1} {
		sent = nil
		client, err := xcapclient.New(server.URL, xcapclient.Options{Auth: xcapclient.Digest("control", password), TLS: trust})
		if err != nil {
			t.Fatal(err)
		}
		if err := errors.Join(crowd(t, client)...); (err == nil) != (password == "right") || len(sent) != times {
			t.Errorf("the %s password was sent %d times; %.200v", password, len(sent), err)
		}
	}
}
