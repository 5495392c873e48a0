package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

// maxFindings bounds the work on a document that is wrong throughout. Errors are never dropped for warnings.
const maxFindings = 2000

// Check returns the document's problems, errors first. The reference is its address, or zero for a file.
func (d *Document) Check(ref Ref) []Finding {
	if d.spec().Unchecked {
		return d.checkRoot(ref)
	}
	c := &checker{doc: d, ref: ref, path: make([]frame, 0, 16)}
	c.visit(frame{row: d.table.root, e: d.top, ns: d.table.root.NS})
	c.checkReleases()
	c.checkAddress()
	c.checkParallelLists()
	if d.isGroup() {
		c.checkReach()
		c.checkMedia()
	}
	if check := d.spec().Check; check != nil {
		check(inspected{c, d.table.Root()})
	}
	slices.SortStableFunc(c.found, func(a, b Finding) int {
		return cmp.Or(strings.Compare(string(a.Severity), string(b.Severity)), a.Line-b.Line)
	})
	return c.found
}

// checkRoot judges a document without a table. One that has the root of a known kind in the wrong namespace is accepted by no server.
func (d *Document) checkRoot(ref Ref) []Finding {
	finding := Finding{Severity: Warning, Rule: schema.RuleNotChecked, Document: ref, Line: d.lineOf(d.top)}
	finding.Message = fmt.Sprintf("This %s is not checked: mcadmin has no schema for it, and knows only that it is well-formed XML.", d.spec().Noun)
	if meant := d.kindMeant(); meant != nil {
		finding.Severity = Error
		finding.Rule = RuleSchema
		finding.Message = fmt.Sprintf("This looks like a %s, but its namespace is %q and should be %q.",
			meant.Noun, namespaceOf(d.top), meant.Namespace.URI)
	}
	return []Finding{finding}
}

// kindMeant returns, for a document of no kind, the kind with its root's name and the nearest namespace, or nil.
func (d *Document) kindMeant() *schema.Kind {
	const longestCompared = 200
	ns := string(namespaceOf(d.top))
	ns = ns[:min(len(ns), longestCompared)]
	var meant *schema.Kind
	distance := func(kind *schema.Kind) int { return editDistance(ns, string(kind.Namespace.URI)) }
	for _, kind := range schema.All() {
		if d.kind == KindOther && kind.Element == d.top.Tag && (meant == nil || ns != "" && distance(kind) < distance(meant)) {
			meant = kind
		}
	}
	return meant
}

// AddedErrors returns the errors among a draft's findings that the server's version does not have.
func AddedErrors(base, draft []Finding) []Finding {
	identity := func(f Finding) string { return f.Field.String() + "\n" + f.Message }
	known := map[string]int{}
	for _, f := range base {
		known[identity(f)]++
	}
	var added []Finding
	for _, f := range draft {
		known[identity(f)]--
		if f.Severity == Error && known[identity(f)] < 0 {
			added = append(added, f)
		}
	}
	return added
}

// checker walks a document once. It makes a Field only when there is something to report.
type checker struct {
	doc      *Document
	ref      Ref
	path     []frame
	found    []Finding
	warnings int
	ruleIDs  []string
	// exclusive holds, for each release, a field in a form that the other release's schema refuses.
	exclusive map[Release]Field
}

// constrained reports whether a server refuses what the prose forbids for this kind.
func (c *checker) constrained() bool { return c.doc.spec().Constrained }

// frame is one element on the way down.
type frame struct {
	row *Row
	e   *etree.Element
	ns  Namespace
	key string
	nth int
}

// field returns the field of the element being visited.
func (c *checker) field() Field {
	f := Field{row: c.path[0].row}
	for _, step := range c.path[1:] {
		f = step.below(f)
	}
	return f
}

func (f frame) below(parent Field) Field {
	return Field{row: f.row, parent: &parent, key: f.key, nth: f.nth}
}

// report notes a finding at a field, on the line of an element. What it returns is valid until the next report.
func (c *checker) report(severity Severity, rule Rule, f Field, e *etree.Element, format string, args ...string) *Finding {
	if severity == Warning {
		c.warnings++
	}
	if severity == Warning && c.warnings > maxFindings || len(c.found) > 50*maxFindings {
		return &Finding{}
	}
	if rule == RuleSchema && f.row.IsExtension() {
		rule = schema.RuleExtension
	}
	for _, arg := range args { // one at a time, so that a value which holds the mark stays as it is
		format = strings.Replace(format, "%s", strings.ReplaceAll(arg, "%s", "%\x00s"), 1)
	}
	line := c.doc.lineOf(e)
	if e == nil {
		line = c.doc.Line(f)
	}
	message := strings.ReplaceAll(format, "\x00", "")
	c.found = append(c.found, Finding{Severity: severity, Rule: rule, Document: c.ref, Field: f, Line: line, Message: message})
	return &c.found[len(c.found)-1]
}

// name is what a sentence calls a field.
func name(f Field) string {
	if f.row.Type == Unknown {
		return "“" + f.row.Name + "”"
	}
	return cmp.Or(f.Label(), f.row.Label)
}

// quoted shortens a value for a sentence, and hides a secret.
func quoted(row *Row, text string) string {
	if runes := []rune(text); row.Secret {
		text = Mask
	} else if len(runes) > 60 {
		text = string(runes[:59]) + "…"
	}
	return "“" + text + "”"
}

func (c *checker) visit(f frame) {
	c.path = append(c.path, f)
	c.checkAttributes(f)
	if f.row.IsContainer() {
		c.checkChildren(f)
	} else {
		c.checkLeaf(f)
	}
	switch {
	case f.row.Type == Shape:
		c.checkShape(f)
	case f.row.is(mark.Rules):
		c.checkRule(f)
	}
	c.path = c.path[:len(c.path)-1]
}
