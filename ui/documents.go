package ui

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// step undoes or redoes. A dialog or a text of several lines has steps of its own.
func (s *shell) step(step workspace.Step) {
	dialog := look.TopDialog(s.canvas())
	entry, typing := s.canvas().Focused().(*look.Entry)
	switch {
	case dialog != nil && dialog.OnUndo != nil:
		dialog.OnUndo(step == workspace.Redo)
	case typing && (dialog != nil || entry.MultiLine):
		map[workspace.Step]func(){workspace.Undo: entry.Undo, workspace.Redo: entry.Redo}[step]()
	case dialog == nil:
		s.notify(step.String() + "…")
		save(s.jobs, func(ctx context.Context) (what string, err error) {
			what, _, err = s.w.TakeStep(ctx, step)
			return what, err
		}, func(what string, err error) {
			s.changed()
			if errors.Is(err, workspace.ErrNoStep) {
				s.notify("There is nothing to " + strings.ToLower(step.String()) + ".")
			} else if !s.failed(step.String()+" is not possible", err) {
				s.notify(map[workspace.Step]string{workspace.Undo: "Undone: ", workspace.Redo: "Redone: "}[step] + what)
			}
		})
	}
}

func (s *shell) create(what string, ref, like model.Ref, edits ...model.Edit) {
	s.update(what, func(tx *workspace.Tx) (err error) {
		ref, err = editing.Create(tx, ref, like, edits...)
		return err
	}, func() {
		s.empty = false
		s.openDocument(ref, model.Field{})
	})
}

// freeID reads an ID that no user or group has.
func (s *shell) freeID(text string, kind model.Kind) (string, error) {
	id, err := model.ParseID(text)
	if bad := (*model.ValueError)(nil); errors.As(err, &bad) {
		return "", errors.New(bad.Reason)
	}
	taken, err := s.w.List(s.jobs.ctx, workspace.Filter{Kind: kind, IDs: []string{id}})
	if len(taken) > 0 && taken[0].Head != 0 {
		err = errors.New(taken[0].Title() + " has that ID already")
	}
	return id, err
}

// askNew creates a document, empty or like another.
func (s *shell) askNew(kind model.Kind, like workspace.Entry) {
	if kind == model.KindService {
		s.askService()
		return
	}
	noun := categoryNouns[workspace.CategoryOf(kind)]
	name, id := s.identityEntries(kind)
	title, help := "New "+noun, ""
	if like.Head != 0 {
		title, help = "New "+noun+" like "+like.Title(), "It gets the same settings and memberships, without the names and off-network identities."
	}
	s.ask(title, "Create", func() error {
		free, err := s.freeID(id.Text, kind)
		if ref := (model.Ref{Kind: kind, ID: free}); err == nil {
			if kind == model.KindProfile {
				ref.Index = model.AnyIndex
			}
			s.create("Create "+cmp.Or(name.Text, free), ref, like.Ref, editing.Naming(kind, name.Text))
		}
		return err
	}, look.Help(help), labelled("Name", name, "What people see."), labelled("ID", id, "The address by which the system knows the "+noun+".")).submitOn(name, id)
}

// identityEntries are a name and an ID, which follows the name in the style of the workspace's other IDs until it is typed into.
func (s *shell) identityEntries(kind model.Kind) (name, id *look.Entry) {
	name, id = look.NewEntry("Name", map[bool]string{true: "Engine 4", false: "Fireground 1"}[kind == model.KindProfile]), look.NewEntry("ID", "sip:name@example.org")
	others, _ := s.w.List(s.jobs.ctx, workspace.Filter{Kind: kind, Limit: 1}) // without one, nothing is suggested
	if len(others) > 0 && strings.Contains(others[0].Ref.ID, "@") {
		_, domain, _ := strings.Cut(others[0].Ref.ID, "@")
		name.OnChanged = func(text string) {
			words := strings.FieldsFunc(strings.ToLower(norm.NFD.String(text)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) })
			id.Load("sip:" + strings.Trim(strings.Map(func(r rune) rune { return map[bool]rune{true: r, false: -1}[r < unicode.MaxASCII] }, strings.Join(words, "-")), "-") + "@" + domain)
		}
		id.OnChanged = func(string) { name.OnChanged = nil }
	}
	return name, id
}

func (s *shell) askService() {
	if s.service != nil {
		s.tell("There is one already", "A workspace has one service configuration. Other kinds of document come in by importing or pulling them.")
		return
	}
	domain := look.NewEntry("Domain", "example.org")
	s.ask("New service configuration", "Create", func() error {
		if strings.TrimSpace(domain.Text) == "" {
			return errors.New("type the organisation's domain name")
		}
		s.create("Create the service configuration", model.Ref{Kind: model.KindService, ID: domain.Text}, model.Ref{})
		return nil
	}, labelled("Domain", domain, "The organisation's domain name. If the server has a service configuration, pull that instead.")).submitOn(domain)
}

