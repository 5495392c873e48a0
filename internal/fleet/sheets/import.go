package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Options say how a sheet is imported.
type Options struct {
	// RemoveOthers takes out of a roster's groups the members that it does not list, and makes a list cell the whole list.
	RemoveOthers bool
	SkipHidden   bool // rows
	// Replace reads an export as if it were made by hand, so that every filled cell applies.
	Replace bool
	// Settled settles clashes one by one, and Prefer all the others.
	Settled map[ClashKey]Side
	Prefer  Side
	// CompleteFor names an organisation of which the sheet lists every user.
	CompleteFor string
	// Suspend says which of that organisation's users who are missing from the sheet to suspend. It may be nil.
	Suspend  func(id string) bool
	Progress work.Progress
}

// Result is what an import leaves to be decided.
type Result struct {
	// Missing are the enabled users of [Options.CompleteFor] whom the sheet does not list, by name.
	Missing []Person
}

// reading is a file on its way in.
type reading struct {
	findings
	tx            *workspace.Tx
	layout        *Layout
	options       Options
	controls      Controls
	users, groups *directory
	takings       *takings
	renamed       renamings
	listed        map[string]bool    // the users whom a row names, by sipid.Key
	equipped      map[model.Ref]bool // the profiles that joiners got for their roles
	// skipped holds the subjects of the hidden rows that are left out: each user, and in a roster each membership.
	skipped  map[uint64]bool
	census   *census     // nil unless the list is complete
	disables atomic.Bool // some cell switches a profile off
}

// Import applies the tabs of a layout: those of users first, so that a roster can name them. Problems come as a *[Refusal].
func Import(tx *workspace.Tx, layout *Layout, options Options) (Result, error) {
	r := &reading{tx: tx, layout: layout, options: options, controls: layout.choices.Controls, listed: map[string]bool{}}
	r.topics = map[string]*topic{}
	r.takings = newTakings()
	r.equipped = map[model.Ref]bool{}
	r.skipped = map[uint64]bool{}
	if r.checkHeadings(); len(layout.Read()) == 0 {
		return Result{}, r.refusal(layout)
	}
	for _, warning := range layout.Warnings() {
		tx.Warn(warning)
	}
	var result Result
	findLeavers := func() (err error) {
		result.Missing, err = r.leavers()
		return err
	}
	steps := []func() error{
		r.readDirectories, r.readRenamings, r.checkOrganisation, r.importUsers, r.warnOfHalfSuspended, r.importRosters, findLeavers,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return Result{}, cmp.Or(r.refusal(layout), err)
		}
	}
	for _, warning := range r.warnings() {
		tx.Warn(warning)
	}
	if err := r.refusal(layout); err != nil {
		return Result{}, err
	}
	return result, r.takings.store(tx)
}

func (r *reading) readDirectories() (err error) {
	if r.groups, err = readDirectory(r.tx, groupKind()); err != nil {
		return err
	}
	r.users, err = readDirectory(r.tx, userKinds()...)
	return err
}

func (r *reading) checkHeadings() {
	for _, tab := range r.layout.Tabs {
		if tab.Shape == 0 && r.layout.Needs(tab) {
			r.fault(r.place(tab, 0, -1), r.whyNoHeadings(tab))
		}
		for _, column := range tab.Columns {
			if column.Problem != "" && r.layout.Needs(tab) {
				r.fault(r.place(tab, tab.HeadingRow, column.at), column.Problem)
			}
		}
	}
	if r.problems == nil && len(r.layout.Read()) == 0 {
		r.fault(Place{}, "every tab is hidden or left out. Choose one with "+r.controls.Tab+".")
	}
}

func (r *reading) whyNoHeadings(tab *Tab) string {
	const needs = `no row of headings was found: a roster needs the columns "group" and "member", and a user sheet "user".`
	names := tab.columnNames(func(c Column) bool { return c.Heading != "" })
	if names == nil {
		return needs
	}
	return fmt.Sprintf("%s Row %d has %s; say which is which with %s.",
		needs, tab.HeadingRow, strings.Join(names[:min(len(names), 12)], ", "), r.controls.Column)
}

func (r *reading) place(tab *Tab, row, column int) Place {
	return Place{tab: tab, row: row, column: column, named: len(r.layout.Tabs) > 1}
}

// settle returns the side that was chosen for a clash. Where none was, it notes the problem.
func (r *reading) settle(place Place, clash Clash, message string) Side {
	side := cmp.Or(r.options.Settled[clash.Key], r.options.Prefer)
	switch side {
	case SheetSide:
		r.warn(place, "%s The sheet's side is taken.", message)
	case WorkspaceSide:
		r.warn(place, "%s The workspace's side is kept.", message)
	default:
		r.add(Problem{Place: place, Message: message, Clash: &clash})
	}
	return side
}

// findID reads a cell that names a user, a group or an alias. It returns "" after noting a fault.
func (r *reading) findID(place Place, target model.Target, cell string) string {
	in := r.directoryOf(target)
	id, err := in.find(cell, r.layout.choices)
	switch {
	case cell == "":
		r.fault(place, "the ID is missing.")
	case err != nil && target == model.TargetGroup && !strings.ContainsAny(cell, ":@") && !in.isName(cell):
		r.fault(place, fmt.Sprintf("no group is named %q.%s", cell, in.advise(cell)))
	case err != nil:
		r.fault(place, why(err))
	default:
		if r.layout.choices.Domain.differsInCase(cell, id) {
			r.mention(place, "%q is taken for %s, which differs only in its capitals.", cell, id)
		}
		return id
	}
	return ""
}

func (r *reading) directoryOf(target model.Target) *directory {
	switch target {
	case model.TargetUser:
		return r.users
	case model.TargetGroup:
		return r.groups
	}
	return &directory{}
}

// doubt warns of an ID that a sheet brings in and that may be a mistake.
func (r *reading) doubt(place Place, target model.Target, id string) {
	switch in := r.directoryOf(target); {
	case in.holds(id) || r.isListed(target, id):
	case !usualScheme.MatchString(id):
		r.warnOfScheme(place, in, id)
	case target == model.TargetUser || target == model.TargetGroup:
		r.warn(place, "the workspace has no %s %s.%s", target, id, nearest{in, id})
	}
}

func (r *reading) warnOfScheme(place Place, in *directory, id string) {
	r.warn(place, "%s has an unusual scheme, where IDs begin with sip:, sips: or tel:.%s", id, nearest{in, id})
}

// tabsOf returns the tabs of one shape that are read.
func (r *reading) tabsOf(shape Shape) []*Tab {
	return slices.DeleteFunc(r.layout.Read(), func(t *Tab) bool { return t.Shape != shape })
}
