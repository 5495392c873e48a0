package reports

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// sensitive are the permissions that give power over other people.
var sensitive = []string{
	"allow-request-remote-initiated-ambient-listening", "allow-request-locally-initiated-ambient-listening", "allow-enable-disable-user", "allow-enable-disable-UE",
	"allow-request-remote-init-private-call", "allow-request-remote-init-group-call", "allow-trigger-remote-floor-request", "allow-request-to-affiliate-other-users",
}

// report is a report being written.
type report struct {
	ctx      context.Context
	w        *workspace.Workspace
	out      sheet.Writer
	progress work.Progress
	since    time.Time
}

// Report writes the groups and their members, who has sensitive permissions, the changes since a time, and the findings.
func Report(ctx context.Context, w *workspace.Workspace, out sheet.Writer, since time.Time, progress work.Progress) error {
	r := report{ctx, w, out, progress, since}
	for _, part := range []func() error{r.groups, r.permissions, r.drafts, r.history, r.findings} {
		if err := part(); err != nil {
			return err
		}
	}
	return nil
}

func (r report) groups() error {
	reviews, err := questions.Reviews(r.ctx, r.w, workspace.Filter{})
	err = errors.Join(err, r.out.Sheet("Groups", []string{"Group", "ID", "Owner", "Members", "Review"}))
	groups := make([]workspace.Entry, len(reviews))
	for i, g := range reviews {
		groups[i], err = g.Entry, errors.Join(err, r.out.Row([]string{g.Name, g.Ref.ID, g.Organisation, strconv.Itoa(g.Size), g.Describe()}))
	}
	if err = errors.Join(err, r.out.Sheet("Membership", []string{"Group", "Member", "ID", "Role", "Priority", "May"})); err != nil {
		return err
	}
	return fleet.ReadEach(r.ctx, r.w, groups, r.progress, func(group workspace.Entry, doc *model.Document) (rows [][]string) {
		for _, m := range questions.MembersOf(doc) {
			rows = append(rows, []string{group.Title(), m.Name, m.ID, m.ParticipantType, m.Priority, m.Rights()})
		}
		return rows
	}, func(_ workspace.Entry, rows [][]string) error { return sheet.WriteRows(r.out, rows) })
}

func (r report) permissions() error {
	err := r.out.Sheet("Sensitive permissions", []string{"Permission", "User", "ID", "Organisation", "Participant type"})
	for _, name := range sensitive {
		permission := fleet.PermissionOf(model.KindProfile, name)
		users, listErr := questions.WhoCan(r.ctx, r.w, permission)
		for _, u := range users {
			err = errors.Join(err, r.out.Row([]string{permission.Row().Label, u.Name, u.Ref.ID, u.Organisation, u.ParticipantType}))
		}
		err = errors.Join(err, listErr)
	}
	return err
}

// detailed is how many documents or versions a report compares field by field. The rest are only named.
const detailed = 2000

func changeRows(changes []model.Change, lead ...string) (rows [][]string) {
	for _, c := range changes {
		rows = append(rows, append(slices.Clone(lead), c.String()))
	}
	if rows == nil {
		return [][]string{append(lead, "")}
	}
	return rows
}

func (r report) drafts() error {
	records, err := exchange.Pending(r.ctx, r.w, nil)
	err = errors.Join(err, r.out.Sheet("Drafts", []string{"Document", "ID", "State", "Change"}))
	compared := 0
	for i := 0; err == nil && i < len(records); i++ {
		record, draft := records[i], exchange.Draft{}
		if record.Reference() != 0 && record.Reference() != record.Head && compared < detailed {
			compared++
			draft, err = exchange.Describe(r.ctx, r.w, record)
		}
		err = errors.Join(err, sheet.WriteRows(r.out, changeRows(draft.Changes, record.Title(), record.Ref.String(), string(record.State))))
	}
	return err
}

func (r report) history() error {
	events, err := r.w.History(r.ctx, model.Ref{}, 0)
	err = errors.Join(err, r.out.Sheet("Changes since "+r.since.Format(time.DateOnly), []string{"When", "Who", "Document", "What", "Change"}))
	compared := 0
	for _, e := range events {
		// Only what reached or came from the server, and not the first pull of a document.
		if err != nil || e.Time.Before(r.since) || e.Kind != workspace.ActionPush && (e.Kind != workspace.ActionPull || e.Before == 0) {
			continue
		}
		var changes []model.Change
		compared++
		if compared <= detailed && e.Before != 0 && e.After != 0 {
			changes, err = r.w.Compare(r.ctx, e.Before, e.After)
		}
		err = errors.Join(err, sheet.WriteRows(r.out, changeRows(changes, e.Time.Format("2006-01-02 15:04"), e.Who(), e.Ref.String(), e.Describe())))
	}
	return err
}

func (r report) findings() error {
	problems, err := checks.Validate(r.ctx, r.w)
	err = errors.Join(err, r.out.Sheet("Findings", []string{"Severity", "Document", "Finding"}))
	for i := 0; err == nil && i < len(problems); i++ {
		severity := string(problems[i].Severity)
		if problems[i].Rule == checks.RuleNotLoaded {
			severity = "not loaded"
		}
		err = r.out.Row([]string{severity, problems[i].Document, problems[i].Message})
	}
	return err
}

// ReportTitle heads a report made now.
func ReportTitle() string {
	return fmt.Sprintf("Fleet report of %s", time.Now().Format("2006-01-02 15:04"))
}
