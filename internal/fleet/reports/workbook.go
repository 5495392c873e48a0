package reports

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/sheet"
)

// workbook writes rows until the first failure.
type workbook struct {
	out sheet.Writer
	err error
}

func (b *workbook) tab(name string, columns ...sheet.Column) {
	if b.err == nil {
		b.err = b.out.Table(name, columns)
	}
}

func (b *workbook) row(cells ...string) {
	if b.err == nil {
		b.err = b.out.Row(cells)
	}
}

func short(heading string) sheet.Column { return sheet.Column{Heading: heading, Width: 20} }

func medium(heading string) sheet.Column { return sheet.Column{Heading: heading, Width: 38} }

func long(heading string) sheet.Column { return sheet.Column{Heading: heading, Width: 80} }

func number(heading string) sheet.Column {
	return sheet.Column{Heading: heading, Width: 12, Number: true}
}

func (r *report) writeWorkbook(out io.Writer) error {
	return sheet.Write(out, sheet.XLSX, func(out sheet.Writer) error {
		b := &workbook{out: out}
		for _, tab := range []func(*workbook){r.summaryTab, r.sensitiveTab, r.groupTabs, r.reviewTabs, r.changeTabs} {
			tab(b)
		}
		return b.err
	})
}

func (r *report) summaryTab(b *workbook) {
	b.tab("Summary", sheet.Column{Heading: "Access report", Width: 46}, number("Number"), long("Details"))
	for _, f := range r.Facts() {
		b.row(f.Label, "", f.Value)
	}
	for _, f := range r.Figures() {
		b.row(f.Label, strconv.Itoa(f.Count))
	}
}

func (r *report) sensitiveTab(b *workbook) {
	b.tab("Sensitive permissions", medium("Permission"), short("User"), medium("ID"), short("Organisation"), short("Participant type"),
		short("Profile"), medium("Remark"))
	for _, right := range r.Sensitive {
		for _, h := range right.Holders {
			state := "enabled"
			if h.Disabled {
				state = "disabled"
			}
			b.row(right.Label, h.Name, h.Ref.ID, h.Organisation, h.ParticipantType, state, h.Caveat())
		}
	}
}

func (r *report) groupTabs(b *workbook) {
	b.tab("Groups", short("Group"), medium("ID"), short("Owner"), number("Members"), short("Status"), long("Review"),
		long("Since the sign-off"), long("Beyond the members"), long("Members may"))
	for _, g := range r.Groups {
		b.row(g.Name, g.Ref.ID, g.Organisation, strconv.Itoa(len(g.Members)), string(g.Status), strings.TrimSpace(g.Describe()+" "+g.Gap),
			strings.Join(g.Since, " "), strings.Join(g.Outsiders, " "), strings.Join(g.Usual, ", "))
	}
	b.tab("Membership", short("Group"), short("Member"), medium("ID"), short("Organisation"), short("Participant type"), number("Priority"),
		medium("Stands out"), long("Rights unlike most members'"))
	for _, g := range r.Groups {
		for _, m := range g.Members {
			b.row(g.Title(), m.Name, m.ID, m.Organisation, m.ParticipantType, m.Priority, strings.Join(m.Concerns(), ", "), m.Exceptions())
		}
	}
}

func (r *report) reviewTabs(b *workbook) {
	b.tab("Sign-offs", short("When"), short("Group"), medium("ID"), short("By"), number("Members"), long("Note"))
	for _, s := range r.SignOffs {
		b.row(s.Time.Format(minuteLayout), s.Name, s.Document.ID, s.Author, signedMembers(s), s.Remark())
	}
	b.tab("Requests", number("Number"), short("When"), short("By"), medium("Request"), medium("Reason"), short("State"), long("Answer"))
	for _, q := range r.Requests {
		b.row(strconv.Itoa(q.Number), q.Time.Format(minuteLayout), q.Author, q.Describe(), q.Reason, string(q.State), q.Outcome())
	}
}

func (r *report) changeTabs(b *workbook) {
	b.tab("Changes", short("When"), short("Who"), short("Name"), medium("Document"), medium("What"), long("Change"))
	for _, c := range r.Changes {
		c.writeRows(b, c.Time.Format(minuteLayout), c.Who)
	}
	b.tab("Drafts", short("Name"), medium("Document"), short("State"), long("Change"))
	for _, c := range r.Drafts {
		c.writeRows(b)
	}
	b.tab("Findings", short("Severity"), medium("Document"), long("Finding"))
	for _, f := range r.Findings {
		b.row(f.Severity, f.Document, f.Message)
	}
}

// writeRows writes a row for each document and detail, so that filters find them.
func (c change) writeRows(b *workbook, lead ...string) {
	details := c.Details
	if details == nil {
		details = []string{""}
	}
	for _, document := range c.Documents {
		for _, detail := range details {
			b.row(slices.Concat(lead, []string{document.Name, document.Ref.String(), c.What, detail})...)
		}
	}
}
