// Package planview shows a plan: one line for each consequence, which opens to its documents and fields.
package planview

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/plan"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
)

const (
	linesAtOnce    = 30
	subjectsAtOnce = 20
	changesAtOnce  = 12
)

// View is a card with a plan's lines.
type View struct {
	// Open shows a document. Where it is nil, documents are only named.
	Open func(model.Ref)
	// Succeed, unless it is nil, asks who is to take the place of the leaver in a line.
	Succeed func(plan.Line)
	// Changed is called when the card has to be built and laid out again.
	Changed func()

	plan  plan.Plan
	shown int
	// opened holds, by the text of each line that is open, how many of its documents are listed.
	opened map[string]int
}

// Set changes the plan. Lines that were open stay so.
func (v *View) Set(p plan.Plan) {
	v.plan = p
	v.shown = max(v.shown, linesAtOnce)
	if v.opened == nil {
		v.opened = map[string]int{}
	}
}

// Card builds the card.
func (v *View) Card() fyne.CanvasObject {
	rows := parts.Objects{look.Strong("What will happen")}
	lines := v.plan.Lines
	if len(lines) == 0 {
		rows = append(rows, look.Help("Nothing that anybody can do changes."))
	}
	for _, line := range lines[:min(len(lines), v.shown)] {
		rows = append(rows, v.row(line))
		if v.opened[line.Text] > 0 {
			rows = append(rows, look.Inset(0, 0, look.Gap, 28, v.details(line)))
		}
	}
	if rest := len(lines) - v.shown; rest > 0 {
		rows = append(rows, v.more(rest, "more line", func() { v.shown += linesAtOnce }))
	}
	return look.Card(rows...)
}

func (v *View) more(rest int, noun string, extend func()) fyne.CanvasObject {
	return look.Row(-1, look.NewButton(look.Count(rest, noun)+"…", nil, func() {
		extend()
		v.Changed()
	}).Quiet())
}

// Icon returns the picture of a topic, in a colour that is never its only sign.
func Icon(topic plan.Topic) fyne.Resource {
	switch topic.Sign() {
	case "!":
		return theme.NewColoredResource(theme.WarningIcon(), theme.ColorNameError)
	case "+":
		return theme.NewColoredResource(theme.ContentAddIcon(), theme.ColorNameSuccess)
	case "-":
		return theme.NewColoredResource(theme.ContentRemoveIcon(), theme.ColorNameWarning)
	}
	return theme.NewColoredResource(theme.DocumentCreateIcon(), look.Muted)
}

func (v *View) row(line plan.Line) fyne.CanvasObject {
	text := look.Body(line.Text)
	if line.Warning {
		text = look.Strong(line.Text)
	}
	words := parts.Objects{text}
	if names := line.Names(); names != "" && v.opened[line.Text] == 0 {
		words = append(words, look.Help(names).OneLine())
	}
	label, listed := "Details", subjectsAtOnce
	if v.opened[line.Text] > 0 {
		label, listed = "Hide", 0
	}
	toggle := look.NewButton(label, nil, func() {
		v.opened[line.Text] = listed
		v.Changed()
	}).Quiet()
	look.SetVisible(toggle, len(line.Subjects) > 0)
	row := parts.Objects{widget.NewIcon(Icon(line.Topic)), look.Column(0, words...)}
	if line.Leaver != nil && v.Succeed != nil {
		row = append(row, look.NewButton("Choose a successor…", nil, func() { v.Succeed(line) }))
	}
	return look.Row(1, append(row, toggle)...)
}

func (v *View) details(line plan.Line) fyne.CanvasObject {
	rows := parts.ChangeRows(line.Changes, changesAtOnce)
	listed := min(len(line.Subjects), v.opened[line.Text])
	for _, subject := range line.Subjects[:listed] {
		var open func()
		if v.Open != nil {
			open = func() { v.Open(subject.Ref) }
		}
		rows = append(rows, look.NewTile(look.Line{Title: subject.Name, Badge: parts.DescribeRef(subject.Ref), Color: look.Muted}, open))
	}
	if rest := len(line.Subjects) - listed; rest > 0 {
		rows = append(rows, v.more(rest, "more document", func() { v.opened[line.Text] += 5 * subjectsAtOnce }))
	}
	return look.Column(0, rows...)
}
