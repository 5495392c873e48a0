package roles

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

// editor is the dialog in which a role is made or changed. Nothing is written until it is saved.
type editor struct {
	*Roles
	role catalogue.Role
	// stored is the role as the catalogue has it. It has no name where the role is new.
	stored catalogue.Role
	// offered are terms that the list shows although the role may lack them.
	offered []catalogue.Term
	// adopters hold the role from the start, since it was made of what they have.
	adopters []workspace.Entry

	taken   []string // the names of all roles
	name    *look.Entry
	problem *look.Text
	body    *fyne.Container
	dialog  *look.Dialog
	form    *forms.Form // nil unless one is in view
	// unsettled says why what is typed on the page in view is not part of the role yet.
	unsettled error
}

var serviceTitles = map[model.Service]string{model.MCPTT: "Voice", model.MCVideo: "Video", model.MCData: "Data"}

func (r *Roles) edit(e editor) {
	e.Roles = r
	r.withNames(func(names []string) {
		e.taken = names
		e.show()
	})
}

func (e *editor) show() {
	e.name = look.NewEntry("Name of the role", "Name of the role")
	e.name.Load(e.role.Name)
	e.name.OnSubmitted = func(string) { e.leavePage(e.save) }
	e.problem = look.Help("")
	e.body = container.NewStack()
	titles := []string{"What it gives", "Groups"}
	pages := []func() fyne.CanvasObject{e.termsPage, e.groupsPage}
	for _, service := range kinds.Services() {
		titles = append(titles, serviceTitles[service])
		pages = append(pages, func() fyne.CanvasObject { return e.formPage(fleet.ProfileKind(service)) })
	}
	var tabs *parts.Tabs
	shown := -1
	tabs = parts.NewTabs(titles, func(i int) {
		if i == shown {
			return
		}
		e.leavePage(func() {
			shown = i
			e.form = nil
			e.Screen.Swap(e.body, pages[i]())
			tabs.Pick(i)
		})
		tabs.Pick(shown) // the page stays while its input is at fault
	})
	first := e.role
	top := parts.Above(look.Row(1, look.Width(300, e.name), parts.Spacer(), tabs.Container))
	title := "New role"
	if e.stored.Name != "" {
		title = "The role " + e.stored.Name
	}
	save := e.Screen.Button("Save the role", nil, func() { e.leavePage(e.save) }, e.Store.Writable).Primary()
	e.dialog = e.Screen.Dialog(title, fyne.NewSize(1140, 660), look.Frame(top, e.body, e.problem), "Cancel", save)
	if e.stored.Name == "" {
		e.name.TypedShortcut(&fyne.ShortcutSelectAll{}) // typing replaces the name that is suggested
	}
	e.dialog.Unfinished = func() string {
		if e.name.Text == first.Name && slices.Equal(e.role.Terms, first.Terms) {
			return ""
		}
		return "The changes to the role would be lost."
	}
	if len(e.role.Terms) == 0 {
		tabs.Pick(len(titles) - len(kinds.Services())) // there is nothing to list, so it starts at the first form
	} else {
		tabs.Pick(0)
	}
}

// leavePage goes on once what is typed on the page in view is part of the role.
func (e *editor) leavePage(proceed func()) {
	e.say(e.unsettled)
	switch {
	case e.unsettled != nil:
	case e.form != nil:
		e.form.Leave(proceed)
	default:
		proceed()
	}
}

func (e *editor) complain(err error) {
	e.unsettled = err
	e.say(err)
}

func (e *editor) say(err error) {
	e.problem.SetText("")
	if err != nil {
		e.problem.Set(look.Sentence(err), theme.ColorNameError)
	}
	e.dialog.Reflow()
}

