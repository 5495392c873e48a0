package aliases

import (
	"errors"
	"slices"
	"strings"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/screen"
)

// freeID reads an ID that no alias has.
func (p *Page) freeID(text string) (string, error) {
	id, err := model.ParseID(text)
	switch {
	case err != nil:
		return "", errors.New(strings.TrimSuffix(parts.Reason(err), "."))
	case slices.ContainsFunc(p.all, func(a questions.FunctionalAlias) bool { return sipid.Same(a.ID, id) }):
		return "", errors.New("there is an alias with that ID already")
	case p.Names.Knows(model.TargetUser, id), p.Names.Knows(model.TargetGroup, id):
		return "", errors.New("a user or group has that ID")
	}
	return id, nil
}

// domain is that of the other aliases, or else of the users.
func (p *Page) domain() string {
	if len(p.all) == 0 {
		return p.Names.Domain(fleet.ProfileKind(kinds.Services()[0]))
	}
	_, domain, _ := strings.Cut(p.all[0].ID, "@")
	return domain
}

func (p *Page) askNew() {
	if p.Store.Service == nil {
		p.Screen.Tell("There is no catalogue yet",
			"Aliases are kept in the service configuration. Pull it from the server, or create one under Service.")
		return
	}
	var q *screen.Question
	name, id := pick.NameAndID("Incident Commander", p.domain())
	users := p.Names.NewSeveral("Who may take it", model.TargetUser, func() { q.Reflow() })
	accept := func() error {
		alias, err := p.freeID(id.Text)
		if err != nil {
			return err
		}
		holders, err := users.Finish()
		if err != nil {
			return err
		}
		p.Store.Update("Create the alias "+editing.AliasName(alias), func(tx *workspace.Tx) error {
			return errors.Join(editing.CatalogueAlias(tx, kinds.Services()[0], alias), editing.GiveAliases(tx, holders, []string{alias}))
		}, func() { p.Select(alias) })
		return nil
	}
	q = p.Screen.Ask("New functional alias", "Create", accept,
		parts.Labelled("Name", name, "A catalogue keeps only the ID, so the name is made from that."),
		parts.Labelled("ID", id, "The address under which the job is called."),
		parts.Labelled("Who may take it", users.Container, ""))
	q.SubmitOn(name, id)
	q.Unfinished = pick.Unfinished(name, id)
}

func (p *Page) askNewID(alias string) {
	id := look.NewEntry("New ID", "")
	id.Load(alias)
	p.Screen.Ask("Change the ID of "+editing.AliasName(alias), "Preview", func() error {
		to, err := p.freeID(id.Text)
		if err == nil {
			change := func(tx *workspace.Tx, _ work.Progress) error { return editing.RenameAlias(tx, alias, to) }
			p.Preview.Show("Change "+alias+" to "+to, change, func() { p.Select(to) })
		}
		return err
	}, parts.Labelled("New ID", id, "The catalogue and every profile follow.")).SubmitOn(id)
}

func (p *Page) retire(alias string) {
	p.Preview.Show("Retire "+editing.AliasName(alias), func(tx *workspace.Tx, _ work.Progress) error { return editing.Retire(tx, alias, "") }, nil)
}
