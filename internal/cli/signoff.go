package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/fleet/review"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// reviewFlags are those of the command review.
type reviewFlags struct {
	note, reason   string
	remove, add    []string
	show, log, due bool
}

func (f reviewFlags) asks() bool { return f.remove != nil || f.add != nil }

// check refuses what would be dropped unheard, or would sign a group off by accident.
func (f reviewFlags) check(groupNamed bool) error {
	isBlank := func(id string) bool { return len(model.SplitIDs(id)) == 0 }
	switch {
	case !groupNamed && (f.asks() || f.show):
		return usagef("name the group, as in `review %s --show`", exampleGroup)
	case (f.show || f.log || f.due) && (f.asks() || f.note != ""):
		return usagef("--show, --log and --due only look, so they do not go with --remove, --add or --note")
	case f.reason != "" && !f.asks():
		return usagef("--reason needs --remove or --add; to sign the group off, use --note")
	case slices.ContainsFunc(slices.Concat(f.remove, f.add), isBlank):
		return usagef("--remove and --add need an ID")
	}
	return nil
}

func (a *app) review() *cobra.Command {
	var f reviewFlags
	s := spec{use: "review [group:ID]", short: "Sign a group off, ask for a change to it, or list how the reviews stand", access: reads, lists: true}
	s.examples = "review\nreview " + exampleGroup + " --show\nreview " + exampleGroup + " --note 'Checked against the duty roster'\n" +
		"review " + exampleGroup + " --remove " + exampleID + " --reason 'Moved to the East station'"
	c := a.command(s, func(args []string) error {
		if err := f.check(len(args) > 0); err != nil {
			return err
		}
		if len(args) == 0 {
			if f.note != "" {
				a.note("warning: No group is named, so nothing is signed off and the note is not kept.")
			}
			return a.listReviews(workspace.Filter{}, f)
		}
		detail, err := review.Inspect(a.ctx, a.w, bareID(args[0]))
		switch {
		case err != nil:
			return err
		case f.show:
			return a.showReview(detail)
		case f.log || f.due:
			return a.listReviews(fleet.GroupsWithIDs([]string{detail.Ref.ID}), f)
		case f.asks():
			return a.ask(detail, f)
		}
		return a.signOff(detail, f.note)
	})
	c.Flags().StringVar(&f.note, "note", "", "a `TEXT` to keep with the sign-off, or with the requests")
	c.Flags().StringVar(&f.reason, "reason", "", "the `TEXT` that says why a change is asked for")
	c.Flags().StringArrayVar(&f.remove, "remove", nil, "ask for the member with this `ID` to be removed")
	c.Flags().StringArrayVar(&f.add, "add", nil, "ask for the user with this `ID` to be added")
	c.Flags().BoolVar(&f.show, "show", false, "show what there is to review, and sign nothing")
	c.Flags().BoolVar(&f.log, "log", false, "list every sign-off")
	c.Flags().BoolVar(&f.due, "due", false, "list only the groups that wait for a supervisor")
	return c
}

func (a *app) listReviews(filter workspace.Filter, f reviewFlags) error {
	groups, err := review.Groups(a.ctx, a.w, filter)
	if err != nil {
		return err
	}
	defer a.noteBasis(basis.OfServer)
	groups = slices.DeleteFunc(groups, func(g review.Group) bool { return f.due && !g.Due })
	if !f.log {
		return table(a, groups, func(g review.Group) []string { return []string{g.Ref.String(), g.Name, string(g.Status), g.Describe()} })
	}
	return table(a, review.Log(groups), func(l review.Logged) []string {
		return []string{l.Time.Format(time.DateTime), l.Document.String(), l.Name, "by " + l.Author, l.Remark()}
	})
}

func (a *app) showReview(d review.Detail) error {
	defer a.noteBasis(basis.OfServer)
	if a.json {
		return emit(a, d)
	}
	a.say("%s: %s", d.Title(), d.Describe())
	for _, part := range []struct {
		lead  string
		texts []string
	}{{"Since the sign-off", d.Since}, {"Beyond the members", d.Outsiders}, {"With the draft", d.Drafted}} {
		for _, text := range part.texts {
			a.say("%s: %s", part.lead, text)
		}
	}
	for _, request := range d.Requests {
		a.say("Request %d: %s. %s", request.Number, request.Describe(), request.Outcome())
	}
	if d.Gap != "" {
		a.note("warning: %s", d.Gap)
	}
	return table(a, d.Members, func(m review.Member) []string {
		return []string{m.ID, m.Name, m.ParticipantType, m.Priority, strings.Join(m.Concerns(), ", "), m.Exceptions()}
	})
}

func (a *app) signOff(d review.Detail, note string) error {
	if err := d.SignOff(a.ctx, a.w, note); err != nil {
		return err
	}
	a.note("%s is signed off; `undo` withdraws that.", d.Title())
	a.warn(d.Outsiders)
	if d.Drafted != nil {
		a.note("The sign-off covers the server's version, and lapses when this workspace's draft is pushed.")
	}
	if d.IsRequest(note) {
		a.note("The note is now a request too. `team export FILE` carries it to an administrator.")
	}
	if a.json {
		return a.listReviews(fleet.GroupsWithIDs([]string{d.Ref.ID}), reviewFlags{})
	}
	a.noteBasis(basis.OfServer)
	return nil
}

