package fleet_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"mcadmin/internal/fleet/editing"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func update(t *testing.T, w *workspace.Workspace, change func(*workspace.Tx) error) {
	t.Helper()
	fx.Check(t, w.Update(t.Context(), "Change", change))
}

func TestAMembershipChangesBothDocuments(t *testing.T) {
	w := small(t)
	edit := func(ref model.Ref, text string) {
		_, others, err := editing.Edit(t.Context(), w, ref, fx.Edits(ref.Kind, text).Edits[0])
		if err != nil || others != 1 {
			t.Fatalf("%s: %d others, %v", text, others, err)
		}
	}
	edit(west, "list-="+engine.ID)
	fx.Want(t, w, engine, groups, "")
	fx.Want(t, w, engine, "ImplicitAffiliations", "")
	edit(engine, groups+"+="+west.ID)
	fx.Want(t, w, west, "list", engine.ID+" "+medic.ID) // back at its place
	_, _, err := w.TakeStep(t.Context(), workspace.Undo)
	fx.Check(t, err)
	fx.Want(t, w, west, "list", medic.ID)
	fx.Want(t, w, engine, groups, "")
}

func TestChangingAndRetiringAnIDReachEveryReference(t *testing.T) {
	w, renamed := small(t), fx.User("Medic 9")
	fx.Edit(t, w, west, "ruleset+=lead", "rule[lead]/conditions/identity/one+="+medic.ID, "rule[lead]/actions/on-network-allow-getting-member-list=true")
	mentions := func(id string) (count int) {
		for _, e := range fx.Must(w.List(t.Context(), workspace.Filter{})) {
			count += bytes.Count(fx.Must(w.Bytes(t.Context(), e.Head)), []byte(id))
		}
		return count
	}
	before := mentions(medic.ID)
	update(t, w, func(tx *workspace.Tx) error { return editing.ChangeID(tx, medic.ID, renamed.ID) })
	if mentions(medic.ID) != 0 || mentions(renamed.ID) != before || before != 7 {
		t.Errorf("%d before; now %d and %d", before, mentions(medic.ID), mentions(renamed.ID))
	}
	if err := w.Update(t.Context(), "", func(tx *workspace.Tx) error { return editing.ChangeID(tx, renamed.ID, engine.ID) }); !errors.Is(err, workspace.ErrExists) {
		t.Errorf("onto another user: %v", err)
	}
	update(t, w, func(tx *workspace.Tx) error { return editing.ChangeID(tx, renamed.ID, "") })
	fx.Want(t, w, west, "on-network-allow-getting-member-list", "false") // the retired user's rule must not become everybody's
	if problems := fx.Must(w.Problems(t.Context())); mentions(renamed.ID) != 0 || strings.Contains(strings.Join(severities(problems), ""), "error") {
		t.Errorf("%+v", problems)
	}
}

func severities(problems []workspace.Problem) (all []string) {
	for _, p := range problems {
		all = append(all, string(p.Severity))
	}
	return all
}

func TestNewFromThisOneClearsTheIdentity(t *testing.T) {
	w, copied := small(t), fx.User("Engine 5")
	update(t, w, func(tx *workspace.Tx) error { _, err := editing.Create(tx, copied, engine); return err })
	for path, want := range map[string]string{"MCPTTUserID/display-name": "", "OffNetwork/User-Info-ID": "", "UserAlias": "engine-5", "allow-regroup": "true"} {
		fx.Want(t, w, copied, path, want)
	}
	fx.Want(t, w, west, "list", engine.ID+" "+medic.ID+" "+copied.ID)
}

func TestABulkEditWritesOnlyWhatWasTouched(t *testing.T) {
	w, profiles := small(t), model.TableOf(model.KindProfile)
	fx.Edit(t, w, engine, "Priority=1", "allow-regroup=false", "MaxAffiliationsN2=3")
	bulk := fx.Must(editing.NewBulk(t.Context(), w, fx.Must(w.List(t.Context(), workspace.Filter{Category: workspace.Users})), nil))
	for path, want := range map[string]bool{"Priority": true, "allow-regroup": true, "allow-private-call": false, "Status": false, groups + "/entry": false, "IncomingPrivateCallList/PrivateCallURI[" + engine.ID + "]": true} {
		if bulk.Mixed(profiles.MustField(path)) != want {
			t.Errorf("%s: mixed is not %v", path, want)
		}
	}
	for _, edit := range append(fx.Edits(model.KindProfile, "Priority=1", "MaxAffiliationsN2=9").Edits, model.Restore{Field: profiles.MustField("MaxAffiliationsN2"), From: bulk.Base()}) {
		fx.Check(t, bulk.Apply(edit))
	}
	preview := fx.Must(w.DryRun(t.Context(), 9, func(tx *workspace.Tx) error { return editing.EditAll(tx, bulk.Refs, bulk.Edits(), nil) }))
	if bulk.Mixed(profiles.MustField("Priority")) || preview.Total != 1 || len(preview.Documents[0].Changes) != 1 || preview.Documents[0].Ref != medic {
		t.Errorf("%+v", preview)
	}
}
