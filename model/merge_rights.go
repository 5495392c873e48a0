package model

import (
	"cmp"
	"slices"
	"time"

	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

// rightsMerge holds what the rules of each version give to each audience.
type rightsMerge struct {
	audiences          []audience
	base, mine, theirs []rights
	// The merged rules, with every clash in the XML settled for one side. Judging by these,
	// and not by the decisions so far, means that no decision brings up another clash.
	forMe, forThem []rights
}

// mergeRights adds a clash for each permission that the merged rules do not give as the two sides meant, and settles it.
func (m *merger) mergeRights(base, mine, theirs *Document) {
	if mine.kind != theirs.kind || len(mine.table.permissions) == 0 {
		return
	}
	was := base
	if base == nil || base.kind != mine.kind {
		was = &Document{kind: mine.kind, table: mine.table, top: etree.NewElement("")}
	}
	if sameRules(was, mine) || sameRules(was, theirs) || sameRules(mine, theirs) {
		return
	}
	settledFor := func(side Side) *Document {
		if len(m.clashes) == 0 {
			return m.result
		}
		return mergeXML(base, mine, theirs, func(string) Decision { return Decision{Side: side} }).result
	}
	audiences := audiencesOf(time.Now(), theirs, mine, was)
	r := rightsMerge{
		audiences: audiences,
		base:      was.rightsFor(audiences),
		mine:      mine.rightsFor(audiences),
		theirs:    theirs.rightsFor(audiences),
		forMe:     settledFor(Mine).rightsFor(audiences),
		forThem:   settledFor(Theirs).rightsFor(audiences),
	}
	for _, permission := range mine.table.permissions {
		if !r.clashes(permission.row) {
			continue
		}
		clash := Clash{
			Field:  permission,
			Label:  permission.row.Label,
			Base:   r.show(permission.row, r.base),
			Mine:   r.show(permission.row, r.mine),
			Theirs: r.show(permission.row, r.theirs),
		}
		winner := theirs
		if m.record(clash).Side == Mine {
			winner = mine
		}
		m.result.adoptPermission(permission, winner, audiences)
	}
}

func (r rightsMerge) clashes(permission *Row) bool {
	for i, a := range r.audiences {
		if a.isDefeated(permission, r.base[i], r.mine[i], r.theirs[i], r.forMe[i]) ||
			a.isDefeated(permission, r.base[i], r.theirs[i], r.mine[i], r.forThem[i]) {
			return true
		}
	}
	return false
}

// isDefeated reports whether merged rules give the audience a permission otherwise than one side meant.
func (a audience) isDefeated(permission *Row, base, side, other, merged rights) bool {
	was, wanted, got := base.allow(permission), side.allow(permission), merged.allow(permission)
	_, saidBefore := base[permission]
	_, saidNow := side[permission]
	switch {
	case got == wanted:
		return false
	case was && !wanted:
		return true // switched off, and still in force
	case wanted == was && other.allow(permission) == was:
		// Neither side changed it. It is no surprise only where one named a user in a rule and the other added to that rule.
		return a.broad || was
	case wanted != was:
		return a.broad // likewise where one took a user out of the rule that the other added to
	}
	return a.broad && !wanted && saidNow && !saidBefore
}

// show says who has a permission in one version.
func (r rightsMerge) show(permission *Row, version []rights) string {
	var holders []audience
	for i, a := range r.audiences {
		if version[i].allow(permission) {
			holders = append(holders, a)
		}
	}
	switch len(holders) {
	case 0:
		return "No"
	case len(r.audiences):
		return "Yes"
	}
	return "Yes for " + nameAudiences(holders)
}

// adoptPermission gives one permission to exactly those who have it in another version, and leaves the others alone.
// Its edits cannot fail, since each is made in a rule that was just found or added.
func (d *Document) adoptPermission(permission Field, source *Document, audiences []audience) {
	reachesAlike := func(here, there Node) bool {
		return !slices.ContainsFunc(audiences, func(a audience) bool {
			return d.matches(here, a.who, a.at) != source.matches(there, a.who, a.at)
		})
	}
	for _, rule := range d.rules() {
		if twin, found := source.ruleLike(rule); found && reachesAlike(rule, twin) {
			_ = Restore{d.inRule(permission, rule), source}.ApplyTo(d)
		} else {
			_ = Unset{d.inRule(permission, rule)}.ApplyTo(d)
		}
	}
	for _, rule := range source.rules() {
		value := source.Get(source.inRule(permission, rule))
		if twin, found := d.ruleLike(rule); !value.Present || found && reachesAlike(twin, rule) {
			continue
		}
		copied := d.copyConditions(rule)
		_ = Set{d.inRule(permission, copied), value.Text}.ApplyTo(d)
	}
}

// copyConditions adds a rule that applies as another version's does, and grants nothing yet.
func (d *Document) copyConditions(rule Node) Node {
	f := d.freeRule(cmp.Or(rule.Field.key, "rule"))
	var made []Node
	ruleset := d.ensure(*f.parent, &made)
	e := copyFor(rule.e, ruleset)
	d.insert(ruleset, f.row, e)
	d.setAttr(e, "", schema.IDAttribute, f.key)
	d.complete(made)
	for _, actions := range d.elements(f.At(schema.Actions)) {
		d.detach(actions)
	}
	return Node{Field: f, doc: d, e: e}
}
