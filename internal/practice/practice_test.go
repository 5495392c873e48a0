package practice_test

import (
	"bytes"
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/model"
)

var engine, west = fx.User("Engine 4"), fx.Group("Fire West")

// ask sends a request with headers given as names and values in turn.
func ask(s http.Handler, method, selector string, body []byte, headers ...string) *httptest.ResponseRecorder {
	r, reply := httptest.NewRequest(method, "http://127.0.0.1:1"+practice.Root+"/"+selector, bytes.NewReader(body)), httptest.NewRecorder()
	ref, _ := model.ParseRef(selector)
	r.Header.Set("Content-Type", ref.Kind.Info().MediaType)
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	s.ServeHTTP(reply, r)
	return reply
}

func TestOfRacingWritersOneWins(t *testing.T) {
	s, body := fx.Serve(t, practice.Options{}, fx.New(engine)), fx.New(engine, "Priority=1").Bytes()
	etag := ask(s, "GET", engine.Selector(""), nil).Header().Get("ETag")
	var won atomic.Int32
	var running sync.WaitGroup
	for range 12 {
		running.Go(func() {
			if ask(s, "PUT", engine.Selector(""), body, "If-Match", etag).Code == http.StatusOK {
				won.Add(1)
			}
		})
	}
	running.Wait()
	if won.Load() != 1 || ask(s, "PUT", engine.Selector(""), body, "If-None-Match", "*").Code != 412 || ask(s, "DELETE", engine.Selector(""), nil, "If-Match", etag).Code != 412 {
		t.Errorf("%d won", won.Load())
	}
}

func validAgainst(t *testing.T, schema string, body []byte) {
	t.Run(schema, func(t *testing.T) {
		file := filepath.Join(t.TempDir(), "reply.xml")
		fx.Check(t, os.WriteFile(file, body, 0o600))
		if out, err := exec.Command(reference.Tool(t, "xmllint"), "--nonet", "--noout", "--schema", reference.Path(t, "schemas", "base", schema+".xsd"), file).CombinedOutput(); err != nil {
			t.Errorf("%s\n%s", out, body)
		}
	})
}

func TestRefusalsAndListingsAreAsSpecified(t *testing.T) {
	s := fx.Serve(t, practice.Options{Domains: []string{"example.org"}}, fx.New(west), fx.New(engine))
	service := string(fx.New(model.Ref{Kind: model.KindService, ID: "example.org"}).Bytes())
	for want, c := range map[string][2]string{
		"invalid application id used": {engine.Selector(""), service},
		"unknown domain name":         {fx.Service.Selector(""), strings.Replace(service, "example.org", "example.com", 1)},
		"invalid format for duration": {fx.Service.Selector(""), strings.Replace(service, "PT4S", "P1D", 1)},
		"schema-validation-error":     {fx.Service.Selector(""), strings.Replace(service, "PT4S", "soon", 1)},
		"not-well-formed":             {fx.Service.Selector(""), "<a>"},
		"not-utf-8":                   {fx.Service.Selector(""), "<a>\xe4</a>"},
		"alt-value":                   {"org.openmobilealliance.groups/users/sip:a@x/again", string(fx.New(west).Bytes())},
	} {
		reply := ask(s, "PUT", c[0], []byte(c[1]), "Content-Type", map[bool]string{true: model.KindGroup.Info().MediaType, false: model.KindService.Info().MediaType}[want == "alt-value"])
		if reply.Code != http.StatusConflict || !strings.Contains(reply.Body.String(), want) {
			t.Errorf("want %s, got %d %s", want, reply.Code, reply.Body)
		}
		validAgainst(t, "xcap-error", reply.Body.Bytes())
	}
	if code := ask(s, "PUT", fx.Service.Selector(""), []byte(service), "Content-Type", "text/plain").Code; code != http.StatusUnsupportedMediaType {
		t.Errorf("a wrong media type gives %d", code)
	}
	validAgainst(t, "xcap-caps", ask(s, "GET", "xcap-caps/global/index", nil).Body.Bytes())
	directory := ask(s, "GET", "org.openmobilealliance.xcap-directory/users/"+engine.ID+"/directory.xml", nil).Body.Bytes()
	validAgainst(t, "xcap-directory", directory)
	if bytes.Count(directory, []byte("<entry ")) != 1 {
		t.Errorf("%s", directory)
	}
}

