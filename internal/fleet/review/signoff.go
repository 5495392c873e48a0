package review

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Ask is a change that a supervisor wants.
type Ask struct {
	Wish         catalogue.Wish
	User, Reason string
}

// Request notes what a supervisor asks for, without signing the group off. It works in read-only mode.
func (d Detail) Request(ctx context.Context, w *workspace.Workspace, asks ...Ask) error {
	for _, ask := range asks {
		if err := d.Check(ask); err != nil {
			return err
		}
	}
	group, err := read(ctx, w, func(r *reader) string { return r.groupToAdd(asks) })
	if err != nil {
		return err
	}
	if group != "" {
		return fmt.Errorf("%s is a group, and only users can be members", group)
	}
	return w.UpdateTeam(ctx, "Ask for a change to "+d.Title(), func(team *catalogue.Catalogue) error {
		d.addRequests(team, asks)
		return nil
	})
}

// groupToAdd returns the first ID that is to be added and is a group's, or is empty.
func (r *reader) groupToAdd(asks []Ask) string {
	for _, ask := range asks {
		if ask.Wish == catalogue.WishAdd && r.isGroup(ask.User, r.people([]string{ask.User})) {
			return ask.User
		}
	}
	return ""
}

// Check says why something cannot be asked for.
func (d Detail) Check(ask Ask) error {
	if _, err := model.ParseID(ask.User); err != nil && !d.Has(ask.User) {
		return err
	}
	_, asked := d.Pending(ask.User)
	switch {
	case d.Temporary:
		return fmt.Errorf("%s is a temporary group; ask in one of the groups that it joins", d.Title())
	case ask.Wish == catalogue.WishRemove && !d.Has(ask.User):
		return fmt.Errorf("%s is not a member of %s", ask.User, d.Title())
	case ask.Wish == catalogue.WishAdd && d.Has(ask.User):
		return fmt.Errorf("%s is a member of %s already", ask.User, d.Title())
	case asked:
		return fmt.Errorf("%s: %w", ask.User, ErrAsked)
	}
	return nil
}

// ErrAsked reports a request that is still outstanding.
var ErrAsked = errors.New("that has been asked for already")

func (d Detail) addRequests(team *catalogue.Catalogue, asks []Ask) {
	signature := team.Sign()
	if earlier := team.Requests(); earlier != nil && !signature.Time.After(earlier[len(earlier)-1].Time) {
		signature.Time = earlier[len(earlier)-1].Time.Add(time.Microsecond)
	}
	for _, ask := range asks {
		team.AddRequest(catalogue.Request{
			ID: catalogue.NewID(), Wish: ask.Wish, Group: d.Ref.ID, User: ask.User, Signature: signature, Reason: strings.TrimSpace(ask.Reason)})
		signature.Time = signature.Time.Add(time.Microsecond) // they are numbered by their times
	}
}

// SignOff records that the group was reviewed as it was when it was read. It works in read-only mode.
// A note that names a member also becomes a request, so that an administrator has to answer it.
func (d Detail) SignOff(ctx context.Context, w *workspace.Workspace, note string) error {
	if d.Gap != "" {
		return fmt.Errorf("%s cannot be signed off. %s", d.Title(), d.Gap)
	}
	note = strings.TrimSpace(note)
	return w.UpdateTeam(ctx, "Sign off "+d.Title(), func(team *catalogue.Catalogue) error {
		signature := team.Sign()
		if len(d.Log) > 0 && !signature.Time.After(d.Log[0].Time) { // a colleague's clock may run ahead
			signature.Time = d.Log[0].Time.UTC().Add(time.Millisecond)
		}
		team.AddSignOff(catalogue.SignOff{ID: catalogue.NewID(), Group: d.Ref.ID, Signature: signature, Note: note, Standings: d.covered.standings()})
		if d.IsRequest(note) {
			d.addRequests(team, []Ask{{Wish: catalogue.WishNote, Reason: note}})
		}
		return nil
	})
}

// asking finds the words with which people ask for something.
var asking = regexp.MustCompile(`(?i)\b(please|remove|add|should|must)\b`)

// IsRequest reports whether a sign-off's note reads as asking for something: it names a member, or has a word such as "please".
func (d Detail) IsRequest(note string) bool {
	text := " " + wordsOf(note) + " "
	names := func(name string) bool { return wordsOf(name) != "" && strings.Contains(text, " "+wordsOf(name)+" ") }
	return asking.MatchString(note) || slices.ContainsFunc(d.Members, func(m Member) bool { return names(m.Name) || names(m.ID) })
}

func wordsOf(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), " ")
}

// Withdraw takes a request back. It works in read-only mode.
func Withdraw(ctx context.Context, w *workspace.Workspace, request Request) error {
	return w.UpdateTeam(ctx, "Withdraw the request: "+request.Describe(), func(team *catalogue.Catalogue) error {
		team.WithdrawRequest(request.id)
		return nil
	})
}
