package editing

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// NewUser describes a person to create. With neither a role nor somebody to be like, they get a basic radio:
// one that can send an alert, make an emergency call and be called.
type NewUser struct {
	ID, Name string
	// Role, if set, gives the new profile a role.
	Role func(*workspace.Tx, model.Ref) error
	Like string // the ID of a user
	// Groups and Aliases come on top of those of the role or the other user, and Without holds those of either to leave out.
	Groups, Aliases, Without []string
	// EmergencyGroup, if set, is where alerts and emergency calls go. Otherwise one of the user's groups fills a target that is missing.
	EmergencyGroup string
}

var basicRadio = []mark.Mark{mark.MayAlert, mark.MayCallEmergency, mark.MayBeCalled, mark.MayBeCalledByAny}

// Create makes the user's profiles, memberships and aliases, and returns the profile that stands for them.
func (u NewUser) Create(tx *workspace.Tx) (model.Ref, error) {
	if err := mustBeFree(tx, "", u.ID); err != nil {
		return model.Ref{}, err
	}
	lead, err := u.start(tx)
	if err != nil {
		return lead, err
	}
	me := []string{u.ID}
	s := fleet.NewSnapshot(tx.Facts)
	if err := s.LoadPeople(me); err != nil {
		return lead, err
	}
	var unwanted []string
	for _, profile := range profilesOf(s, me) {
		for _, id := range u.Without {
			if sipid.Contains(profile.Groups, id) {
				unwanted = append(unwanted, id)
			}
		}
	}
	err = errors.Join(Leave(tx, me, unwanted), TakeAliases(tx, me, u.Without), Join(tx, me, u.Groups), GiveAliases(tx, me, u.Aliases))
	if err != nil {
		return lead, err
	}
	return lead, u.complete(tx)
}

func (u NewUser) start(tx *workspace.Tx) (model.Ref, error) {
	if u.Like != "" {
		return u.copyOther(tx)
	}
	ref := fleet.ProfileRef(u.ID, kinds.Services()[0])
	edits := []model.Edit{Naming(ref.Kind, u.Name)}
	if u.Role == nil {
		for _, permission := range basicRadio {
			edits = append(edits, model.Set{Field: kinds.Field(ref.Kind, permission), Value: "true"})
		}
	}
	ref, err := Create(tx, ref, model.Ref{}, edits...)
	if err != nil || u.Role == nil {
		return ref, err
	}
	return ref, u.Role(tx, ref)
}

// copyOther copies the profile that the other user has in each service, and their location document.
func (u NewUser) copyOther(tx *workspace.Tx) (lead model.Ref, err error) {
	s := fleet.NewSnapshot(tx.Facts)
	if err := s.LoadPeople([]string{u.Like}); err != nil {
		return lead, err
	}
	if s.LeadProfile(u.Like) == nil {
		return lead, fmt.Errorf("the user %s: %w", u.Like, workspace.ErrNotFound)
	}
	location := fleet.UsualProfile(s.OfKind(u.Like, kinds.Location))
	var changes MembershipChanges // followed once all exist, so that the groups of each service find the profile
	for _, original := range s.Documents(u.Like) {
		if original.Opaque || original != fleet.UsualProfile(s.OfKind(u.Like, original.Ref.Kind)) {
			continue
		}
		ref := model.Ref{Kind: original.Ref.Kind, ID: u.ID, Index: 1}
		edits := []model.Edit{Naming(ref.Kind, u.Name)}
		if original.Disabled { // the one whose radio is being replaced, say
			edits = append(edits, Enabling(true))
		}
		if location != nil {
			ref.Index = indexOfCopy(original, location)
			edits = append(edits, relocation{from: location.Ref.ID, to: u.ID})
		}
		if ref, err = changes.create(tx, ref, original.Ref, edits); err != nil {
			return lead, err
		}
		if original == s.LeadProfile(u.Like) {
			lead = ref
		}
	}
	if err := changes.Follow(tx); err != nil {
		return lead, err
	}
	return lead, copySeats(tx, u.Like, u.ID)
}

// indexOfCopy keeps the number of a location document, since the profiles have it in their address of that.
func indexOfCopy(original, location *workspace.Facts) int {
	if original == location {
		return location.Ref.Index
	}
	return 1
}

// relocation is the edit that leads a copied profile to the copy of the location document.
type relocation struct{ from, to string }

