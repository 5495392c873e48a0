package reports_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"mcadmin/internal/fleet/reports"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

const hostile = `=HYPERLINK("x") <script>`

var engine, patrol, west, east = fx.User("Engine 4"), fx.User("Patrol 1"), fx.Group("West"), fx.Group("East")

func station(t *testing.T) *workspace.Workspace {
	w := fx.Workspace(t, "author", "Control")
	listen := "allow-request-remote-initiated-ambient-listening=true"
	fx.Put(t, w, fx.New(engine, listen, "MissionCriticalOrganization=Fire"), fx.New(patrol, listen, "MissionCriticalOrganization=Police"),
		fx.New(west, "list+="+engine.ID, "list/entry["+engine.ID+"]/user-priority=12", "owner=Fire"), fx.New(east, "list+="+patrol.ID))
	return w
}

func write(t *testing.T, w *workspace.Workspace, format reports.Format, options reports.Options) *bytes.Buffer {
	var out bytes.Buffer
	fx.Check(t, reports.Write(t.Context(), w, &out, format, options, nil))
	return &out
}

func TestThePageKeepsTextAsTextAndSecretsOut(t *testing.T) {
	w := station(t)
	fx.Edit(t, w, engine, "MCPTTUserID/display-name="+hostile, "lmr-technologies+=P25", "technology[P25]/security-information=hunter2",
		"MaxAffiliationsN2=3")
	page := write(t, w, reports.HTML, reports.Options{}).String()
	for part, want := range map[string]bool{
		"&lt;script&gt;": true, "<script": false, "hunter2": false, "src=": false, "<td>Control</td>": true,
		"Listen in on another radio": true, "Affiliations at once: 10 → 3": true,
	} {
		if strings.Contains(page, part) != want {
			t.Errorf("%q in the report is not %v", part, want)
		}
	}
}

func TestAReportCoversOnlyWhatWasChosen(t *testing.T) {
	w := station(t)
	for _, options := range []reports.Options{{Organisation: "police"}, {Groups: []string{east.ID}}} {
		page := write(t, w, reports.HTML, options).String()
		if !strings.Contains(page, patrol.ID) || !strings.Contains(page, east.ID) || strings.Contains(page, engine.ID) || strings.Contains(page, west.ID) {
			t.Errorf("%+v gives\n%s", options, page)
		}
	}
	for _, options := range []reports.Options{{Organisation: "Rail"}, {Groups: []string{"sip:none@x"}}} {
		if err := reports.Write(t.Context(), w, &bytes.Buffer{}, reports.HTML, options, nil); !errors.Is(err, workspace.ErrNotFound) {
			t.Errorf("%+v gives %v", options, err)
		}
	}
}

func TestTheWorkbookHasRealNumbersAndFrozenHeadings(t *testing.T) {
	w := station(t)
	fx.Edit(t, w, engine, "MCPTTUserID/display-name="+hostile)
	book := fx.Must(excelize.OpenReader(write(t, w, reports.XLSX, reports.Options{Groups: []string{west.ID}})))
	if name := fx.Must(book.GetCellValue("Membership", "B2")); name != hostile || fx.Must(book.GetCellFormula("Membership", "B2")) != "" {
		t.Errorf("the name is %q", name)
	}
	if fx.Must(book.GetCellValue("Membership", "F2")) != "12" || fx.Must(book.GetCellType("Membership", "F2")) != excelize.CellTypeUnset {
		t.Error("the priority is no number")
	}
	for _, tab := range book.GetSheetList() {
		if !fx.Must(book.GetPanes(tab)).Freeze {
			t.Errorf("the headings of %s scroll away", tab)
		}
	}
}