func (s *shell) askTemporary() {
	var q *question
	name, id := s.identityEntries(model.KindGroup)
	parts := s.newSeveralPicker("Groups to join", model.TargetGroup, func() { q.Reflow() })
	q = s.ask("New temporary group", "Create", func() error {
		free, err := s.freeID(id.Text, model.KindGroup)
		if err == nil && len(parts.ids) < 2 {
			err = errors.New("choose at least two groups to join")
		}
		if err == nil {
			s.create("Create "+cmp.Or(name.Text, free), model.Ref{Kind: model.KindGroup, ID: free}, model.Ref{}, editing.Naming(model.KindGroup, name.Text), editing.MakeTemporary(parts.ids))
		}
		return err
	}, look.Help("It is formed when you push it, and ends when you delete it and push."), labelled("Name", name, ""), labelled("ID", id, ""), labelled("Groups to join", parts.Container, ""))
}

func (s *shell) addProfile(user workspace.Entry) {
	s.create("Add a profile for "+user.Title(), model.Ref{Kind: model.KindProfile, ID: user.Ref.ID, Index: model.AnyIndex}, user.Ref)
}

func (s *shell) discard(e workspace.Entry) {
	s.update("Discard the draft of "+e.Title(), func(tx *workspace.Tx) error { return tx.Revert(e.Ref) }, func() { s.notify("The draft is discarded. The history still has it.") })
}

func (s *shell) delete(e workspace.Entry) {
	s.update("Delete "+e.Title(), func(tx *workspace.Tx) error { return tx.Delete(e.Ref) }, func() { s.notify("Deleted here; nothing leaves the server until you push. Ctrl+Z takes it back.") })
}

func (s *shell) askNewID(e workspace.Entry, suggested string) {
	id := look.NewEntry("New ID", "")
	id.Load(cmp.Or(suggested, e.Ref.ID))
	s.ask("Change the ID of "+e.Title(), "Preview", func() error {
		to, err := s.freeID(id.Text, e.Ref.Kind)
		if err == nil {
			s.previewEdit("Change "+e.Ref.ID+" to "+to, func(tx *workspace.Tx, _ work.Progress) error { return editing.ChangeID(tx, e.Ref.ID, to) }, func() {
				e.Ref.ID = to
				s.openDocument(e.Ref, model.Field{})
			})
		}
		return err
	}, labelled("New ID", id, "Every document in the workspace that names the old one follows.")).submitOn(id)
}

func (s *shell) retire(e workspace.Entry) {
	s.previewEdit("Retire "+e.Title(), func(tx *workspace.Tx, _ work.Progress) error { return editing.ChangeID(tx, e.Ref.ID, "") }, nil)
}

// previewEdit shows what an edit of many documents would do, and makes it if the user agrees.
func (s *shell) previewEdit(what string, change func(*workspace.Tx, work.Progress) error, done func()) {
	const shown = 300
	task(s, "Working out the changes", func(ctx context.Context, progress work.Progress) (workspace.Preview, error) {
		return s.w.DryRun(ctx, shown, func(tx *workspace.Tx) error { return change(tx, progress) })
	}, func(preview workspace.Preview, err error) {
		if s.failed("Nothing was changed", err) {
			return
		}
		detail := look.NewPage(12, look.Body("No document would change: everything is as asked for already."))
		list := newRows(func(d workspace.DocumentChanges) look.Line {
			line := entryLine(workspace.Entry{Ref: d.Ref, Name: d.Name, State: d.State})
			line.Detail = look.Count(len(d.Changes), "change")
			return line
		}, func(d workspace.DocumentChanges, _ look.Pick) {
			detail.Set(changeCard(d.Name, d.Changes))
			if d.State == workspace.Deleted {
				detail.Set(look.Card(look.Strong(d.Name), look.Body(d.Ref.ID+" is marked for deletion.")))
			}
		})
		var dialog *look.Dialog
		apply := s.button("Apply to "+look.Count(preview.Total, "document"), nil, func() {
			dialog.Close()
			s.applyEdit(what, change, done)
		}, s.writable).Primary()
		summary := "The changes become drafts, and one Undo takes them all back."
		if preview.Total > shown {
			summary += " The first " + look.Number(shown) + " are listed."
		} else if preview.Total == 0 {
			apply.SetText("Apply")
		}
		dialog = look.ShowDialog(s.canvas(), what, largeDialog, look.Frame(look.Inset(0, 0, look.Gap, 0, look.Help(summary)), beside(280, list.List, detail), nil), "Cancel", apply)
		list.set(preview.Documents, nil)
		list.pickFirst()
	})
}

func (s *shell) applyEdit(what string, change func(*workspace.Tx, work.Progress) error, done func()) {
	task(s, what, func(ctx context.Context, progress work.Progress) (changed int, err error) {
		err = s.w.Update(ctx, what, func(tx *workspace.Tx) error {
			err := change(tx, progress)
			changed = tx.Changed()
			return err
		})
		return changed, err
	}, func(changed int, err error) {
		if s.failed("Nothing was changed", err) {
			return
		}
		s.notify(look.Count(changed, "document") + " changed. Ctrl+Z takes it all back.")
		if done != nil {
			done()
		}
	})
}
