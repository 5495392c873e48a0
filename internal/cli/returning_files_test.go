package cli

import (
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

func TestAFileThatReturnsBringsOnlyItsOwnChanges(t *testing.T) {
	s := newFireStation(t)
	s.a.do("export DIR/out")
	s.b.do("set :e2 Status=false", "retire @e3", "push")
	s.a.do("pull")
	for _, priority := range []string{"7", "8", "0"} { // the same file again and again
		s.a.editFile("e2", "Priority="+priority)
		s.a.expect("import DIR/out", 0, "1 as drafts")
		s.a.do("push")
		s.has("e2", "Status=false", "Priority="+priority)
	}
	s.lacks("e3")
	s.b.do("pull", "set :e2 ProfileName=Day", "push")
	s.a.do("pull")
	s.a.editFile("e2", "ProfileName=Night")
	s.a.expect("import DIR/out", 1, "is in conflict")
	s.a.do("resolve :e2 --theirs")
	s.a.expect("import --replace DIR/out", 0, "reverses a change that came from the server")
	s.a.do("push")
	s.has("e2", "Status=true", "ProfileName=Night")
	s.has("e3")
}

func TestAFileFromAColleaguesComputerReversesNothing(t *testing.T) {
	s := newFireStation(t)
	s.b.do("export DIR/out", "set :e2 Status=false", "push")
	s.b.editFile("e2", "Priority=7")
	s.a.do("pull", "import "+s.b.dir+"/out", "push")
	s.has("e2", "Status=false", "Priority=7")

	s.a.do("export DIR/out")
	s.b.do("pull", "set :e3 Status=false", "push")
	s.a.editFile("e3", "Priority=7")
	s.b.do("import "+s.a.dir+"/out", "push")
	s.has("e3", "Status=false", "Priority=7")
}

func TestAFileThatComesBackTwiceDoesNotRepeatItsEdit(t *testing.T) {
	s := newFireStation(t)
	s.a.do("export DIR/out")
	s.a.editFile("e1", "Priority=33")
	s.a.do("import DIR/out", "undo", "import DIR/out", "push")
	s.has("e1", "Priority=33")
	s.b.do("pull", "set :e1 Priority=0", "push")
	s.a.editFile("e1", "ProfileName=Night")
	s.a.do("pull", "import DIR/out", "push")
	s.has("e1", "Priority=0", "ProfileName=Night")
}

func TestAFileGoesInAgainAfterItsImportWasUndone(t *testing.T) {
	s := newFireStation(t)
	s.a.do("export DIR/out :e1")
	c := s.newDesk()
	c.do("import "+s.a.dir+"/out", "export "+s.a.dir+"/out", "undo")
	c.expect("import "+s.a.dir+"/out", 0, "1 new")
}

func TestAScriptsFileOverrulesOwnEditsButNoColleagues(t *testing.T) {
	s := newFireStation(t)
	e3 := stationRef("e3")
	generate := func(name string) { s.a.write("e3.xml", string(fx.New(e3, "ProfileName="+name).Bytes())) }
	for _, name := range []string{"One", "Two", "Three"} {
		s.a.do("set :e3 ProfileName=Before"+name, "push")
		generate(name)
		s.a.do("import DIR/e3.xml", "push")
		s.has("e3", "ProfileName="+name)
	}
	s.b.do("pull", "set :e3 ProfileName=Theirs", "push")
	s.a.do("pull")
	generate("Four")
	s.a.expect("import DIR/e3.xml", 1, "is in conflict")
}
