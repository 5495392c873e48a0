package cli

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/sheet"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (a *app) members() *cobra.Command {
	var since string
	c := a.command(spec{use: "members group:ID", short: "List a group's members with what its rules let each do", access: reads, lists: true,
		examples: "members " + exampleGroup + "\nmembers " + exampleGroup + " --since 2030-06-01"}, func(args []string) error {
		members, err := questions.Members(a.ctx, a.w, bareID(args[0]))
		if err != nil {
			return err
		}
		defer a.noteBasis(basis.WithDrafts)
		if since == "" {
			if err := a.sayConstituents(bareID(args[0])); err != nil {
				return err
			}
			return table(a, members, func(m questions.Member) []string {
				return []string{m.ID, m.Name, m.ParticipantType, m.Priority, m.Draft, m.Rights()}
			})
		}
		date, err := questions.ParseSince(since)
		if err != nil {
			return usageError{err}
		}
		moves, err := questions.Movements(a.ctx, a.w, bareID(args[0]), date)
		return errors.Join(err, table(a, moves, func(m questions.Movement) []string {
			return []string{m.Time.Format(time.DateTime), m.Verb(), m.ID, m.Name, "by " + m.By}
		}))
	})
	c.Flags().StringVar(&since, "since", "", "list who joined and left since a `DATE`, or a number of days")
	return c
}

// sayConstituents names the groups that a temporary one joins.
func (a *app) sayConstituents(id string) error {
	parts, err := questions.Constituents(a.ctx, a.w, id)
	for _, part := range parts {
		switch {
		case part.Head == 0:
			a.note("It joins %s, which is not loaded, so its members are missing here.", part.Ref)
		case !a.json:
			a.say("Joins %s", strings.TrimSpace(part.Ref.String()+"  "+part.Name))
		}
	}
	return err
}

func (a *app) groups() *cobra.Command {
	s := spec{use: "groups ID", short: "List a user's groups", access: reads, lists: true, examples: "groups " + exampleID}
	return a.command(s, func(args []string) error {
		groups, err := questions.Groups(a.ctx, a.w, bareID(args[0]))
		if err != nil {
			return err
		}
		defer a.noteBasis(basis.WithDrafts)
		return table(a, groups, func(g questions.Belonging) []string { return []string{g.ID, g.Name, string(g.Tie)} })
	})
}

func (a *app) matrix() *cobra.Command {
	var chosen selection
	var groups workspace.Filter
	s := spec{use: "matrix", short: "Print users by groups as CSV", access: reads, lists: true}
	s.examples = "matrix --organisation 'County Fire' --groups fireground"
	c := chosen.flags(a.command(s, func([]string) error {
		users, err := chosen.users(a)
		if err != nil {
			return err
		}
		m, err := questions.NewMatrix(a.ctx, a.w, users, groups)
		if err != nil {
			return err
		}
		defer a.noteBasis(basis.WithDrafts)
		if !a.json {
			return sheet.Write(a.out, sheet.CSV, m.Write)
		}
		ties := map[string]map[string]questions.Tie{}
		for u, user := range m.Users {
			ties[user.Ref.ID] = map[string]questions.Tie{}
			for g, group := range m.Groups {
				if tie := m.At(u, g); tie != questions.TieNone {
					ties[user.Ref.ID][group.Ref.ID] = tie
				}
			}
		}
		return emit(a, ties)
	}))
	c.Flags().StringVar(&groups.Text, "groups", "", "only the groups whose name or ID holds these `WORDS`")
	return c
}

// userOf reads an ID, or a DOC that names a profile.
func userOf(text string) (model.Ref, error) {
	if ref, err := model.ParseRef(text); err == nil && fleet.IsProfile(ref.Kind) {
		return ref, nil
	}
	return model.ParseRef("profile:" + strings.TrimPrefix(text, "profile:"))
}

// serviceOf reads the name of a service. Without one, a profile of a later service stands for that service.
func serviceOf(name string, user model.Ref) (model.Service, error) {
	for i, service := range kinds.Services() {
		if strings.EqualFold(name, string(service)) || strings.EqualFold(name, fleet.ServiceName(service)) ||
			name == "" && i > 0 && user.Kind == fleet.ProfileKind(service) {
			return service, nil
		}
	}
	if name == "" {
		return "", nil
	}
	return "", usagef("%q is no service: use mcptt, mcvideo or mcdata", name)
}