func TestTheSenderIsIdentified(t *testing.T) {
	const admin, mcs, bearer, asserted = "sip:admin@x", "sip:mcs@x", "Authorization", "X-3GPP-Asserted-Identity"
	s := fx.Serve(t, practice.Options{Administrators: []string{admin}, MCSServers: []string{mcs}, Tokens: map[string]string{"a": admin, "m": mcs, "e": engine.ID, "o": "sip:other@x"}},
		fx.New(engine), fx.New(west, "list+="+engine.ID))
	for _, c := range []struct {
		read, write int
		headers     []string
	}{
		{403, 403, nil}, {401, 401, []string{bearer, "Bearer wrong"}}, {200, 200, []string{bearer, "Bearer a"}}, {200, 403, []string{bearer, "Bearer e"}}, {403, 403, []string{bearer, "Bearer o"}},
		{403, 403, []string{asserted, `"` + admin + `"`}}, {200, 403, []string{asserted, `"` + mcs + `"`}},
		{200, 200, []string{bearer, "Bearer m", asserted, `"` + admin + `"`}}, {403, 403, []string{bearer, "Bearer e", asserted, `"` + admin + `"`}},
	} {
		if read, write := ask(s, "GET", engine.Selector(""), nil, c.headers...).Code, ask(s, "PUT", engine.Selector(""), fx.New(engine).Bytes(), c.headers...).Code; read != c.read || write != c.write {
			t.Errorf("%v: reading gives %d and writing %d", c.headers, read, write)
		}
	}
	for token, sees := range map[string]bool{"a": true, "e": false} {
		if body := ask(s, "GET", west.Selector(""), nil, bearer, "Bearer "+token).Body.String(); strings.Contains(body, engine.ID) != sees || !strings.Contains(body, west.ID) {
			t.Errorf("%s gets %s", token, body)
		}
	}
}

// The refusal comes before any socket is opened.
func TestItStaysOnLoopbackUnprotected(t *testing.T) {
	s := fx.Serve(t, practice.Options{Administrators: []string{"sip:admin@x"}})
	for _, address := range []string{":0", "0.0.0.0:0", "cms.invalid:0"} {
		if _, err := s.Listen(t.Context(), address); !errors.Is(err, practice.ErrExposed) {
			t.Errorf("%s: %v", address, err)
		}
	}
}

func TestDocumentsOutlastARestart(t *testing.T) {
	options := practice.Options{File: filepath.Join(t.TempDir(), "store.db")}
	fx.Serve(t, options, fx.New(engine))
	if fx.Serve(t, options).Holds(engine) == nil {
		t.Error("the profile is gone")
	}
	if _, err := practice.Open(t.Context(), practice.Options{File: fx.Workspace(t).Path()}); err == nil {
		t.Error("it took a workspace for its store")
	}
}

func TestTheExampleIsValid(t *testing.T) {
	kinds, bodies := map[model.Kind]int{}, [][]byte{}
	for _, doc := range fx.Must(practice.ExampleInAllServices()) {
		if findings := doc.Check(fx.Must(doc.Ref())); len(findings) > 0 {
			t.Fatal(findings)
		}
		kinds[doc.Kind()]++
		bodies = append(bodies, doc.Bytes())
	}
	if kinds[model.KindProfile] != 200 || kinds[model.KindGroup] != 25 {
		t.Errorf("%v", kinds)
	}
	if complaints := strings.Join(reference.Validate(t, 18, bodies...), ""); complaints != "" {
		t.Error(complaints)
	}
}