// termsPage lists what the role gives, each with a tick that can leave it to the holders.
func (e *editor) termsPage() fyne.CanvasObject {
	e.offered = catalogue.Ordered(slices.Concat(e.offered, e.role.Terms))
	lines, err := roles.Describe(catalogue.Role{Terms: e.offered}, e.nameOf)
	e.say(err)
	lines = roles.GivingFirst(lines)
	list := look.NewList(false, func() int { return len(lines) }, func(i int) look.Line {
		ticked := slices.Contains(e.role.Terms, lines[i].Term)
		return look.Line{Icon: parts.TickIcon(ticked), Title: lines[i].Label, Badge: lines[i].Value, Color: look.Muted}
	})
	list.OnPick = func(i int, how look.Pick) {
		switch term := lines[i].Term; {
		case how == look.PickOnly && !list.ByPointer:
		case slices.Contains(e.role.Terms, term):
			e.role = roles.Without(e.role, term)
		default:
			e.role.Terms = catalogue.Ordered(append(slices.Clone(e.role.Terms), term))
		}
		list.Refresh()
	}
	untick := look.NewButton("Untick all", nil, func() {
		e.role.Terms = nil
		list.Refresh()
	})
	help := look.Help("Holders get what is ticked. The rest is left to each of them. The other tabs add more.")
	return look.Frame(parts.Above(look.Row(0, help, untick.Quiet())), look.Panel(list), nil)
}

func (e *editor) formPage(kind model.Kind) fyne.CanvasObject {
	release := e.Store.Settings.Release()
	blank, blankErr := roles.Profile(catalogue.Role{}, kind, release)
	doc, err := roles.Profile(e.role, kind, release)
	if err = errors.Join(err, blankErr); err != nil {
		return look.Empty(theme.ErrorIcon(), "The form cannot be shown", look.Sentence(err))
	}
	e.form = forms.New(forms.Options{Window: e.Screen.Window, Directory: e.Names})
	e.form.SetSource(&roleSource{e, blank, doc})
	e.form.ShowSection(kinds.Field(kind, mark.MayAlert).Row().Section.Title) // the first is about one user's identity
	return e.form.Object()
}

// roleSource shows a role as a profile, in which what the role sets is marked as changed.
type roleSource struct {
	editor     *editor
	blank, doc *model.Document
}

func (s *roleSource) Document() *model.Document { return s.doc }

func (s *roleSource) Base() *model.Document { return s.blank }

// Mixed makes it a forms.Many, whose form leaves out what belongs to one user.
func (s *roleSource) Mixed(model.Field) bool { return false }

// Covers has the form also mark a value that the role gives and that a blank profile has too.
func (s *roleSource) Covers(field model.Field) bool {
	kind, path := s.doc.Kind(), field.String()
	return slices.ContainsFunc(s.editor.role.Terms, func(t catalogue.Term) bool {
		return t.Sort == catalogue.Setting && t.Kind == kind && t.Path == path
	})
}

func (s *roleSource) Apply(edit model.Edit) error {
	after := s.doc.Clone()
	if err := after.Apply(edit); err != nil {
		return err
	}
	role, err := roles.Edited(s.editor.role, s.doc, after)
	if revert, ok := edit.(model.Restore); ok { // which may take no more than an emptied rule out of the profile
		role = roles.Without(role, roles.SettingTerm(after.Kind(), revert.Field, ""))
	} else if err != nil {
		return err
	}
	s.editor.role = role
	s.doc = after
	return nil
}

func (e *editor) check() error {
	renamed := !catalogue.SameName(e.role.Name, e.stored.Name)
	switch {
	case e.role.Name == "":
		return errors.New("give the role a name")
	case renamed && slices.ContainsFunc(e.taken, func(name string) bool { return catalogue.SameName(name, e.role.Name) }):
		return fmt.Errorf("there is a role called %s already", e.role.Name)
	case len(e.role.Terms) == 0:
		return errors.New("a role needs at least one setting, group or alias")
	}
	return nil
}

func (e *editor) save() {
	e.role.Name = strings.TrimSpace(e.name.Text)
	if err := e.check(); err != nil {
		e.say(err)
		return
	}
	role, stored, adopters := e.role, e.stored, e.adopters
	e.Store.Update("Save the role "+role.Name, func(tx *workspace.Tx) error {
		if stored.Name == "" {
			return roles.Adopt(tx, role, adopters)
		}
		return roles.Revise(tx, stored, role)
	}, func() {
		e.saved = role.Name
		e.dialog.Close()
		e.Screen.Notify("The role " + role.Name + " is saved.")
		e.offerToHolders(role.Name)
	})
}

func (r *Roles) offerToHolders(name string) {
	jobs.Run(r.Jobs, func(ctx context.Context) (roles.Standing, error) {
		return roles.Drift(ctx, r.Store.Workspace, name)
	}, func(standing roles.Standing, err error) {
		if !r.Screen.Failed("Its holders cannot be compared with it", err) && standing.Count(roles.Pending) > 0 {
			r.passOn(name)
		}
	})
}
