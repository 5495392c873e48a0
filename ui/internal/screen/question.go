package screen

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
)

// Large is the size of a dialog that holds a list beside its details.
var Large = fyne.NewSize(1040, 620)

// Dialog opens a dialog, as look.ShowDialog does.
func (s *Screen) Dialog(title string, size fyne.Size, content fyne.CanvasObject, dismiss string, buttons ...fyne.CanvasObject) *look.Dialog {
	return look.ShowDialog(s.Canvas(), title, size, content, dismiss, buttons...)
}

// Tell shows a message, which scrolls if it is long.
func (s *Screen) Tell(title, text string) {
	body := look.Body(text)
	if look.HeightFor(body, 560) < 300 {
		s.Dialog(title, fyne.NewSize(600, 0), body, "Close")
	} else {
		s.Dialog(title, fyne.NewSize(820, 520), look.NewPage(0, body), "Close")
	}
}

// Question is a dialog with one main button.
type Question struct {
	*look.Dialog
	accept  func() error
	problem *look.Text
}

// Ask shows a question. It closes when accept returns nil; an error stays in it, under its content.
func (s *Screen) Ask(title, verb string, accept func() error, content ...fyne.CanvasObject) *Question {
	q := &Question{accept: accept, problem: look.Help("")}
	body := look.Column(look.Gap, append(content, q.problem)...)
	q.Dialog = s.Dialog(title, fyne.NewSize(560, 0), body, "Cancel", look.NewButton(verb, nil, q.submit).Primary())
	q.OnEnter = q.submit
	return q
}

// Confirm asks whether to do something, and does it once the question has closed.
func (s *Screen) Confirm(title, text, verb string, do func()) {
	s.Ask(title, verb, func() error {
		s.jobs.Later(do)
		return nil
	}, look.Body(text))
}

func (q *Question) submit() {
	if err := q.accept(); err != nil {
		q.Fail(err)
	} else {
		q.Close()
	}
}

// Fail shows why the answer is not accepted.
func (q *Question) Fail(err error) {
	q.problem.Set(look.Sentence(err), theme.ColorNameError)
	q.Reflow()
}

// SubmitOn lets Enter in some entries answer the question.
func (q *Question) SubmitOn(entries ...*look.Entry) {
	for _, entry := range entries {
		entry.OnSubmitted = func(string) { q.submit() }
	}
}
