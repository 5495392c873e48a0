package devices

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/devices"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Dialogs are what the page, the menus and a user's overview offer about devices.
type Dialogs struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Store  *store.Store
	Go     nav.Navigator
	Names  *pick.Directory
	Files  *chooser.Chooser
}

// The devices that a new configuration can be for, by their position among the choices.
const (
	forModel = iota
	forOne
	forAll
)

// newConfiguration asks for a configuration, and whom it is for.
type newConfiguration struct {
	*Dialogs
	like  model.Ref
	kinds []model.Kind

	question           *screen.Question
	kind, reach        *look.Select
	name, owner, imei  *look.Entry
	model, first, last *look.Entry
	ofModel, ofOne     fyne.CanvasObject
}

// New asks for a new configuration.
func (d *Dialogs) New() {
	offered := slices.DeleteFunc(kinds.WithScope(schema.Device), func(k model.Kind) bool { return !kinds.Checked(k) })
	d.ask("New device configuration", offered, model.Ref{})
}

// Like asks for a new configuration with the settings of another.
func (d *Dialogs) Like(other workspace.Entry) {
	d.ask("New configuration like "+other.Title(), []model.Kind{other.Ref.Kind}, other.Ref)
}

func (d *Dialogs) ask(title string, offered []model.Kind, like model.Ref) {
	n := &newConfiguration{Dialogs: d, like: like, kinds: offered}
	var purposes []string
	for _, kind := range offered {
		purposes = append(purposes, purposeOf(kind))
	}
	n.kind = look.NewSelect("Kind", purposes, nil)
	n.kind.Load(purposes[0])
	reaches := []string{forModel: "One model, or some of its serial numbers", forOne: "One device", forAll: "All devices that no other configuration names"}
	n.reach = look.NewSelect("For", reaches, func(string) { n.showReach() })
	n.reach.Load(reaches[forModel])
	n.name = look.NewEntry("Name", "Vehicle radios")
	n.owner = look.NewEntry("Owner", "sip:admin@example.org")
	n.imei = look.NewEntry("IMEI", "35123456-000107-5")
	n.model = look.NewEntry("Model code", "35123456")
	n.first = look.NewEntry("First serial number", "000000")
	n.last = look.NewEntry("Last serial number", "999999")
	n.ofModel = look.Column(2,
		look.Columns(parts.Labelled("Model code", n.model, ""), parts.Labelled("First serial", n.first, ""), parts.Labelled("Last serial", n.last, "")),
		look.Help("An IMEI starts with eight digits for the model and six for the serial. Leave the serials empty for the whole model."))
	n.ofOne = parts.Labelled("IMEI", n.imei, "Or the device's instance ID.")
	n.question = d.Screen.Ask(title, "Create", n.accept,
		parts.Labelled("Name", n.name, ""),
		parts.Labelled("Kind", n.kind, ""),
		parts.Labelled("For", n.reach, ""),
		n.ofModel, n.ofOne,
		parts.Labelled("Owner on the server (optional)", n.owner, "The administrator or user in whose directory the server keeps it."))
	n.question.SubmitOn(n.name, n.model, n.first, n.last, n.imei, n.owner)
	n.showReach()
}

func purposeOf(kind model.Kind) string {
	if kinds.Of(kind).Family == schema.InitialConfiguration {
		return kindName(kind) + ": servers, networks and timers"
	}
	return kindName(kind) + ": calls at once, ranking of groups, relaying"
}

func (n *newConfiguration) showReach() {
	look.SetVisible(n.ofModel, n.reach.SelectedIndex() == forModel)
	look.SetVisible(n.ofOne, n.reach.SelectedIndex() == forOne)
	n.question.Reflow()
}

func (n *newConfiguration) accept() error {
	kind := n.kinds[n.kind.SelectedIndex()]
	name := strings.TrimSpace(n.name.Text)
	if name == "" {
		return errors.New("type a name, such as Vehicle radios")
	}
	ref, edits, err := n.addressAndReach(kind, name)
	if err != nil {
		return err
	}
	if taken, err := n.Store.Workspace.Record(n.Jobs.Context(), ref); err == nil && taken.Head != 0 {
		return fmt.Errorf("“%s” has that address already; open it, or choose another name or device", taken.Title())
	}
	edits = append(edits, editing.Naming(kind, name))
	if domain := n.Names.Domain(model.KindProfile); domain != "" && n.like == (model.Ref{}) && strings.TrimSpace(n.owner.Text) == "" {
		edits = append(edits, model.Set{Field: kinds.Field(kind, mark.Domain), Value: domain})
	}
	n.Store.Update("Create "+name, func(tx *workspace.Tx) (err error) {
		ref, err = editing.Create(tx, ref, n.like, edits...)
		return err
	}, func() { n.Go.OpenDocument(ref, model.Field{}) })
	return nil
}

func (n *newConfiguration) addressAndReach(kind model.Kind, name string) (ref model.Ref, edits []model.Edit, err error) {
	owner := strings.TrimSpace(n.owner.Text)
	if owner != "" {
		if owner, err = model.ParseID(owner); err != nil {
			return ref, nil, err
		}
	}
	address := schema.Slug(name)
	switch n.reach.SelectedIndex() {
	case forModel:
		span, err := devices.ParseSpan(n.model.Text, n.first.Text, n.last.Text)
		if err != nil {
			return ref, nil, err
		}
		edits = append(edits, devices.Cover(kind, span))
	case forOne:
		device, err := devices.Parse(n.imei.Text)
		if err != nil {
			return ref, nil, err
		}
		address = device.URN
	case forAll:
		if owner != "" {
			address = kinds.Of(kind).GeneralName
		}
	}
	if address == "" {
		return ref, nil, errors.New("the name needs a letter or a digit")
	}
	if owner != "" {
		address = owner + "#" + address
	}
	ref, err = model.ParseRef(string(kind) + ":" + address)
	return ref, edits, err
}
