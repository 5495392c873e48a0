package cli

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mcadmin/internal/files"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

// fireStation is a server with the users e1, e2 and e3, the group north with e1 and e2 and the empty
// group south, and two administrators who have pulled it.
type fireStation struct {
	t      *testing.T
	server *fx.Server
	a, b   desk
}

// desk is one administrator's command line.
type desk struct {
	terminalSession
	path string
}

func stationRef(name string) model.Ref {
	if strings.HasPrefix(name, "e") {
		return fx.User(name)
	}
	return fx.Group(name)
}

func newFireStation(t *testing.T) fireStation {
	member := "OnNetwork/MCPTTGroupInfo+=" + stationRef("north").ID
	s := fireStation{t: t, server: fx.Serve(t, practice.Options{},
		fx.New(stationRef("e1"), member), fx.New(stationRef("e2"), member), fx.New(stationRef("e3")),
		fx.New(stationRef("north"), "list+="+stationRef("e1").ID+" "+stationRef("e2").ID), fx.New(stationRef("south")))}
	s.a, s.b = s.newDesk(), s.newDesk()
	s.a.do("pull --directory")
	s.b.do("pull --directory")
	return s
}

func (s fireStation) newDesk() desk {
	d := desk{terminalSession{s.t, s.t.TempDir()}, filepath.Join(s.t.TempDir(), "w.db")}
	d.do("config cms " + s.server.Root)
	return d
}

// expect runs a command line in which @e1 is an ID and :e1 a document.
func (d desk) expect(line string, status int, holds string) {
	d.t.Helper()
	words := strings.Fields(line)
	for i, word := range words {
		if name, ok := strings.CutPrefix(word, "@"); ok {
			words[i] = stationRef(name).ID
		} else if name, ok := strings.CutPrefix(word, ":"); ok {
			words[i] = stationRef(name).String()
		}
	}
	d.run("-w "+d.path+" "+strings.Join(words, " "), status, holds)
}

func (d desk) do(lines ...string) {
	d.t.Helper()
	for _, line := range lines {
		d.expect(line, 0, "")
	}
}

// editFile makes edits in a document's exported file.
func (d desk) editFile(name string, edits ...string) {
	ref := stationRef(name)
	path := filepath.Join(d.dir, "out", files.Name(ref))
	doc := fx.Must(model.Parse(fx.Must(os.ReadFile(path))))
	fx.Check(d.t, doc.Apply(fx.Edits(ref.Kind, edits...)))
	fx.Check(d.t, os.WriteFile(path, doc.Bytes(), 0o600))
}

// has checks values on the server, written as FIELD=VALUE.
func (s fireStation) has(name string, values ...string) {
	s.t.Helper()
	doc := s.server.Holds(stationRef(name))
	if doc == nil {
		s.t.Fatalf("the server lacks %s", name)
	}
	for _, value := range values {
		path, want, _ := strings.Cut(value, "=")
		got := strings.NewReplacer("sip:", "", "@example.org", "").Replace(fx.Value(doc, path))
		if got != want {
			s.t.Errorf("%s of %s is %q, want %q", path, name, got, want)
		}
	}
}

func (s fireStation) lacks(name string) {
	s.t.Helper()
	if s.server.Holds(stationRef(name)) != nil {
		s.t.Errorf("the server has %s", name)
	}
}

// answer makes the server answer some requests with a status.
func (s fireStation) answer(status int, when func(*http.Request) bool) {
	s.server.Behave(func(w http.ResponseWriter, r *http.Request) {
		if when(r) {
			w.WriteHeader(status)
		} else {
			s.server.ServeHTTP(w, r)
		}
	})
}

func writesTo(name string) func(*http.Request) bool {
	return func(r *http.Request) bool {
		return r.Method != http.MethodGet && strings.Contains(r.URL.Path, stationRef(name).ID)
	}
}
