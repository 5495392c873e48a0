package reports

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/fleet/review"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Format is a kind of file, by its extension.
type Format string

// The formats.
const (
	HTML Format = ".html"
	XLSX Format = ".xlsx"
)

// FormatOf returns the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	if format := Format(strings.ToLower(filepath.Ext(path))); format == HTML || format == XLSX {
		return format, nil
	}
	return "", fmt.Errorf("%s: the name must end in %s or %s", path, HTML, XLSX)
}

// Options say what a report covers. With neither groups nor an organisation, that is the whole workspace.
type Options struct {
	Groups       []string // with their members
	Organisation string   // its users, and its groups
	Since        time.Time
}

// report is all that a report says. But for Drafts and Findings, it is about the server's state.
type report struct {
	Options
	Scope, Author string
	Made          time.Time
	Basis         basis.Basis
	Users         int

	Groups    []review.Detail
	Sensitive []sensitiveRight
	SignOffs  []review.Logged
	Requests  []review.Request
	Changes   []change
	Drafts    []change
	Findings  []finding
}

// sensitiveRight is a permission that gives power over other people, with those who have it or are about to.
type sensitiveRight struct {
	Label   string
	Holders []basis.Holder
}

// OnServer counts those to whom the server grants the right.
func (s sensitiveRight) OnServer() int {
	return count(s.Holders, func(h basis.Holder) bool { return h.OnServer })
}

func count[T any](items []T, fits func(T) bool) (n int) {
	for _, item := range items {
		if fits(item) {
			n++
		}
	}
	return n
}

// Write writes a report for an auditor: a summary, sensitive rights, groups, sign-offs, requests, changes, drafts and findings.
func Write(ctx context.Context, w *workspace.Workspace, out io.Writer, format Format, options Options, progress work.Progress) error {
	g := &gatherer{ctx: ctx, w: w, progress: progress, report: report{Options: options, Made: time.Now()}}
	for _, part := range []func() error{g.heading, g.groups, g.sensitive, g.changes, g.drafts, g.findings} {
		if err := part(); err != nil {
			return err
		}
	}
	if format == XLSX {
		return g.writeWorkbook(out)
	}
	return page.Execute(out, &g.report)
}

// gatherer is a report in the making.
type gatherer struct {
	report
	ctx      context.Context
	w        *workspace.Workspace
	progress work.Progress
	// covered holds the IDs of the users and groups that the report is about. It is nil where that is all.
	covered sipid.Set
}

func (g *gatherer) covers(ref model.Ref) bool { return g.covered == nil || g.covered.Has(ref.ID) }

func (g *gatherer) heading() (err error) {
	settings, settingsErr := g.w.Settings(g.ctx)
	g.Author = settings.Author()
	g.Scope = "All that the workspace holds"
	g.Basis, err = basis.Of(g.ctx, g.w)
	if err = errors.Join(err, settingsErr); err != nil {
		return err
	}
	if g.Options.Groups != nil || g.Organisation != "" {
		g.covered = sipid.Set{}
	}
	for _, id := range g.Options.Groups {
		if record, err := g.w.Record(g.ctx, fleet.GroupRef(id)); err != nil || record.State == workspace.Gone {
			return cmp.Or(err, fmt.Errorf("%s: %w", record.Ref, workspace.ErrNotFound))
		}
	}
	if g.Organisation == "" {
		return nil
	}
	g.Scope = "The users and groups of " + g.Organisation
	own, err := g.w.List(g.ctx, workspace.Filter{Organisation: g.Organisation, EveryService: true})
	if err == nil && len(own) == 0 {
		return fmt.Errorf("the organisation %q: %w", g.Organisation, workspace.ErrNotFound)
	}
	for _, e := range own {
		g.covered.Add(e.Ref.ID)
	}
	return err
}

// wants also takes a group without an owner for an organisation's, if one of its people is a member.
func (g *gatherer) wants(d review.Detail) bool {
	if g.covers(d.Ref) || sipid.Contains(g.Options.Groups, d.Ref.ID) {
		return true
	}
	own := func(m review.Member) bool { return strings.EqualFold(m.Organisation, g.Organisation) }
	return g.Organisation != "" && d.Organisation == "" && slices.ContainsFunc(d.Members, own)
}

func (g *gatherer) groups() error {
	filter := workspace.Filter{Category: workspace.Groups}
	if g.Organisation == "" && g.Options.Groups != nil {
		filter.IDs = g.Options.Groups
	}
	total, err := g.w.Count(g.ctx, filter)
	if err != nil {
		return err
	}
	var groups []review.Group
	done := 0
	err = review.InspectEach(g.ctx, g.w, filter, func(d review.Detail) error {
		if g.wants(d) {
			g.Groups = append(g.Groups, d)
			g.Requests = append(g.Requests, d.Requests...)
			groups = append(groups, d.Group)
		}
		done++
		g.progress.Report(done, total)
		return nil
	})
	g.SignOffs = review.Log(groups)
	slices.SortFunc(g.Requests, func(a, b review.Request) int { return cmp.Compare(a.Number, b.Number) })
	g.coverGroups()
	return err
}

func (g *gatherer) coverGroups() {
	if g.covered == nil {
		return
	}
	var named []string
	for _, d := range g.Groups {
		g.covered.Add(d.Ref.ID)
		if !sipid.Contains(g.Options.Groups, d.Ref.ID) {
			continue
		}
		named = append(named, d.Title())
		for _, m := range d.Members {
			g.covered.Add(m.ID)
		}
	}
	if named != nil && g.Organisation != "" {
		g.Scope += "; also " + strings.Join(named, ", ") + ", with their members"
	} else if named != nil {
		g.Scope = "The groups " + strings.Join(named, ", ") + ", with their members"
	}
}

func (g *gatherer) sensitive() error {
	users, err := g.w.List(g.ctx, workspace.Filter{Category: workspace.Users})
	if err != nil {
		return err
	}
	people := sipid.Set{}
	for _, user := range users {
		if g.covers(user.Ref) && (user.State != workspace.New || !g.Basis.Pulled) && people.Add(user.Ref.ID) {
			g.Users++
		}
	}
	var permissions []model.Field
	for _, kind := range kinds.InFamily(schema.Profile) {
		permissions = append(permissions, kinds.Fields(kind, mark.Sensitive)...)
	}
	holders, err := basis.WhoCan(g.ctx, g.w, permissions...)
	for _, permission := range permissions {
		right := sensitiveRight{Label: permission.Row().Label}
		service := kinds.Of(fleet.KindOf(permission)).Service
		for _, h := range holders {
			if h.Permission.Row() == permission.Row() && g.covers(h.Ref) {
				right.Holders = append(right.Holders, h)
			}
		}
		if service == kinds.Services()[0] {
			g.Sensitive = append(g.Sensitive, right)
		} else if right.Holders != nil { // most fleets have no other service, and need not read that nobody has its rights
			right.Label += " (" + fleet.ServiceName(service) + ")"
			g.Sensitive = append(g.Sensitive, right)
		}
	}
	return err
}
