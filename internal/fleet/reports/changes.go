package reports

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// detailed is how many documents or versions a report compares field by field. The rest are only named.
const detailed = 2000

// change is the same that happened to one or more documents at one time.
type change struct {
	Time      time.Time // zero for a draft
	Who, What string
	Details   []string
	Documents []workspace.Entry
}

// changeList gathers changes, so that a bulk edit is one of them.
type changeList struct {
	changes   []change
	positions map[string]int
	compared  int
}

func (l *changeList) add(batch workspace.ActionID, c change, document workspace.Entry) {
	key := fmt.Sprint(batch, c.What, c.Details)
	if l.positions == nil {
		l.positions = map[string]int{}
	}
	if _, known := l.positions[key]; !known {
		l.positions[key] = len(l.changes)
		l.changes = append(l.changes, c)
	}
	same := &l.changes[l.positions[key]]
	same.Documents = append(same.Documents, document)
}

// sorted returns the changes, each with its documents by name.
func (l *changeList) sorted() []change {
	for _, c := range l.changes {
		slices.SortFunc(c.Documents, func(a, b workspace.Entry) int {
			return cmp.Compare(plaintext.SortKey(a.Title()), plaintext.SortKey(b.Title()))
		})
	}
	return l.changes
}

// details says what leads from one version to another. Of a new document, it says which sensitive rights it has.
func (g *gatherer) details(list *changeList, from, to workspace.Version) (details []string, err error) {
	if to == 0 || from == to {
		return nil, nil
	}
	list.compared++
	if list.compared > detailed {
		return []string{fmt.Sprintf("Not compared: the report compares only %d versions", detailed)}, nil
	}
	if from != 0 {
		changes, err := g.w.Compare(g.ctx, from, to)
		for _, c := range changes {
			details = append(details, c.String())
		}
		return details, err
	}
	doc, err := g.w.Version(g.ctx, to)
	if err != nil {
		return nil, err
	}
	for _, permission := range kinds.Fields(doc.Kind(), mark.Sensitive) {
		if doc.Get(permission).Bool() {
			details = append(details, "May: "+permission.Row().Label)
		}
	}
	return details, nil
}

func (g *gatherer) changes() error {
	filled, err := g.w.FirstFilled(g.ctx)
	if err != nil {
		return err
	}
	events, err := g.w.ServerEvents(g.ctx, g.Since, filled)
	if err != nil {
		return err
	}
	var list changeList
	for _, e := range events {
		if !g.covers(e.Ref) {
			continue
		}
		record, recordErr := g.w.Record(g.ctx, e.Ref)
		details, err := g.details(&list, e.Before, e.After)
		if err = errors.Join(err, recordErr); err != nil {
			return err
		}
		list.add(e.Batch, change{Time: e.Time, Who: e.Who(), What: describe(e), Details: details}, record.Entry)
	}
	g.Changes = list.sorted()
	return nil
}

func describe(e workspace.Event) string {
	switch {
	case e.Before != 0:
		return e.Describe()
	case e.Kind == workspace.ActionPull:
		return "New on the server, or pulled for the first time"
	}
	return strings.TrimSuffix("Created on the server: "+e.Comment, ": ")
}

func (g *gatherer) drafts() error {
	records, err := g.w.Records(g.ctx, workspace.Filter{Pending: true, EveryService: true})
	if err != nil {
		return err
	}
	var list changeList
	for _, record := range slices.DeleteFunc(records, func(r workspace.Record) bool { return !g.covers(r.Ref) }) {
		details, err := g.details(&list, record.Reference(), record.Head)
		if err != nil {
			return err
		}
		list.add(0, change{What: string(record.State), Details: details}, record.Entry)
	}
	g.Drafts = list.sorted()
	return nil
}

// finding is a fault in a document, as the workspace has it.
type finding struct {
	Severity, Document, Message string
}

func (g *gatherer) findings() error {
	problems, err := checks.Validate(g.ctx, g.w)
	for _, problem := range problems {
		f := finding{string(problem.Severity), problem.Document, problem.Message}
		if problem.Rule == checks.RuleNotLoaded {
			f.Severity = "not loaded"
		}
		if ref, _ := model.ParseRef(problem.Document); g.covers(ref) { // what names no document is in a whole report only
			g.Findings = append(g.Findings, f)
		}
	}
	return err
}
