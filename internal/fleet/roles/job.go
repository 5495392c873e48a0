package roles

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// job brings some holders up to a role.
type job struct {
	tx       *workspace.Tx
	people   *fleet.Snapshot
	progress work.Progress
	role     catalogue.Role
	places   []catalogue.Place
	cohorts  []*cohort
	cautions places.Cautions

	mu     sync.Mutex
	spared map[string][]string // the IDs of those who keep an exception, by its label
}

// plan sorts the holders, and notes that they have the role as it is now.
func (j *job) plan(team *catalogue.Catalogue, holders []catalogue.Holding, held ByUser) (err error) {
	if j.cohorts, err = cohorts(team, j.role, holders, held); err != nil || len(holders) == 0 {
		return err
	}
	j.places = team.Places()
	edition := team.KeepEdition(j.role)
	for _, h := range holders {
		h.Edition = edition
		team.Hold(h)
	}
	return nil
}

func (j *job) run(stepsOf func(*cohort) []step) error {
	if err := warnOfOwnSettings(j.tx, j.role); err != nil {
		return err
	}
	j.spared = map[string][]string{}
	for _, c := range j.cohorts {
		steps := stepsOf(c)
		if err := j.people.LoadGroups(namedIDs(steps)); err != nil {
			return err
		}
		j.warnOfRivals(c)
		for _, stage := range []func(*cohort, []step) error{j.moveMemberships, j.setSeats, j.editProfiles} {
			if err := stage(c, steps); err != nil {
				return err
			}
		}
	}
	j.cautions.Warn(j.tx)
	for _, label := range slices.Sorted(maps.Keys(j.spared)) {
		j.tx.Warn(fmt.Sprintf("“%s” stays as it is for those who have an exception: %s.", label, j.nameFew(j.spared[label])))
	}
	return nil
}

func namedIDs(steps []step) (ids []string) {
	for _, s := range steps {
		if s.ID != "" {
			ids = append(ids, s.ID)
		}
	}
	return ids
}

func (j *job) nameFew(users []string) string {
	names := make([]string, len(users))
	for i, user := range users {
		names[i] = j.people.UserTitle(user)
	}
	slices.Sort(names)
	return fleet.NameFew(slices.Compact(names))
}

func (j *job) spare(s step, user string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	label := s.label(j.people.GroupTitle)
	j.spared[label] = append(j.spared[label], user)
}

func (j *job) warnOfRivals(c *cohort) {
	type contest struct{ other, winner string }
	labels := map[contest][]string{}
	var contests []contest
	for _, rival := range c.rivals {
		between := contest{rival.role, c.after[rival.key].role}
		if labels[between] == nil {
			contests = append(contests, between)
		}
		labels[between] = append(labels[between], "“"+rival.label(j.people.GroupTitle)+"”")
	}
	for _, between := range contests {
		j.tx.Warn(fmt.Sprintf("%s: The roles %s and %s disagree on %s. %s holds, since it was given later.",
			j.nameFew(c.users()), between.other, j.role.Name, fleet.NameFew(labels[between]), between.winner))
	}
}

func (j *job) moveMemberships(c *cohort, steps []step) error {
	type move struct {
		sort catalogue.Sort
		drop bool
		do   func(tx *workspace.Tx, users, ids []string) error
	}
	moves := []move{
		{catalogue.Group, true, editing.Leave},
		{catalogue.Alias, true, editing.TakeAliases},
		{catalogue.Group, false, editing.Join},
		{catalogue.Alias, false, editing.GiveAliases},
	}
	for _, m := range moves {
		ids := namedIDs(slices.DeleteFunc(slices.Clone(steps), func(s step) bool { return s.Sort != m.sort || s.drop != m.drop }))
		if ids == nil {
			continue
		}
		if err := m.do(j.tx, c.users(), ids); err != nil {
			return err
		}
	}
	return nil
}

// setSeats gives the holders their priority and type in the groups that have them as members.
func (j *job) setSeats(c *cohort, steps []step) error {
	holders := sipid.Set{}
	for _, h := range c.holders {
		maps.Copy(holders, sipid.SetOf(j.people.Person(h.User)))
	}
	for _, s := range steps {
		group := j.people.Group(s.ID)
		if !s.isSeat() || group == nil {
			continue
		}
		err := j.tx.EditEach([]model.Ref{group.Ref}, nil, func(_ model.Ref, doc *model.Document) error { return j.setSeatsIn(doc, s, holders) })
		if err != nil {
			return err
		}
	}
	return nil
}

