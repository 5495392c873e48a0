package cli

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

const listenIn = "allow-request-remote-initiated-ambient-listening"

// output returns all that a command line prints, in which @e1 is an ID.
func (d desk) output(line string) string {
	d.t.Helper()
	args := []string{"-w", d.path}
	for word := range strings.FieldsSeq(line) {
		if name, ok := strings.CutPrefix(word, "@"); ok {
			word = stationRef(name).ID
		}
		args = append(args, strings.ReplaceAll(word, "~", " "))
	}
	var out bytes.Buffer
	if status := Run(d.t.Context(), Program{Out: &out, Err: &out}, args); status != 0 {
		d.t.Fatalf("%s: exit %d\n%s", line, status, &out)
	}
	return strings.Join(strings.Fields(out.String()), " ")
}

func (d desk) says(line string, parts ...string) {
	d.t.Helper()
	out := d.output(line)
	for _, part := range parts {
		text, unwanted := strings.CutPrefix(part, "!")
		if fx.Says(out, text) == unwanted {
			d.t.Errorf("%s: want %q in\n%s", line, part, out)
		}
	}
}

// sends carries the team's catalogue to colleagues.
func (d desk) sends(to ...desk) {
	d.t.Helper()
	path := filepath.Join(d.dir, "team.xml")
	d.do("team export " + path)
	for _, colleague := range to {
		colleague.do("team import " + path)
	}
}

func (s fireStation) supervisor() desk {
	d := s.newDesk()
	d.do("config author Watch", "config read-only true", "pull --directory")
	return d
}

func TestAReviewGoesFromRequestToPushToARenewedSignOff(t *testing.T) {
	s := newFireStation(t)
	watch := s.supervisor()
	s.a.do("config author North")
	s.b.do("config author South")
	watch.do("review :north --remove @e2 --reason Left", "review :south --add @e3 --reason New", "review :north --add @e3", "review :north")
	watch.expect("review :north --remove @e2", 0, "asked for already")
	watch.expect("review :south --remove @e1", 1, "is not a member")
	watch.expect("requests accept --all", 1, "read-only")
	watch.says("review --json", `"status": "changes requested"`, `!"status": "reviewed"`)
	watch.sends(s.a, s.b)

	s.a.says("requests", "1 open Remove e2 from sip:north@example.org", "asked by Watch", ": Left", "3 open")
	s.a.do("requests accept 1 2")
	s.b.says("requests decline 3 --reason Full", "1 request declined", "!changed")
	s.a.sends(s.b)
	s.b.sends(watch)
	watch.says("requests", "1 accepted", "Accepted by North", "The server does not have it yet", "3 declined", "Declined by South", "Full")
	s.has("north", "list=e1 e2")

	s.a.do("push")
	s.has("north", "list=e1")
	s.has("e2", "OnNetwork/MCPTTGroupInfo=")
	s.has("south", "list=e3")
	watch.do("pull")
	watch.says("requests --json", `"state": "done"`, `"onServer": true`, `!"state": "accepted"`)
	watch.says("review @north --show", "but the membership has changed since", "Since the sign-off: e2 left.")
	watch.do("review :north --note Again")
	watch.sends(s.a, s.b)
	s.b.do("pull")
	for _, d := range []desk{watch, s.a, s.b} {
		d.says("review", "north@example.org reviewed Reviewed by Watch")
		if log := d.output("review --log"); strings.Count(log, "by Watch") != 2 {
			t.Errorf("the log is %s", log)
		}
	}
}

func TestARequestThatNoLongerAppliesSaysSo(t *testing.T) {
	s := newFireStation(t)
	s.a.do("review :north --remove @e1", "review :north --add @e3", "review :south --add @e2")
	s.b.do("remove :north list @e1", "retire @e3", "retire @south", "push")
	s.a.do("pull")
	s.a.says("requests", "1 no longer applies", "is no longer a member", "e3@example.org has been retired", "The group has been retired", "!open")
	s.a.expect("requests accept 2", 1, "no longer applies")
	s.a.expect("requests accept --all", 0, "0 changed")
	s.a.expect("requests accept 9", 2, "no request")
}

