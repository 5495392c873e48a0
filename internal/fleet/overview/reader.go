package overview

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// mostRemembered is how many groups' seats a reader keeps.
const mostRemembered = 64

// Reader makes overviews of one workspace. It is safe for concurrent use.
type Reader struct {
	Workspace *workspace.Workspace

	mu sync.Mutex
	// seats spares the parsing of a large group for each of its members. A version never changes.
	seats map[workspace.Version]map[string]questions.Member
}

// User is ReadUser, completed from the documents.
func (r *Reader) User(ctx context.Context, id string) (User, error) {
	u, err := ReadUser(fleet.SourceOf(ctx, r.Workspace), id)
	if err != nil {
		return u, err
	}
	if u.StillWorks, err = r.stillWorks(ctx, u.snapshot, id); err != nil {
		return u, err
	}
	for i, m := range u.Groups {
		if m.Member == "" {
			continue
		}
		seats, err := r.seatsOf(ctx, u.snapshot.Group(m.Group.ID).Head)
		if err != nil {
			return u, err
		}
		u.Groups[i].Priority = seats[m.Member].Priority
		u.Groups[i].ParticipantType = seats[m.Member].ParticipantType
	}
	for i := 0; err == nil && i < len(u.Aliases); i++ {
		err = r.locate(ctx, &u.Aliases[i])
	}
	return u, err
}

// locate finds where an alias switches on and off.
func (r *Reader) locate(ctx context.Context, a *Alias) error {
	doc, err := r.Workspace.Document(ctx, a.Document)
	if err != nil || len(doc.Areas(a.Field)) == 0 {
		return err
	}
	a.Fenced = true
	named, err := places.All(ctx, r.Workspace)
	use := places.Use{Sort: catalogue.PlaceActivates, ID: a.ID}
	for _, place := range named {
		if use.In(doc, place.Shapes) {
			a.Inside = append(a.Inside, place.Name)
		}
	}
	return err
}

func (r *Reader) seatsOf(ctx context.Context, group workspace.Version) (map[string]questions.Member, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if seats, known := r.seats[group]; known {
		return seats, nil
	}
	doc, err := r.Workspace.Version(ctx, group)
	if err != nil {
		return nil, err
	}
	seats := map[string]questions.Member{}
	for _, m := range questions.MembersOf(doc) {
		seats[m.ID] = m
	}
	if r.seats == nil || len(r.seats) >= mostRemembered {
		r.seats = map[workspace.Version]map[string]questions.Member{}
	}
	r.seats[group] = seats
	return seats, nil
}

// Documents returns a person's profiles, location documents and device configurations, also those marked for deletion.
func (r *Reader) Documents(ctx context.Context, id string) (own, devices []workspace.Entry, err error) {
	s := fleet.NewSnapshot(fleet.SourceOf(ctx, r.Workspace))
	if err := s.LoadPeople([]string{id}); err != nil {
		return nil, nil, err
	}
	if own, err = r.Workspace.List(ctx, fleet.UsersWithIDs(s.Person(id))); err != nil {
		return nil, nil, err
	}
	slices.SortFunc(own, func(a, b workspace.Entry) int { return cmp.Compare(a.Ref.Index, b.Ref.Index) })
	filters := []workspace.Filter{{Category: workspace.Devices, IDs: s.Person(id)}, {Category: workspace.Devices, Mentioning: id}}
	for _, filter := range filters {
		found, err := r.Workspace.List(ctx, filter)
		if err != nil {
			return nil, nil, err
		}
		devices = append(devices, slices.DeleteFunc(found, func(e workspace.Entry) bool { return slices.Contains(devices, e) })...)
	}
	return own, devices, nil
}

// Row is what the table of users shows of a person, beside their entry.
type Row struct {
	Services []model.Service
	Button   Button
}

// Rows returns the row of each of some users.
func (r *Reader) Rows(ctx context.Context, users []workspace.Entry) ([]Row, error) {
	ids := make([]string, len(users))
	for i, e := range users {
		ids[i] = e.Ref.ID
	}
	s := fleet.NewSnapshot(fleet.SourceOf(ctx, r.Workspace))
	if err := s.LoadPeople(ids); err != nil {
		return nil, err
	}
	var groups []string
	for _, id := range ids {
		profile := s.LeadProfile(id)
		for _, action := range emergencyActions() {
			if profile != nil && action.Target == model.TargetGroup {
				groups = append(groups, destinations(profile, action)...)
			}
		}
	}
	if err := errors.Join(s.LoadGroups(groups), s.LoadTargets(ids...)); err != nil {
		return nil, err
	}
	rows := make([]Row, len(ids))
	for i, id := range ids {
		rows[i] = Row{Services: s.Services(id), Button: ButtonOf(s, id)}
	}
	return rows, nil
}
