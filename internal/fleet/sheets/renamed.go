package sheets

import (
	"fmt"
	"maps"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// renamings are the changes of ID that the workspace knows of. An export's old ID stands for the new one
// only where the old has gone and the new is there, since an ID that was given up may be taken again.
type renamings struct {
	successors map[string]string   // by sipid.Key
	former     map[string][]string // keys, by the successor's
}

func (r *reading) readRenamings() error {
	successors, err := r.tx.Successors()
	r.renamed = renamings{successors: successors, former: map[string][]string{}}
	for _, old := range slices.Sorted(maps.Keys(successors)) {
		key := sipid.Key(successors[old])
		r.renamed.former[key] = append(r.renamed.former[key], old)
	}
	return err
}

// follow returns what stands for an ID among those that are present: as a rule, itself.
func (n renamings) follow(id string, isPresent func(string) bool) string {
	if successor := n.successors[sipid.Key(id)]; successor != "" && !isPresent(id) && isPresent(successor) {
		return successor
	}
	return id
}

// formerly returns an earlier ID of somebody that fits, or "".
func (n renamings) formerly(id string, fits func(string) bool) string {
	former := n.former[sipid.Key(id)]
	if at := slices.IndexFunc(former, fits); at >= 0 {
		return former[at]
	}
	return ""
}

// followRenaming is [renamings.follow] for an ID in a cell, and says what it does.
func (r *reading) followRenaming(place Place, id string, isPresent func(string) bool) string {
	now := r.renamed.follow(id, isPresent)
	if now != id {
		r.mention(place, "%s is taken for %s, which is its ID now.", id, now)
	}
	return now
}

// findReference is findID for a value. One that is typed into an export may be an ID of that export's time.
func (r *reading) findReference(place Place, target model.Target, cell string) string {
	id := r.findID(place, target, cell)
	if !place.tab.IsExport() {
		return id
	}
	return r.followRenaming(place, id, r.directoryOf(target).holds)
}

// followUser moves an exported row to its user's present ID.
func (r *reading) followUser(l *userLine) {
	place := l.place(l.at(forUser))
	if l.origin == nil && !r.meansRenamedUser(place, l.id) {
		return
	}
	if now := r.followRenaming(place, l.id, r.users.holds); now != l.id {
		l.id = r.users.spelling(now)
		r.listed[sipid.Key(now)] = true
	}
}

// meansRenamedUser settles an old ID in a complete list, which would otherwise make a joiner and a leaver of one person.
func (r *reading) meansRenamedUser(place Place, id string) bool {
	now := r.renamed.follow(id, r.users.holds)
	if now == id || r.options.CompleteFor == "" {
		return false
	}
	clash := Clash{Key: ClashKey("renamed " + id), About: id, InSheet: "Create a new user", InWorkspace: "It is " + now}
	return r.settle(place, clash, fmt.Sprintf("the user who had the ID %s is now %s, and the row may mean them or a new user.", id, now)) != SheetSide
}

// followMembers moves the exported rows of a group to its members' present IDs.
func (all *rosters) followMembers(group *roster, present sipid.Set) {
	for _, m := range group.order {
		if !m.isExported() || group.members[sipid.Key(all.renamed.follow(m.id, present.Has))] != nil {
			continue
		}
		delete(group.members, sipid.Key(m.id))
		m.id = all.followRenaming(m.place(), m.id, present.Has)
		group.members[sipid.Key(m.id)] = m
	}
}

// renamedItems returns the present items of a list that were exported under another ID, by the trace of that.
func (r *reading) renamedItems(present []string, has, had map[trace]bool) map[trace]string {
	items := map[trace]string{}
	for _, key := range present {
		old := r.renamed.formerly(key, func(old string) bool { return had[itemTrace(old)] && !has[itemTrace(old)] })
		if old != "" && !had[itemTrace(key)] {
			items[itemTrace(old)] = key
		}
	}
	return items
}

// doubtReusedID warns of an exported row whose ID has been given up and taken again, since it may be about either holder.
func (r *reading) doubtReusedID(l *userLine) {
	if successor := r.renamed.successors[sipid.Key(l.id)]; l.origin != nil && r.users.holds(successor) {
		const format = "the edits go to the user who is %s now, and not to %s, who once had that ID."
		r.warn(l.place(l.at(forUser)), format, l.id, successor)
	}
}