func TestUndoingOrDiscardingAnAcceptanceOpensTheRequestAgain(t *testing.T) {
	s := newFireStation(t)
	s.a.do("review :north --remove @e1")
	for _, back := range []string{"undo", "revert :north --linked"} {
		s.a.do("requests accept 1", back)
		s.a.says("requests", "1 open")
	}
}

func TestASignOffCoversMembersAndRightsAsTheServerHasThem(t *testing.T) {
	for change, lapse := range map[string]string{
		"set :north list/entry[sip:e1@example.org]/on-network-recvonly=true": "may now only listen",
		"set :north list/entry[sip:e1@example.org]/user-priority=200":        "went from priority none to 200",
		"set :north on-network-allow-getting-member-list=true":               "Every member may now: See the members",
		"set :north rule[open]/actions/join-handling=true":                   "Any non-member may now",
		"add :north list @e3": "e3 joined",
	} {
		s := newFireStation(t)
		s.a.do("add :north ruleset open", "push", "review :north", "set :north owner=Fire", "push", change)
		s.a.says("review", "north@example.org reviewed")
		s.a.do("push")
		s.a.says("review", "north@example.org lapsed")
		s.a.says("review @north --show", lapse)
	}
}

func TestANoteThatAsksForSomethingReachesAnAdministrator(t *testing.T) {
	s := newFireStation(t)
	watch := s.supervisor()
	watch.says("review @north --note please~remove~Patrol~40", "a request too")
	watch.says("review @south --note Fine", "!a request too")
	watch.says("review", "north@example.org changes requested", "south@example.org reviewed")
	watch.sends(s.a)
	s.a.says("requests", "1 open", "please remove Patrol 40", "Fine", "!2 open")
	s.a.do("requests accept 1")
	s.a.says("review", "north@example.org reviewed")
}

func TestAnUndoneSignOffStaysInTheLog(t *testing.T) {
	watch := newFireStation(t).supervisor()
	watch.do("review :north --note Hasty", "undo")
	watch.says("review", "north@example.org not reviewed")
	watch.says("review --log", "Withdrawn. Hasty")
}

const alertTarget = "Common/MCPTT-group-call/EmergencyAlert/entry/uri-entry"

func TestChangingAnIDReachesTheCatalogue(t *testing.T) {
	s := newFireStation(t)
	watch := s.supervisor()
	s.a.do("role save Crew "+alertTarget+"=sip:north@example.org --group @north", "role apply Crew --user @e1", "push", "review :north")
	watch.do("pull")
	s.a.do("rename @e1 @e9", "rename @north @upper")
	s.a.says("role list --json", `"holders": [ "sip:e9@example.org" ]`, `"groups": [ "sip:upper@example.org" ]`, "!north")
	s.a.says("review", "upper@example.org reviewed", "!north")
	s.a.sends(watch)
	watch.do("review :north --remove @e1")
	watch.says("role drift Crew", "0 of 1")
	watch.sends(s.a)
	s.a.says("requests", "from sip:upper@example.org sip:e9@example.org")
	s.a.do("role apply Crew --user @e3", "push")
	s.has("e3", alertTarget+"=upper", "OnNetwork/MCPTTGroupInfo=upper")

	s.a.do("retire @upper")
	s.a.says("role list --json", "!upper")
	s.a.do("undo")
	s.a.says("role list --json", "upper")
}

