package editor

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/store"
)

// unsavedEdit has been made in the copy of a document, and is not yet stored.
type unsavedEdit struct {
	model.Edit
	ref model.Ref
}

// Apply implements forms.Source.
func (e *Editor) Apply(edit model.Edit) error {
	if !e.Store.CanWrite() {
		return workspace.ErrReadOnly
	}
	ref := e.Record.Ref
	stored := guard(e.doc, edit)
	if replacement, ok := edit.(model.Replace); ok {
		if err := keepsAddress(ref, e.doc, replacement); err != nil {
			return err
		}
	}
	e.loading.Drop()
	e.dirty = true
	if err := edit.ApplyTo(e.doc); err != nil {
		e.Refresh() // a batch may have stopped half way
		return err
	}
	made := &unsavedEdit{edit, ref}
	e.unsaved = append(e.unsaved, made)
	store.Keep(e.Store, e.Record.Title()+": "+edit.String(), func(ctx context.Context) (others int, err error) {
		_, others, err = editing.Edit(ctx, e.Store.Workspace, ref, stored)
		return others, err
	}, func(others int, err error) {
		e.unsaved = slices.DeleteFunc(e.unsaved, func(other *unsavedEdit) bool { return other == made })
		if err == nil && others > 0 {
			e.Screen.Notify("Also changed: " + look.Count(others, "other document") + ", so that both sides agree.")
		}
		if err != nil && e.ref == ref {
			e.read() // it was given up, and must leave the copy
		}
	})
	return nil
}

// replay makes the edits that are not yet stored in a copy that has just been read, and reports whether there were any.
func (e *Editor) replay(doc *model.Document) bool {
	if doc == nil {
		return false
	}
	for _, edit := range e.unsaved {
		if edit.ref == e.ref {
			_ = edit.ApplyTo(doc) // one that no longer fits fails again when it is saved, and is shown then
		}
	}
	return e.hasUnsaved()
}

func (e *Editor) hasUnsaved() bool {
	return slices.ContainsFunc(e.unsaved, func(edit *unsavedEdit) bool { return edit.ref == e.ref })
}

func keepsAddress(ref model.Ref, doc *model.Document, edit model.Replace) error {
	after, err := model.Parse(edit.XML)
	if err != nil {
		return err
	}
	was, _ := doc.Ref()
	if after.Kind() == doc.Kind() && workspace.LeavesAddress(was, after, ref) {
		return errors.New("that would change whose document this is; use Change ID, which also follows the references to it")
	}
	return nil
}

// checked is an edit that makes sense only for the content that the user saw.
type checked struct {
	model.Edit
	read func(*model.Document) string
	seen string
}

func (c checked) ApplyTo(d *model.Document) error {
	if c.read(d) != c.seen {
		return fmt.Errorf("%w, by a pull or another program", workspace.ErrStale)
	}
	return c.Edit.ApplyTo(d)
}

// guard protects the edits that replace everything, or that go by position.
func guard(doc *model.Document, edit model.Edit) model.Edit {
	var area model.Field
	switch e := edit.(type) {
	case model.Replace:
		whole := func(d *model.Document) string { return string(d.Rewritten()) }
		return checked{edit, whole, whole(doc)}
	case model.SetArea:
		area = e.Area.Field
	case model.Unset:
		area = e.Field
	}
	if area.IsZero() || !area.IsItem() || area.Row().Key != "" {
		return edit
	}
	shapes := func(d *model.Document) (text string) {
		for _, a := range d.Areas(area) {
			text += fmt.Sprint(a.Shape, a.Speed, a.Heading)
		}
		return text
	}
	return checked{edit, shapes, shapes(doc)}
}
