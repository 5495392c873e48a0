package roles

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Cause says why a holder differs from a role.
type Cause string

// The causes.
const (
	Exception Cause = "exception" // somebody set it for this holder
	Pending   Cause = "pending"   // the role has changed, and that has not been passed on
	Overruled Cause = "overruled" // a role that the holder was given later says otherwise
)

// Difference leads from a role's value to a holder's.
type Difference struct {
	model.Change
	Cause Cause `json:"cause"`
	// By names the other role, where one overrules.
	By string `json:"by,omitempty"`
}

// Why says the cause in words.
func (d Difference) Why() string {
	switch d.Cause {
	case Pending:
		return "the role's change has not been passed on"
	case Overruled:
		return "the role " + d.By + " disagrees, and was given later"
	}
	return "an exception"
}

// Drifted is a profile that differs from a role that its user holds.
type Drifted struct {
	workspace.Entry
	Changes []Difference `json:"changes"`
}

// Standing is how a role's holders stand towards it.
type Standing struct {
	Role    catalogue.Role
	Holders []workspace.Entry // the profile that stands for each, by name
	// NotLoaded counts the holders whom the workspace does not have.
	NotLoaded int
	Drifted   []Drifted
}

// Count returns how many holders differ for one of some causes, or for any if none is named.
func (s Standing) Count(causes ...Cause) int {
	users := sipid.Set{}
	for _, d := range s.Drifted {
		if causes == nil || slices.ContainsFunc(d.Changes, func(c Difference) bool { return slices.Contains(causes, c.Cause) }) {
			users.Add(d.Ref.ID)
		}
	}
	return len(users)
}

// fieldsThatDiffer counts a field once, however many profiles of a service differ in it.
func (s Standing) fieldsThatDiffer() int {
	fields := map[[2]string]bool{}
	for _, d := range s.Drifted {
		for _, change := range d.Changes {
			fields[[2]string{string(d.Ref.Kind), change.Field.String() + change.Label}] = true
		}
	}
	return len(fields)
}

// Drift compares a role's holders with it, drafts included.
func Drift(ctx context.Context, w *workspace.Workspace, name string) (Standing, error) {
	return compare(ctx, w, name, nil)
}

// Of compares one person with each of their roles, in the order given.
func Of(ctx context.Context, w *workspace.Workspace, user string) ([]Standing, error) {
	held, err := workspace.FromTeam(ctx, w, func(team *catalogue.Catalogue) []catalogue.Holding { return team.Holdings([]string{user}) })
	standings := make([]Standing, len(held))
	for i := 0; err == nil && i < len(held); i++ {
		standings[i], err = compare(ctx, w, held[i].Role, []string{user})
	}
	return standings, err
}

// Summary names a person's roles, as in "Firefighter (2 settings differ)". It is empty for somebody who holds none.
func Summary(ctx context.Context, w *workspace.Workspace, user string) (string, error) {
	standings, err := Of(ctx, w, user)
	texts := make([]string, len(standings))
	for i, s := range standings {
		differences := s.fieldsThatDiffer()
		texts[i] = s.Role.Name
		if differences == 1 {
			texts[i] += " (1 setting differs)"
		} else if differences > 1 {
			texts[i] += fmt.Sprintf(" (%d settings differ)", differences)
		}
	}
	return strings.Join(texts, ", "), err
}