func TestARoleGivesGroupsAndAliasesAndIsUndoneWhole(t *testing.T) {
	s := newFireStation(t)
	s.a.do("role save Old Priority=3", "role apply Old --user @e3", "push")
	s.a.do("role save Crew Priority=7 mcvideo-profile:MaxAffiliationsN2=4 --group @south --member-priority 9 --member-type Medic --alias sip:port@x")
	s.a.says("role apply Crew --user @e3", "2 changed", "The roles Old and Crew disagree on “User priority”. Crew holds", "No video profile")
	s.a.says("role drift Old", "1 of 1", "the role Crew disagrees")
	s.a.do("undo")
	s.a.says("role drift Crew", "0 of 0")
	s.a.says("role drift Old", "0 of 1")
	s.a.do("redo", "new profile @e4 --role crew", "push")
	s.has("south", "list=e3 e4", "list/entry[sip:e4@example.org]/user-priority=9", "list/entry[sip:e3@example.org]/participant-type=Medic")
	s.has("e4", "Priority=7", "OnNetwork/MCPTTGroupInfo=south", "FunctionalAliasList=port@x")
	s.a.expect("get mcvideo-profile:sip:e4@example.org MaxAffiliationsN2", 0, "4")
	s.a.says("role drift Crew", "0 of 2")
	s.a.expect("new profile @e5 --role Pilot", 2, "Pilot")
}

func TestAChangedRoleKeepsEachHoldersExceptions(t *testing.T) {
	s := newFireStation(t)
	s.a.do("role save Crew Priority=7 allow-regroup=true --group @north --member-priority 5", "role apply Crew --all")
	s.a.do("set :e2 Priority=50", "set :e3 allow-regroup=false", "set :north list/entry[sip:e2@example.org]/user-priority=99", "push")
	s.a.expect("role save Crew Priority=8 allow-regroup=true --group @north --group @south --member-priority 6", 0, "3 of its 3 holders lack")
	s.a.sends(s.b)
	s.b.do("pull")
	s.b.says("role drift Crew", "7, where the role says 8 (the role's change has not been passed on)", "50, where the role says 8 (an exception)")
	s.b.says("role apply Crew --holders", "“User priority” stays as it is for those who have an exception: e2")
	s.b.do("push")
	s.has("e1", "Priority=8", "OnNetwork/MCPTTGroupInfo=north south")
	s.has("e2", "Priority=50")
	s.has("e3", "Priority=8", "allow-regroup=false")
	s.has("north", "list/entry[sip:e1@example.org]/user-priority=6", "list/entry[sip:e2@example.org]/user-priority=99")

	s.b.do("role save Reserve --group @south", "role apply Reserve --user @e1", "role save Crew Priority=8", "role apply Crew --holders", "push")
	s.has("north", "list=")
	s.has("south", "list=e1")
}

func TestARoleIsProposedFromUsersWhoAreAlike(t *testing.T) {
	s := newFireStation(t)
	s.a.do("add :north list @e3", "add :south list @e1", "push")
	s.a.says("role propose", "3 users")
	s.a.says("role propose 1 --name Crew", "3 users hold the new role Crew")
	s.a.says("role list --json", `"groups": [ "sip:north@example.org" ]`, "!Status")
	s.a.says("role drift Crew", "0 of 3")
	s.a.says("role apply Crew --all", "0 changed")
	s.a.says("role propose", "!users")
}

func TestRefreshFindsNewDocumentsByTheWayTheWorkspaceWasFilled(t *testing.T) {
	s := newFireStation(t)
	follower, namer := s.newDesk(), s.newDesk()
	follower.do("pull :north --follow")
	namer.do("pull :north")
	s.b.do("new profile @e4", "new profile @e5", "bulk set "+listenIn+"=true --user @e4 --user @e5", "add :north list @e4", "push")
	for _, d := range []desk{s.a, follower, namer} {
		d.do("pull")
	}
	s.a.says("who-can "+listenIn, "e4", "e5", "The server's state. Refreshed just now. It has all that the directory lists.")
	follower.says("who-can "+listenIn, "e4", "!e5", "users in none of these groups are missing")
	namer.says("who-can "+listenIn, "!e4", "some may be missing")
	s.a.says("report", "New on the server, or pulled for the first time<br><span class=\"quiet\">May: Listen in on another radio",
		"<td>e4, e5</td>")

	s.answer(http.StatusForbidden, func(r *http.Request) bool { return strings.Contains(r.URL.Path, "directory") })
	s.a.do("pull")
	s.a.says("who-can "+listenIn, "The directory was not read in full")
}

