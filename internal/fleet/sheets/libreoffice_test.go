package sheets

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/model"
)

// locale is how LibreOffice is set up.
type locale struct {
	tag       string
	language  int    // as its CSV filter numbers them
	separator rune   // of the CSV files that it saves
	no        string // as it is typed
}

// editMacro works on each sheet in a folder as a person would: it types into cells, deletes a row and a column, sorts, and saves.
const editMacro = `
Function Arg(sName, value)
	Dim p As New com.sun.star.beans.PropertyValue
	p.Name = sName : p.Value = value
	Arg = p
End Function

Function Locate(oTab, sText)
	oSearch = oTab.createSearchDescriptor()
	oSearch.SearchString = sText : oSearch.SearchWords = True
	Locate = oTab.findFirst(oSearch).CellAddress
End Function

Sub TypeInto(oTab, sID, heading, sText)
	oTab.getCellByPosition(Locate(oTab, heading).Column, Locate(oTab, sID).Row).FormulaLocal = sText
End Sub

Sub EditFile(sName, opening, saving)
	doc = StarDesktop.loadComponentFromURL("file://{folder}/" + sName, "_blank", 0, opening)
	oTab = doc.Sheets(0)
	If Left(sName, 5) = "users" Then
		TypeInto(oTab, "sip:e1@example.org", "Name", "Löschzug Süd")
		TypeInto(oTab, "sip:e1@example.org", "Groups", "Fire South")
		TypeInto(oTab, "sip:e2@example.org", "User priority", "42")
		TypeInto(oTab, "sip:e2@example.org", "Make emergency group calls", "{no}")
		oTab.Columns.removeByIndex(Locate(oTab, "Title").Column, 1)
	Else
		TypeInto(oTab, "sip:e1@example.org", "priority", "42")
	End If
	oTab.Rows.removeByIndex(Locate(oTab, "sip:e3@example.org").Row, 1)
	used = oTab.createCursor() : used.gotoEndOfUsedArea(False) : used.gotoStartOfUsedArea(True)
	Dim aKeys(0) As New com.sun.star.table.TableSortField
	aKeys(0).Field = 2 : aKeys(0).IsAscending = False
	used.sort(Array(Arg("SortFields", aKeys()), Arg("ContainsHeader", True)))
	doc.storeToURL("file://{folder}/" + sName + ".csv", Array(Arg("FilterName", "Text - txt - csv (StarCalc)"), Arg("FilterOptions", saving)))
	doc.storeToURL("file://{folder}/" + sName + ".xlsx", Array(Arg("FilterName", "Calc MS Excel 2007 XML")))
	doc.close(True)
End Sub

Sub Main
	On Error GoTo Failed
	asText = Array(Arg("Hidden", True), Arg("FilterName", "Text - txt - csv (StarCalc)"), Arg("FilterOptions", "44,34,76,1,,{language},false,true"))
	For Each what In Array("users", "members")
		EditFile(what + ".xlsx", Array(Arg("Hidden", True)), "{saving}")
		EditFile(what + ".csv", asText, "{saving}")
	Next
	StarDesktop.terminate()
	Exit Sub
Failed:
	Open "{folder}/failure" For Output As #1
	Print #1, "line " & Erl & ": " & Error
	Close #1
	StarDesktop.terminate()
End Sub
`

