package cli

import (
	"os"
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

func TestOtherPeoplesLists(t *testing.T) {
	s := newSession(t)
	s.write("staff.csv", "Login;Who;Unit;Shoe\ne1;Stra\xbf \xa3\xeaczna;Fire;44\ne2;Two;Fire;41\n")
	const mapped = "sheet import DIR/staff.csv --column Login=user --column Who=name --column Unit=Organisation"
	s.run("sheet import DIR/staff.csv", 1, "--column")
	s.run(mapped+" --problems DIR/problems.csv", 1, "--domain")
	if marked := string(fx.Must(os.ReadFile(s.dir + "/problems.csv"))); !strings.Contains(marked, `Login: ""e2"" has no scheme`) {
		t.Error(marked)
	}
	s.run(mapped+" --column Rank=Priority", 2, `no column is headed "Rank"`)
	s.run(mapped+" --problems DIR/staff.csv", 2, "another file")
	s.run(mapped+" --tab One", 2, "no tabs")
	s.run(mapped+" --encoding klingon", 2, "no known encoding")
	s.run(mapped+" --encoding utf-8", 1, "line 2 is not in the encoding UTF-8")
	s.run(mapped+" --domain example.org --dry-run", 0, `guessed to be windows-1250 (Central European), in which a cell reads "Straż Łęczna"`)
	s.run(mapped+" --domain example.org --encoding cp1252", 0, `Skipped 1 unknown column: "Shoe"`)
	s.run("list", 0, "Stra¿ £êczna")

	s.write("staff.csv", "Login;Who;Unit;Shoe\ne1;One;Fire;44\n")
	s.run("sheet import DIR/staff.csv --afresh", 1, "no row of headings")
	s.run("sheet import DIR/staff.csv --complete Fire", 0, "1 of Fire missing from the sheet\n  sip:e2@example.org  Two")
	s.run("get profile:sip:e2@example.org Status", 0, "true")
	s.run("sheet import DIR/staff.csv --complete Fire --suspend-missing", 0, "They are suspended once you push.")
	s.run("get profile:sip:e2@example.org Status", 0, "false")
}

func TestAnExportOfChosenUsersComesBack(t *testing.T) {
	s := newSession(t)
	s.write("new.csv", "user,Priority\nsip:e1@example.org,111\nsip:e2@example.org,112\n")
	s.run("sheet import DIR/new.csv", 0, "2 changed")
	s.run("sheet export users DIR/one.csv --user sip:e1@example.org --column Priority", 0, "")
	exported := string(fx.Must(os.ReadFile(s.dir + "/one.csv")))
	if !strings.HasPrefix(exported, "\ufeffuser,profile,User priority,# Exported as") || strings.Contains(exported, "sip:e2") {
		t.Error(exported)
	}
	s.write("one.csv", strings.Replace(exported, "111", "5", 1))
	s.run("set profile:sip:e1@example.org Priority=6", 0, "")
	s.run("sheet import DIR/one.csv", 1, "--prefer sheet")
	s.run("sheet import DIR/one.csv --prefer sheet", 0, "1 changed")
	s.run("sheet export users DIR/one.csv --column Priorty", 2, `perhaps "User priority"`)
	s.run("sheet export members DIR/one.csv --group sip:none@example.org", 2, "sip:none")
	s.run("sheet template users DIR/blank.xlsx", 0, "")
	s.run("sheet import DIR/blank.xlsx", 0, "0 changed")
}
