package mappage

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/questions"
	"mcadmin/model"
	"mcadmin/model/geo"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

// mostEffects is how many effects at one point are listed.
const mostEffects = 60

// buildProbe makes the panel that says what happens to a radio at a point.
func (p *Page) buildProbe() {
	again := func() {
		p.probe.Reflow()
		if p.point != nil {
			p.examine(*p.point)
		}
	}
	p.speed = look.NewEntry("Speed", "km/h")
	p.speed.OnChanged = func(string) { again() }
	p.heading = look.NewEntry("Heading", "degrees")
	p.heading.OnChanged = p.speed.OnChanged
	p.aliases = p.Names.NewSeveral("Active aliases", model.TargetAlias, again)
	radio := look.Card(
		look.Help("Optionally, describe the radio to see which rules hold."),
		look.Columns(parts.Labelled("Speed", p.speed, ""), parts.Labelled("Heading", p.heading, "")),
		parts.Labelled("Active aliases", p.aliases.Container, ""),
	)
	p.effects = look.Column(look.Gap)
	p.probe = look.NewPage(look.Gap, p.effects, radio)
}

func optionalNumber(text string) *int {
	if n, err := strconv.Atoi(strings.TrimSpace(text)); err == nil {
		return &n
	}
	return nil
}

func (p *Page) examine(point geo.Point) {
	p.endReplay()
	p.point = &point
	p.list.Picked = -1
	p.draw()
	probe := questions.Probe{
		Point:   point,
		Speed:   optionalNumber(p.speed.Text),
		Heading: optionalNumber(p.heading.Text),
		Aliases: slices.Clone(p.aliases.IDs),
	}
	jobs.Newest(p.Jobs, &p.probing, func(ctx context.Context) ([]questions.Effect, error) {
		return questions.AreaEffectsAt(ctx, p.Store.Workspace, probe)
	}, func(effects []questions.Effect, err error) {
		if !p.Screen.Failed("The areas cannot be read", err) {
			p.showEffects(point, effects)
		}
	})
}

func (p *Page) backButton() *look.Button {
	return look.NewButton("All areas", theme.NavigateBackIcon(), func() {
		p.Screen.Canvas().Unfocus()
		p.showList()
	}).Quiet()
}

func (p *Page) effectCard(e questions.Effect, remarks string) fyne.CanvasObject {
	condition := look.Help(parts.Sentence(remarks))
	_, condition.Color = parts.VerdictLook(e.Applies)
	open := look.NewButton("Open", nil, func() { p.Go.OpenDocument(e.Documents[0].Ref, e.Field) }).Quiet()
	return look.Card(look.Row(0, look.Column(1, look.Strong(e.Does), condition, look.Help(e.Users())), open))
}

func (p *Page) showEffects(point geo.Point, effects []questions.Effect) {
	p.Screen.Release(p.effects)
	p.effects.Objects = parts.Objects{look.Row(0, look.Heading(point.String()), p.backButton())}
	for _, e := range effects[:min(len(effects), mostEffects)] {
		p.effects.Objects = append(p.effects.Objects, p.effectCard(e, e.Condition()))
	}
	if len(effects) == 0 {
		p.effects.Objects = append(p.effects.Objects, look.Body("No area holds this point."))
	}
	p.Screen.Swap(p.side, p.probe)
	p.probe.Reflow()
}
