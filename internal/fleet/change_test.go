package fleet_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"time"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/reports"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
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
	fx.Want(t, w, west, "list/entry["+engine.ID+"]/display-name", "Engine 4")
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

func TestRolesAndDrift(t *testing.T) {
	w := small(t)
	role := editing.RoleFrom("Crew", fx.New(engine, "Priority=7", "allow-offnetwork=true"), editing.UsualRoleFields())
	update(t, w, func(tx *workspace.Tx) error {
		return errors.Join(tx.SaveRole(role), editing.ApplyRole(tx, "crew", []model.Ref{engine, medic}, nil))
	})
	fx.Want(t, w, medic, "allow-regroup", "false")
	fx.Edit(t, w, medic, "Priority=8", "ProfileName=Not part of the role")
	if drifted, holders, err := editing.Drift(t.Context(), w, role); err != nil || holders != 2 || len(drifted) != 1 || len(drifted[0].Changes) != 1 || drifted[0].Changes[0].After != "8" {
		t.Errorf("%+v, %d, %v", drifted, holders, err)
	}
}

func importText(t *testing.T, w *workspace.Workspace, data string, options sheets.SheetOptions) (changed int, err error) {
	err = w.Update(t.Context(), "Import", func(tx *workspace.Tx) error {
		err := sheets.ImportSheet(tx, "sheet.csv", fx.Must(sheet.Parse([]byte(data))), options)
		changed = tx.Changed()
		return err
	})
	return changed, err
}

func TestARoster(t *testing.T) {
	w := small(t)
	fx.Edit(t, w, west, "list/entry["+engine.ID+"]/user-priority=5")
	const roster = "Spring roster;;\r\n\r\n GROUP ;Member;Name;Priority;listens_only;Remarks;# Shift\r\nfire west;sip:engine-4@example.org;;;X;on leave;B\r\n;;;;\r\nsip:fire-west@example.org; sip:new@x ;L\xf6schzug;9;no\r\n"
	fx.Must(importText(t, w, roster, sheets.SheetOptions{}))
	for path, want := range map[string]string{
		"list": engine.ID + " " + medic.ID + " sip:new@x", "list/entry[" + engine.ID + "]/user-priority": "5", "list/entry[" + engine.ID + "]/on-network-recvonly": "true", "list/entry[sip:new@x]/display-name": "Löschzug",
	} {
		fx.Want(t, w, west, path, want)
	}
	fx.Must(importText(t, w, roster, sheets.SheetOptions{RemoveOthers: true}))
	fx.Want(t, w, west, "list", engine.ID+" sip:new@x")
	fx.Want(t, w, medic, groups, "")
}

func TestAUserSheet(t *testing.T) {
	w, added := small(t), fx.User("Engine 5")
	update(t, w, func(tx *workspace.Tx) error {
		return tx.SaveRole(workspace.Role{Name: "Crew", Values: map[string]string{"Priority": "7", "allow-regroup": "true"}})
	})
	fx.Must(importText(t, w, "user\trole\tname\tmake emergency group calls\tPriority\tOrganization\tGroups\n"+added.ID+"\tcrew\tEngine 5\tyes\t9,00\tFire\t"+west.ID+"\n"+engine.ID+"\t\t\tNO\n", sheets.SheetOptions{}))
	for path, want := range map[string]string{"MCPTTUserID/display-name": "Engine 5", "allow-emergency-group-call": "true", "Priority": "9", "allow-regroup": "true", "MissionCriticalOrganization": "Fire"} {
		fx.Want(t, w, added, path, want)
	}
	fx.Want(t, w, engine, "allow-emergency-group-call", "false")
	fx.Want(t, w, engine, "MCPTTUserID/display-name", "Engine 4")
	fx.Want(t, w, west, "list", engine.ID+" "+medic.ID+" "+added.ID)
}

