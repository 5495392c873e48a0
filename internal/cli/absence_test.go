package cli

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

func TestAbsenceNeedsEvidence(t *testing.T) {
	s := newFireStation(t)
	s.a.do("rm :e3")
	s.answer(http.StatusNotFound, func(*http.Request) bool { return true })
	s.a.expect("push", 1, "--accept-missing")
	s.a.expect("pull", 1, "5 not on the server")
	s.b.expect("pull --accept-missing", 0, "5 deleted by others")
	s.server.Behave(nil)
	s.a.expect("pull", 0, "5 unchanged")
	s.b.expect("pull", 0, "5 fetched")
	s.a.expect("push", 0, "1 deleted")
	s.lacks("e3")
}

func TestAFailingPartOfTheServerIsNoEvidence(t *testing.T) {
	s := newFireStation(t)
	s.a.do("retire @e1")
	s.answer(http.StatusNotFound, func(r *http.Request) bool { return strings.Contains(r.URL.Path, "user-profile") })
	s.a.expect("push", 1, "nothing was dropped")
	s.server.Behave(nil)
	s.a.expect("push", 0, "1 pushed, 1 deleted")
	s.b.do("pull", "retire @e2", "retire @e3", "push")
	s.a.expect("pull", 0, "2 deleted by others")
}

func TestAMistypedAddressForgetsNoBase(t *testing.T) {
	for _, mistake := range []string{"cms ROOT/typo", "cms EMPTY", "path-profile users/{id}/typo-{index}.xml"} {
		s := newFireStation(t)
		s.b.do("retire @e3", "push")
		s.a.do("config " + strings.NewReplacer("ROOT", s.server.Root, "EMPTY", fx.Serve(t, practice.Options{}).Root).Replace(mistake))
		s.a.expect("pull", 1, "nothing was dropped")
		s.a.do("config cms "+s.server.Root, "config path-profile "+model.KindProfile.Info().Path, "pull")
		s.a.expect("push", 0, "nothing to do")
		s.lacks("e3")
	}
}

func TestAServerThatAnswersWithAnotherDocument(t *testing.T) {
	s := newFireStation(t)
	var asked []string
	s.server.Behave(func(w http.ResponseWriter, r *http.Request) {
		asked = append(asked, r.URL.Path)
		ref := stationRef("north")
		if strings.Contains(r.URL.Path, "user-profile") {
			ref = stationRef("e1")
		}
		_, _ = w.Write(s.server.Holds(ref).Bytes())
	})
	c := s.newDesk()
	c.do("config parallel 1")
	c.expect("pull profile:"+stationRef("e1").ID, 0, "1 fetched")
	if slices.ContainsFunc(asked, func(path string) bool { return strings.HasSuffix(path, "-3.xml") }) {
		t.Errorf("it went on probing: %v", asked)
	}
	c.expect("pull :south", 1, "answered with another document")
	c.expect("pull :e2", 1, "answered with another document")
}

func TestADefaultThatTheServerLeavesOutIsKept(t *testing.T) {
	s := newFireStation(t)
	e1 := stationRef("e1")
	s.server.Behave(func(w http.ResponseWriter, r *http.Request) {
		s.server.ServeHTTP(w, r)
		if r.Method == http.MethodPut {
			fx.Check(t, s.server.Edit(t.Context(), e1, fx.Edits(e1.Kind, "-allow-regroup")))
		}
	})
	s.a.do("set :e1 allow-regroup=false Priority=9")
	s.a.expect("push", 0, "1 pushed")
	s.a.expect("push", 0, "nothing to do")
}

func TestAFaultOfTheConnectionNamesItsDocuments(t *testing.T) {
	s := newFireStation(t)
	s.a.do("set :e1 Priority=9")
	s.answer(http.StatusUnauthorized, func(*http.Request) bool { return true })
	s.a.expect("push", 2, stationRef("e1").String())
}
