package create

import (
	"context"
	"errors"
	"slices"
	"strings"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
)

// ServiceConfiguration asks for the configuration of a service that has none yet.
func (d *Dialogs) ServiceConfiguration() {
	held, err := d.Store.Workspace.List(context.Background(), workspace.Filter{Category: workspace.System})
	if d.Screen.Failed("The workspace cannot be read", err) {
		return
	}
	lacking := without(kinds.InFamily(schema.ServiceConfiguration), held)
	if len(lacking) == 0 {
		d.Screen.Tell("Each service has one already", "A workspace has one configuration for each of push-to-talk, video and data.")
		return
	}
	service := kindChoice("Service", lacking, func(kind model.Kind) string { return fleet.ServiceName(kinds.Of(kind).Service) })
	domain := look.NewEntry("Domain", "example.org")
	domain.Load(d.Names.Domain(model.KindProfile))
	accept := func() error {
		ref := model.Ref{Kind: lacking[service.SelectedIndex()], ID: strings.TrimSpace(domain.Text)}
		if ref.ID == "" {
			return errors.New("type the organisation's domain name")
		}
		d.create("Create the "+kinds.Of(ref.Kind).Noun, ref, model.Ref{})
		return nil
	}
	d.Screen.Ask("New service configuration", "Create", accept,
		parts.Labelled("Domain", domain, "The organisation's domain name. If the server has a configuration, pull that instead."),
		parts.Labelled("Service", service, ""),
	).SubmitOn(domain)
}

// AskForUser asks which of the documents that a user lacks to give them.
func (d *Dialogs) AskForUser(user workspace.Entry) {
	held, err := d.Store.Workspace.List(context.Background(), workspace.Filter{Category: workspace.Users, EveryService: true, IDs: []string{user.Ref.ID}})
	if d.Screen.Failed("The workspace cannot be read", err) {
		return
	}
	lacking := without(kinds.WithScope(schema.User), held)
	if len(lacking) == 0 {
		d.Screen.Tell("Nothing is missing", user.Title()+" has a profile in every service, and a location configuration.")
		return
	}
	slices.SortStableFunc(lacking, func(a, b model.Kind) int { return int(kinds.Of(a).Family - kinds.Of(b).Family) })
	kind := kindChoice("Document", lacking, func(kind model.Kind) string { return kinds.Of(kind).Noun })
	accept := func() error {
		d.ForUser(user, lacking[kind.SelectedIndex()])
		return nil
	}
	d.Screen.Ask("Add to "+user.Title(), "Create", accept,
		parts.Labelled("Document", kind, "It starts with the user's ID, name and organisation, and with no permissions."))
}

// ForUser gives a user a document of another kind, such as a video profile, under the same ID.
func (d *Dialogs) ForUser(user workspace.Entry, kind model.Kind) {
	edits := []model.Edit{editing.Naming(kind, user.Name)}
	carry := func(m mark.Mark, value string) {
		if f := kinds.Field(kind, m); !f.IsZero() && value != "" {
			edits = append(edits, model.Set{Field: f, Value: value})
		}
	}
	carry(mark.Organisation, user.Organisation)
	carry(mark.ParticipantType, user.ParticipantType)
	ref := model.Ref{Kind: kind, ID: user.Ref.ID, Index: model.AnyIndex}
	d.create("Add a "+kinds.Of(kind).Noun+" for "+user.Title(), ref, model.Ref{}, edits...)
}

// without leaves out the kinds of which there is a document.
func without(all []model.Kind, held []workspace.Entry) []model.Kind {
	return slices.DeleteFunc(all, func(kind model.Kind) bool {
		return slices.ContainsFunc(held, func(e workspace.Entry) bool { return e.Ref.Kind == kind && e.Head != 0 })
	})
}

func kindChoice(name string, offered []model.Kind, words func(model.Kind) string) *look.Select {
	var labels []string
	for _, kind := range offered {
		labels = append(labels, strings.TrimSuffix(parts.Sentence(words(kind)), "."))
	}
	box := look.NewSelect(name, labels, nil)
	box.Load(labels[0])
	return box
}
