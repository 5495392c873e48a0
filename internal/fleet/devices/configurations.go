package devices

import (
	"context"
	"fmt"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Configuration is a document for devices, with whom it is for.
type Configuration struct {
	workspace.Entry
	Selection Selection
	// User is set where the document is one user's, and not a master for everybody.
	User string
}

// Own returns the one device whose document this is. It is zero for a master.
func (c Configuration) Own() Device {
	if schema.IsInstanceID(c.Ref.Device) {
		return deviceOf(c.Ref.Device)
	}
	return Device{}
}

// Covers says in a few words whom the configuration is for.
func (c Configuration) Covers() string {
	switch {
	case c.Head == 0:
		return "no device, since it is marked for deletion"
	case c.User != "":
		return c.Selection.String() + ", for " + c.User
	}
	return c.Selection.String()
}

// Configurations are the documents for devices in a workspace, by name.
type Configurations []Configuration

// Load reads every document for devices.
func Load(ctx context.Context, w *workspace.Workspace) (Configurations, error) {
	return Configurations(nil).Reload(ctx, w)
}

// Reload is Load that parses only the documents which have changed since these were read.
func (before Configurations) Reload(ctx context.Context, w *workspace.Workspace) (Configurations, error) {
	entries, err := w.List(ctx, workspace.Filter{Category: workspace.Devices})
	if err != nil {
		return nil, err
	}
	selections := map[workspace.Version]Selection{0: {}}
	for _, c := range before {
		selections[c.Head] = c.Selection
	}
	unread := slices.DeleteFunc(slices.Clone(entries), func(e workspace.Entry) bool {
		_, known := selections[e.Head]
		return known
	})
	read := func(_ workspace.Entry, doc *model.Document) Selection { return SelectionOf(doc) }
	err = fleet.ReadEach(ctx, w, unread, nil, read, func(e workspace.Entry, s Selection) error {
		selections[e.Head] = s
		return nil
	})
	if err != nil {
		return nil, err
	}
	all := make(Configurations, len(entries))
	for i, e := range entries {
		all[i] = Configuration{Entry: e, Selection: selections[e.Head]}
		if own := all[i].Own(); own.URN != "" && all[i].Selection.IsGeneral() {
			all[i].Selection = Selection{Singles: []Device{own}} // its address alone says whose it is
		}
	}
	return all, all.findUsers(ctx, w)
}

// findUsers tells the documents in a user's directory from the masters in an administrator's. One that names models is always a master.
func (all Configurations) findUsers(ctx context.Context, w *workspace.Workspace) error {
	mayBeUsers := func(c Configuration) bool {
		return kinds.Of(c.Ref.Kind).Family == schema.DeviceConfiguration && c.Selection.Spans == nil && c.Ref.ID != "sip:"+c.Ref.Device
	}
	var owners []string
	for _, c := range all {
		if mayBeUsers(c) {
			owners = append(owners, c.Ref.ID)
		}
	}
	if owners == nil {
		return nil
	}
	profiles, err := w.List(ctx, fleet.UsersWithIDs(owners))
	var ids []string
	for _, profile := range profiles {
		ids = append(ids, profile.Ref.ID)
	}
	users := sipid.SetOf(ids)
	for i, c := range all {
		if mayBeUsers(c) && (users.Has(c.Ref.ID) || c.Own().URN != "") {
			all[i].User = c.Ref.ID
		}
	}
	return err
}

// Fit is how closely a configuration names a device. A closer one wins.
type Fit int

// The fits, from the loosest.
const (
	NoFit   Fit = iota
	General     // it names no device
	Named       // it names the device, or a range with it
	Own         // it is the device's own document
)

// Fit says how closely the configuration names a device.
func (c Configuration) Fit(d Device) Fit {
	switch {
	case c.Head == 0:
		return NoFit
	case c.Own().Is(d):
		return Own
	case c.Selection.Names(d):
		return Named
	case c.Selection.IsGeneral():
		return General
	}
	return NoFit
}

// Answer says which configuration of one kind a device gets.
type Answer struct {
	Kind model.Kind
	Fit  Fit
	// Gets has one configuration, or none, or several between which nothing decides.
	Gets []Configuration
	// OfUsers are the documents that the device gets in its place while their users are signed in.
	OfUsers []Configuration
}

// For says which configuration of each kind a device gets, with a person under their IDs signed in, or with none.
func (all Configurations) For(d Device, person ...string) []Answer {
	var answers []Answer
	for _, kind := range kinds.WithScope(schema.Device) {
		answers = append(answers, all.answer(kind, d, person))
	}
	return answers
}

func (all Configurations) answer(kind model.Kind, d Device, person []string) Answer {
	a := Answer{Kind: kind}
	for _, c := range all {
		switch fit := c.Fit(d); {
		case c.Ref.Kind != kind || fit == NoFit:
		case c.User != "" && !sipid.Contains(person, c.User):
			if len(person) == 0 && fit > General {
				a.OfUsers = append(a.OfUsers, c)
			}
		case fit > a.Fit:
			a.Fit = fit
			a.Gets = []Configuration{c}
		case fit == a.Fit:
			a.Gets = append(a.Gets, c)
		}
	}
	isMaster := func(c Configuration) bool { return c.User == "" }
	if personal := slices.DeleteFunc(slices.Clone(a.Gets), isMaster); len(personal) > 0 {
		a.Gets = personal
	}
	return a
}

// noun names the service also for push-to-talk, whose kind would pass for all of a device's configurations.
func (a Answer) noun() string {
	kind := kinds.Of(a.Kind)
	if kind.Service == kinds.Services()[0] {
		return "push-to-talk " + kind.Noun
	}
	return kind.Noun
}

// Reason says in a sentence why the answer is as it is.
func (a Answer) Reason() string {
	switch {
	case len(a.Gets) == 0:
		return "No " + a.noun() + " in the workspace is for this device."
	case len(a.Gets) > 1:
		return a.titles() + " are each for this device, and the standard does not say which it gets."
	case a.Fit == Own:
		return "It is this device's own document."
	case a.Fit == Named:
		return "It names " + a.Gets[0].Selection.String() + "."
	}
	return "It is for all devices, and no other names this one."
}

func (a Answer) titles() string {
	var titles []string
	for _, c := range a.Gets {
		titles = append(titles, "“"+c.Title()+"”")
	}
	return fleet.NameFew(titles)
}

// RuleOverlap marks the findings of Overlaps.
const RuleOverlap model.Rule = "masters-overlap"

// Overlaps returns a warning in each configuration that is for a device which another of its kind is for too.
// A device's own document, and one that names a device beside a general master, are no overlap: they win.
func (all Configurations) Overlaps() []model.Finding {
	type audience struct {
		kind model.Kind
		user string
	}
	rivals := map[audience][]Configuration{}
	var found []model.Finding
	for _, c := range all {
		wasGeneral := c.Selection.IsGeneral()
		c.Selection.Singles = slices.DeleteFunc(slices.Clone(c.Selection.Singles), c.Own().Is)
		if c.Head == 0 || c.Selection.IsGeneral() && !wasGeneral {
			continue
		}
		key := audience{c.Ref.Kind, sipid.Key(c.User)}
		for _, other := range rivals[key] {
			both := c.Selection.shared(other.Selection)
			if !both.IsGeneral() || c.Selection.IsGeneral() && other.Selection.IsGeneral() {
				found = append(found, overlap(other, c, both), overlap(c, other, both))
			}
		}
		rivals[key] = append(rivals[key], c)
	}
	return found
}

func overlap(in, other Configuration, both Selection) model.Finding {
	name := other.Title()
	if name == in.Title() {
		name = other.Ref.String()
	}
	return model.Finding{
		Severity: model.Warning,
		Rule:     RuleOverlap,
		Document: in.Ref,
		Field:    kinds.Field(in.Ref.Kind, mark.DeviceModels),
		Message:  fmt.Sprintf("“%s” overlaps “%s”: both are for %s, and the standard does not say which such a device gets.", in.Title(), name, both),
	}
}
