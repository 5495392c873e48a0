package cli

import (
	"path/filepath"
	"testing"

	"mcadmin/internal/fleet/review"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

func TestAnExportNeverReplacesAWorkspace(t *testing.T) {
	s := newFireStation(t)
	backup := filepath.Join(s.a.dir, "copy.xml")
	s.a.do("set :e1 Priority=7", "backup "+backup)
	for _, path := range []string{s.a.path, s.a.path + "-wal", s.b.path, backup} {
		s.a.expect("team export "+path, 1, "has been left as it is")
	}
	s.a.says("status", "e1@example.org")
	s.a.sends(s.b)
	s.a.sends(s.b) // an earlier export is replaced
}

func TestAGroupIsNotSignedOffByAccidentOrInSilence(t *testing.T) {
	watch := newFireStation(t).supervisor()
	watch.expect("review :north --reason Left", 2, "--reason needs")
	watch.expect("review :north --show --remove @e1", 2, "only look")
	watch.expect("review :north --log --note Fine", 2, "only look")
	watch.expect("review :north --remove= --reason Left", 2, "need an ID")
	watch.says("review --note Fine", "nothing is signed off")
	watch.says("review --log", "!by Watch")
	watch.says("review @north", "is signed off")
	watch.says("review @south --json", `"status": "reviewed"`, "!north")
}

func TestARequestToAddSomebodyWhoIsNoUser(t *testing.T) {
	s := newFireStation(t)
	watch := s.supervisor()
	watch.expect("review :north --add @south", 1, "is a group")
	watch.says("review @north --add @e3", "!spelling")
	watch.says("review @north --add @west", "check its spelling")
	watch.sends(s.a)
	s.a.do("new group " + stationRef("west").ID)
	s.a.says("requests accept --all", "Request 2 no longer applies", "is a group", "Accept 1", "!Accept 2")
}

func TestGroupsNeverSignedOffWaitOnlyForASupervisor(t *testing.T) {
	s := newFireStation(t)
	for path, want := range map[string]int{s.a.path: 0, s.supervisor().path: 2} {
		w := fx.Must(workspace.Open(t.Context(), path, workspace.Options{}))
		if due := fx.Must(review.Waiting(t.Context(), w)).Due; len(due) != want {
			t.Errorf("%d groups are due, want %d", len(due), want)
		}
		fx.Check(t, w.Close())
	}
}

func TestAnImportCountsChangedIDs(t *testing.T) {
	s := newFireStation(t)
	path := filepath.Join(s.a.dir, "team.xml")
	s.a.do("review :north --remove @e1", "rename @e1 @e9", "team export "+path)
	s.b.says("team import "+path, "1 request, 1 renamed or retired ID.")
}

func TestSavingOverARoleSaysWhatItDrops(t *testing.T) {
	a := newFireStation(t).a
	a.says("role save Crew Priority=5 allow-regroup=true --group @south", "!replaces")
	a.says("role save Crew Priority=6 allow-regroup=true --group @south", "!replaces")
	a.says("role save crew Priority=7", `replaces the whole role "Crew"`, "Combine groups", "south@example.org", "!Priority")
}

func TestARequestLeavesAGroupDueAndItsDiscardedDraftIsMissed(t *testing.T) {
	s := newFireStation(t)
	s.a.do("review :north --remove @e1 --reason Left")
	s.a.says("review --due", stationRef("north").ID)
	s.a.do("requests accept 1")
	north := fx.Must(review.Groups(t.Context(), fx.Open(t, s.a.path), workspace.Filter{Text: "north"}))[0]
	if north.Size != 2 {
		t.Errorf("the review counts %d members, and the server has 2", north.Size)
	}
	s.a.do("revert :north", "revert :e1")
	s.a.says("requests", "no draft here has it any more")
}
