package overview

import (
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// obstacleOf finds the remedy for a reason by the meaning of its field.
// It edits only what concerns this user alone. What would change others' rights is shown, and left to the administrator.
func obstacleOf(s *fleet.Snapshot, profile *workspace.Facts, target string, reason questions.Reason) Obstacle {
	o := Obstacle{Text: reason.Text, Remedy: Remedy{Verb: "Show", Document: reason.Document, Field: reason.Field}}
	field, id := reason.Field, profile.Ref.ID
	own := reason.Document == profile.Ref
	switch {
	case reason.Verdict == questions.Unknown && field.IsZero():
		o.Cause = NotLoaded
		o.Remedy = Remedy{Verb: "Pull", Pull: []model.Ref{reason.Document}}
	case field.IsZero():
		o.Remedy = Remedy{}
	case reason.Verdict == questions.Unknown:
		o.Cause = NotLoaded
	case own && kinds.Is(field, mark.Enabled):
		o.Cause = Disabled
		o.Remedy = setting("Enable", "Enable "+profile.Title(), profile.Ref, field, "true")
	case kinds.Is(field, mark.Enabled):
		o.Cause = OtherDisabled
	case own && field.Row().Type == model.Permission:
		return lacking(profile, field)
	case own && kinds.Is(field, mark.Groups):
		o.Cause = NotListed
		o.Remedy = joining(s, profile, target, o.Remedy)
	case kinds.Is(field, mark.Members):
		o.Cause = NotAMember
		o.Remedy = joining(s, profile, target, o.Remedy)
	case kinds.Is(field, mark.ListensOnly):
		o.Cause = ListensOnly
		o.Remedy = setting("Let talk", "Let "+profile.Title()+" talk on "+s.GroupTitle(reason.Document.ID), reason.Document, field, "false")
	case own && kinds.Is(field, mark.Callable) && target != anybody:
		what := "Let " + profile.Title() + " call " + s.UserTitle(target)
		o.Remedy = editOf("Add", profile.Ref, editing.AddNamed(field, map[string]string{target: nameOf(s, target)}, what))
	case kinds.Is(field, mark.AliasUsers):
		o.Remedy = Remedy{Verb: "Add", What: "Give " + profile.Title() + " the alias " + target, Change: func(tx *workspace.Tx) error {
			return tx.Edit(reason.Document, model.AddAll{List: field, IDs: []string{id}})
		}}
	case reason.Document.Kind == fleet.GroupKind() && field.Row().Type == model.Permission:
		o.Cause = BarredByRules
	case reason.Document.Kind == fleet.GroupKind():
		o.Cause = GroupUnusable
	}
	return o
}

func nameOf(s *fleet.Snapshot, user string) string {
	if profile := s.LeadProfile(user); profile != nil {
		return profile.Name
	}
	return ""
}

// lacking is the obstacle of a permission that a profile does not give.
func lacking(profile *workspace.Facts, permission model.Field) Obstacle {
	label := "“" + permission.Row().Label + "”"
	remedy := setting("Allow", "Allow "+label+" for "+profile.Title(), profile.Ref, permission, "true")
	return Obstacle{Text: label + " is off for " + profile.Title() + ".", Cause: NotPermitted, Remedy: remedy}
}

func setting(verb, what string, ref model.Ref, field model.Field, value string) Remedy {
	remedy := editOf(verb, ref, model.Set{Field: field, Value: value})
	remedy.What = what
	return remedy
}

func editOf(verb string, ref model.Ref, edit model.Edit) Remedy {
	return Remedy{Verb: verb, What: edit.String(), Change: func(tx *workspace.Tx) error { return tx.Edit(ref, edit) }}
}

// joining makes both sides of a membership. A temporary group has no members of its own, so it gets the other remedy.
func joining(s *fleet.Snapshot, profile *workspace.Facts, group string, otherwise Remedy) Remedy {
	if g := s.Group(group); g != nil && g.Temporary {
		return otherwise
	}
	return Remedy{Verb: "Join", What: "Add " + profile.Title() + " to " + s.GroupTitle(group), Change: func(tx *workspace.Tx) error {
		return editing.Join(tx, []string{profile.Ref.ID}, []string{group})
	}}
}
