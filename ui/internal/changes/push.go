package changes

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet/plan"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/planview"
	"mcadmin/ui/internal/store"
)

// pushTicked asks first if the push is large, deletes, or takes away an emergency ability.
func (p *Page) pushTicked() {
	records := p.going()
	store.Task(p.Store, "Checking the plan", func(ctx context.Context, _ work.Progress) (plan.Plan, error) {
		return p.lastPlan.of(ctx, p.Store.Workspace, records)
	}, func(planned plan.Plan, err error) {
		if p.Screen.Failed("Nothing was pushed", err) {
			return
		}
		if cautions := planned.Cautions(); len(cautions) > 0 {
			p.confirm(records, cautions)
		} else {
			p.send(records, exchange.PushOptions{})
		}
	})
}

const cautionsShown = 7

// confirm leaves the keyboard on Cancel, so that a second Enter does not push.
func (p *Page) confirm(records []workspace.Record, cautions []string) {
	var rows parts.Objects
	for _, caution := range cautions[:min(len(cautions), cautionsShown)] {
		rows = append(rows, look.Row(1, widget.NewIcon(planview.Icon(plan.Warning)), look.Body(caution)))
	}
	if rest := len(cautions) - cautionsShown; rest > 0 {
		rows = append(rows, look.Help("The plan has "+look.Number(rest)+" more."))
	}
	var dialog *look.Dialog
	push := look.NewButton("Push now", theme.UploadIcon(), func() {
		dialog.Close()
		p.send(records, exchange.PushOptions{})
	})
	dialog = p.Screen.Dialog("Push "+look.Count(len(records), "draft")+"?", fyne.NewSize(620, 0), look.Column(look.Gap, rows...), "Cancel", push)
}

func (p *Page) send(records []workspace.Record, options exchange.PushOptions) {
	p.sendBelieving(records, options, false)
}

// sendBelieving is send that, with acceptMissing, takes the server's word that a document is not there.
func (p *Page) sendBelieving(records []workspace.Record, options exchange.PushOptions, acceptMissing bool) {
	p.Store.DismissWarnings()
	options.Exact = true
	options.Comment = p.comment.Text
	p.Server.Exchange("Pushing", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		session.AcceptMissing = acceptMissing
		return session.Push(ctx, records, options)
	}, func(outcomes []exchange.Outcome) {
		p.lastPush = "Done: " + exchange.Summarise(outcomes)
		p.list.Picked = -1
		p.outcomes = map[model.Ref]exchange.Outcome{}
		for _, o := range outcomes {
			if !o.Result.OK() {
				p.outcomes[o.Ref] = o
			}
		}
		if len(p.outcomes) == 0 {
			p.comment.Load("")
		}
	})
}
