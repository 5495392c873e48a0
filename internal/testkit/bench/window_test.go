//go:build linux

package bench

import (
	"image"
	"testing"

	"mcadmin/internal/testkit/xdrive"
)

// The parts of the screen that are watched. Home's checks and the plan come later, in the background.
var (
	wholeScreen = image.Rect(0, 0, 1280, 720)
	draftList   = image.Rect(130, 60, 380, 500)
)

// timeWindow times the real window, from each input until the screen has stopped changing.
func timeWindow(b *testing.B, path string, turns int) runs {
	s := xdrive.StartWatched(b)
	all := runs{}
	s.Open("-w", path) // the workspace remembers Home's checks from then on
	s.Rest()
	s.Quit()
	for range turns {
		started := s.TimeOpening(wholeScreen, "-w", path)
		s.Key("ctrl+2")
		s.Type(UserName(500))
		opened := s.TimeKey(wholeScreen, "Return")
		changes := s.TimeKey(wholeScreen, "ctrl+9")
		megabytes := s.Quit()
		all.add("start", cost{started.Seconds(), megabytes})
		all.add("user", cost{opened.Seconds(), megabytes})
		all.add("changes", cost{changes.Seconds(), megabytes})
	}
	return all
}

// BenchmarkWindow compares 100,000 users with 1,000, of whom 100 have a draft.
func BenchmarkWindow(b *testing.B) {
	timed := func(size int) runs {
		run, path := on(b, Workspace(b, size))
		run("sheet", "import", sheetFor(b, 100))
		return timeWindow(b, path, 3)
	}
	large, small := timed(100_000), timed(1000)
	for _, step := range []string{"start", "user", "changes"} {
		b.Run(step, func(b *testing.B) { report(b, "s", large.median(step).seconds, small.median(step).seconds) })
	}
	b.Run("memory", func(b *testing.B) { report(b, "MB", large.median("start").megabytes, small.median("start").megabytes) })
}

// BenchmarkChangesOfAll does the same for the list on the Changes page, where every user has a draft.
func BenchmarkChangesOfAll(b *testing.B) {
	timed := func(size int) float64 {
		run, path := on(b, Workspace(b, size))
		run("bulk", "set", "ProfileName=Winter", "--all")
		s := xdrive.StartWatched(b)
		all := runs{}
		for range 3 {
			s.Open("-w", path)
			s.Key("ctrl+2")
			s.Rest()
			all.add("list", cost{seconds: s.TimeKey(draftList, "ctrl+9").Seconds()})
			s.Quit()
		}
		return all.median("list").seconds
	}
	report(b, "s", timed(100_000), timed(1000))
}
