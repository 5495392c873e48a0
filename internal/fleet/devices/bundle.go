package devices

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Bundle is the documents that one user on one device would fetch.
type Bundle struct {
	Items []Item
	// Notes say what is missing, and what to know before the documents go onto a radio.
	Notes []string
}

// Item is one document of a bundle.
type Item struct {
	Ref    model.Ref       // where the device would fetch it
	Source workspace.Entry // the document that it is, or is derived from
	XML    []byte
}

// ErrUndecided reports a device for which several configurations compete.
var ErrUndecided = errors.New("narrow one of them first")

// Gather collects a user's bundle from the workspace as it is now, drafts included. The device may be zero.
func Gather(ctx context.Context, w *workspace.Workspace, user string, device Device) (Bundle, error) {
	g := gathering{ctx: ctx, w: w, device: device, people: fleet.NewSnapshot(fleet.SourceOf(ctx, w))}
	if err := g.people.LoadAround(user); err != nil {
		return Bundle{}, err
	}
	g.person = g.people.Person(user)
	g.services = g.people.Services(user)
	if len(g.services) == 0 {
		return Bundle{}, fmt.Errorf("the profile of %s: %w", user, workspace.ErrNotFound)
	}
	for _, step := range []func() error{g.configurations, g.ownDocuments, g.systems, g.groups} {
		if err := step(); err != nil {
			return Bundle{}, err
		}
	}
	g.noteStates()
	return g.Bundle, nil
}

type gathering struct {
	Bundle
	ctx      context.Context
	w        *workspace.Workspace
	device   Device
	people   *fleet.Snapshot
	person   []string // the user's IDs, first the one that was asked for
	services []model.Service

	groupIDs   []string
	hasSecrets bool
}

func (g *gathering) note(format string, args ...any) {
	g.Notes = append(g.Notes, fmt.Sprintf(format, args...))
}

// take adds a document under the address where the device would fetch it, after some edits. It returns nil for one that is not there.
func (g *gathering) take(ref, as model.Ref, edits func(*model.Document) []model.Edit) (*model.Document, error) {
	record, err := g.w.Record(g.ctx, ref)
	if err != nil || record.Head == 0 {
		return nil, err
	}
	doc, err := g.w.Version(g.ctx, record.Head)
	if err == nil && edits != nil {
		err = doc.Apply(edits(doc)...)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", ref, err)
	}
	if as == ref {
		as = record.Ref // in the workspace's spelling
	}
	if !slices.ContainsFunc(g.Items, func(item Item) bool { return item.Ref == as }) {
		g.Items = append(g.Items, Item{Ref: as, Source: record.Entry, XML: doc.Bytes()})
	}
	doc.Walk(func(n model.Node) bool {
		g.hasSecrets = g.hasSecrets || n.Field.Row().Secret && n.Value().Text != ""
		return true
	})
	return doc, nil
}

func (g *gathering) configurations() error {
	all, err := Load(g.ctx, g.w)
	if err != nil {
		return err
	}
	if g.device.URN == "" && slices.ContainsFunc(all, func(c Configuration) bool { return !c.Selection.IsGeneral() }) {
		g.note("No device was named, so the configurations for particular devices are left out.")
	}
	for _, answer := range all.For(g.device, g.person...) {
		service := kinds.Of(answer.Kind).Service
		switch {
		case service != "" && !slices.Contains(g.services, service):
		case len(answer.Gets) == 0 && g.device.URN == "":
			g.note("No %s in the workspace is for all devices.", answer.noun())
		case len(answer.Gets) == 0:
			g.note("%s", answer.Reason())
		case len(answer.Gets) > 1 && g.device.URN == "":
			return fmt.Errorf("%s are each for all devices, and the standard does not say which holds: %w", answer.titles(), ErrUndecided)
		case len(answer.Gets) > 1:
			return fmt.Errorf("%s are each for this device, and the standard does not say which it gets: %w", answer.titles(), ErrUndecided)
		default:
			err = errors.Join(err, g.derive(answer.Gets[0]))
		}
	}
	return err
}

