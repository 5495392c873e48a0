package cli

import (
	"net/http"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

func (s fireStation) clash() {
	s.b.do("set :e1 Priority=50 Status=false", "push")
	s.a.do("set :e1 Priority=10")
	s.a.expect("push", 1, "conflict")
}

func TestUndoReversesNoColleague(t *testing.T) {
	for name, steps := range map[string]func(fireStation){
		"of a discard, which brings the conflict back": func(s fireStation) {
			s.clash()
			s.a.do("revert :e1", "undo")
			s.a.expect("push", 1, "conflict")
			s.a.do("resolve :e1 --mine", "push")
			s.has("e1", "Priority=10", "Status=false")
		},
		"of a retirement, after the radio was suspended": func(s fireStation) {
			s.a.do("retire @e1", "suspend @e1 --push", "undo")
			s.a.expect("push", 0, "nothing to do")
			s.has("e1", "Status=false")
		},
		"of a later retirement, and of giving up the first": func(s fireStation) {
			s.a.do("retire @e1")
			s.b.do("set :e1 Priority=12", "push")
			s.a.expect("push", 1, "conflict")
			s.a.do("resolve :e1 --theirs", "retire @e2", "undo", "undo", "resolve :e1 --theirs")
			s.a.expect("push", 0, "nothing to do")
		},
		"of a resolution, and then of the edit": func(s fireStation) {
			s.clash()
			s.a.do("resolve :e1 --mine", "undo")
			s.a.expect("push", 1, "conflict")
			s.a.do("undo")
			s.a.expect("push", 0, "nothing to do")
			s.has("e1", "Priority=50", "Status=false")
		},
		"of a resolution that was pushed": func(s fireStation) {
			s.clash()
			s.a.do("resolve :e1 --mine", "push")
			s.a.expect("undo", 0, "had been pushed")
			s.a.do("push")
			s.has("e1", "Priority=50", "Status=false")
		},
		"of an edit that a colleague made too": func(s fireStation) {
			s.a.do("set :e1 Status=false")
			s.b.do("set :e1 Status=false", "push")
			s.a.do("push", "undo")
			s.a.expect("push", 0, "nothing to do")
		},
		"of an edit that a colleague made in the instant before our write": func(s fireStation) {
			s.a.do("set :e1 Status=false")
			s.server.Behave(func(w http.ResponseWriter, r *http.Request) {
				if e1 := stationRef("e1"); r.Method == http.MethodPut {
					fx.Check(s.t, s.server.Edit(r.Context(), e1, fx.Edits(e1.Kind, "Status=false")))
				}
				s.server.ServeHTTP(w, r)
			})
			s.a.expect("push", 0, "the server has it already")
			s.a.do("undo")
			s.a.expect("push", 0, "nothing to do")
		},
		"of a pushed edit that a colleague has since made their own": func(s fireStation) {
			s.a.do("set :e1 Status=false", "push")
			for _, value := range []string{"true", "false"} {
				s.b.do("pull", "set :e1 Status="+value, "push")
				s.a.do("pull")
			}
			s.a.expect("undo", 1, "skipped")
			s.a.expect("push", 0, "nothing to do")
		},
		"of an import of the server's own documents": func(s fireStation) {
			for _, exchange := range []string{"pull", "push"} {
				s.a.do("export DIR/out")
				c := s.newDesk()
				c.do("import "+s.a.dir+"/out", "set :e1 Priority=3", "undo", exchange, "undo")
				c.expect("push", 0, "nothing to do")
				s.has("e1", "Priority=0")
			}
		},
		"of creating an ID that a colleague has taken": func(s fireStation) {
			s.b.do("new profile @e4 --name Theirs", "push")
			s.a.do("new profile @e4 --name Mine")
			s.a.expect("push", 1, "conflict")
			s.a.do("undo")
			s.a.expect("push", 0, "nothing to do")
			s.has("e4", "MCPTTUserID/display-name=Theirs")
		},
		"of the second of two renamings, which has taken a colleague's edit in": func(s fireStation) {
			s.a.do("rename @e1 @e8", "rename @e8 @e9")
			s.b.do("set :e1 Status=false", "push")
			s.a.do("pull", "undo", "push")
			s.has("e8", "Status=false")
		},
		"of a renaming that has taken a colleague's edit in": func(s fireStation) {
			s.a.do("rename @e1 @e9")
			s.b.do("set :e1 Status=false", "push")
			s.a.do("pull", "undo")
			s.a.expect("push", 0, "nothing to do")
			s.a.do("redo", "push")
			s.has("e9", "Status=false")
		},
	} {
		t.Run(name, func(t *testing.T) { steps(newFireStation(t)) })
	}
}

func TestAnEditAfterADecisionIsTheLaterWord(t *testing.T) {
	s := newFireStation(t)
	s.b.do("set :e1 Priority=50 ProfileName=Day", "push")
	s.a.do("set :e1 Priority=10 ProfileName=Night")
	s.a.expect("push", 1, "conflict")
	s.a.expect("resolve :e1 --theirs Priority", 1, "")
	s.a.do("set :e1 Priority=77", "resolve :e1 --mine", "push")
	s.has("e1", "Priority=77", "ProfileName=Night")
}

func TestAMembershipDoesNotGoByHalves(t *testing.T) {
	s := newFireStation(t)
	s.a.do("add :south list @e3")
	s.b.do("retire @e3", "push")
	s.a.expect("push", 1, "somebody else has deleted")
	s.has("south", "list=")
	s.a.expect("resolve :e3 --theirs", 0, "is still there")
	s.a.do("revert :south", "add :south list @e1")
	s.answer(http.StatusForbidden, writesTo("south"))
	s.a.expect("push", 1, "side of the membership")
	s.has("e1", "OnNetwork/MCPTTGroupInfo=north")
}

func TestARenamingIsSeenThroughOrNotBegun(t *testing.T) {
	untouched := func(s fireStation) {
		s.has("e1")
		s.has("north", "list=e1 e2")
	}
	for name, steps := range map[string]func(fireStation){
		"the server refuses the new profile": func(s fireStation) {
			s.a.do("rename @e1 @e9", "set :e3 Priority=4")
			s.answer(http.StatusForbidden, writesTo("e9"))
			s.a.expect("push", 1, "1 failed, 2 blocked, 1 pushed")
			untouched(s)
			s.has("e3", "Priority=4")
		},
		"the server refuses a group": func(s fireStation) {
			s.a.do("rename @e1 @e9")
			s.answer(http.StatusForbidden, writesTo("north"))
			s.a.expect("push", 1, "still names it")
			untouched(s)
			s.server.Behave(nil)
			s.a.expect("push", 0, "1 pushed, 1 deleted")
		},
		"a colleague has taken the user's ID, under another number": func(s fireStation) {
			s.a.do("rename @e1 @e9")
			s.b.do("new profile "+stationRef("e9").ID+"#2", "push")
			s.a.expect("push", 1, "has taken that ID")
			untouched(s)
			s.lacks("e9")
		},
		"a colleague has taken the group's ID": func(s fireStation) {
			s.a.do("rename @north @west")
			s.b.do("new group @west", "push")
			s.a.expect("push", 1, "has taken that ID")
			untouched(s)
			s.has("e1", "OnNetwork/MCPTTGroupInfo=north")
		},
		"only the deletion is pushed": func(s fireStation) {
			s.a.do("rename @e1 @e9")
			s.a.expect("push :e1 :north", 1, "2 blocked")
			untouched(s)
		},
		"the new profile was discarded by itself": func(s fireStation) {
			s.a.do("rename @e1 @e9")
			s.a.expect("revert :e9", 0, "Linked drafts are left")
			s.a.expect("push", 1, "has been discarded")
			untouched(s)
		},
		"a colleague disables the user and changes their groups": func(s fireStation) {
			s.a.do("rename @e1 @e8", "rename @e8 @e9")
			s.b.do("set :e1 Status=false", "remove :north list @e1", "add :south list @e1", "push")
			s.a.do("push")
			s.has("e9", "Status=false", "OnNetwork/MCPTTGroupInfo=south")
			s.has("north", "list=e2")
			s.has("south", "list=e9")
			s.lacks("e1")
		},
		"a colleague disables the user while two changes of ID are half pushed": func(s fireStation) {
			s.a.do("rename @e1 @e8", "rename @e8 @e9")
			s.answer(http.StatusForbidden, writesTo("e1"))
			s.a.expect("push", 1, "1 failed")
			s.server.Behave(nil)
			s.b.do("set :e1 Status=false", "push")
			s.a.do("push")
			s.has("e9", "Status=false")
			s.lacks("e1")
		},
		"a colleague retires the user": func(s fireStation) {
			s.a.do("rename @e1 @e9")
			s.b.do("retire @e1", "push")
			s.a.expect("push", 1, "conflict")
			s.lacks("e9")
		},
		"a retirement is discarded after it has followed a colleague's change": func(s fireStation) {
			s.a.do("retire @e1")
			s.b.do("add :south list @e1", "push")
			s.answer(http.StatusForbidden, writesTo("south"))
			s.a.expect("push :e1", 1, "conflict")
			s.server.Behave(nil)
			s.a.do("revert :e1 --linked")
			s.a.expect("push", 0, "nothing to do")
			untouched(s)
		},
		"a colleague puts a retiring user in a group that is new here": func(s fireStation) {
			s.a.do("retire @e1")
			s.b.do("new group @west", "add :west list @e1", "push")
			s.a.expect("push", 1, stationRef("west").String())
			untouched(s)
			s.a.do("resolve :e1 --mine", "push")
			s.lacks("e1")
			s.has("west", "list=")
		},
		"a retirement is given up in a conflict": func(s fireStation) {
			s.a.do("retire @e1")
			s.b.do("set :e1 Priority=4", "push")
			s.a.expect("push", 1, "conflict")
			s.a.do("resolve :e1 --theirs")
			s.a.expect("push", 0, "nothing to do")
			untouched(s)
		},
		"a colleague has taken the ID in another letter case": func(s fireStation) {
			s.b.do("new profile sip:e9@EXAMPLE.org", "push")
			s.a.do("rename @e1 @e9")
			s.a.expect("push", 1, "has taken that ID")
			s.lacks("e9")
		},
		"two users swap their IDs": func(s fireStation) {
			s.a.do("rename @e1 @e9")
			s.a.expect("rename @e2 @e1", 1, "push that change first")
			s.a.do("rename @e9 @e1", "push")
			untouched(s)
		},
		"the push is taken back after a colleague has suspended the user": func(s fireStation) {
			s.a.do("rename @e1 @e9", "set :e9 Priority=7", "push")
			s.b.do("pull --directory", "set :e9 Status=false", "push")
			s.a.do("take-back", "push")
			s.has("e1", "Status=false", "Priority=0")
			s.lacks("e9")
			untouched(s)
		},
	} {
		t.Run(name, func(t *testing.T) { steps(newFireStation(t)) })
	}
}

func TestDiscardingLinkedDraftsKeepsTheirOtherEdits(t *testing.T) {
	s := newFireStation(t)
	s.a.do("set :north owner=Fire", "new profile @e4", "add :north list @e4", "add :south list @e4", "set :south owner=Police")
	s.a.do("revert :e4 --linked")
	s.a.expect("push", 0, "2 pushed")
	s.has("north", "list=e1 e2", "owner=Fire")
	s.has("south", "list=", "owner=Police")
	s.a.do("rename @e1 @e9", "revert :north --linked")
	s.a.expect("push", 0, "nothing to do")
}

func TestAStrangerDoesNotJoinInPlaceOfANewUser(t *testing.T) {
	s := newFireStation(t)
	s.b.do("new profile @e4 --name Stranger", "push")
	s.a.do("new profile @e4", "new group @west", "add :west list @e4", "add :north list @e4")
	s.a.expect("push", 1, "has not been created")
	s.has("north", "list=e1 e2")
	s.lacks("west")
}

func TestRestoringSaysThatDraftsMayBeStale(t *testing.T) {
	s := newFireStation(t)
	s.a.do("set :e1 Priority=3", "backup DIR/friday.db", "push")
	s.a.expect("restore DIR/friday.db", 0, "may be stale")
}

func TestThePlanAndTakingBackAPush(t *testing.T) {
	s := newFireStation(t)
	s.a.do("set :e1 Priority=9", "set :e2 Priority=9", "rm :e3")
	s.a.expect("plan", 0, "- e3 is retired\n~ 2 users: User priority: 0 → 9  (e1, e2)\n")
	s.a.expect("plan :e3 --json", 0, `"topic": "deleted"`)
	s.a.do("push")
	s.b.do("pull", "set :e2 Priority=50", "push")
	s.a.do("pull")
	s.a.expect("take-back", 0, "Left as it is: "+stationRef("e2").String())
	s.a.do("push")
	s.has("e1", "Priority=0")
	s.has("e2", "Priority=50")
	s.has("e3")
}

func TestDiscardingLinkedDraftsBringsBackNothingThatWasUndone(t *testing.T) {
	s := newFireStation(t)
	s.a.do("set :north owner=Fire", "set :e1 Priority=7", "remove :north list @e1", "undo", "revert :e1 --linked")
	s.a.expect("get :north list", 0, "sip:e1@example.org")
	s.a.expect("push", 0, "1 pushed")
}
