// Package create has the dialogs that make new users, groups and other documents.
package create

import (
	"cmp"
	"errors"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Dialogs make documents, and open them.
type Dialogs struct {
	Screen *screen.Screen
	Store  *store.Store
	Go     nav.Navigator
	Names  *pick.Directory
}

// New asks for a new document of a kind.
func (d *Dialogs) New(kind model.Kind) {
	if kind == model.KindService {
		d.askService()
		return
	}
	d.ask(kind, "New "+noun(kind), "", model.Ref{})
}

// Like asks for a new user or group with the settings of another.
func (d *Dialogs) Like(other workspace.Entry) {
	title := "New " + noun(other.Ref.Kind) + " like " + other.Title()
	d.ask(other.Ref.Kind, title, "It gets the same settings and memberships, without the names and off-network identities.", other.Ref)
}

func noun(kind model.Kind) string { return parts.Noun(workspace.CategoryOf(kind)) }

func (d *Dialogs) ask(kind model.Kind, title, help string, like model.Ref) {
	name, id := d.identityEntries(kind)
	accept := func() error {
		free, err := d.Names.FreeID(id.Text, kind)
		if err != nil {
			return err
		}
		ref := model.Ref{Kind: kind, ID: free}
		if kind == model.KindProfile {
			ref.Index = model.AnyIndex
		}
		d.create("Create "+cmp.Or(name.Text, free), ref, like, editing.Naming(kind, name.Text))
		return nil
	}
	d.Screen.Ask(title, "Create", accept,
		look.Help(help),
		parts.Labelled("Name", name, "What people see."),
		parts.Labelled("ID", id, "The address by which the system knows the "+noun(kind)+"."),
	).SubmitOn(name, id)
}

// identityEntries are a name and an ID, which follows the name in the style of the workspace's other IDs until it is typed into.
func (d *Dialogs) identityEntries(kind model.Kind) (name, id *look.Entry) {
	name = look.NewEntry("Name", "Fireground 1")
	if kind == model.KindProfile {
		name.PlaceHolder = "Engine 4"
	}
	id = look.NewEntry("ID", "sip:name@example.org")
	if domain := d.Names.Domain(kind); domain != "" {
		name.OnChanged = func(text string) { id.Load("sip:" + slug(text) + "@" + domain) }
		id.OnChanged = func(string) { name.OnChanged = nil }
	}
	return name, id
}

// slug writes a name in the small ASCII letters, digits and hyphens of an ID.
func slug(name string) string {
	words := strings.FieldsFunc(strings.ToLower(norm.NFD.String(name)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	})
	ascii := strings.Map(func(r rune) rune {
		if r >= unicode.MaxASCII {
			return -1
		}
		return r
	}, strings.Join(words, "-"))
	return strings.Trim(ascii, "-")
}

func (d *Dialogs) askService() {
	if d.Store.Service != nil {
		d.Screen.Tell("There is one already",
			"A workspace has one service configuration. Other kinds of document come in by importing or pulling them.")
		return
	}
	domain := look.NewEntry("Domain", "example.org")
	help := "The organisation's domain name. If the server has a service configuration, pull that instead."
	d.Screen.Ask("New service configuration", "Create", func() error {
		if strings.TrimSpace(domain.Text) == "" {
			return errors.New("type the organisation's domain name")
		}
		d.create("Create the service configuration", model.Ref{Kind: model.KindService, ID: domain.Text}, model.Ref{})
		return nil
	}, parts.Labelled("Domain", domain, help)).SubmitOn(domain)
}

// Temporary asks for a temporary group, and the groups that it joins.
func (d *Dialogs) Temporary() {
	var q *screen.Question
	name, id := d.identityEntries(model.KindGroup)
	joined := d.Names.NewSeveral("Groups to join", model.TargetGroup, func() { q.Reflow() })
	accept := func() error {
		free, err := d.Names.FreeID(id.Text, model.KindGroup)
		if err != nil {
			return err
		}
		if len(joined.IDs) < 2 {
			return errors.New("choose at least two groups to join")
		}
		d.create("Create "+cmp.Or(name.Text, free), model.Ref{Kind: model.KindGroup, ID: free}, model.Ref{},
			editing.Naming(model.KindGroup, name.Text), editing.MakeTemporary(joined.IDs))
		return nil
	}
	q = d.Screen.Ask("New temporary group", "Create", accept,
		look.Help("It is formed when you push it, and ends when you delete it and push."),
		parts.Labelled("Name", name, ""),
		parts.Labelled("ID", id, ""),
		parts.Labelled("Groups to join", joined.Container, ""),
	)
}

// AddProfile gives a user a copy of one of their profiles.
func (d *Dialogs) AddProfile(user workspace.Entry) {
	d.create("Add a profile for "+user.Title(), model.Ref{Kind: user.Ref.Kind, ID: user.Ref.ID, Index: model.AnyIndex}, user.Ref)
}

func (d *Dialogs) create(what string, ref, like model.Ref, edits ...model.Edit) {
	var made model.Ref
	d.Store.Update(what, func(tx *workspace.Tx) (err error) {
		made, err = editing.Create(tx, ref, like, edits...)
		return err
	}, func() { d.Go.OpenDocument(made, model.Field{}) })
}
