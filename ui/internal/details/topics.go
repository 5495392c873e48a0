package details

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/table"
)

const (
	mostLinks     = 4
	mostObstacles = 6
	iconIndent    = 26
)

// topics shows what works and what does not in two columns of cards, the first topic on the left.
func (f *frame) topics(all []overview.Topic, subject workspace.Entry) fyne.CanvasObject {
	var columns [2]parts.Objects
	var lines [2]int
	for _, topic := range all {
		shorter := 0
		if lines[1] < lines[0] {
			shorter = 1
		}
		rows := parts.Objects{look.Heading(topic.Title)}
		lines[shorter] += 2
		for _, st := range topic.Statements {
			rows = append(rows, f.statement(st, subject))
			lines[shorter] += 1 + 2*min(len(st.Obstacles), mostObstacles)
		}
		columns[shorter] = append(columns[shorter], look.Card(rows...))
	}
	return look.Columns(look.Column(look.Gap, columns[0]...), look.Column(look.Gap, columns[1]...))
}

func statementIcon(st overview.Statement) (fyne.Resource, fyne.ThemeColorName) {
	switch {
	case st.Sensitive:
		return theme.VisibilityIcon(), theme.ColorNameWarning
	case st.Optional && st.Verdict == questions.No:
		return theme.ContentRemoveIcon(), look.Muted
	}
	return parts.VerdictLook(st.Verdict)
}

func (f *frame) statement(st overview.Statement, subject workspace.Entry) fyne.CanvasObject {
	sentence := parts.Objects{look.Body(st.Text)}
	for i, link := range st.Links[:min(len(st.Links), mostLinks)] {
		if i < len(st.Links)-1 {
			link.Name += ","
		}
		sentence = append(sentence, f.link(link))
	}
	if rest := len(st.Links) - mostLinks; rest > 0 {
		sentence = append(sentence, parts.NewLink("and "+look.Number(rest)+" more", func() { f.showAll(subject.Title()+": "+st.Text, st.Links) }))
	}
	line := look.Row(1, look.Icon(statementIcon(st)), look.Words(sentence...))
	if !st.Field.IsZero() && st.Obstacles == nil {
		line.Objects = append(line.Objects, parts.NewHint("Change", func() { f.Go.OpenDocument(st.Document, st.Field) }))
	}
	return look.Column(2, line, look.Inset(0, 0, 0, iconIndent, f.obstacles(st.Obstacles, subject)))
}

func (f *frame) link(to overview.Link) fyne.CanvasObject {
	f.Fonts.Check(to.Name)
	if to.Group {
		return parts.NewLink(to.Name, func() { f.Go.OpenGroup(to.ID) })
	}
	return parts.NewLink(to.Name, func() { f.Go.OpenUser(to.ID) })
}

func (f *frame) showAll(text string, links []overview.Link) {
	ids := make([]string, len(links))
	for i, link := range links {
		ids[i] = link.ID
	}
	category := workspace.Users
	if links[0].Group {
		category = workspace.Groups
	}
	f.Go.ShowOnly(category, strings.TrimRight(text, ":."), ids)
}

func (f *frame) obstacles(all []overview.Obstacle, subject workspace.Entry) fyne.CanvasObject {
	var rows parts.Objects
	for _, o := range all[:min(len(all), mostObstacles)] {
		reason := look.Body(o.Text)
		reason.Color = look.Muted
		text := look.Column(0, reason)
		if o.User.ID != "" {
			text = look.Column(0, look.Words(f.link(o.User)), reason)
		}
		rows = append(rows, look.Row(0, text, f.remedy(o, subject)))
	}
	if rest := len(all) - mostObstacles; rest > 0 {
		rows = append(rows, look.Words(parts.NewLink("and "+look.Number(rest)+" more", func() { f.showObstacles(all, subject) })))
	}
	return look.Column(4, rows...)
}

// showObstacles lists those whom obstacles bar, or else the obstacles' own words.
func (f *frame) showObstacles(all []overview.Obstacle, subject workspace.Entry) {
	var users []overview.Link
	var texts []string
	for _, o := range all {
		texts = append(texts, o.Text)
		if o.User.ID != "" {
			users = append(users, o.User)
		}
	}
	if users == nil {
		f.Screen.Tell(subject.Title(), strings.Join(texts, "\n"))
	} else {
		f.showAll("Those who cannot use "+subject.Title()+" as they should", users)
	}
}

// remedy returns the button that gets past an obstacle, or an empty space.
func (f *frame) remedy(o overview.Obstacle, subject workspace.Entry) fyne.CanvasObject {
	switch r := o.Remedy; {
	case r.Verb == "":
		return look.Column(0)
	case r.Pull != nil:
		return f.Screen.Button(r.Verb, nil, func() { f.Pull(r.Pull) })
	case o.Cause == overview.NoGroups:
		return f.writing(r.Verb, nil, func() { f.AddGroups(subject) })
	case o.Cause == overview.Disabled: // it may be meant, so the button does not invite a click
		return f.writing(r.Verb, nil, func() { f.apply(r.What, r.Change) })
	case r.Change != nil:
		return f.writing(r.Verb, nil, func() { f.apply(r.What, r.Change) }).Primary()
	default:
		return f.Screen.Button(r.Verb, nil, func() { f.Go.OpenDocument(r.Document, r.Field) })
	}
}

func (f *frame) apply(what string, change func(*workspace.Tx) error) {
	f.Store.Update(what, change, func() { f.Screen.Notify("Done: " + what + ". Ctrl+Z takes it back.") })
}

// remedies returns the edits that get past some obstacles, for a menu.
func (f *frame) remedies(obstacles []overview.Obstacle) (all []screen.Action) {
	for _, o := range obstacles {
		if r := o.Remedy; r.Change != nil {
			all = append(all, screen.Action{Name: r.What, Needs: screen.Needs(f.Store.Writable), Run: func() { f.apply(r.What, r.Change) }})
		}
	}
	return all
}

// causeWords say in a table why somebody cannot talk.
var causeWords = map[overview.Cause]string{
	overview.NotLoaded:     "not loaded",
	overview.Disabled:      "no: suspended",
	overview.NotListed:     "no: not on the radio",
	overview.NotAMember:    "no: not a member",
	overview.ListensOnly:   "listens only",
	overview.BarredByRules: "no: barred by a rule",
	overview.GroupUnusable: "no: nobody can",
}

func talksCell(verdict questions.Verdict, obstacles []overview.Obstacle) table.Cell {
	cell := table.Cell{Text: string(verdict)}
	cell.Icon, cell.Color = parts.VerdictLook(verdict)
	if len(obstacles) > 0 {
		cell.Text = cmp.Or(causeWords[obstacles[0].Cause], cell.Text)
	}
	return cell
}

// seatSetter returns what edits some members' priority or type, or nil where that is not possible.
func (f *frame) seatSetter(group model.Ref, m mark.Mark, members ...string) func(string) error {
	if group == (model.Ref{}) || !f.Store.CanWrite() {
		return nil
	}
	return func(text string) error {
		edit, err := overview.SetSeats(members, m, text)
		if err == nil {
			f.Store.Update(edit.String(), func(tx *workspace.Tx) error { return tx.Edit(group, edit) }, nil)
		}
		return err
	}
}

// compareNumbers orders texts that hold numbers, the empty ones first.
func compareNumbers(a, b string) int {
	return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

func compareNames(a, b string) int {
	return strings.Compare(plaintext.SortKey(a), plaintext.SortKey(b))
}