func TestEveryProblemOfASheetIsNamedAndNothingApplied(t *testing.T) {
	w := small(t)
	for data, wants := range map[string][]string{
		"group,member,priority,colour\nFire West,sip:ok@x,1,\nFire West,1.55501E+10,,\nFire West,sip:b@x,300,\nsip:none@x,sip:c@x,,\nFire West,sip:ok@x,2,\n": {
			"row 1, column D (colour): there is no such field", `row 3, column B (member): "1.55501E+10" is an ID that a spreadsheet has turned`, "row 4, column C (priority)", "row 5, column A", "row 6, column C (priority): row 2 gives"},
		"user,role,allow-regroup\nsip:ok@x,,yes\n1.55501E+10,,\nsip:b@x,Pilot,\nsip:c@x,,perhaps,extra\n": {"row 3, column A", "row 4, column B", "row 5, column C", "row 5, column D: this value has no heading"},
		"name,priority\nEngine 4,1\n": {"no row of headings"},
	} {
		stamp := fx.Must(w.Stamp(t.Context()))
		_, err := importText(t, w, data, sheets.SheetOptions{})
		for _, want := range wants {
			if err == nil || !strings.Contains(err.Error(), "sheet.csv: "+want) || fx.Must(w.Stamp(t.Context())) != stamp {
				t.Errorf("want %q in\n%v", want, err)
			}
		}
	}
}

const hostile = `=HYPERLINK("x") <script>`

func TestImportingOurOwnExportChangesNothing(t *testing.T) {
	w := small(t)
	fx.Put(t, w, specimen.Full(t, model.KindProfile, 18), specimen.Full(t, model.KindGroup, 18), fx.New(model.Ref{Kind: model.KindProfile, ID: engine.ID, Index: 2}))
	fx.Edit(t, w, engine, "MCPTTUserID/display-name="+hostile, "ProfileName='+1", "ParticipantType=two\nlines, 007")
	fx.Edit(t, w, west, "list/entry["+engine.ID+"]/display-name=@_x0041_", "list+=tel:+15550100001")
	for _, format := range []sheet.Format{sheet.CSV, sheet.XLSX} {
		for _, export := range []func(sheet.Writer) error{
			func(out sheet.Writer) error { return sheets.ExportUsers(t.Context(), w, out, nil) },
			func(out sheet.Writer) error { return sheets.ExportMembers(t.Context(), w, out, nil) },
		} {
			var file bytes.Buffer
			fx.Check(t, sheet.Write(&file, format, "", export))
			if changed, err := importText(t, w, file.String(), sheets.SheetOptions{RemoveOthers: true}); err != nil || changed != 0 {
				t.Errorf("%s: %d changed, %v", format, changed, err)
			}
		}
	}
}

func TestTheReportKeepsTextAsTextAndSecretsOut(t *testing.T) {
	w := small(t)
	fx.Edit(t, w, engine, "MCPTTUserID/display-name="+hostile, "lmr-technologies+=P25", "technology[P25]/security-information=hunter2", "MaxAffiliationsN2=0")
	var page, book bytes.Buffer
	for format, out := range map[sheet.Format]*bytes.Buffer{sheet.HTML: &page, sheet.XLSX: &book} {
		fx.Check(t, sheet.Write(out, format, "Report", func(out sheet.Writer) error { return reports.Report(t.Context(), w, out, time.Time{}, nil) }))
	}
	for part, want := range map[string]bool{"&lt;script&gt;": true, "<script": false, "hunter2": false, "Listen in on another radio": true, "may have only 0 affiliations": true, "Affiliations at once: 10 → 0": true, "src=": false} {
		if strings.Contains(page.String(), part) != want {
			t.Errorf("%q in the report is not %v", part, want)
		}
	}
	if sheets := fx.Must(sheet.Parse(book.Bytes())); len(sheets) != 6 || sheets[2][1].Cell(1) != hostile {
		t.Errorf("%v", sheets)
	}
}
