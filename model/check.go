package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"
)

// The rules by which a document is checked. RuleSchema is for what the XML schemas themselves refuse.
const (
	RuleSchema    Rule = "schema"
	ruleValue     Rule = "value"     // the prose narrows what the schema allows
	ruleShall     Rule = "shall"     // the prose demands an element or attribute
	ruleRepeated  Rule = "repeated"  // once is meant, though the schema allows more
	ruleMisplaced Rule = "misplaced" // a known element in the wrong parent or namespace
	ruleMisspelt  Rule = "misspelt"
	ruleRelease   Rule = "release"
	ruleExtension Rule = "extension"
	ruleAddress   Rule = "address"
	ruleTarget    Rule = "target"
	ruleArea      Rule = "area"
	ruleRules     Rule = "rules"
	ruleGroup     Rule = "group"
	ruleService   Rule = "service"
)

// maxFindings bounds the work on a document that is wrong throughout. Errors are never dropped for warnings.
const maxFindings = 2000

// Check returns the document's problems, errors first. The reference is its address, or zero for a file.
func (d *Document) Check(ref Ref) []Finding {
	if TableOf(d.kind) == nil {
		return d.checkRoot(ref)
	}
	c := &checker{doc: d, ref: ref, path: make([]frame, 0, 16)}
	c.visit(frame{row: d.table.root, e: d.top, ns: d.table.root.NS})
	c.checkReleases()
	switch d.kind {
	case KindProfile:
		c.checkProfile()
	case KindGroup:
		c.checkGroup()
	case KindService:
		c.checkService()
	}
	slices.SortStableFunc(c.found, func(a, b Finding) int {
		return cmp.Or(strings.Compare(string(a.Severity), string(b.Severity)), a.Line-b.Line)
	})
	return c.found
}

// checkRoot catches a document that has the root of a known kind in the wrong namespace, which no server accepts.
func (d *Document) checkRoot(ref Ref) []Finding {
	for _, info := range kinds {
		if d.kind == KindOther && info.root == d.top.Tag && (ref.Kind != KindOther || namespaceOf(d.top) == "") {
			message := fmt.Sprintf("This looks like a %s, but its namespace is %q and should be %q.", strings.ToLower(info.Label), namespaceOf(d.top), info.ns)
			return []Finding{{Severity: Error, Rule: RuleSchema, Document: ref, Line: d.lineOf(d.top), Message: message}}
		}
	}
	return nil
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
		rule = ruleExtension
	}
	for _, arg := range args { // one at a time, so that a value which holds the mark stays as it is
		format = strings.Replace(format, "%s", strings.ReplaceAll(arg, "%s", "%\x00s"), 1)
	}
	line := c.doc.lineOf(e)
	if e == nil {
		line = c.doc.Line(f)
	}
	c.found = append(c.found, Finding{Severity: severity, Rule: rule, Document: c.ref, Field: f, Line: line, Message: strings.ReplaceAll(format, "\x00", "")})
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
	case f.row.Name == "rule":
		c.checkRule(f)
	}
	c.path = c.path[:len(c.path)-1]
}

// noteForm looks at an element that only one release writes in this way.
func (c *checker) noteForm(parent, child frame) {
	row := child.row
	f := child.below(c.field())
	if !row.isWildcard() || len(parent.row.byName[row.Name]) > 1 {
		if c.exclusive == nil {
			c.exclusive = map[Release]Field{}
		}
		c.exclusive[row.Form] = f
	}
	if row.Form == c.doc.release || row.Quiet && row.places == nil && row.home == nil && len(parent.row.byName[row.Name]) == 1 {
		return // a mere wrapper: what is inside it gets the finding
	}
	finding := c.report(Warning, ruleRelease, f, child.e, "%s is written as Release %s does it, but this workspace is set to Release %s.",
		name(f), fmt.Sprint(row.Form), fmt.Sprint(c.doc.release))
	if row.origin().places != nil {
		finding.Fix = convertForms{}
	}
}

func (c *checker) checkReleases() {
	if older, newer := c.exclusive[Release18], c.exclusive[Release19]; !older.IsZero() && !newer.IsZero() {
		c.report(Error, RuleSchema, newer, nil, "%s is in Release 19's form and %s in Release 18's, so the document fits neither release.", name(newer), name(older))
	}
}

// convertForms moves every element that releases place differently to where the document's release has it.
// They move together, since some are valid only as a set.
type convertForms struct{}

func (convertForms) ApplyTo(d *Document) error {
	var moves []relocate
	d.Walk(func(n Node) bool {
		row := n.Field.row
		if row.Form == 0 || row.Form == d.release || row.origin().places == nil {
			return true
		}
		home := n.Field.Home()
		for _, option := range placesBelow(d.place(*home.parent), home) {
			if option.row.Form == d.release {
				moves = append(moves, relocate{n.Field, option})
			}
		}
		return false
	})
	for _, move := range moves {
		if old := d.element(move.to); old != nil { // supplied with its container by an earlier move
			d.detach(old)
		}
		from := d.element(move.from).Parent()
		if err := move.ApplyTo(d); err != nil {
			return err
		}
		if row := move.from.parent.row; row.Form != 0 && from.Parent() != nil && isHollow(from) {
			d.detach(from)
		}
	}
	return nil
}

func (convertForms) String() string { return "Rewrite for the workspace's release" }