func (j *job) setSeatsIn(group *model.Document, s step, holders sipid.Set) error {
	edit := model.SetAll{List: kinds.Field(group.Kind(), mark.Members), Path: seatPath(s.Sort), Value: s.Value}
	for _, member := range group.Items(edit.List) {
		switch id, value := member.Field.Key(), member.Get(edit.Path).Text; {
		case !holders.Has(id), s.isMetBy(value):
		case s.spares(value):
			j.spare(s, id)
		default:
			edit.IDs = append(edit.IDs, id)
		}
	}
	if edit.IDs == nil {
		return nil
	}
	return group.Apply(edit)
}

// profilesOf returns the profiles that follow a holding.
func profilesOf(s *fleet.Snapshot, h catalogue.Holding) (profiles []*workspace.Facts) {
	for _, service := range kinds.Services() {
		for _, p := range s.Profiles(h.User, service) {
			chosen := h.Profiles == nil || p.Ref.Kind != LeadKind() || slices.Contains(h.Profiles, p.Ref.Index)
			if chosen && !p.Opaque && p.Head != 0 {
				profiles = append(profiles, p)
			}
		}
	}
	return profiles
}

func (j *job) editProfiles(c *cohort, steps []step) error {
	steps = slices.DeleteFunc(slices.Clone(steps), func(s step) bool { return !s.isInProfile() && !s.IsAboutPlace() })
	concerned := map[model.Kind]bool{}
	for _, s := range steps {
		concerned[s.Kind] = true // a place has no kind, and concerns all
	}
	var refs []model.Ref
	lacking := map[model.Kind][]string{}
	for _, h := range c.holders {
		for _, p := range profilesOf(j.people, h) {
			if concerned[p.Ref.Kind] || concerned[""] {
				refs = append(refs, p.Ref)
			}
		}
		for kind := range concerned {
			if kind != "" && j.people.OfKind(h.User, kind) == nil {
				lacking[kind] = append(lacking[kind], h.User)
			}
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(lacking)) {
		j.tx.Warn(fmt.Sprintf("No %s profile is loaded for %s, so the role's settings for that service are not given.",
			fleet.ServiceName(kinds.Of(kind).Service), j.nameFew(lacking[kind])))
	}
	var changes editing.MembershipChanges
	err := j.tx.EditEach(refs, j.progress, func(ref model.Ref, doc *model.Document) error {
		return changes.Watch(ref, doc, func() error { return j.editProfile(ref, doc, steps) })
	})
	if err != nil {
		return err
	}
	return changes.Follow(j.tx)
}

func (j *job) editProfile(ref model.Ref, doc *model.Document, steps []step) (err error) {
	// Exceptions are found first, since one step can change what another reads.
	var taken []step
	var exceptions []model.Field
	for _, s := range steps {
		if cmp.Or(s.Kind, ref.Kind) != ref.Kind {
			continue
		}
		if s.from != nil && s.spares(s.valueIn(doc)) && !s.isMetBy(s.valueIn(doc)) {
			j.spare(s, ref.ID)
			exceptions = append(exceptions, s.field)
		} else {
			taken = append(taken, s)
		}
	}
	for _, s := range taken {
		err = errors.Join(err, s.dropStaleName(doc))
	}
	for _, s := range taken {
		switch {
		case s.IsAboutPlace():
			err = errors.Join(err, s.usePlace(doc, j.places, &j.cautions))
		case s.drop:
			err = errors.Join(err, editing.RemovePresent(doc, s.field.List(), []string{s.field.Key()}))
		case !slices.ContainsFunc(exceptions, s.namesTargetAt):
			err = errors.Join(err, s.applyTo(doc))
		}
	}
	return err
}

// namesTargetAt reports whether a step sets the name that is shown for the ID at a field.
func (s step) namesTargetAt(id model.Field) bool {
	return kinds.Is(s.field, mark.ShownName) && id.Row().Refers != "" && s.field.Within(id.Parent())
}

// dropStaleName keeps a target that a step is about to change from being shown under the name of the old one.
func (s step) dropStaleName(doc *model.Document) error {
	if s.Sort != catalogue.Setting || s.field.Row().Refers == "" || s.isMetBy(s.valueIn(doc)) {
		return nil
	}
	for _, row := range s.field.Parent().Row().Children {
		if name := s.field.Parent().Child(row); kinds.Is(name, mark.ShownName) && doc.Has(name) {
			return doc.Apply(model.Unset{Field: name})
		}
	}
	return nil
}
