// Package timer refreshes the workspace from the server now and then, and says what colleagues have changed.
package timer

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/connection"
	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// minutesNote holds the interval. A note can be changed in read-only mode too.
const minutesNote workspace.NoteKey = "refresh-minutes"

var intervals = []struct {
	minutes int
	label   string
}{{0, "Only when I ask"}, {1, "Every minute"}, {5, "Every 5 minutes"}, {15, "Every 15 minutes"}, {60, "Every hour"}}

// Timer refreshes in the background. It never opens a dialog by itself.
type Timer struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Store  *store.Store
	// Show opens the details of what a pull has found.
	Show func([]exchange.Outcome)

	started, running bool
	failing          bool // the last refresh did not wholly work
	minutes          int
	next             *time.Timer
	unseen           []exchange.Outcome
}

// Start takes up the workspace's interval, the first time that it is called with a workspace open.
func (t *Timer) Start() {
	if t.started || t.Store.Workspace == nil {
		return
	}
	t.started = true
	jobs.Run(t.Jobs, func(ctx context.Context) (string, error) { return t.Store.Workspace.Note(ctx, minutesNote) }, func(note string, _ error) {
		t.minutes, _ = strconv.Atoi(note) // without a readable note the timer is off
		t.schedule()
	})
}

// Ask asks how often to refresh.
func (t *Timer) Ask() {
	choice := look.NewSelect("How often", nil, nil)
	for _, interval := range intervals {
		choice.Options = append(choice.Options, interval.label)
		if interval.minutes == max(t.minutes, 0) || choice.Selected == "" {
			choice.Load(interval.label)
		}
	}
	help := "Drafts are merged, never discarded. A line at the bottom of the window says what colleagues have changed."
	t.Screen.Ask("Refresh on a timer", "Set", func() error {
		t.set(intervals[choice.SelectedIndex()].minutes)
		return nil
	}, parts.Labelled("Refresh from the server", choice, help))
}

func (t *Timer) set(minutes int) {
	write := func(ctx context.Context) error {
		return t.Store.Workspace.SetNote(ctx, minutesNote, strconv.Itoa(minutes))
	}
	store.Save(t.Store, "Set the timer", jobs.Plain(write), func(_ jobs.Nothing, err error) {
		if !t.Screen.Failed("The timer was not set", err) {
			t.minutes = minutes
			t.refresh()
		}
	})
}

func (t *Timer) schedule() {
	if t.next != nil {
		t.next.Stop()
	}
	if t.minutes > 0 {
		t.next = time.AfterFunc(time.Duration(t.minutes)*time.Minute, func() { t.Jobs.Post(t.tick) })
	}
}

// tick leaves a turn out while a dialog is open, so that nothing changes under a preview or a sign-off.
func (t *Timer) tick() {
	if look.TopDialog(t.Screen.Canvas()) != nil {
		t.schedule()
		return
	}
	t.refresh()
}

const waitsForPassword = "The server refused the password, so the timer waits. Use Server › Sign in."

func (t *Timer) refresh() {
	if t.running || t.minutes <= 0 {
		t.schedule()
		return
	}
	if t.Store.PasswordRefused {
		t.Screen.Notify(waitsForPassword)
		t.schedule()
		return
	}
	t.running = true
	jobs.AfterSaves(t.Jobs, func(ctx context.Context) ([]exchange.Outcome, error) {
		session, err := exchange.Connect(ctx, t.Store.Workspace, nil)
		if err != nil {
			return nil, err
		}
		defer session.Close()
		return session.Refresh(ctx)
	}, func(outcomes []exchange.Outcome, err error) {
		t.running = false
		t.schedule()
		t.Store.Changed()
		t.report(outcomes, err)
		t.announce(outcomes)
	})
}

// report says in the status bar whether the refresh worked, and why not.
func (t *Timer) report(outcomes []exchange.Outcome, err error) {
	failures := slices.DeleteFunc(slices.Clone(outcomes), func(o exchange.Outcome) bool { return o.Err == nil })
	if at := slices.IndexFunc(failures, func(o exchange.Outcome) bool { return exchange.Hopeless(o.Err) }); at >= 0 {
		err = cmp.Or(err, failures[at].Err)
	}
	if connection.NeedsSignIn(err) {
		t.Screen.Status.SignedOut()
	} else if err != nil || len(outcomes) > 0 {
		t.Screen.Status.Reached(err == nil && len(failures) < len(outcomes))
	}
	wasFailing := t.failing
	t.failing = err != nil || len(failures) > 0
	switch {
	case connection.RefusesPassword(t.Store.Settings, err):
		t.Store.PasswordRefused = true
		t.Screen.Notify(waitsForPassword)
	case err != nil:
		t.Screen.Notify("The timer could not refresh. " + look.Sentence(err))
	case len(failures) > 0:
		t.Screen.Notify("The timer could not refresh " + look.Count(len(failures), "document") + ". " + look.Sentence(failures[0].Err))
	case wasFailing:
		t.Screen.Notify("The timer has refreshed again.")
	}
}

var byColleagues = []exchange.Result{exchange.Fetched, exchange.Updated, exchange.Merged, exchange.Removed, exchange.Clashed}

// announce keeps the news in view until the user has dealt with it.
func (t *Timer) announce(outcomes []exchange.Outcome) {
	for _, o := range outcomes {
		again := o.Result == exchange.Clashed && slices.ContainsFunc(t.unseen, func(told exchange.Outcome) bool { return told.Ref == o.Ref })
		if slices.Contains(byColleagues, o.Result) && !again {
			t.unseen = append(t.unseen, o)
		}
	}
	if t.unseen == nil {
		return
	}
	var names []string
	for _, o := range t.unseen {
		names = append(names, o.Name)
	}
	slices.Sort(names)
	text := "Colleagues have changed " + fleet.NameFew(slices.Compact(names)) + "."
	t.Screen.Alert(screen.NewsAlert, look.Notice(theme.ColorNamePrimary, theme.InfoIcon(), text,
		look.NewButton("See what changed", nil, func() { t.Show(t.dismiss()) }),
		look.NewButton("Dismiss", nil, func() { t.dismiss() }).Quiet()))
}

func (t *Timer) dismiss() []exchange.Outcome {
	outcomes := t.unseen
	t.unseen = nil
	t.Screen.Alert(screen.NewsAlert, nil)
	return outcomes
}
