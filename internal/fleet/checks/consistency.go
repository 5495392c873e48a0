package checks

import (
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// The ways in which documents disagree.
const (
	RuleProfileLacksGroup model.Rule = "profile-lacks-group"
	RuleNotAMember        model.Rule = "not-a-member"
	RuleTargetDisabled    model.Rule = "target-disabled"
	RuleTargetBarred      model.Rule = "target-barred"
	RuleImplicitOutside   model.Rule = "implicit-outside-groups"
	RuleImplicitBeyondN2  model.Rule = "implicit-beyond-n2"
	RuleAliasUnknown      model.Rule = "alias-not-in-catalogue"
	RuleAliasLacksUser    model.Rule = "alias-lacks-user"
	RulePreselection      model.Rule = "pre-selection"
	RuleAliasShort        model.Rule = "alias-too-short"
	RuleAdHocOff          model.Rule = "adhoc-off"
	RuleMinimumToStart    model.Rule = "minimum-to-start"
	RuleProSeID           model.Rule = "duplicate-prose-id"
	// RuleNotLoaded is no fault: the other document just is not in the workspace.
	RuleNotLoaded model.Rule = "not-loaded"
)

// Finding is a disagreement between documents. It is always a warning. Its fix changes the document at FixAt.
type Finding struct {
	model.Finding
	Name  string // of the document
	FixAt model.Ref
	// Missing are the documents to pull, for RuleNotLoaded.
	Missing []model.Ref
}

// Check compares every document of the workspace with the others.
func Check(ctx context.Context, w *workspace.Workspace) ([]Finding, error) {
	s, err := fleet.LoadSnapshot(ctx, w, workspace.Filter{})
	if err != nil {
		return nil, err
	}
	return check(ctx, s, s.All)
}

// CheckDocument compares one profile or group with the documents that it is tied to.
func CheckDocument(ctx context.Context, w *workspace.Workspace, ref model.Ref) ([]Finding, error) {
	s, err := fleet.LoadSnapshot(ctx, w, fleet.WithIDs(ref.Kind, []string{ref.ID}))
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(s.All, func(f *workspace.Facts) bool { return f.Ref == ref })
	if at < 0 {
		return nil, nil
	}
	own := s.All[at]
	filters := []workspace.Filter{fleet.WithIDs(model.KindProfile, own.Members, own.Targets), fleet.WithIDs(model.KindGroup, own.Groups, own.Targets), {Category: workspace.Groups, Mentioning: ref.ID}}
	if own.ProSeID != "" {
		filters = append(filters, workspace.Filter{Mentioning: own.ProSeID})
	}
	if err := s.Load(ctx, w, filters...); err != nil {
		return nil, err
	}
	findings, err := check(ctx, s, []*workspace.Facts{own})
	if ref.Kind == model.KindProfile { // seen from the profile, the finding belongs at its list of groups
		c := &comparison{Snapshot: s}
		for _, id := range slices.Sorted(maps.Keys(s.Groups)) {
			if group := s.Groups[id]; s.IsMember(group, ref.ID) && !s.Lists(ref.ID, id) {
				c.lacksGroup(own, fleet.ProfileField(fleet.PathGroups), own, group)
			}
		}
		findings = append(findings, c.found...)
	}
	return findings, err
}

type comparison struct {
	*fleet.Snapshot
	found   []Finding
	missing absentees
}

// absentees are the documents that have been reported as not loaded.
type absentees map[model.Ref]bool

// isNews notes some, and reports whether they are worth a finding: several always are, and a single one once.
func (a absentees) isNews(refs []model.Ref) bool {
	news := !a[refs[0]] || len(refs) > 1
	a[refs[0]] = true
	return news
}

func (c *comparison) report(rule model.Rule, in *workspace.Facts, field model.Field, message string) *Finding {
	c.found = append(c.found, Finding{Finding: model.Finding{Severity: model.Warning, Rule: rule, Document: in.Ref, Field: field, Message: message}, Name: in.Title(), FixAt: in.Ref})
	return &c.found[len(c.found)-1]
}

// notLoaded reports each absent document once, where it is first named.
func (c *comparison) notLoaded(in *workspace.Facts, field model.Field, what string, refs ...model.Ref) {
	if c.missing.isNews(refs) {
		c.report(RuleNotLoaded, in, field, "Not loaded, so not compared: "+what+".").Missing = refs
	}
}

// check compares some documents with the rest, on all cores. The findings are in the order of the documents.
func check(ctx context.Context, s *fleet.Snapshot, subjects []*workspace.Facts) ([]Finding, error) {
	holders := map[string][]*workspace.Facts{}
	for _, f := range s.All {
		if f.ProSeID != "" {
			holders[f.ProSeID] = append(holders[f.ProSeID], f)
		}
	}
	batches := slices.Collect(slices.Chunk(subjects, 256))
	found := make([][]Finding, len(batches))
	err := work.Each(ctx, len(batches), runtime.GOMAXPROCS(0), func(i int) error {
		c := &comparison{Snapshot: s, missing: absentees{}}
		for _, f := range batches[i] {
			c.checkOne(f, holders[f.ProSeID])
		}
		found[i] = c.found
		return nil
	})
	missing := absentees{} // across the batches
	return slices.DeleteFunc(slices.Concat(found...), func(f Finding) bool { return f.Missing != nil && !missing.isNews(f.Missing) }), err
}

func (c *comparison) checkOne(f *workspace.Facts, sameProSeID []*workspace.Facts) {
	field := proseField()
	if f.Ref.Kind == model.KindGroup {
		c.checkGroup(f)
		field = fleet.GroupField("list-service/off-network-ProSe-layer-2-group-id")
	} else {
		c.checkGroups(f)
		c.checkTargets(f)
		c.checkPreselection(f)
		c.checkAgainstSystem(f)
	}
	if i := slices.IndexFunc(sameProSeID, func(other *workspace.Facts) bool { return other.Ref.ID != f.Ref.ID }); i >= 0 {
		c.report(RuleProSeID, f, field, fmt.Sprintf("%s has the same %s, %s, so radios cannot tell them apart off-network.", sameProSeID[i].Title(), field.Row().Label, f.ProSeID))
	}
}

var proseField = sync.OnceValue(func() model.Field { return fleet.ProfileField("OffNetwork/User-Info-ID") })

func (c *comparison) lacksGroup(in *workspace.Facts, field model.Field, user, group *workspace.Facts) {
	finding := c.report(RuleProfileLacksGroup, in, field, fmt.Sprintf("%s is a member of %s, but the profile does not list that group, so the radio does not offer it.", user.Title(), group.Title()))
	finding.FixAt, finding.Fix = user.Ref, editing.AddNamed(fleet.ProfileField(fleet.PathGroups), map[string]string{group.Ref.ID: group.Name}, "Add "+group.Title()+" to the profile of "+user.Title())
}

func (c *comparison) checkGroup(group *workspace.Facts) {
	var absent []model.Ref
	for _, id := range group.Members {
		if user := fleet.UsualProfile(c.Profiles[id]); user == nil {
			absent = append(absent, model.Ref{Kind: model.KindProfile, ID: id, Index: model.AnyIndex})
		} else if !c.Lists(id, group.Ref.ID) {
			c.lacksGroup(group, fleet.GroupField(fleet.PathMembers).Item(id), user, group)
		}
	}
	if len(absent) == 1 {
		c.notLoaded(group, fleet.GroupField(fleet.PathMembers), "the profile of the member "+absent[0].ID, absent...)
	} else if absent != nil {
		c.notLoaded(group, fleet.GroupField(fleet.PathMembers), fmt.Sprintf("the profiles of %d members", len(absent)), absent...)
	}
	if group.HasList && group.MinimumToStart > len(group.Members) {
		c.report(RuleMinimumToStart, group, fleet.GroupField("list-service/on-network-minimum-number-to-start"),
			fmt.Sprintf("A call needs %d members to start, but %s has only %d, so none ever starts.", group.MinimumToStart, group.Title(), len(group.Members)))
	}
}

func (c *comparison) groupTitle(id string) string {
	if group := c.Groups[id]; group != nil {
		return group.Title()
	}
	return id
}

func (c *comparison) checkGroups(user *workspace.Facts) {
	for _, id := range user.Groups {
		if group := c.Groups[id]; group == nil {
			c.notLoaded(user, fleet.ProfileField(fleet.PathGroups).Item(id), "the group "+id, fleet.GroupRef(id))
		} else if group.HasList && !group.Temporary && !c.IsMember(group, user.Ref.ID) {
			finding := c.report(RuleNotAMember, user, fleet.ProfileField(fleet.PathGroups).Item(id), fmt.Sprintf("The profile lists %s, but %s is not a member of it, so the server refuses the affiliation.", group.Title(), user.Title()))
			finding.Fix = model.Batch{What: "Take " + group.Title() + " out of the profile", Edits: []model.Edit{model.Unset{Field: finding.Field}, model.Unset{Field: fleet.ProfileField(fleet.PathImplicit).Item(id)}}}
		}
	}
	for _, id := range user.Implicit {
		if !slices.Contains(user.Groups, id) {
			finding := c.report(RuleImplicitOutside, user, fleet.ProfileField(fleet.PathImplicit).Item(id), fmt.Sprintf("%s is affiliated to %s at sign-in, but that is not one of the profile's groups.", user.Title(), c.groupTitle(id)))
			if group := c.Groups[id]; group != nil && group.HasList && !c.IsMember(group, user.Ref.ID) {
				finding.Fix = model.Unset{Field: finding.Field}
			}
		}
	}
	if user.MaxAffiliations >= 0 && len(user.Implicit) > user.MaxAffiliations {
		c.report(RuleImplicitBeyondN2, user, fleet.ProfileField("OnNetwork/MaxAffiliationsN2"),
			fmt.Sprintf("%s is affiliated to %d groups at sign-in, but may have only %d affiliations at once.", user.Title(), len(user.Implicit), user.MaxAffiliations))
	}
}

func (c *comparison) checkTargets(user *workspace.Facts) {
	for i, id := range user.Targets {
		report := func(rule model.Rule, title, why string) {
			field := model.EmergencyTargets()[i].At("uri-entry")
			target, _, _ := strings.Cut(field.Label(), " › ")
			c.report(rule, user, field, fmt.Sprintf("The %s of %s is %s, %s.", strings.ToLower(target), user.Title(), title, why))
		}
		group, other := c.Groups[id], fleet.UsualProfile(c.Profiles[id])
		switch isGroup := i < len(fleet.TargetNeeds); {
		case id == "":
		case isGroup && group != nil && group.Disabled:
			report(RuleTargetDisabled, group.Title(), "which is disabled")
		case isGroup && (!slices.Contains(user.Groups, id) || group != nil && group.HasList && !c.IsMember(group, user.Ref.ID)):
			report(RuleTargetBarred, c.groupTitle(id), "which is not one of the user's groups")
		case isGroup && group != nil && !group.MayMember(user.Ref.ID, fleet.TargetNeeds[i]):
			report(RuleTargetBarred, group.Title(), "whose rules do not let this user do that")
		case isGroup:
		case other != nil && !slices.ContainsFunc(c.Profiles[id], func(p *workspace.Facts) bool { return !p.Disabled }):
			report(RuleTargetDisabled, other.Title(), "whose profile is disabled")
		case i == len(fleet.TargetNeeds) && !user.May("allow-private-call-to-any-user") && !slices.Contains(user.Callable, id):
			report(RuleTargetBarred, id, "who is not among the users that can be called")
		case other == nil:
			c.notLoaded(user, model.EmergencyTargets()[i].At("uri-entry"), "the profile of "+id, model.Ref{Kind: model.KindProfile, ID: id, Index: model.AnyIndex})
		}
	}
}

func (c *comparison) checkPreselection(user *workspace.Facts) {
	profiles, chosen := c.Profiles[user.Ref.ID], 0
	for _, p := range profiles {
		if p.Preselected {
			chosen++
		}
	}
	switch {
	case chosen > 1 && user.Preselected:
		c.report(RulePreselection, user, fleet.ProfileField("Pre-selected-indication"), fmt.Sprintf("%d profiles of %s are pre-selected, and only one may be.", chosen, user.Title()))
	case chosen == 0 && len(profiles) > 1 && user == profiles[0]:
		c.report(RulePreselection, user, fleet.ProfileField("Pre-selected-indication"), fmt.Sprintf("%s has %d profiles and none is pre-selected, so it is open which one the radio uses.", user.Title(), len(profiles)))
	}
}

// adHocPermissions are those that the system's switch makes void.
var adHocPermissions = sync.OnceValue(func() []model.Field {
	return slices.DeleteFunc(workspace.Permissions(model.KindProfile), func(f model.Field) bool { return !strings.Contains(f.Row().Name, "adhoc") })
})

func (c *comparison) checkAgainstSystem(user *workspace.Facts) {
	if c.System == nil {
		if len(user.Aliases) > 0 {
			c.notLoaded(user, fleet.ProfileField(fleet.PathAliases), "the service configuration", fleet.ServiceRef)
		}
		return
	}
	for _, alias := range user.Aliases {
		if users := c.System.AliasUsers[alias]; users == nil {
			c.report(RuleAliasUnknown, user, fleet.ProfileField(fleet.PathAliases).Item(alias), fmt.Sprintf("%s has the functional alias %s, which is not in the system's catalogue.", user.Title(), alias))
		} else if !users[user.Ref.ID] {
			c.report(RuleAliasLacksUser, user, fleet.ProfileField(fleet.PathAliases).Item(alias), fmt.Sprintf("%s has the functional alias %s, but the catalogue does not list them among its users.", user.Title(), alias))
		}
	}
	for _, name := range user.Names {
		if utf8.RuneCountInString(name) < c.System.ShortestAlias {
			c.report(RuleAliasShort, user, fleet.ProfileField("Common/UserAlias/alias-entry").Item(name), fmt.Sprintf("The alias “%s” of %s is shorter than the system's minimum of %d characters.", name, user.Title(), c.System.ShortestAlias))
		}
	}
	if !c.System.AdHoc {
		if i := slices.IndexFunc(adHocPermissions(), func(f model.Field) bool { return user.May(f.Row().Name) }); i >= 0 {
			c.report(RuleAdHocOff, user, adHocPermissions()[i], user.Title()+" has ad hoc permissions, but the system has ad hoc calls switched off, so they are void.")
		}
	}
}

// Validate returns the problems of each document by itself, and then the disagreements between them.
func Validate(ctx context.Context, w *workspace.Workspace) ([]workspace.Problem, error) {
	var problems []workspace.Problem
	var findings []Finding
	err := work.Each(ctx, 2, 2, func(half int) (err error) {
		if half == 0 {
			problems, err = w.Problems(ctx)
		} else {
			findings, err = Check(ctx, w)
		}
		return err
	})
	problems = slices.Grow(problems, len(findings))
	for _, f := range findings {
		problems = append(problems, workspace.ProblemOf(f.Document.String(), f.Finding))
	}
	return problems, err
}

// FixAll applies the fixes of those findings that have one.
func FixAll(tx *workspace.Tx, findings []Finding) error {
	fixes, order := map[model.Ref][]model.Edit{}, []model.Ref{}
	for _, f := range findings {
		if f.Fix == nil {
			continue
		}
		fixes[f.FixAt] = append(fixes[f.FixAt], f.Fix)
		if len(fixes[f.FixAt]) == 1 {
			order = append(order, f.FixAt)
		}
	}
	return tx.EditEach(order, nil, func(ref model.Ref, doc *model.Document) error { return doc.Apply(fixes[ref]...) })
}
