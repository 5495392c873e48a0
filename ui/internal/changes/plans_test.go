package changes

import (
	"testing"

	"mcadmin/internal/fleet/plan"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

func TestAPlanIsReusedUntilTheWorkspaceOrTheTicksChange(t *testing.T) {
	w, last := fx.Workspace(t), newLastPlan()
	fx.Put(t, w, fx.New(fx.User("e1")), fx.New(fx.User("e2")))
	drafts := fx.Must(w.Records(t.Context(), workspace.Filter{Pending: true}))
	firstLine := func(going []workspace.Record) *plan.Line { return &fx.Must(last.of(t.Context(), w, going)).Lines[0] }
	shown := firstLine(drafts)
	if firstLine(drafts) != shown {
		t.Error("the same plan was worked out twice")
	}
	fewer := firstLine(drafts[:1])
	if fewer == shown {
		t.Error("the plan outlasts a tick")
	}
	fx.Edit(t, w, drafts[1].Ref, "Priority=3")
	if firstLine(drafts[:1]) == fewer {
		t.Error("the plan outlasts an edit of another document")
	}
}
