package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/sheet"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// userLine is a row of a user sheet whose user is known.
type userLine struct {
	line
	id     string
	number int // of the profile, or -1
}

func (r *reading) importUsers() error {
	tabs := r.tabsOf(UserSheet)
	if len(tabs) == 0 {
		return nil
	}
	var lines []*userLine
	spellings := map[string]string{}
	for _, tab := range tabs {
		lines = append(lines, r.userLines(r.tableOf(tab), spellings)...)
	}
	// A workspace that has nothing to do with the export is being filled from it.
	related := r.users.hasServer || slices.ContainsFunc(lines, func(l *userLine) bool { return l.origin != nil && r.users.holds(l.id) })
	for i, kind := range userKinds() {
		hasColumn := func(t *Tab) bool {
			return slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Field != nil && c.Field.kind == kind })
		}
		if i > 0 && !slices.ContainsFunc(tabs, hasColumn) {
			continue
		}
		p := &pass{reading: r, kind: kind, first: i == 0, related: related, lines: map[model.Ref][]line{}}
		for _, l := range lines {
			p.assign(l)
		}
		if err := p.apply(); err != nil {
			return err
		}
	}
	return nil
}

// userLines reads whom each row is about. Spellings keeps one spelling for each new ID.
func (r *reading) userLines(t *table, spellings map[string]string) (lines []*userLine) {
	var lost strays
	userAt, numberAt, numberTrace := t.at(forUser), t.at(forProfile), t.legend.place(numberKey)
	censusAt := t.legend.place(censusKey)
	for l, cells := range r.lines(t) {
		own, stamped := r.ownStamp(l, cells)
		if r.census != nil {
			r.census.add(own.subject, own.at(censusAt))
		}
		ownNumber, _ := own.at(numberTrace).source()
		cell, sound := r.keyCell(l, cells, userAt)
		id := cell
		if sound && (!stamped || own.subject != userSubject(cell)) { // what we exported need not be valid
			id = r.findID(l.place(userAt), model.TargetUser, cell)
		}
		number, numbered := r.profileNumber(l, cells, numberAt)
		if !sound || id == "" || !numbered {
			continue
		}
		id = strings.Clone(id) // or it would keep its whole row unpacked
		key := sipid.Key(id)
		if spellings[key] == "" {
			spellings[key] = r.users.spelling(id)
		}
		r.listed[key] = true
		user := &userLine{line: l, id: spellings[key], number: number}
		wasExported := func(old string) bool { return userSubject(old) == own.subject && !r.users.holds(old) }
		exportedAs := cmp.Or(r.renamed.formerly(id, wasExported), id) // the new ID may have been typed into the row too
		lost.pair(&user.line, subject{userSubject(exportedAs), number}, subject{own.subject, ownNumber.index}, stamped)
		lines = append(lines, user)
	}
	r.reunite(&lost)
	for _, l := range lines {
		r.followUser(l)
	}
	const wide = 30 // columns, which nobody types
	if t.stampAt < 0 && numberAt >= 0 && len(t.Columns) > wide && !r.options.Replace {
		r.tx.Warn("This sheet looks like an export, but does not say what it was exported from. " +
			"Every filled cell applies, also where that reverses a later change.")
	}
	return lines
}

func (r *reading) profileNumber(l line, cells sheet.Cells, at int) (number int, fits bool) {
	if cells.At(at) == "" {
		return -1, true
	}
	n, err := strconv.ParseUint(wholeNumber(cells.At(at)), 10, 8)
	if err != nil {
		r.fault(l.place(at), "a profile's number is from 0 to 255.")
	}
	return int(n), err == nil
}

