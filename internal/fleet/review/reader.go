package review

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// reader answers one question from the workspace and the team's catalogue. After its first failure, no answer counts.
type reader struct {
	ctx  context.Context
	w    *workspace.Workspace
	team *catalogue.Catalogue
	now  time.Time
	err  error

	rosters map[workspace.Version]sipid.Set
	// hasExchanged asks only once, since a workspace that has never pulled reads all its documents to say so.
	hasExchanged func() (bool, error)
}

func read[T any](ctx context.Context, w *workspace.Workspace, ask func(*reader) T) (answer T, err error) {
	r := &reader{ctx: ctx, w: w, now: time.Now(), rosters: map[workspace.Version]sipid.Set{}}
	r.hasExchanged = sync.OnceValues(func() (bool, error) { return w.HasExchanged(ctx) })
	err = w.ReadTeam(ctx, func(team *catalogue.Catalogue) {
		r.team = team
		answer = ask(r)
	})
	return answer, cmp.Or(err, r.err)
}

func (r *reader) note(err error) { r.err = cmp.Or(r.err, err) }

func (r *reader) record(group string) workspace.Record {
	record, err := r.w.Record(r.ctx, fleet.GroupRef(group))
	r.note(err)
	return record
}

// version returns nil where there is no such version, or it is no group.
func (r *reader) version(v workspace.Version) *model.Document {
	doc, err := r.w.Version(r.ctx, v)
	r.note(err)
	if doc == nil || doc.Kind() != fleet.GroupKind() {
		return nil
	}
	return doc
}

// withJoined returns a group followed by those that it joins, as the server has them, and the IDs of those that are not loaded.
func (r *reader) withJoined(group *model.Document) (groups []*model.Document, missing []string) {
	groups = []*model.Document{group}
	seen := sipid.Set{}
	for i := 0; i < len(groups); i++ {
		for _, id := range groups[i].Keys(kinds.Field(fleet.GroupKind(), mark.Constituents)) {
			if !seen.Add(id) {
				continue
			}
			if part := r.version(basis.Version(r.record(id))); part != nil {
				groups = append(groups, part)
			} else {
				missing = append(missing, id)
			}
		}
	}
	return groups, missing
}

func (r *reader) coverageOf(v workspace.Version) coverage {
	group := r.version(v)
	if group == nil {
		return newCoverage()
	}
	groups, _ := r.withJoined(group)
	return coverageOf(groups, r.now)
}

// roster returns the members of a version of a group, under the IDs that they have now.
func (r *reader) roster(v workspace.Version) sipid.Set {
	if r.rosters[v] == nil {
		r.rosters[v] = sipid.Set{}
		for _, s := range r.coverageOf(v).members {
			r.rosters[v].Add(r.team.Current(s.id))
		}
	}
	return r.rosters[v]
}

// signed returns what a sign-off covered. For one of release 1.0.0 that is the version in the history with the same members, if there is one.
func (r *reader) signed(s catalogue.SignOff, record workspace.Record) (c coverage, known bool) {
	if s.Digest == "" {
		return coverageFrom(s.Standings), true
	}
	events, err := r.w.History(r.ctx, fleet.GroupRef(s.Group), 0)
	r.note(err)
	var versions []workspace.Version
	for _, e := range events {
		if e.Time.After(s.Time) {
			continue
		}
		versions = append(versions, e.After)
	}
	for _, v := range append(versions, basis.Version(record)) {
		if group := r.version(v); group != nil && digestOf(group) == s.Digest {
			groups, _ := r.withJoined(group)
			return coverageOf(groups, s.Time), true
		}
	}
	return newCoverage(), false
}

// changesSince compares what a sign-off covered with another coverage. Somebody whose ID was changed is the same person.
func (r *reader) changesSince(s catalogue.SignOff, record workspace.Record, now coverage) (changes []Change, lapsed bool) {
	signed, known := r.signed(s, record)
	if !known {
		return nil, true
	}
	changes = changesBetween(signed.under(func(id string) string { return r.team.Since(id, s.Time) }), now.under(r.team.Current))
	return changes, len(changes) > 0
}

// logs returns each group's sign-offs by the key of its present ID, the latest first.
func (r *reader) logs() map[string][]catalogue.SignOff {
	logs := map[string][]catalogue.SignOff{}
	for _, s := range r.team.SignOffs() {
		key := sipid.Key(r.team.Since(s.Group, s.Time))
		s.Time = s.Time.Local()
		logs[key] = append(logs[key], s)
	}
	return logs
}

// people loads the facts of some users.
func (r *reader) people(ids []string) *fleet.Snapshot {
	s := fleet.NewSnapshot(fleet.SourceOf(r.ctx, r.w))
	r.note(s.LoadPeople(slices.Clone(ids)))
	return s
}
