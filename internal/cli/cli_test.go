package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"mcadmin/internal/kinds"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
)

// terminalSession runs commands on one workspace.
type terminalSession struct {
	t   *testing.T
	dir string
}

func newSession(t *testing.T) terminalSession {
	t.Setenv("MCADMIN_WORKSPACE", filepath.Join(t.TempDir(), "w.db"))
	return terminalSession{t, t.TempDir()}
}

// run expands U, G and DIR/ in a command line, checks its status and that its output holds a text, and returns its standard output.
func (s terminalSession) run(line string, status int, holds string) string {
	s.t.Helper()
	args := strings.Fields(line)
	for i, arg := range args {
		args[i] = strings.Replace(cmp.Or(map[string]string{"U": exampleUser, "G": exampleGroup}[arg], arg), "DIR/", s.dir+"/", 1)
	}
	var out, errs bytes.Buffer
	got := Run(s.t.Context(), Program{Version: "1", In: strings.NewReader(""), Out: &out, Err: &errs, NoWindow: errors.New("no display")}, args)
	if got != status || !fx.Says(out.String()+errs.String(), holds) {
		s.t.Fatalf("%s: status %d, want %d with %q\n%.1500s%.1500s", line, got, status, holds, &out, &errs)
	}
	return out.String()
}

func (s terminalSession) write(name, content string) {
	fx.Check(s.t, os.WriteFile(filepath.Join(s.dir, name), []byte(content), 0o600))
}

func TestEditingAndExitStatuses(t *testing.T) {
	s := newSession(t)
	s.run("list", 2, "no workspace")
	s.run("", 2, "no display")
	s.run("nonsense", 2, "unknown command")
	s.run("new profile "+exampleID+" --name Engine", 0, exampleUser+"#1")
	s.run("new profile "+exampleID, 1, "already")
	s.run("new group sip:fire-west@example.org", 0, "")
	s.run("new service example.org", 0, "")
	s.run("set U Priority=7 allow-regroup=yes", 0, "")
	s.run("set U allow-regroup=no Priority=300", 1, "0 to 255")
	s.run("set U allow-regrop=true", 2, "allow-regroup")
	s.run("set service hang-time=1", 2, "adhoc-group-call/hang-time")
	s.run("set U", 2, "usage")
	s.run("set service adhoc-group-call/hang-time=1m30s", 0, "")
	s.run("add G list "+exampleID, 0, "")
	s.run("add G list "+exampleID, 1, "already")
	s.run("set G list/entry["+exampleID+"]/user-priority=9", 0, "")
	for line, want := range map[string]string{
		"U allow-regroup": "true", "U allow-imminent-peril-change": "true", "U allow-offnetwork": "false", "service adhoc-group-call/hang-time": "PT90S",
		"G list": exampleID, "U OnNetwork/MCPTTGroupInfo": "sip:fire-west@example.org", "G list/entry[" + exampleID + "]/user-priority": "9",
	} {
		if got := s.run("get "+line, 0, ""); got != want+"\n" {
			t.Errorf("get %s prints %q", line, got)
		}
	}
	s.run("get G list/entry[sip:nobody@x]/user-priority", 1, "no such item")
	s.run("unset U allow-regroup", 0, "")
	s.run("undo", 0, "Undo: Reset")
	s.run("--read-only set U Priority=1", 1, "read-only")
	s.run("--read-only push", 1, "read-only")
	s.run("validate", 0, "errors: 0")
	s.run("set G on-network-invite-members=true", 0, "")
	s.run("push --dry-run", 1, "blocked")
	var problems []map[string]json.RawMessage
	fx.Check(t, json.Unmarshal([]byte(s.run("validate --json", 1, "")), &problems))
	for _, key := range []string{"document", "severity", "field", "line", "message"} {
		if problems[0][key] == nil {
			t.Errorf("no %s in %s", key, problems[0])
		}
	}
	s.run("export DIR/out", 0, "3 written")
	s.write("out/broken.xml", "<a>\n</b>")
	s.run("validate DIR/out", 1, "broken.xml:2: error")
	s.run("-w DIR/second.db import DIR/out", 1, "3 new")
	s.run("import DIR/absent", 2, "absent")
	s.run("backup DIR/backup.db", 0, "")
	s.run("rm G", 0, "")
	s.run("get G list", 2, "not in the workspace")
	s.run("restore DIR/backup.db", 0, "kept")
	s.run("get G list", 0, exampleID)
	s.run("__complete set profile:sip:eng", 0, exampleUser+"#1")
}