// assign finds the document of the pass's kind that a row is about, and what is to be done with it.
func (p *pass) assign(l *userLine) {
	var from source
	var exported bool
	if l.origin != nil {
		s, _ := l.stamp()
		from, exported = s.at(l.legend.place(sourceKey(p.kind))).source()
	}
	edited := p.hasEdits(l.line, p.kind) || p.first && p.hasEdits(l.line, roleName.kind)
	isNewUser := p.first && l.origin == nil && p.asksForProfile(l)
	if !exported && !edited && !isNewUser {
		return
	}
	held := p.users.held(l.id, p.kind)
	if own := (model.Ref{Kind: p.kind, ID: l.id, Index: 1}); p.equipped[own] {
		held = append(held, workspace.Enrolled{Ref: own})
	}
	ref := model.Ref{Kind: p.kind, ID: l.id, Index: from.index}
	if !exported {
		if ref.Index = p.indexFor(l, held); ref.Index < 0 {
			return
		}
	}
	switch at := slices.IndexFunc(held, func(doc workspace.Enrolled) bool { return doc.Ref.Index == ref.Index }); {
	case at >= 0 && edited:
		p.doubtReusedID(l)
		p.add(&p.known, held[at].Ref, l.line)
	case at >= 0:
	case exported:
		p.bringBack(l, ref, from, edited)
	case p.first || asksForMore(l.edits(p.kind)):
		p.doubtNewUser(l)
		if p.first && !p.users.holds(l.id) {
			p.joiners = append(p.joiners, ref)
		}
		p.add(&p.missing, ref, line{table: l.table, row: l.row})
	}
}

// asksForProfile reports whether a row that was made by hand calls for a first-kind document even with no cell for one.
// A row that only has cells for another kind is about somebody who only has that.
func (p *pass) asksForProfile(l *userLine) bool {
	if l.number < 0 && p.users.holds(l.id) {
		return false
	}
	return !slices.ContainsFunc(userKinds()[1:], func(kind model.Kind) bool { return asksForMore(l.edits(kind)) })
}

// indexFor chooses among a user's documents for a row that does not say which it was exported from. It returns -1 after noting a fault.
func (p *pass) indexFor(l *userLine, held []workspace.Enrolled) int {
	switch {
	case l.number >= 0 && (p.first || len(held) != 1):
		return l.number
	case len(held) == 1:
		return held[0].Ref.Index
	case len(held) > 1:
		p.fault(l.place(l.at(forUser)), `this user has several profiles; say which in a column "profile".`)
		return -1
	}
	return 1
}

func (p *pass) doubtNewUser(l *userLine) {
	place := l.place(l.at(forUser))
	switch {
	case !p.first || p.users.holds(l.id):
	case !usualScheme.MatchString(l.id):
		p.warnOfScheme(place, p.users, l.id)
	case p.renamed.follow(l.id, p.users.holds) != l.id:
		p.warn(place, "%s is created as a new user, though the one who had that ID is now %s.", l.id, p.renamed.follow(l.id, p.users.holds))
	case p.users.alike[looseKey(l.id)] != nil:
		p.warn(place, "%s is created as a new user.%s", l.id, nearest{p.users, l.id})
	case l.id != strings.ToLower(l.id) && !withScheme.MatchString(l.row.Cells().At(place.column)):
		p.mention(place, "%s is created with its capitals, which count in an ID. If the user signs in without them, change the cell.", l.id)
	}
}

// bringBack deals with a row that was exported from a document which the workspace does not hold.
func (p *pass) bringBack(l *userLine, ref model.Ref, from source, edited bool) {
	place := l.place(-1)
	switch departed := p.users.hasKnown(ref) || from.onServer && p.related; {
	case departed && !edited:
		p.warn(place, "%s was not edited and is not in the workspace now, so it is left out. To create it, use %s.", ref, p.controls.Replace)
		return
	case departed:
		clash := Clash{Key: ClashKey(ref.String()), About: ref.String(), InSheet: "Create it from the row", InWorkspace: "Leave it out"}
		if p.settle(place, clash, fmt.Sprintf("the row of %s was edited, but that is not in the workspace now.", ref)) != SheetSide {
			return
		}
	}
	p.add(&p.missing, ref, line{table: l.table, row: l.row})
}
