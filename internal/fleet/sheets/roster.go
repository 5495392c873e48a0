package sheets

import (
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/sheet"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// memberLine is a row of a roster, for one of the members that it names.
type memberLine struct {
	line
	group, id string
	leaves    bool // its action is to remove the member
}

// The words of a column "action".
var (
	joiningWords = []string{"", "add", "update", "keep", "modify", "change", "join", "+"}
	leavingWords = []string{"remove", "delete", "leave", "-"}
)

func (r *reading) importRosters() error {
	tabs := r.tabsOf(Roster)
	if len(tabs) == 0 {
		return nil
	}
	all := &rosters{reading: r, byGroup: map[model.Ref]*roster{}, rings: rings{}}
	for _, tab := range tabs {
		for _, l := range r.memberLines(r.tableOf(tab), all.rings) {
			all.add(l)
		}
	}
	if err := r.tx.EditEach(all.refs, r.options.Progress, all.change); err != nil || r.problems != nil {
		return err
	}
	for _, roster := range all.byGroup {
		for key, member := range roster.members {
			r.listed[key] = r.listed[key] || !member.leaves
		}
	}
	return all.memberships.Follow(r.tx)
}

// memberLines reads whom each row is about, and adds to the rings what its stamp says.
func (r *reading) memberLines(t *table, exported rings) (lines []*memberLine) {
	var lost strays
	groupAt, memberAt, ringAt := t.at(forGroup), t.at(forUser), t.legend.place(ringKey)
	for l, cells := range r.lines(t) {
		own, stamped := r.ownStamp(l, cells)
		exported.add(own.subject, own.at(ringAt))
		groups, members := []string{cells.At(groupAt)}, []string{cells.At(memberAt)}
		if !stamped || own.subject != memberSubject(groups[0], members[0]) { // what we exported need not be valid
			groups = r.idsIn(l, cells, groupAt, model.TargetGroup)
			members = r.idsIn(l, cells, memberAt, model.TargetUser)
		}
		leaves := r.leaves(l, cells)
		if len(members) > 1 && slices.ContainsFunc(l.edits(groupKind()), func(e edit) bool { return e.field.path == memberName() }) {
			r.fault(l.place(memberAt), "these are several members with one name. Give each a row.")
		}
		for _, group := range groups {
			for _, id := range members {
				member := &memberLine{line: l, group: group, id: id, leaves: leaves}
				lost.pair(&member.line, subject{hash: memberSubject(group, id)}, subject{hash: own.subject}, stamped)
				lines = append(lines, member)
			}
		}
	}
	r.reunite(&lost)
	return lines
}

// idsIn reads a cell that names one or more groups or members.
func (r *reading) idsIn(l line, cells sheet.Cells, at int, target model.Target) (ids []string) {
	cell, sound := r.keyCell(l, cells, at)
	if !sound {
		return nil
	}
	in := r.directoryOf(target)
	items := splitCell(cell, func(text string) bool { return in.isName(text) || in.holds(text) })
	if items == nil {
		items = []string{""}
	}
	for _, item := range items {
		if id := r.findID(l.place(at), target, item); id != "" {
			ids = append(ids, id)
		}
	}
	return ids
}

func (r *reading) leaves(l line, cells sheet.Cells) bool {
	at := l.at(forAction)
	word := strings.ToLower(cells.At(at))
	if !slices.Contains(joiningWords, word) && !slices.Contains(leavingWords, word) {
		r.fault(l.place(at), fmt.Sprintf("%q is no action. Use add or remove.", cells.At(at)))
	}
	return slices.Contains(leavingWords, word)
}

// roster is what the rows say of one group.
type roster struct {
	members map[string]*member // by sipid.Key
	order   []*member
	// exportedAs is the group's ID in its exported rows, if it has any.
	exportedAs string
}

// member is what the rows say of one member of a group.
type member struct {
	id     string
	lines  []line
	leaves bool
	edited bool // some row was made by hand, or changed after its export
}

func (m *member) place() Place { return m.lines[0].place(m.lines[0].at(forUser)) }

func (m *member) isExported() bool {
	return !slices.ContainsFunc(m.lines, func(l line) bool { return l.origin == nil })
}

func (all *rosters) add(l *memberLine) {
	edited := all.hasEdits(l.line, groupKind()) || l.origin == nil
	written := l.group
	if l.IsExport() {
		l.group = all.followRenaming(l.place(l.at(forGroup)), written, all.groups.holds)
	}
	held := all.groups.held(l.group, groupKind())
	if held == nil {
		place := l.place(l.at(forGroup))
		if edited {
			all.fault(place, fmt.Sprintf("the group %s is not in the workspace; pull or create it first.%s", l.group, all.groups.advise(l.group)))
		} else {
			all.mention(place, "the group %s is not in the workspace now, so the row is left out.", l.group)
		}
		return
	}
	ref, key := held[0].Ref, sipid.Key(l.id)
	if all.byGroup[ref] == nil {
		all.byGroup[ref] = &roster{members: map[string]*member{}}
		all.refs = append(all.refs, ref)
	}
	group := all.byGroup[ref]
	if l.origin != nil {
		group.exportedAs = written
	}
	m := group.members[key]
	if m == nil {
		m = &member{id: l.id, leaves: l.leaves}
		group.members[key] = m
		group.order = append(group.order, m)
	} else if m.leaves != l.leaves {
		all.fault(l.place(l.at(forAction)), fmt.Sprintf("row %d asks for the opposite.", m.lines[0].row.Number))
	}
	m.lines = append(m.lines, l.line)
	m.edited = m.edited || edited
}
