package model

import (
	"cmp"
	"strconv"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
)

// checkAddress compares the document with the address under which it is kept.
func (c *checker) checkAddress() {
	d := c.doc
	id := d.table.marked(mark.ID)
	switch d.spec().Scope {
	case schema.Group:
		if c.ref.Kind == d.kind {
			c.checkPartOfAddress(id, c.ref.ID)
		}
	case schema.User:
		own, _ := d.Ref()
		c.checkPartOfAddress(d.table.marked(mark.Owner), cmp.Or(c.ref.ID, own.ID))
		if c.ref.Kind != d.kind || c.ref.Index == AnyIndex {
			return
		}
		c.checkPartOfAddress(d.table.marked(mark.Index), strconv.Itoa(c.ref.Index))
		switch {
		case id.IsZero():
		case id.row.IsList():
			if d.Has(id) && !d.Has(id.Item(c.ref.ID)) {
				const message = "The document is kept under “%s”, which is not among its IDs."
				c.report(Warning, schema.RuleAddress, id, nil, message, c.ref.ID).Fix = Add{id, c.ref.ID}
			}
		case !sipid.Same(own.ID, c.ref.ID) && d.Get(id).Text != "":
			c.report(Warning, schema.RuleAddress, id, nil, "%s is %s, but the profile is kept under “%s”.", name(id), quoted(id.row, own.ID),
				c.ref.ID)
		}
	}
}

func (c *checker) checkPartOfAddress(f Field, want string) {
	if have := c.doc.Get(f); have.Present && !sipid.Same(have.Text, want) {
		const message = "%s is %s, but the document belongs under “%s”."
		c.report(Error, schema.RuleAddress, f, nil, message, name(f), quoted(f.row, have.Text), want).Fix = Set{f, want}
	}
}

// inspected is a field as a kind's own check sees it.
type inspected struct {
	checker *checker
	field   Field
}

func (i inspected) At(path string) schema.Field     { return inspected{i.checker, i.field.At(path)} }
func (i inspected) Marked(m mark.Mark) schema.Field { return inspected{i.checker, i.field.marked(m)} }
func (i inspected) Present() bool                   { return i.checker.doc.Has(i.field) }
func (i inspected) Text() string                    { return i.checker.doc.Get(i.field).Text }
func (i inspected) Label() string                   { return name(i.field) }
func (i inspected) Quoted() string                  { return quoted(i.field.row, i.Text()) }

func (i inspected) Items() []schema.Field {
	var items []schema.Field
	for _, item := range i.checker.doc.Items(i.field) {
		items = append(items, inspected{i.checker, item.Field})
	}
	return items
}

func (i inspected) Report(problem schema.Problem) {
	finding := i.checker.report(Severity(problem.Severity), Rule(problem.Rule), i.field, nil, "%s", problem.Message)
	finding.Phrase = problem.Phrase
	switch fix := problem.Fix; {
	case fix == nil:
	case fix.Value == "":
		finding.Fix = supply{fix.Field.(inspected).field}
	default:
		finding.Fix = Set{fix.Field.(inspected).field, fix.Value}
	}
}
