package sheets

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strconv"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// pass applies the rows of user sheets to the documents of one kind.
type pass struct {
	*reading
	kind    model.Kind
	first   bool // of the kinds, which every new user gets
	related bool // the workspace shares a server or users with the one that exported

	known, missing []model.Ref
	joiners        []model.Ref // those of the missing whose rows were made by hand, and who have no other document
	lines          map[model.Ref][]line
	roles          *roleChanges
	memberships    *editing.MembershipChanges
	done           int // of the documents
}

func (p *pass) add(to *[]model.Ref, ref model.Ref, l line) {
	if p.lines[ref] == nil {
		*to = append(*to, ref)
	}
	p.lines[ref] = append(p.lines[ref], l)
}

func (p *pass) apply() (err error) {
	if p.roles, err = newRoleChanges(p.tx); err != nil {
		return err
	}
	if p.first {
		for _, ref := range slices.Concat(p.known, p.missing) {
			if err := p.chooseRoles(ref); err != nil {
				return err
			}
		}
	}
	if err := p.inRounds(p.known, p.edit); err != nil {
		return err
	}
	if err := p.inRounds(p.missing, p.create); err != nil || p.problems != nil {
		return err
	}
	if err := p.equip(); err != nil {
		return err
	}
	return p.roles.store(p.tx)
}

// inRounds lets the groups follow after each few thousand users, since what that needs to know of them all would not fit in memory.
func (p *pass) inRounds(refs []model.Ref, change func([]model.Ref) error) error {
	const roundSize, batchSize = 8192, 128
	for round := range slices.Chunk(refs, roundSize) {
		p.memberships = &editing.MembershipChanges{}
		for batch := range slices.Chunk(round, batchSize) {
			if err := change(batch); err != nil {
				return err
			}
			p.done += len(batch)
			p.options.Progress.Report(p.done, len(p.known)+len(p.missing))
		}
		if p.problems != nil {
			continue // nothing will be kept
		}
		if err := p.memberships.Follow(p.tx); err != nil {
			return err
		}
	}
	return nil
}

func (p *pass) edit(refs []model.Ref) error {
	return p.tx.EditEach(refs, nil, func(ref model.Ref, doc *model.Document) error {
		return p.memberships.Watch(ref, doc, func() error { return p.change(ref, doc) })
	})
}

func (p *pass) create(refs []model.Ref) error {
	heritage, err := editing.LoadHeritage(p.tx, refs...)
	if err != nil {
		return err
	}
	contents := make([]*workspace.Content, len(refs))
	err = work.Each(context.Background(), len(refs), runtime.GOMAXPROCS(0), func(i int) error {
		doc, err := model.New(refs[i], p.tx.Settings.Release())
		if err != nil {
			p.fault(p.lines[refs[i]][0].place(-1), why(err))
			return nil
		}
		if err := heritage.Pass(refs[i], doc); err != nil {
			return err
		}
		if f := kinds.Field(p.kind, mark.Organisation); p.options.CompleteFor != "" && !f.IsZero() {
			err = doc.Apply(model.Set{Field: f, Value: p.options.CompleteFor})
		}
		if err == nil {
			err = errors.Join(p.change(refs[i], doc), p.memberships.Created(refs[i], doc))
		}
		contents[i] = workspace.Prepare(refs[i], doc)
		return err
	})
	for i := 0; err == nil && i < len(refs); i++ {
		if contents[i] != nil {
			err = p.tx.Create(contents[i])
		}
	}
	return err
}

// change applies the rows of one document: their roles first, so that their own cells win.
func (p *pass) change(ref model.Ref, doc *model.Document) error {
	edits, read, given := p.editsOf(p.lines[ref], p.kind), reader(ref, doc), p.roles.given[ref]
	whose := p.title(ref)
	before, after := make([]string, len(edits)), make([]string, len(edits))
	for i, e := range edits {
		if !e.field.isList() {
			before[i] = read(e.field.field)
			after[i] = p.valueAfter(e, whose, before[i])
		}
		if after[i] != before[i] && e.exported {
			p.takings.take(ref, e, e.value())
		}
	}
	for _, role := range given {
		if err := editing.ApplyAll(doc, role.settings); err != nil {
			return err
		}
	}
	for i, e := range edits {
		var err error
		switch {
		case e.field.isList():
			err = p.editList(ref, e, doc)
		case after[i] != before[i] || given != nil || !e.field.field.InForce(): // setting one value can give its neighbours theirs
			err = editing.Setting{Field: e.field.field, Value: after[i]}.ApplyTo(doc)
		}
		if err != nil {
			p.fault(e.place, why(err))
		}
	}
	return nil
}

// title names a user in a message, with the document's number where they have several.
func (p *pass) title(ref model.Ref) string {
	if len(p.users.held(ref.ID, ref.Kind)) > 1 {
		return ref.ID + "#" + strconv.Itoa(ref.Index)
	}
	return ref.ID
}

// reader returns a function that gives a field's value. It evaluates the rules once for all permissions.
func reader(ref model.Ref, doc *model.Document) func(model.Field) string {
	var granted map[*model.Row]bool
	return func(f model.Field) string {
		if !f.InForce() {
			return doc.Get(f).Text
		}
		if granted == nil {
			granted = map[*model.Row]bool{}
			for _, permission := range doc.Granted(model.Subject{ID: ref.ID}) {
				granted[permission.Row()] = true
			}
		}
		return strconv.FormatBool(granted[f.Row()])
	}
}
