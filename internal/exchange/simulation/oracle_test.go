package simulation_test

import (
	"maps"
	"slices"
	"strings"

	"mcadmin/model"
)

// wish is a value that somebody meant, in place of the server's value that they knew of.
type wish struct {
	cell
	value, over string
}

// mind is what one administrator has meant.
type mind struct {
	ever    map[wish]bool // which Undo and Redo may bring back
	current cells
	// owed are the values that the server has not held since they were meant.
	owed cells
	// retired holds the subjects whom they have ever retired, and so meant to be in no group.
	retired map[string]bool
	// asked holds the subjects of whom they have been shown a colleague's change, and have overruled it.
	asked map[string]bool
	// removed holds the document of each member whom they have taken out. If a colleague gives that member another
	// ID meanwhile, nothing says that it is the same person, so the removal is not owed.
	removed map[cell]model.Ref
	// sent holds the values that they have tried to write. They may take those back, since they
	// cannot always tell their own write from a colleague's of the same value.
	sent map[wish]bool
}

func newMind() *mind {
	m := &mind{ever: map[wish]bool{}, current: cells{}, owed: cells{}}
	m.retired = map[string]bool{}
	m.asked = map[string]bool{}
	m.removed = map[cell]model.Ref{}
	m.sent = map[wish]bool{}
	return m
}

func (m *mind) mean(c cell, value, over string) {
	m.ever[wish{c, value, over}] = true
	m.current[c] = value
	m.owed[c] = value
}

func (m *mind) giveUp(c cell) {
	delete(m.current, c)
	delete(m.owed, c)
}

// oracle judges each write by the values before and after it.
type oracle struct {
	fail   func(format string, args ...any)
	minds  []*mind
	server map[model.Ref]cells
	// latest holds the last value written, also for documents that have since been deleted or renamed.
	latest cells
	writer map[cell]*mind
	// doubled holds the subjects whose renaming was given up half way. They are two people now, and are no longer judged.
	doubled map[string]bool
}

func (o *oracle) copiesOf(subject string) (n int) {
	for ref := range o.server {
		if subjectOf(ref.ID) == subject {
			n++
		}
	}
	return n
}

func (o *oracle) latestOf(subject string) cells {
	own := maps.Clone(o.latest)
	maps.DeleteFunc(own, func(c cell, _ string) bool { return c.subject != subject })
	return own
}

func (o *oracle) written(by *admin, ref model.Ref, doc *model.Document) {
	before, known := o.server[ref]
	after := cellsOf(ref, doc)
	switch {
	case doc == nil:
		delete(o.server, ref)
		o.deleted(by, subjectOf(ref.ID), before)
	case known:
		o.server[ref] = after
		for _, c := range differing(before, after) {
			o.change(by, c, before[c], after[c])
		}
	default:
		o.server[ref] = after
		o.created(by, subjectOf(ref.ID), after)
	}
	o.settle()
}

// created judges a second document of one person when the first is deleted. Where there was none, nobody's values are replaced.
func (o *oracle) created(by *admin, subject string, values cells) {
	if o.copiesOf(subject) > 1 {
		for _, c := range differing(o.latestOf(subject), values) {
			if by.ever[wish{c, values[c], o.latest[c]}] {
				o.latest[c], o.writer[c] = values[c], by.mind
			}
		}
		return
	}
	o.change(by, cell{subject, exists}, "", yes)
	o.accept(by, subject, values)
}

func (o *oracle) accept(by *admin, subject string, values cells) {
	for _, c := range differing(o.latestOf(subject), values) {
		o.latest[c], o.writer[c] = values[c], by.mind
	}
}

func (o *oracle) deleted(by *admin, subject string, values cells) {
	if o.copiesOf(subject) == 0 {
		o.change(by, cell{subject, exists}, yes, "")
	}
	var successors []cells
	for ref, successor := range o.server {
		if subjectOf(ref.ID) == subject {
			successors = append(successors, successor)
		}
	}
	for _, successor := range successors {
		if by.asked[subject] {
			o.accept(by, subject, successor)
		}
		for _, c := range differing(values, successor) {
			if !slices.ContainsFunc(successors, func(other cells) bool { return other[c] == values[c] || other[c] == o.latest[c] }) {
				o.change(by, c, values[c], successor[c])
			}
		}
	}
	delete(by.asked, subject)
}

func (o *oracle) change(by *admin, c cell, old, value string) {
	if o.latest[c] == value || !o.judges(c) { // the first is a copy from the same person's other ID
		return
	}
	by.note("writes %v from %q to %q", c, old, value)
	meant, isMeant := by.current[c]
	isMeant = isMeant && meant == value && by.ever[wish{c, value, old}]
	for subject := range by.retired {
		isMeant = isMeant || value == "" && c.name == "with "+subject
	}
	if !isMeant && o.writer[c] != by.mind {
		if o.copiesOf(c.subject) > 1 { // it may have been carried over, and is judged when the old document is deleted
			return
		}
		o.fail("%s changed %v from %q to %q, which they did not mean", by.name, c, old, value)
	}
	o.latest[c], o.writer[c] = value, by.mind
}

func (o *oracle) judges(c cell) bool {
	return !o.doubled[c.subject] && !o.doubled[strings.TrimPrefix(c.name, "with ")]
}

// settle clears what is owed and has arrived.
func (o *oracle) settle() {
	for _, m := range o.minds {
		maps.DeleteFunc(m.owed, func(c cell, value string) bool {
			member, isRemoval := m.removed[c]
			renamed := isRemoval && value == "" && (o.server[member] == nil || o.copiesOf(subjectOf(member.ID)) > 1)
			return o.latest[c] == value || !o.judges(c) || renamed
		})
	}
}