func (a *app) ask(d review.Detail, f reviewFlags) error {
	var asks []review.Ask
	seen := sipid.Set{}
	for _, wanted := range []struct {
		wish catalogue.Wish
		ids  []string
	}{{catalogue.WishRemove, f.remove}, {catalogue.WishAdd, f.add}} {
		for _, id := range model.SplitIDs(strings.Join(wanted.ids, " ")) {
			ask := review.Ask{Wish: wanted.wish, User: bareID(id), Reason: cmp.Or(f.reason, f.note)}
			if err := d.Check(ask); errors.Is(err, review.ErrAsked) {
				a.note("%v", err)
			} else if err != nil {
				return err
			} else if seen.Add(ask.User) {
				asks = append(asks, ask)
			}
		}
	}
	if err := d.Request(a.ctx, a.w, asks...); err != nil {
		return err
	}
	requests, err := review.Requests(a.ctx, a.w)
	if err != nil {
		return err
	}
	defer a.note("`team export FILE` carries requests to an administrator.")
	return a.printRequests(requests[max(len(requests)-len(asks), 0):])
}

func (a *app) printRequests(requests []review.Request) error {
	return table(a, requests, func(r review.Request) []string {
		asked := "asked by " + r.Author + " on " + r.Time.Format(time.DateOnly)
		if r.Reason != "" {
			asked += ": " + r.Reason
		}
		return []string{strconv.Itoa(r.Number), string(r.State), r.Describe(), r.User, asked, r.Outcome()}
	})
}

func (a *app) requests() *cobra.Command {
	s := spec{use: "requests", short: "List what supervisors have asked for, with the answers", access: reads, lists: true}
	s.examples = "requests\nrequests accept --all\nrequests decline 3 --reason 'Needed until March'"
	c := a.command(s, func([]string) error {
		requests, err := review.Requests(a.ctx, a.w)
		if err == nil {
			err = a.printRequests(requests)
		}
		if err != nil {
			return err
		}
		waiting, err := review.Waiting(a.ctx, a.w)
		for _, g := range waiting.Noted {
			a.note("A sign-off has a note. %s: %s", g.Title(), g.Describe())
		}
		a.noteBasis(basis.OfServer)
		return err
	})
	c.AddCommand(
		a.answer("accept", "Make the drafts that requests ask for", a.accept),
		a.answer("decline", "Say that requests will not be met", a.decline))
	return c
}

func (a *app) accept(requests []review.Request, reason string, dryRun bool) error {
	return a.change(review.Answering("Accept", requests), dryRun, func(tx *workspace.Tx) error {
		if err := review.Accept(tx, requests, reason); err != nil {
			return err
		}
		a.noteAnswers("Accept", requests)
		return nil
	})
}

func (a *app) decline(requests []review.Request, reason string, dryRun bool) error {
	return a.changeTeam(review.Answering("Decline", requests), dryRun, func(tx *workspace.Tx) (string, error) {
		if err := review.Decline(tx, requests, reason); err != nil {
			return "", err
		}
		a.noteAnswers("Decline", requests)
		return counted(len(requests), "request", "requests") + " declined", nil
	})
}

func (a *app) noteAnswers(verb string, requests []review.Request) {
	for _, request := range requests {
		a.note("%s %d: %s", verb, request.Number, request.Describe())
	}
}

func (a *app) answer(name, short string, give func(requests []review.Request, reason string, dryRun bool) error) *cobra.Command {
	var all, dryRun bool
	var reason string
	s := spec{use: name + " [NUMBER...]", short: short, access: reads}
	s.examples = fmt.Sprintf("requests %[1]s --all\nrequests %[1]s 2 3 --reason 'As agreed'", name)
	c := a.command(s, func(args []string) error {
		if all == (len(args) > 0) {
			return usagef("give either the requests' numbers or --all")
		}
		chosen, err := a.chosenRequests(args)
		if err != nil {
			return err
		}
		return give(chosen, reason, dryRun)
	})
	c.Flags().BoolVar(&all, "all", false, "every open request")
	c.Flags().StringVar(&reason, "reason", "", "a `TEXT` for the supervisor")
	c.Flags().StringVar(&reason, "note", "", "the same `TEXT` as --reason")
	return dryRunFlag(c, &dryRun)
}

// chosenRequests returns those with some numbers, or without any all that are open.
func (a *app) chosenRequests(numbers []string) (chosen []review.Request, err error) {
	requests, err := review.Requests(a.ctx, a.w)
	if err != nil {
		return nil, err
	}
	for _, number := range numbers {
		if !slices.ContainsFunc(requests, func(r review.Request) bool { return strconv.Itoa(r.Number) == number }) {
			return nil, usagef("there is no request %q; `requests` lists them", number)
		}
	}
	for _, r := range requests {
		switch {
		case slices.Contains(numbers, strconv.Itoa(r.Number)), len(numbers) == 0 && r.State == review.Open && r.CanBeAccepted():
			chosen = append(chosen, r)
		case len(numbers) == 0 && r.State == review.Obsolete && len(r.Answers) == 0:
			a.note("Request %d no longer applies: %s", r.Number, r.Detail)
		case len(numbers) == 0 && r.State == review.Open:
			a.note("Request %d is left open: %s", r.Number, r.Detail)
		}
	}
	return chosen, nil
}
