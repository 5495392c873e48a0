package roles

import (
	"errors"
	"slices"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// SettingTerm returns the term that gives a field of a kind of profile a value.
func SettingTerm(kind model.Kind, f model.Field, value string) catalogue.Term {
	return catalogue.Term{Sort: catalogue.Setting, Kind: kind, Path: f.String(), Value: strings.Clone(value)}
}

// Usual returns what a role takes from a profile unless told otherwise: every permission, the participant type and the priority.
func Usual(doc *model.Document) (terms []catalogue.Term) {
	kind := doc.Kind()
	for _, f := range append(workspace.Permissions(kind), kinds.Field(kind, mark.ParticipantType), kinds.Field(kind, mark.Priority)) {
		if !f.IsZero() {
			terms = append(terms, SettingTerm(kind, f, doc.Get(f).Text))
		}
	}
	return catalogue.Ordered(terms)
}

// SeatTerms returns the terms for a membership. An empty priority or type is left to each holder.
func SeatTerms(group, priority, participantType string) ([]catalogue.Term, error) {
	terms := []catalogue.Term{{Sort: catalogue.Group, ID: group}}
	for sort, typed := range map[catalogue.Sort]string{catalogue.MemberPriority: priority, catalogue.MemberType: participantType} {
		if strings.TrimSpace(typed) == "" {
			continue
		}
		value, err := seatField(sort).Row().Parse(typed)
		if err != nil {
			return nil, err
		}
		terms = append(terms, catalogue.Term{Sort: sort, ID: group, Value: value})
	}
	return catalogue.Ordered(terms), nil
}

// isShareable reports whether several people can have the same at a field, and a role can name it.
func isShareable(f model.Field) bool {
	row := f.Row()
	switch {
	case row.Type == model.Unknown, row.Identity, row.Technical, row.Secret, row.ReadOnly, row.IsList() && row.Key == "", row.HoldsAreas():
		return false
	}
	return !slices.ContainsFunc(ownMarks, func(m mark.Mark) bool { return kinds.Is(f, m) })
}

// ownMarks are on what belongs to one user. Being enabled is among them, so that no role brings a lost radio back.
var ownMarks = []mark.Mark{mark.Personal, mark.OfThisCopy, mark.Rules, mark.LocationDocument, mark.Enabled}

// Read returns all that a profile has and a role could give.
func Read(doc *model.Document) []catalogue.Term {
	kind := doc.Kind()
	terms := Usual(doc)
	var visit func(n model.Node, item model.Field) bool
	visit = func(n model.Node, item model.Field) bool {
		f := n.Field.Home()
		switch {
		case !isShareable(f):
		case f.IsItem():
			terms = append(terms, itemTerm(kind, f))
			n.Walk(func(inner model.Node) bool { return visit(inner, f) })
		case f.Row().IsContainer():
			return true
		case item.IsZero() || f.Row() != item.KeyField().Row() && !kinds.Is(f, mark.ShownName):
			terms = append(terms, SettingTerm(kind, f, n.Value().Text))
		}
		return false
	}
	doc.Walk(func(n model.Node) bool { return visit(n, model.Field{}) })
	return catalogue.Ordered(terms)
}

func itemTerm(kind model.Kind, item model.Field) catalogue.Term {
	switch {
	case kinds.Is(item, mark.Groups):
		return catalogue.Term{Sort: catalogue.Group, ID: strings.Clone(item.Key())}
	case kinds.Is(item, mark.Aliases):
		return catalogue.Term{Sort: catalogue.Alias, ID: strings.Clone(item.Key())}
	}
	return catalogue.Term{Sort: catalogue.Item, Kind: kind, Path: item.String()}
}

// Profile returns a profile of nobody that has just what a role gives, for a form to show and edit.
func Profile(role catalogue.Role, kind model.Kind, release model.Release) (*model.Document, error) {
	demands, compileErr := compile(role.Terms)
	doc, err := model.New(model.Ref{Kind: kind, ID: "sip:holder@role.invalid", Index: 1}, release)
	if err = errors.Join(err, compileErr); err != nil {
		return nil, err
	}
	lists := map[catalogue.Sort]model.Field{catalogue.Group: kinds.Field(kind, mark.Groups), catalogue.Alias: kinds.Field(kind, mark.Aliases)}
	for _, d := range demands {
		if list := lists[d.Sort]; !list.IsZero() {
			err = errors.Join(err, doc.Apply(editing.AddItem(list.Item(d.ID))))
		} else if d.Kind == kind {
			err = errors.Join(err, d.applyTo(doc))
		}
	}
	return doc, err
}

// ErrNotShareable reports an edit of something that no role can give.
var ErrNotShareable = errors.New("a role cannot give that: status, names, own IDs, keys and rules belong to one user, " +
	"and areas are given as places, on the Map page")

// Edited returns a role that has taken over the difference between two versions of its Profile.
func Edited(role catalogue.Role, before, after *model.Document) (catalogue.Role, error) {
	gone := map[catalogue.TermKey]catalogue.Term{}
	for _, term := range Read(before) {
		gone[term.Key()] = term
	}
	var changed []catalogue.Term
	for _, term := range Read(after) {
		if was, had := gone[term.Key()]; !had || was != term {
			changed = append(changed, term)
		}
		delete(gone, term.Key())
	}
	if changed == nil && len(gone) == 0 && len(workspace.ChangesInForce(before, after)) > 0 {
		return role, ErrNotShareable
	}
	for _, term := range gone {
		role = Without(role, term)
	}
	role.Terms = catalogue.Ordered(slices.Concat(role.Terms, changed))
	return role, nil
}

// Without returns a role that says nothing on what a term is about. With a group or an alias goes all that builds on it.
func Without(role catalogue.Role, unwanted catalogue.Term) catalogue.Role {
	key := unwanted.Key()
	whole := unwanted.Sort == catalogue.Group || unwanted.Sort == catalogue.Alias
	role.Terms = slices.DeleteFunc(slices.Clone(role.Terms), func(term catalogue.Term) bool {
		inside := unwanted.Sort == catalogue.Item && term.Kind == unwanted.Kind && strings.HasPrefix(term.Path, unwanted.Path+"/")
		return term.Key() == key || inside || whole && buildsOn(term, unwanted.ID)
	})
	return role
}

func buildsOn(term catalogue.Term, id string) bool {
	field, err := fieldOf(term)
	for ; err == nil && !field.IsZero(); field = field.Parent() {
		follows := kinds.Is(field, mark.Groups) || kinds.Is(field, mark.Aliases) || kinds.Is(field, mark.ImplicitAffiliations)
		if follows && field.IsItem() && sipid.Same(field.Key(), id) {
			return true
		}
	}
	return false
}

// Essentials returns those of some terms that make a working radio: permissions, type and priority,
// groups with their affiliation at sign-in, aliases, contacts and emergency targets.
func Essentials(terms []catalogue.Term) []catalogue.Term {
	marks := append(mark.Targets(), mark.ParticipantType, mark.Priority, mark.ImplicitAffiliations, mark.Callable)
	return slices.DeleteFunc(slices.Clone(terms), func(term catalogue.Term) bool {
		field, err := fieldOf(term)
		if err != nil || term.Kind == "" || field.Row().Type == model.Permission {
			return err != nil
		}
		for ; !field.IsZero(); field = field.Parent() {
			if slices.ContainsFunc(marks, func(m mark.Mark) bool { return kinds.Is(field, m) }) {
				return false
			}
		}
		return true
	})
}

// warnOfOwnSettings warns of what a role would make the same for all its holders, though it belongs to one user.
func warnOfOwnSettings(tx *workspace.Tx, role catalogue.Role) error {
	demands, err := compile(role.Terms)
	for _, d := range demands {
		switch {
		case d.Sort != catalogue.Setting:
		case kinds.Is(d.field, mark.Enabled) && d.Value == present:
			tx.Warn("The role " + role.Name + " enables profiles, so giving it resumes a suspended user, even one whose radio is lost.")
		case kinds.Is(d.field, mark.Enabled), kinds.Is(d.field, mark.Personal):
			tx.Warn("The role " + role.Name + " gives all its holders the same “" + d.field.Label() + "”, which belongs to one user.")
		}
	}
	return err
}