func (r relocation) String() string { return "Use the location document of " + r.to }

func (r relocation) ApplyTo(doc *model.Document) error {
	field := kinds.Field(doc.Kind(), mark.LocationDocument)
	if !doc.Has(field) {
		return nil
	}
	spellings := strings.NewReplacer(r.from, r.to, url.PathEscape(r.from), url.PathEscape(r.to), url.QueryEscape(r.from), url.QueryEscape(r.to))
	return doc.Apply(model.Set{Field: field, Value: spellings.Replace(doc.Get(field).Text)})
}

// complete fills in from the user's groups what a radio needs: emergency targets, a group at sign-in, and the organisation.
func (u NewUser) complete(tx *workspace.Tx) error {
	s := fleet.NewSnapshot(tx.Facts)
	if err := s.LoadAround(u.ID); err != nil {
		return err
	}
	edits := map[model.Ref]model.Edit{}
	for _, profile := range profilesOf(s, []string{u.ID}) {
		var groups []*workspace.Facts
		for _, id := range slices.Concat([]string{u.EmergencyGroup}, u.Groups, profile.Groups) {
			if s.Group(id) != nil && sipid.Contains(profile.Groups, id) {
				groups = append(groups, s.Group(id))
			}
		}
		if groups != nil {
			edits[profile.Ref] = model.Batch{Edits: u.completions(s, profile, groups)}
		}
	}
	return applyEach(tx, edits)
}

func (u NewUser) completions(s *fleet.Snapshot, profile *workspace.Facts, groups []*workspace.Facts) (edits []model.Edit) {
	var home *workspace.Facts
	for _, m := range []mark.Mark{mark.GroupAlertTarget, mark.EmergencyGroupTarget, mark.PerilTarget} {
		permission, target := fleet.GroupPermission(m), profile.Field(m)
		current := profile.Target(m).ID
		if target.IsZero() || current == "" && !profile.Rights(s.At).Has(profile.Field(permission)) {
			continue
		}
		group := groups[0]
		if !sipid.Same(group.Ref.ID, u.EmergencyGroup) {
			if current != "" && !sipid.Contains(u.Without, current) {
				continue
			}
			group = firstAllowing(s, profile, groups, permission)
		}
		home = cmp.Or(home, group)
		edits = append(edits, aiming(target, group.Entry))
		if choice := kinds.In(target, mark.TargetChoice); !choice.IsZero() && sipid.Same(group.Ref.ID, u.EmergencyGroup) {
			edits = append(edits, model.Set{Field: choice, Value: schema.FixedGroup}) // or the radio would take the selected group
		}
	}
	home = cmp.Or(home, groups[0])
	if list := profile.Field(mark.ImplicitAffiliations); !list.IsZero() && len(profile.Implicit) == 0 && u.Like == "" {
		edits = append(edits, AddNamed(list, map[string]string{home.Ref.ID: home.Name}, ""))
	}
	organisation := mainOrganisation(s, u.ID, home)
	if field := profile.Field(mark.Organisation); !field.IsZero() && profile.Organisation == "" && organisation != "" {
		edits = append(edits, model.Set{Field: field, Value: organisation})
	}
	return edits
}

// mainOrganisation returns the one that owns most of a person's groups, and that of their home group where none owns more.
func mainOrganisation(s *fleet.Snapshot, id string, home *workspace.Facts) string {
	var owners []string
	owned, seen := map[string]int{}, sipid.Set{}
	for _, profile := range s.Documents(id) {
		for _, listed := range profile.Groups {
			if group := s.Group(listed); group != nil && group.Organisation != "" && seen.Add(listed) {
				owners = append(owners, group.Organisation)
				owned[group.Organisation]++
			}
		}
	}
	main := home.Organisation
	for _, owner := range owners {
		if owned[owner] > owned[main] {
			main = owner
		}
	}
	return main
}

// firstAllowing returns the first group that works and gives a user a permission, or else the first.
func firstAllowing(s *fleet.Snapshot, user *workspace.Facts, groups []*workspace.Facts, permission mark.Mark) *workspace.Facts {
	at := slices.IndexFunc(groups, func(group *workspace.Facts) bool {
		return !group.Disabled && group.RightsOf(user.Ref.ID, s.At).Has(kinds.FieldFor(group.Ref.Kind, permission, user.Service()))
	})
	return groups[max(at, 0)]
}