// editInLibreOffice runs the macro in a profile of its own. Each file NAME in the folder gives NAME.csv and NAME.xlsx.
func editInLibreOffice(t *testing.T, folder string, in locale) {
	profile := t.TempDir()
	run := func(argument string) {
		// A fault in the macro would wait for ever on a message that nobody sees.
		office := exec.Command("timeout", "180", reference.Tool(t, "soffice"), "-env:UserInstallation=file://"+profile, "--headless", "--norestore", argument)
		if output, err := office.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
	}
	write := func(name, content string) {
		fx.Check(t, os.WriteFile(filepath.Join(profile, "user", name), []byte(content), 0o600))
	}
	run("--terminate_after_init")
	write("registrymodifications.xcu", `<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Setup/L10N">`+
		`<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>`+in.tag+`</value></prop></item><item oor:path="/org.openoffice.Setup/Office">`+
		`<prop oor:name="ooSetupInstCompleted" oor:op="fuse"><value>true</value></prop></item></oor:items>`)
	macro := strings.NewReplacer("{folder}", folder, "{no}", in.no, "{language}", fmt.Sprint(in.language),
		"{saving}", fmt.Sprintf("%d,34,76,1,,%d,false,true,true", in.separator, in.language)).Replace(editMacro)
	write("basic/Standard/Module1.xba", `<?xml version="1.0" encoding="UTF-8"?><script:module xmlns:script="http://openoffice.org/2000/script" `+
		`script:name="Module1" script:language="StarBasic">`+strings.ReplaceAll(macro, "&", "&amp;")+`</script:module>`)
	run("macro:///Standard.Module1.Main")
	if failure, err := os.ReadFile(filepath.Join(folder, "failure")); err == nil {
		t.Fatalf("the macro failed at %s", failure)
	}
}

func TestTheRoundTripThroughLibreOffice(t *testing.T) {
	if testing.Short() {
		t.Skip("this runs without -short, as in CI's step without the race detector")
	}
	var others []*model.Document
	for i, text := range awkward {
		others = append(others, fx.New(fx.User(fmt.Sprint("a", i)), name+"="+text, discovery+"="+[]string{"001234", "0012E3", "00000A"}[i%3]))
	}
	for _, in := range []locale{{"en-US", 1033, ',', "FALSE"}, {"de-DE", 1031, ';', "FALSCH"}} {
		t.Run(in.tag, func(t *testing.T) {
			folder, w := t.TempDir(), station(t)
			fx.Put(t, w, others...)
			fx.Edit(t, w, north, "list+="+e3.ID, memberPath(e2, "display-name=007"))
			for what, shape := range map[string]Shape{"users": UserSheet, "members": Roster} {
				for _, format := range []sheet.Format{sheet.CSV, sheet.XLSX} {
					fx.Check(t, os.WriteFile(filepath.Join(folder, what+string(format)), exported(t, w, format, Export{Shape: shape}), 0o600))
				}
			}
			editInLibreOffice(t, folder, in)
			if text := string(fx.Must(os.ReadFile(folder + "/users.csv.csv"))); !strings.Contains(text, fmt.Sprintf("%c1234%[1]c", in.separator)) {
				t.Errorf("LibreOffice was expected to drop leading zeros:\n%.300s", text)
			}
			for _, way := range []string{".xlsx.xlsx", ".xlsx.csv", ".csv.csv", ".csv.xlsx"} {
				t.Run(way, func(t *testing.T) { checkReturn(t, others, folder+"/users"+way, folder+"/members"+way) })
			}
		})
	}
}

// checkReturn imports the edited sheets into a colleague's workspace, which has changed meanwhile.
func checkReturn(t *testing.T, others []*model.Document, users, members string) {
	w, newcomer := station(t), fx.User("e4")
	fx.Put(t, w, others...)
	fx.Edit(t, w, north, "list+="+ids(e3, newcomer), memberPath(e2, "display-name=Pump 2"))
	fx.Edit(t, w, e1, emergency+"=false")
	fx.Edit(t, w, fx.User("a4"), name+"=Changed here")
	accepted(t, w, fx.Must(os.ReadFile(members)), removing)
	fx.Want(t, w, north, "list", ids(e1, e2, newcomer))
	fx.Want(t, w, north, memberPath(e1, "user-priority"), "42")
	fx.Want(t, w, north, memberPath(e2, "display-name"), "Pump 2")
	if o := accepted(t, w, fx.Must(os.ReadFile(users)), request{}); o.changed != 4 {
		t.Errorf("%d changed, and not the two users and the two groups:\n%s", o.changed, o.said)
	}
	fx.Want(t, w, e1, name, "Löschzug Süd")
	fx.Want(t, w, e1, groups, south.ID)
	fx.Want(t, w, e1, emergency, "false")
	fx.Want(t, w, e2, "Priority", "42")
	fx.Want(t, w, e2, emergency, "false")
}
