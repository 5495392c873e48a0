package checks

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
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
	RuleServiceNotServed  model.Rule = "group-lacks-service"
	RuleMemberLacksID     model.Rule = "member-lacks-service-id"
	RuleDefaultProfile    model.Rule = "default-profile-missing"
	RulePartlySuspended   model.Rule = "partly-suspended"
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
	findings, err := CheckIn(ctx, s, s.All)
	if err != nil {
		return nil, err
	}
	overlaps, err := checkMasters(ctx, w)
	behind, placesErr := checkPlaces(ctx, w, model.Ref{})
	return slices.Concat(findings, overlaps, behind), cmp.Or(err, placesErr)
}

// CheckDocument compares one document with those that it is tied to.
func CheckDocument(ctx context.Context, w *workspace.Workspace, ref model.Ref) ([]Finding, error) {
	s, err := fleet.LoadSnapshot(ctx, w, fleet.WithIDs(ref.Kind, []string{ref.ID}))
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(s.All, func(f *workspace.Facts) bool {
		return f.Ref.Kind == ref.Kind && sipid.Same(f.Ref.ID, ref.ID) && f.Ref.Index == ref.Index && f.Ref.Device == ref.Device
	})
	if at < 0 {
		return nil, nil
	}
	own := s.All[at]
	if err := loadTied(s, own); err != nil {
		return nil, err
	}
	findings, err := CheckIn(ctx, s, []*workspace.Facts{own})
	if err == nil && ref.Device != "" {
		overlaps, err := checkMasters(ctx, w)
		return append(findings, slices.DeleteFunc(overlaps, func(f Finding) bool { return f.Document != own.Ref })...), err
	}
	if fleet.IsProfile(ref.Kind) && !own.Opaque {
		c := &comparison{Snapshot: s}
		c.checkMemberships(own)
		findings = append(findings, c.found...)
	}
	behind, placesErr := checkPlaces(ctx, w, own.Ref)
	return append(findings, behind...), cmp.Or(err, placesErr)
}

func loadTied(s *fleet.Snapshot, own *workspace.Facts) error {
	people := slices.Clone(own.Members)
	if own.Links != nil {
		people = append(people, own.Links.DefaultProfile.ID)
	}
	err := s.LoadPeople(people)
	if err == nil && fleet.IsProfile(own.Ref.Kind) {
		err = s.LoadAround(own.Ref.ID)
	}
	if err == nil && own.ProSeID != "" {
		err = s.Load(workspace.Filter{Mentioning: own.ProSeID})
	}
	return err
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

// report notes a finding. What it returns is valid until the next report.
func (c *comparison) report(rule model.Rule, in *workspace.Facts, field model.Field, format string, args ...any) *Finding {
	finding := model.Finding{Severity: model.Warning, Rule: rule, Document: in.Ref, Field: field, Message: fmt.Sprintf(format, args...)}
	c.found = append(c.found, Finding{Finding: finding, Name: in.Title(), FixAt: in.Ref})
	return &c.found[len(c.found)-1]
}

// notLoaded reports each absent document once, where it is first named.
func (c *comparison) notLoaded(in *workspace.Facts, field model.Field, what string, refs ...model.Ref) {
	if c.missing.isNews(refs) {
		c.report(RuleNotLoaded, in, field, "Not loaded, so not compared: %s.", what).Missing = refs
	}
}

// CheckIn compares some documents with the rest of a snapshot, on all cores. The findings are in the order of the documents.
func CheckIn(ctx context.Context, s *fleet.Snapshot, subjects []*workspace.Facts) ([]Finding, error) {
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
	switch {
	case f.Opaque:
		return
	case f.Group != nil:
		c.checkGroup(f)
	case fleet.IsProfile(f.Ref.Kind):
		c.checkGroups(f)
		c.checkImplicit(f)
		c.checkTargets(f)
		c.checkPreselection(f)
		c.checkSuspension(f)
		c.checkAgainstSystem(f)
	case f.Links != nil:
		c.checkDefaultProfile(f)
	}
	isAnother := func(other *workspace.Facts) bool { return !sipid.Contains(c.Person(f.Ref.ID), other.Ref.ID) }
	if i := slices.IndexFunc(sameProSeID, isAnother); i >= 0 {
		field := f.Field(mark.ProSeID)
		c.report(RuleProSeID, f, field, "%s has the same %s, %s, so radios cannot tell them apart off-network.",
			sameProSeID[i].Title(), field.Row().Label, f.ProSeID)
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
