package ui

import (
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"

	"mcadmin/internal/launch"
	"mcadmin/internal/testkit/bench"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
	"mcadmin/ui/internal/nav"
)

// The times here leave out painting, which is the same for any fleet and would only hide a difference.

// median times a step 21 times, in milliseconds.
func median(step func(turn int)) float64 { return medianAfter(func() {}, step) }

// medianAfter is median with a preparation before each step, which is not timed.
func medianAfter(prepare func(), step func(turn int)) float64 {
	times := make([]time.Duration, 21)
	for turn := range times {
		prepare()
		start := time.Now()
		step(turn)
		times[turn] = time.Since(start)
	}
	slices.Sort(times)
	return times[len(times)/2].Seconds() * 1000
}

func report(b *testing.B, large, small float64) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(large, "ms")
	b.ReportMetric(small, "ms-against")
	b.ReportMetric(large/small, "times")
}

// onFleets compares something at 100,000 profiles with the same at 1,000.
func onFleets(b *testing.B, measure func(launch.Request) float64) {
	large, small := launch.Request{Path: bench.Workspace(b, 100_000)}, launch.Request{Path: bench.Workspace(b, 1000)}
	report(b, measure(large), measure(small))
}

func BenchmarkFirstPaint(b *testing.B) {
	onFleets(b, func(request launch.Request) float64 {
		app := test.NewApp()
		startOn(b, app, request).leave() // the workspace remembers its survey from then on
		return median(func(int) {
			u := startOn(b, app, request)
			u.sees("Needs attention")
			u.leave()
		})
	})
}

func BenchmarkSearchKeystroke(b *testing.B) {
	const text = "patrol 715"
	onFleets(b, func(request launch.Request) (slowest float64) {
		u := startOn(b, test.NewApp(), request)
		u.menu("Users")
		search := u.entry("Search users")
		for typed := range len(text) {
			slowest = max(slowest, median(func(turn int) {
				search.SetText(text[:typed+1] + []string{"", " "}[turn%2])
				u.wait()
			}))
		}
		return slowest
	})
}

// BenchmarkOpenHome comes from another page, with nothing changed since the last survey.
func BenchmarkOpenHome(b *testing.B) { benchmarkPage(b, "Home") }

func BenchmarkOpenUsers(b *testing.B) { benchmarkPage(b, "Users") }

func BenchmarkOpenGroups(b *testing.B) { benchmarkPage(b, "Groups") }

func benchmarkPage(b *testing.B, title string) {
	onFleets(b, func(request launch.Request) float64 {
		u := startOn(b, test.NewApp(), request)
		return medianAfter(func() { u.menu("Service") }, func(int) { u.menu(title) })
	})
}

// BenchmarkOpenHomeAfterAnEdit times until Home shows the last survey, and reports how long the new one takes in the background.
func BenchmarkOpenHomeAfterAnEdit(b *testing.B) {
	var surveyed []float64
	onFleets(b, func(request launch.Request) float64 {
		u := startOn(b, test.NewApp(), request)
		outdate := func() {
			start := time.Now()
			u.wait()
			surveyed = append(surveyed, time.Since(start).Seconds()*1000)
			u.menu("Service")
			fx.Check(b, u.shell.store.Workspace.SetNote(b.Context(), "bench", start.String()))
		}
		return medianAfter(outdate, func(int) {
			u.shell.navigator.Show(nav.Home)
			u.until(func() bool { return strings.Contains(u.words(), "Checking every user") })
		})
	})
	b.ReportMetric(slices.Max(surveyed), "ms-longest-survey")
}

func BenchmarkOpenGroupOverview(b *testing.B) {
	onFleets(b, func(request launch.Request) float64 {
		u := startOn(b, test.NewApp(), request)
		return median(func(turn int) {
			u.shell.navigator.OpenGroup(fx.Group(bench.GroupName(turn * 4)).ID)
			u.wait()
		})
	})
}

// BenchmarkOpenProfile opens a user's overview, with the form behind it.
func BenchmarkOpenProfile(b *testing.B) {
	onFleets(b, func(request launch.Request) float64 {
		u := startOn(b, test.NewApp(), request)
		return median(func(turn int) {
			u.shell.navigator.OpenDocument(fx.User(bench.UserName(turn*40)), model.Field{})
			u.wait()
		})
	})
}

func BenchmarkTickAMember(b *testing.B) {
	request := launch.Request{Path: bench.Workspace(b, 10_000)}
	var saved []float64
	tick := func(group string) float64 {
		u := startOn(b, test.NewApp(), request)
		u.openGroup(group)
		u.shell.navigator.editor().Form.ShowSection("Members")
		u.click("Engine ")
		box := u.box(model.TableOf(model.KindGroup).MustField("on-network-recvonly").Row().Label)
		saved = append(saved, median(func(int) { box.TypedRune(' '); u.wait() }))
		responds := median(func(int) { box.TypedRune(' ') })
		u.wait()
		return responds
	}
	report(b, tick("everybody"), tick("talkgroup 500"))
	b.ReportMetric(saved[0], "ms-until-saved-and-checked")
}
