package changes

import (
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet/plan"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

func (p *Page) wholeLine() look.Line {
	return look.Line{Icon: theme.ListIcon(), Title: "The plan", Detail: "For all ticked drafts together", Selected: p.list.Picked < 0}
}

func (p *Page) showWhole() {
	p.list.Picked = -1
	p.list.Refresh()
	p.describe()
	p.cards.ScrollTo(0)
}

// describe fills the right side: with the plan and the first drafts, or with the drafts from the picked one onwards.
// The drafts come at once, and the plan when it has been worked out.
func (p *Page) describe() {
	p.whole.Set(p.wholeLine())
	first := max(p.list.Picked, 0)
	records := slices.Clone(p.list.Items[first:min(first+cardsAtOnce, len(p.list.Items))])
	rest := len(p.list.Items) - first - len(records)
	p.planning.Drop()
	jobs.Newest(p.Jobs, &p.describing, func(ctx context.Context) (drafts []exchange.Draft, err error) {
		err = exchange.DescribeEach(ctx, p.Store.Workspace, records, func(draft exchange.Draft) error {
			drafts = append(drafts, draft)
			return nil
		})
		return drafts, err
	}, func(drafts []exchange.Draft, err error) {
		if errors.Is(err, workspace.ErrStale) || p.Screen.Failed("A draft cannot be read", err) {
			return
		}
		urgent, others := p.draftCards(records, drafts)
		if rest > 0 && !p.partial {
			others = append(others, look.Help(look.Count(rest, "more draft")+"; pick one on the left to see it."))
		}
		if p.list.Picked >= 0 {
			p.setCards(urgent, others)
		} else {
			p.showPlan(urgent, others)
		}
	})
}

// draftCards returns the cards of the drafts that need attention apart from the others.
func (p *Page) draftCards(records []workspace.Record, drafts []exchange.Draft) (urgent, others parts.Objects) {
	for i, draft := range drafts {
		limit := fewChanges
		if i == 0 {
			limit = parts.ManyChanges
		}
		card := p.card(records[i], draft, limit)
		if p.rank(records[i]) == 0 {
			urgent = append(urgent, card)
		} else {
			others = append(others, card)
		}
	}
	return urgent, others
}

func (p *Page) setCards(lists ...parts.Objects) {
	p.Screen.Release(p.cards)
	p.cards.Set(slices.Concat(lists...)...)
}

func (p *Page) showPlan(urgent, others parts.Objects) {
	const abovePlan = 2
	if len(urgent) > abovePlan {
		urgent, others = urgent[:abovePlan], slices.Concat(urgent[abovePlan:], others)
	}
	going := p.going()
	if len(going) == 0 {
		p.setCards(urgent, others)
		return
	}
	p.setCards(urgent, parts.Objects{look.Card(look.Strong("What will happen"), look.Help("Working it out…"))}, others)
	jobs.Newest(p.Jobs, &p.planning, func(ctx context.Context) (plan.Plan, error) {
		return p.lastPlan.of(ctx, p.Store.Workspace, going)
	}, func(planned plan.Plan, err error) {
		if errors.Is(err, workspace.ErrStale) || p.Screen.Failed("The plan cannot be worked out", err) {
			return
		}
		p.plan.Set(planned)
		p.plan.Changed = func() { p.setCards(urgent, parts.Objects{p.plan.Card()}, others) }
		p.plan.Changed()
	})
}