func TestSynchronisingAndReviewing(t *testing.T) {
	s, server := newSession(t), fx.Serve(t, practice.Options{}, fx.Example()...)
	engine := fx.User("Engine 4")
	s.run("pull", 2, "no server")
	s.run("config cms "+server.Root, 0, "")
	s.run("config gms", 0, server.Root)
	s.run("test-connection", 0, "ok")
	s.run("pull --directory", 0, "226 fetched")
	s.run("set U Priority=1 MaxAffiliationsN2=5", 0, "")
	fx.Check(t, server.Edit(t.Context(), engine, fx.Edits(engine.Kind, "Priority=2", "MaxAffiliationsN2=6")))
	s.run("push", 1, "conflict")
	s.run("resolve U --theirs MaxAffiliationsN2", 1, "decided: theirs")
	s.run("resolve U Priority=3", 0, "Resolved")
	s.run("diff", 0, "User priority: 2 → 3")
	s.run("push -m Why", 0, "1 pushed")
	s.run("log U", 0, "Pushed to the server: Why")
	s.run("diff U --with profile:sip:engine-1@example.org", 0, "Make emergency group calls")

	s.run("members G", 0, "sip:engine-3@example.org")
	s.run("groups "+exampleID, 0, "Fireground 1")
	s.run("who-can allow-enable-disable-user", 0, "Police Control 1")
	s.run("can "+exampleID+" emergency-call sip:fire-dispatch@example.org", 1, "lacks the permission")
	s.run("can "+exampleID+" group-call sip:fire-dispatch@example.org", 0, "yes")
	s.run("matrix --search marine --groups harbour", 0, "Marine 1,sip:marine-1@example.org,member")
	s.run("--read-only review G --note Fine", 0, "")
	s.run("review", 0, "Fine")
	s.run("report DIR/report.xlsx", 0, "")
	s.run("bulk set allow-regroup=true", 2, "choose users")
	s.run("bulk set Priority=11 --search marine --dry-run", 0, "4 would change")
	s.run("role save Crew Priority=11", 0, "")
	s.run("role apply crew --group sip:marine-unit@example.org --type Dispatcher", 0, "8 changed")
	s.run("role drift Crew", 0, "0 of 8")
	s.run("retire sip:patrol-40@example.org --dry-run", 0, "Patrol 39")
	s.run("fix profile:sip:engine-7@example.org", 0, "1 changed")
	s.run("sheet export members DIR/roster.xlsx", 0, "")
	s.run("sheet import DIR/roster.xlsx", 0, "0 changed")

	s.write("port.geojson", `{"type":"Polygon","coordinates":[[[-71.7,-33],[-71.7,-33.1],[-71.5,-33.1],[-71.5,-33]]]}`)
	s.run("area import U FunctionalAliasList/entry[sip:port@x]/LocationCriteriaForActivation/EnterSpecificArea DIR/port.geojson", 0, "4 corners")
	s.run("area copy U FunctionalAliasList G permitted-geographic-area", 0, "")
	s.run("area at -33.03,-71.62", 0, "Entering activates sip:port@x")
	s.run("area export G", 0, "FeatureCollection")
}

func TestTheDemoNeedsNoDisplayAndLeavesTheUsersWorkspaceAlone(t *testing.T) {
	newSession(t).run("demo", 0, "pushed")
	if _, err := os.Stat(os.Getenv("MCADMIN_WORKSPACE")); err == nil {
		t.Error("it made the user's workspace")
	}
}

func TestEveryCommandHasExamples(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(c *cobra.Command) {
		if !strings.Contains(c.Example, strings.TrimPrefix(c.CommandPath(), "mcadmin")) || c.Short == "" {
			t.Errorf("%s lacks an example or a description", c.CommandPath())
		}
		for _, child := range c.Commands() {
			visit(child)
		}
	}
	visit((&app{}).root())
}

func TestTheFieldReferenceIsCurrent(t *testing.T) {
	for _, kind := range kinds.WithTables() {
		if kept := fx.Must(os.ReadFile("../../docs/fields-" + string(kind) + ".md")); string(kept) != newSession(t).run("fields --markdown "+string(kind), 0, "") {
			t.Errorf("docs/fields-%s.md is stale: run `make docs`", kind)
		}
	}
}
