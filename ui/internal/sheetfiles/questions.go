package sheetfiles

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/parts"
)

var questionSize = fyne.NewSize(860, 540)

// showProblems lists what is wrong, and offers the sheet back with that in a column.
func (a attempt) showProblems(refusal *sheets.Refusal) {
	const most = 100
	var rows parts.Objects
	for _, problem := range refusal.Problems[:min(len(refusal.Problems), most)] {
		rows = append(rows, look.Column(0, look.Strong(capital(problem.Place.String())), look.Body(parts.Sentence(problem.Message))))
	}
	total := len(refusal.Problems) + refusal.More
	if total > most {
		rows = append(rows, look.Help("And "+look.Number(total-most)+" more."))
	}
	save := look.NewButton("Save with the problems marked…", theme.DocumentSaveIcon(), func() {
		name := strings.TrimSuffix(a.layout.File, filepath.Ext(a.layout.File)) + " (problems).xlsx"
		request := spreadsheetRequest("Save the sheet with its problems", name)
		a.Write(request, func(_ context.Context, _ *workspace.Workspace, out sheet.Writer, _ work.Progress) error {
			return refusal.Write(out, a.options)
		}, refusal.Formats()...)
	})
	look.SetVisible(save, refusal.InRows())
	advice := look.Help("A sheet goes in wholly or not at all. Go back to change how it is read, or mend the file and import it again.")
	content := look.Frame(parts.Above(advice), look.NewPage(0, rows...), nil)
	a.Screen.Dialog("Nothing was changed: the sheet has "+look.Count(total, "problem"), questionSize, content, "Back", save)
}

func capital(text string) string { return strings.TrimSuffix(parts.Sentence(text), ".") }

// clashQuestion takes a side for each clash.
type clashQuestion struct {
	clashes []sheets.Problem
	sides   map[sheets.ClashKey]sheets.Side
	buttons []sideButton
	next    *look.Button
}

type sideButton struct {
	*look.Button
	key  sheets.ClashKey
	side sheets.Side
}

func (a attempt) askAboutClashes(clashes []sheets.Problem) {
	const most = 100
	var dialog *look.Dialog
	q := &clashQuestion{clashes: clashes, sides: map[sheets.ClashKey]sheets.Side{}}
	maps.Copy(q.sides, a.options.Settled)
	q.next = look.NewButton("Continue", nil, func() {
		dialog.Close()
		a.options.Settled = q.sides
		a.start()
	}).Primary()
	var cards parts.Objects
	for _, problem := range clashes[:min(len(clashes), most)] {
		cards = append(cards, q.card(problem))
	}
	if len(clashes) > most {
		cards = append(cards, look.Help("The other "+look.Number(len(clashes)-most)+" follow the two buttons at the top."))
	}
	top := look.Row(0, look.Help("These were changed in the sheet, and also here since it was exported. Choose what holds."),
		look.NewButton("All as they are here", nil, func() { q.takeAll(sheets.WorkspaceSide) }),
		look.NewButton("All from the sheet", nil, func() { q.takeAll(sheets.SheetSide) }))
	q.update()
	content := look.Frame(parts.Above(top), look.NewPage(0, cards...), nil)
	dialog = a.Screen.Dialog("Both sides changed "+look.Count(len(clashes), "thing"), questionSize, content, "Back", q.next)
}

func (q *clashQuestion) card(problem sheets.Problem) fyne.CanvasObject {
	clash := problem.Clash
	button := func(side sheets.Side, label, value string) fyne.CanvasObject {
		b := look.NewButton(shorten(label+cmp.Or(value, "nothing"), 44), nil, func() {
			q.sides[clash.Key] = side
			q.update()
		})
		q.buttons = append(q.buttons, sideButton{b, clash.Key, side})
		return b
	}
	return look.Card(look.Strong(clash.About), look.Help(parts.Sentence(problem.String())),
		look.Columns(button(sheets.WorkspaceSide, "Here: ", clash.InWorkspace), button(sheets.SheetSide, "Sheet: ", clash.InSheet)))
}

func (q *clashQuestion) takeAll(side sheets.Side) {
	for _, problem := range q.clashes {
		q.sides[problem.Clash.Key] = side
	}
	q.update()
}

func (q *clashQuestion) update() {
	for _, b := range q.buttons {
		if q.sides[b.key] == b.side {
			b.SetIcon(theme.RadioButtonCheckedIcon())
		} else {
			b.SetIcon(theme.RadioButtonIcon())
		}
	}
	settled := true
	for _, problem := range q.clashes {
		settled = settled && q.sides[problem.Clash.Key] != ""
	}
	look.SetEnabled(q.next, settled)
}

// askAboutLeavers offers to suspend those whom a complete list lacks. Nobody is ticked unasked.
func (a attempt) askAboutLeavers(missing []sheets.Person) {
	var dialog *look.Dialog
	var list *tickList[sheets.Person]
	next := look.NewButton("", nil, func() {
		dialog.Close()
		a.dialog.leaving = list.among(missing)
		doomed := map[string]bool{}
		for _, person := range a.dialog.leaving {
			doomed[person.ID] = true
		}
		a.options.Suspend = func(id string) bool { return doomed[id] }
		a.preview()
	}).Primary()
	update := func() {
		if count := len(list.among(missing)); count > 0 {
			next.SetText("Suspend " + look.Count(count, "user"))
		} else {
			next.SetText("Suspend nobody")
		}
		dialog.Reflow()
	}
	list = newTickList(func(p sheets.Person) look.Line { return look.Line{Title: p.Name, Detail: p.ID} }, update)
	list.show(missing)
	top := look.Row(0, look.Help("Tick those who have left. They keep their settings and groups, but cannot sign in until they are resumed."),
		look.NewButton("Tick all", nil, func() { list.tickOnly(missing) }),
		look.NewButton("Tick none", nil, func() { list.tickOnly(nil) }))
	title := fmt.Sprintf("The sheet lacks %s of %s", look.Count(len(missing), "user"), a.options.CompleteFor)
	dialog = a.Screen.Dialog(title, questionSize, look.Frame(parts.Above(top), list.List, nil), "Back", next)
	list.tickOnly(a.dialog.leaving)
}