// derive adds what a server makes of a master for one device: the same settings, naming that device alone.
func (g *gathering) derive(c Configuration) error {
	kind := kinds.Of(c.Ref.Kind)
	as := c.Ref
	var edits []model.Edit
	if g.device.URN != "" && !c.Own().Is(g.device) && !kind.Unchecked {
		as = model.Ref{Kind: c.Ref.Kind, Device: g.device.URN}
		if kind.Service != "" {
			as.ID = g.people.Profile(g.person[0], kind.Service).Ref.ID
		}
		for _, m := range []mark.Mark{mark.Devices, mark.Instance, mark.Owner} {
			edits = append(edits, model.Unset{Field: kinds.Field(c.Ref.Kind, m)})
		}
		edits = append(edits, model.Identify{Ref: as})
	}
	doc, err := g.take(c.Ref, as, func(*model.Document) []model.Edit { return edits })
	if doc == nil {
		return err
	}
	return g.defaultProfile(doc)
}

// defaultProfile adds the profile that an initial configuration names for the time before anybody signs in.
func (g *gathering) defaultProfile(initial *model.Document) error {
	user := initial.Get(kinds.Field(initial.Kind(), mark.DefaultProfileUser)).Text
	if user == "" {
		return nil
	}
	ref := fleet.ProfileRef(user, model.MCPTT)
	ref.Index, _ = strconv.Atoi(initial.Get(kinds.Field(initial.Kind(), mark.DefaultProfileIndex)).Text) // a wrong one finds nothing
	doc, err := g.take(ref, ref, nil)
	if doc == nil && err == nil {
		g.note("The device's default profile, %s, is not in the workspace.", ref)
	}
	return err
}

func (g *gathering) ownDocuments() error {
	for _, own := range g.people.Documents(g.person[0]) {
		doc, err := g.take(own.Ref, own.Ref, nil)
		if err != nil {
			return err
		}
		if doc == nil {
			continue
		}
		if own.Disabled {
			g.note("The %s %s is disabled, so nobody can sign in with it.", kinds.Of(own.Ref.Kind).Noun, own.Ref)
		}
		for _, m := range []mark.Mark{mark.Groups, mark.OffNetworkGroups} {
			g.groupIDs = append(g.groupIDs, doc.Keys(kinds.Field(own.Ref.Kind, m))...)
		}
	}
	return nil
}

func (g *gathering) systems() error {
	for _, service := range g.services {
		ref := fleet.SystemRef(service)
		doc, err := g.take(ref, ref, nil)
		if err != nil {
			return err
		}
		if doc == nil {
			g.note("The %s is not in the workspace.", kinds.Of(ref.Kind).Noun)
		}
	}
	return nil
}

func (g *gathering) groups() error {
	var missing, withheld, seen []string
	for _, id := range g.groupIDs {
		if id == "" || sipid.Contains(seen, id) {
			continue
		}
		seen = append(seen, id)
		doc, err := g.take(fleet.GroupRef(id), fleet.GroupRef(id), func(group *model.Document) []model.Edit {
			members := kinds.Field(group.Kind(), mark.Members)
			if !group.Has(members) || g.maySeeMembers(group) {
				return nil
			}
			withheld = append(withheld, g.people.GroupTitle(id))
			return []model.Edit{model.Unset{Field: members.Parent()}}
		})
		if err != nil {
			return err
		}
		if doc == nil {
			missing = append(missing, id)
		}
	}
	if missing != nil {
		g.note("Not in the workspace, so left out: %s.", fleet.NameFew(missing))
	}
	if withheld != nil {
		g.note("The user may not see the members of %s, so those are left out, as a server would leave them.", fleet.NameFew(withheld))
	}
	return nil
}

func (g *gathering) maySeeMembers(group *model.Document) bool {
	members := kinds.Field(group.Kind(), mark.Members)
	return slices.ContainsFunc(g.person, func(id string) bool {
		who := model.Subject{ID: id, Member: group.Has(members.Item(id))}
		return group.Grant(kinds.Field(group.Kind(), mark.MaySeeMembers), who).Bool()
	})
}

func (g *gathering) noteStates() {
	var drafts, invalid []string
	for _, item := range g.Items {
		if item.Source.State != workspace.Synced {
			drafts = append(drafts, titleOf(item.Source))
		}
		if item.Source.Errors > 0 {
			invalid = append(invalid, titleOf(item.Source))
		}
	}
	if invalid != nil {
		g.note("These have errors, so a radio may refuse them: %s.", fleet.NameFew(invalid))
	}
	if drafts != nil {
		g.note("These are drafts, which the server does not have: %s.", fleet.NameFew(drafts))
	}
	if g.hasSecrets {
		g.note("The files hold keys or passwords in the clear. Keep them safe.")
	}
}

func titleOf(e workspace.Entry) string { return e.Title() + " (" + kinds.Of(e.Ref.Kind).Noun + ")" }