func (a *app) can() *cobra.Command {
	var q questions.Question
	var service string
	s := spec{use: "can ID ACTION [TARGET]", access: reads, lists: true}
	s.short = "Say whether a user can do something, and why; exits 1 unless the answer is yes"
	s.examples = "can " + exampleID + " emergency-call sip:fire-west@example.org\n" +
		"can sip:a@example.org merge-adhoc --from sip:a@example.org,sip:b@example.org --into sip:a@example.org,sip:c@example.org"
	c := a.command(s, func(args []string) (err error) {
		if q.User, err = userOf(args[0]); err != nil {
			return usageError{err}
		}
		if q.Service, err = serviceOf(service, q.User); err != nil {
			return err
		}
		q.Action, q.Target = args[1], bareID(append(args, "")[2])
		answer, err := questions.Can(a.ctx, a.w, q)
		if err != nil {
			return usageError{err}
		}
		defer a.noteBasis(basis.WithDrafts)
		if a.json {
			return errors.Join(emit(a, answer), refuseIf(answer.Verdict != questions.Yes))
		}
		a.say("%s", answer.Verdict)
		err = table(a, answer.Reasons, func(r questions.Reason) []string {
			return []string{"  " + string(r.Verdict), r.Text, strings.TrimSpace(r.Document.String() + " " + r.Field.String())}
		})
		if others := answer.OtherServices(); others != "" {
			a.say("%s", others)
		}
		for _, m := range answer.Messages {
			a.say("%s. %s, from %s to %s\n    %s", m.Step, m.Name, m.From, m.To, m.Content())
		}
		return errors.Join(err, refuseIf(answer.Verdict != questions.Yes))
	})
	c.Long = c.Short + "\n\nActions:"
	for _, action := range questions.Actions() {
		c.Long += fmt.Sprintf("\n  %-23s %s", action.Name, strings.TrimSpace(action.Label+" "+strings.ToUpper(string(action.Target))))
	}
	c.Flags().StringVar(&service, "service", "", "ask about one `SERVICE`: mcptt, mcvideo or mcdata (default: the first that the user and the group have)")
	c.Flags().StringSliceVar(&q.From, "from", nil, "for a merge, the `IDS` of those in the call that ends")
	c.Flags().StringSliceVar(&q.Into, "into", nil, "for a merge, the `IDS` of those in the call that goes on")
	return c
}

// noteBasis says what an answer rests on. It is no part of the result.
func (a *app) noteBasis(view basis.View) {
	b, err := basis.Of(a.ctx, a.w)
	if err != nil {
		a.note("warning: %v", err)
		return
	}
	a.note("%s", b.Describe(view, time.Now()))
}

func (a *app) whoCan() *cobra.Command {
	var onServer bool
	s := spec{use: "who-can PERMISSION", access: reads, lists: true}
	s.short = "List the profiles, of any service, that have a permission, by its element name or label"
	s.examples = "who-can allow-request-remote-initiated-ambient-listening\nwho-can 'Disable and enable users' --server"
	c := a.command(s, func(args []string) error {
		permissions, err := fleet.FindPermissions(args[0])
		if err != nil {
			return usageError{err}
		}
		holders, err := basis.WhoCan(a.ctx, a.w, permissions...)
		if err != nil {
			return err
		}
		view := basis.WithDrafts
		if onServer {
			view = basis.OfServer
		}
		return a.printHolders(holders, view)
	})
	c.Flags().BoolVar(&onServer, "server", false, "answer for the server's state, without the drafts")
	return c
}

func (a *app) printHolders(holders []basis.Holder, view basis.View) error {
	var shown []basis.Holder
	revoked := 0
	for _, h := range holders {
		if h.In(view) {
			shown = append(shown, h)
		} else if h.OnServer {
			revoked++
		}
	}
	err := table(a, shown, func(h basis.Holder) []string {
		cells := []string{h.Ref.String(), h.Name, h.Organisation}
		if h.Disabled {
			cells = append(cells, "profile disabled")
		}
		return append(cells, h.Caveat())
	})
	if revoked > 0 {
		a.note("The server still grants it to others (%d) until the drafts are pushed; --server lists them.", revoked)
	}
	a.noteBasis(view)
	return err
}