func TestAnswersTellTheServersStateFromTheDrafts(t *testing.T) {
	s := newFireStation(t)
	s.a.do("set :e1 "+listenIn+"=true", "set :e3 "+listenIn+"=true", "push", "set :e1 "+listenIn+"=false", "set :e2 "+listenIn+"=true", "rm :e3")
	s.a.says("who-can "+listenIn, "!e1", "!e3", "only in a draft", "still grants it to others (2)", "with this workspace's 3 drafts")
	s.a.says("who-can --server "+listenIn, "e1", "e3", "!e2", "without this workspace's 3 drafts")
	s.a.says("report", `sip:e1@example.org</span> <span class="concern">(the server still grants it; a draft takes it away)`)
}

func TestADamagedOrForeignFileChangesNothing(t *testing.T) {
	s := newFireStation(t)
	s.a.do("role save Crew Priority=7", "team export DIR/team.xml")
	whole := fx.Must(os.ReadFile(filepath.Join(s.a.dir, "team.xml")))
	for content, cause := range map[string]string{
		string(whole[:len(whole)-30]):                    "damaged",
		strings.Replace(string(whole), `"7"`, `"8"`, 1):  "checksum",
		string(s.server.Holds(stationRef("e1")).Bytes()): "not a team's catalogue",
	} {
		s.b.write("bad.xml", content)
		s.b.expect("team import DIR/bad.xml", 1, cause)
	}
	s.b.says("role list", "!Crew")
	s.b.expect("undo", 1, "nothing")
}

func TestRolesAndSignOffsOfFormat1CarryOverInReadOnlyMode(t *testing.T) {
	d := storedDesk(t, "format-1.db.gz")
	d.says("--read-only role list --json", `"name": "Crew", "values": { "Common/MCPTT-group-call/Priority": "11" }`, "sip:engine-1@example.org")
	d.says("--read-only review --json", `"status": "reviewed"`, `"author": "Control", "note": "Checked"`)
	d.says("role drift crew", "0 of 1")
	d.do("rename sip:harbour@example.org sip:port@example.org")
	d.says("review", "port@example.org Harbour reviewed")
	d.do("set group:sip:port@example.org join-handling=false")
	d.says("review", "port@example.org Harbour lapsed")
}

func TestASuccessorBecomesTheRolesTargetAndExceptionsStay(t *testing.T) {
	s := newFireStation(t)
	name := strings.Replace(alertTarget, "uri-entry", "display-name", 1)
	s.a.do("set :e1 "+alertTarget+"=sip:old@x "+name+"=Old", "role save Crew "+alertTarget+"=sip:north@example.org", "role apply Crew --all")
	s.a.says("get profile:sip:e1@example.org "+name, "!Old")
	s.a.do("set :e2 "+alertTarget+"=sip:own@x", "retire @north --successor @south")
	s.a.says("role drift Crew", "1 of 3", "sip:own@x, where the role says sip:south@example.org (an exception)")
}

func TestWhoStandsOutInAReview(t *testing.T) {
	s := newFireStation(t)
	s.a.do("bulk set MissionCriticalOrganization=Fire --all", "set :e3 MissionCriticalOrganization=Police", "set :e2 Status=false",
		"add :north list @e3 @e7", "set :north owner=Fire", "add :north ruleset guest",
		"add :north rule[guest]/conditions/identity/one sip:guest@x", "set :north rule[guest]/actions/join-handling=true", "push")
	s.a.do("set :e2 Status=true")
	s.a.says("review @north --show", "Beyond the members: sip:guest@x, who is not a member, may: Join calls.",
		"e2 disabled sip:e7@example.org no profile found sip:e3@example.org e3 from Police sip:e1@example.org e1 The")
}

func TestARoleWarnsOfWhatBelongsToOneUser(t *testing.T) {
	s := newSession(t)
	s.run("new profile "+exampleID, 0, "")
	s.run("role save Crew MCPTTUserID/display-name=Bob", 0, "belongs to one user")
	s.run("role save Crew Status=true", 0, "no longer has: Name")
	s.run("role apply Crew --all", 0, "resumes a suspended user")
}
